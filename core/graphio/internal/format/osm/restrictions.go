package osm

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
)

// restriction is a relation about turns that binds the profile's traffic.
type restriction struct {
	from, via, to []int64
	viaNode       bool
	// only is true if the turn is the only one allowed, and false if it is forbidden.
	only bool
	// atTimes is true if it holds, or is lifted, only at some times.
	atTimes bool
	fault   fault
}

// fault says why a restriction cannot be obeyed. It follows "which".
type fault string

const (
	sound       fault = ""
	conditional fault = "is conditional"
	unknownKind fault = "is of an unknown kind"
	malformed   fault = "lacks a from, via or to, or has too many"
	cutOff      fault = "is cut off by the extract"
	disjoint    fault = "has members that do not meet at their ends"
	noWayOn     fault = "allows only a way that is closed"
)

// timeKeys are the older tags for the times at which a restriction holds.
var timeKeys = wordSet("day_on day_off hour_on hour_off time")

// vehicles returns the classes to which the profile's traffic belongs, most specific first.
func (p *profile) vehicles() []string { return p.access[:max(len(p.access)-1, 0)] }

// restrictionValue returns that of the most specific key that binds the profile, with an ending.
// A restriction that names no class is for all but walkers.
func (p *profile) restrictionValue(tags []pbf.Tag, class, ending string) string {
	for _, vehicle := range p.vehicles() {
		if value := tagValue(tags, "restriction:"+vehicle+ending); value != "" {
			return value
		}
	}
	if class == "" && p.mode != walking || slices.Contains(p.vehicles(), class) {
		return tagValue(tags, "restriction"+ending)
	}
	return ""
}

// restrictionOf returns nil for any other relation, and for one that is for other traffic.
func (p *profile) restrictionOf(tags []pbf.Tag, members []pbf.Member) *restriction {
	kind, class, _ := strings.Cut(tagValue(tags, "type"), ":")
	if kind != "restriction" {
		return nil
	}
	for excepted := range strings.FieldsFuncSeq(tagValue(tags, "except"), isSeparator) {
		if slices.Contains(p.vehicles(), excepted) {
			return nil
		}
	}
	value := p.restrictionValue(tags, class, "")
	hasCondition := p.restrictionValue(tags, class, ":conditional") != ""
	isStated := slices.ContainsFunc(tags, func(tag pbf.Tag) bool { return strings.HasPrefix(tag.Key, "restriction") })
	switch {
	case value == "" && hasCondition:
		return &restriction{fault: conditional}
	case value == "" && (isStated || p.mode == walking), value == "none", strings.HasSuffix(value, "_on_red"):
		return nil
	case !strings.HasPrefix(value, "no_") && !strings.HasPrefix(value, "only_"):
		return &restriction{fault: unknownKind}
	}
	r := &restriction{only: strings.HasPrefix(value, "only_")}
	r.atTimes = hasCondition || slices.ContainsFunc(tags, func(tag pbf.Tag) bool { return timeKeys[tag.Key] })
	if !r.setMembers(members, value) {
		r.fault = malformed
	}
	return r
}

func isSeparator(r rune) bool { return r == ';' || r == ',' || r == ' ' }

// setMembers reports whether they are as the kind of restriction needs.
func (r *restriction) setMembers(members []pbf.Member, kind string) bool {
	for _, m := range members {
		switch {
		case m.Role == "via" && m.Kind != pbf.Relation:
			r.via = append(r.via, m.ID)
			r.viaNode = r.viaNode || m.Kind == pbf.Node
		case m.Role == "from" && m.Kind == pbf.Way:
			r.from = append(r.from, m.ID)
		case m.Role == "to" && m.Kind == pbf.Way:
			r.to = append(r.to, m.ID)
		}
	}
	return (len(r.from) == 1 || len(r.from) > 1 && kind == "no_entry") &&
		(len(r.to) == 1 || len(r.to) > 1 && kind == "no_exit") &&
		(len(r.via) == 1 || len(r.via) > 1 && !r.viaNode)
}
