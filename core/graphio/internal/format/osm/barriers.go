package osm

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// barrierRule says whom a value of the tag barrier stops, where no access tag does.
type barrierRule struct {
	stops mode
	// locks are the modes that it stops if it is locked.
	locks mode
}

// otherBarrier is the rule for a value that is not listed.
var otherBarrier = barrierRule{driving, everyMode}

var barrierRules = func() map[string]barrierRule {
	rules := map[string]barrierRule{}
	for rule, words := range map[barrierRule]string{
		{noMode, everyMode}: "no none entrance gate sliding_gate hampshire_gate bump_gate sally_port cattle_grid " +
			"toll_booth border_control checkpoint arch coupure height_restrictor",
		{noMode, driving}:              "lift_gate swing_gate sliding_beam",
		{driving, driving}:             "bollard block chain jersey_barrier planter",
		{driving | cycling, everyMode}: "stile kissing_gate turnstile full-height_turnstile",
		{everyMode, everyMode}:         "yes wall fence hedge city_wall retaining_wall",
	} {
		for word := range strings.FieldsSeq(words) {
			rules[word] = rule
		}
	}
	return rules
}()

// openings has the tags that let everyone past a kind of barrier.
var openings = map[string][]pbf.Tag{
	"bollard": {{Key: "bollard", Value: "rising"}},
	"fence":   {{Key: "sensory", Value: "audible"}, {Key: "sensory", Value: "audio"}},
	"kerb": {
		{Key: "kerb", Value: "lowered"}, {Key: "kerb", Value: "flush"}, {Key: "kerb", Value: "no"},
		{Key: "highway", Value: "crossing"}, // it is the kerb of the footway
	},
}

// carHeight, in metres, is that of a tall car.
const carHeight = 2

// isBarred reports whether the profile's traffic cannot pass a node.
func (p *profile) isBarred(tags []pbf.Tag) bool {
	barrier := tagValue(tags, "barrier")
	stated, _ := p.permissionOf(tags, "")
	switch {
	case barrier == "":
		// At a crossing, bicycle=no is for those who cross, and not for the road.
		return stated == closed && (p.mode != cycling || tagValue(tags, "highway") != "crossing")
	case stated == closed:
		return true
	case barrier == "height_restrictor" && p.mode == driving && isLow(tagValue(tags, "maxheight")):
		return true
	case stated == signed:
		return false
	}
	rule, known := barrierRules[barrier]
	if !known {
		rule = otherBarrier
	}
	if tagValue(tags, "locked") == "yes" && rule.locks&p.mode != 0 {
		return true
	}
	isOpening := func(tag pbf.Tag) bool { return slices.Contains(openings[barrier], tag) }
	return stated == unstated && rule.stops&p.mode != 0 && !slices.ContainsFunc(tags, isOpening)
}

// isLow reads a height in metres, or in feet and inches as in 6'2".
func isLow(height string) bool {
	const metresPerFoot, inchesPerFoot = 0.3048, 12
	figure, rest, inFeet := strings.Cut(height, "'")
	metres, ok := number.Parse(strings.TrimRight(figure, " m"))
	if inFeet {
		inches, _ := number.Parse(strings.Trim(rest, ` "`))
		metres = (metres + inches/inchesPerFoot) * metresPerFoot
	}
	return ok && metres > 0 && metres < carHeight
}

// gate is a node that stops the profile's traffic, always or at times.
type gate struct {
	pbf.Stamp
	// closingKey is empty if it always does.
	closingKey string
}

// addBarriers closes the vertices of the gates. One at a dead end is left open: nothing
// passes it anyway, and a trip may turn round there.
func (b *builder) addBarriers() {
	if len(b.gates) == 0 {
		return
	}
	d := b.draft
	degree := make([]int32, d.IDs.Len())
	for e, u := range d.Edges.Source {
		degree[u]++
		degree[d.Edges.Target[e]]++
	}
	var atTimes census
	for _, g := range b.gates {
		i := b.find(g.ID)
		if i < 0 || b.versions[i] != g.Version || b.vertexOf[i] == 0 || degree[b.vertexOf[i]-1] < 2 {
			continue
		}
		v := b.vertexOf[i] - 1
		degree[v] = 0 // a file may list a node twice
		if g.closingKey == "" {
			d.Barriers = append(d.Barriers, v)
		} else {
			atTimes.add(g.ID, g.closingKey)
		}
	}
	if len(d.Barriers) > 0 {
		d.Log.Notef("no path passes the %s with a barrier or no access", message.Plural(len(d.Barriers), "node"))
	}
	if atTimes.count > 0 {
		d.Log.Warnf("paths may pass %s with a conditional closure, first node %d, by its tag %s",
			message.Plural(atTimes.count, "node"), atTimes.first, message.Quote(atTimes.about))
	}
}
