package osm

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

const unbuiltWords = "proposed planned construction abandoned disused razed dismantled demolished removed"

var (
	// unbuilt has the values, and the keys, that say that a way is not there to use.
	unbuilt = wordSet(unbuiltWords)
	// noRoutes has the values with which a key alone, such as highway, chooses no way:
	// those, and the outlines and things beside a road or a track.
	noRoutes = wordSet(unbuiltWords + " no none historic obliterated never_built raceway rest_area services " +
		"bus_stop street_lamp traffic_island emergency_bay platform_edge station signal_box roundhouse " +
		"workshop engine_shed")
)

// permission is what access tags say. In a list of values, the greatest counts.
type permission uint8

const (
	unstated permission = iota
	closed
	allowed // as by destination or customers, which let one reach a place
	signed
)

// accessValues has, for each value of an access tag, the modes for which it is a sign. It
// keeps out all others. A value that is not listed allows every mode.
var accessValues = func() map[string]mode {
	values := map[string]mode{}
	for _, row := range []struct {
		signs mode
		words string
	}{
		{everyMode, "yes designated permissive"},
		{cycling | walking, "official"}, // a path by law, but a road for officials
		{walking, "foot pedestrian"},
		{cycling, "bicycle"},
		{noMode, "no private restricted permit military emergency emergency_vehicle agricultural forestry delivery " +
			"residents employees staff use_sidepath psv bus minibus coach tourist_bus school_bus taxi share_taxi " +
			"tram hov hgv goods motorcycle moped mofa atv snowmobile golf_cart horse ski"},
	} {
		for word := range strings.FieldsSeq(row.words) {
			values[word] = row.signs
		}
	}
	return values
}()

// permits reads a value, or a list such as "agricultural;forestry".
func (p *profile) permits(list string) (most permission) {
	if list == "" {
		return unstated
	}
	for value := range strings.SplitSeq(list, ";") {
		value = strings.TrimSpace(value)
		signs, known := accessValues[value]
		switch {
		case value == "" || value == "unknown":
		case signs&p.mode != 0 || value == "dismount" && p.mode == cycling:
			return signed
		case known:
			most = max(most, closed)
		default:
			most = allowed
		}
	}
	return most
}

// permissionOf obeys the most specific access key that says anything, which it returns too.
func (p *profile) permissionOf(tags []pbf.Tag, side string) (permission, string) {
	for _, key := range p.access {
		if stated := p.permits(sidedValue(tags, key, side)); stated != unstated {
			return stated, key
		}
	}
	return unstated, ""
}

// verdict says whether a way is kept, and else why not.
type verdict uint8

const (
	kept verdict = iota
	other
	filtered      // by --where
	unsignedFerry // it may carry the profile's traffic, but does not say so
	// firstExclusion+i is for exclusions[i].
	firstExclusion
)

// exclusion keeps some modes off the ways with a tag, unless those are signed for them, or
// --ways names the key.
type exclusion struct {
	modes  mode
	key    string
	values map[string]bool
	// doubtful is true if the way may be of use after all, so that a warning counts those.
	doubtful bool
}

const climbs = "demanding_alpine_hiking difficult_alpine_hiking"

var exclusions = []exclusion{
	{cycling | walking, "motorroad", wordSet("yes"), false},
	{driving, "service", wordSet("emergency_access bus busway"), false},
	{driving, "area", wordSet("yes"), true},
	{driving, "hov", wordSet("designated only"), true},
	{driving, "hov:lanes", wordSet("designated"), true},
	{cycling, "sac_scale", wordSet("mountain_hiking demanding_mountain_hiking alpine_hiking " + climbs), true},
	{walking, "sac_scale", wordSet(climbs), true},
	{everyMode, "ice_road", wordSet("yes"), true},
	{everyMode, "winter_road", wordSet("yes"), true},
	{everyMode, "seasonal", wordSet("winter"), true},
	{everyMode, "highway", wordSet("ice_road winter_road"), true},
}

// matches takes a value with an item for each lane, too.
func (e *exclusion) matches(value string) bool {
	for lane := range strings.SplitSeq(value, "|") {
		if !e.values[lane] {
			return false
		}
	}
	return true
}

// judge reports whether a way is chosen, in one direction or, with no side, as a whole.
func (p *profile) judge(tags []pbf.Tag, side string) verdict {
	chosen, named := p.chooses(tags)
	if !chosen && !p.mayBeSigned(tags) || !named && p.isOutOfUse(tags) {
		return other
	}
	stated, key := p.permissionOf(tags, side)
	// A footway that is signed for bicycles is open to them, and so on.
	isSigned := stated == signed &&
		(key == p.access[0] || key == "motor_vehicle" && tagValue(tags, "highway") != "steps")
	switch {
	case stated == closed:
		return other
	case !chosen && tagValue(tags, "route") == "ferry" && !isSigned:
		return unsignedFerry
	}
	excluded := p.exclude(tags, side, isSigned)
	if chosen || isSigned || excluded != kept && exclusions[excluded-firstExclusion].key == "highway" {
		return excluded
	}
	return other // such as a square for walkers, which no warning need count
}

// mayBeSigned reports whether a way is of a kind that a sign can open to any mode.
func (p *profile) mayBeSigned(tags []pbf.Tag) bool {
	return slices.ContainsFunc(tags, func(tag pbf.Tag) bool {
		switch tag.Key {
		case "highway":
			return !noRoutes[tag.Value] && p.mode != noMode
		case "route":
			return crossings[tag.Value] > 0 && p.mode != noMode || tag.Value == "ferry" && p.anyValue["highway"]
		}
		return p.mode != noMode && walkways[tag]
	})
}

// exclude returns the verdict of the first exclusion that holds. No sign melts ice.
func (p *profile) exclude(tags []pbf.Tag, side string, isSigned bool) verdict {
	for i := range exclusions {
		e := &exclusions[i]
		if e.modes&p.mode == 0 || isSigned && e.modes != everyMode {
			continue
		}
		value := sidedValue(tags, e.key, side)
		if value != "" && e.matches(value) && !p.wants(pbf.Tag{Key: e.key, Value: value}) {
			return firstExclusion + verdict(i)
		}
	}
	return kept
}

func (p *profile) wants(tag pbf.Tag) bool {
	values, ok := p.wanted[tag.Key]
	return ok && (slices.Contains(values, tag.Value) || p.anyValue[tag.Key] && !noRoutes[tag.Value])
}

// chooses reports whether a way has a wanted tag, and whether that asks for what is not built.
func (p *profile) chooses(tags []pbf.Tag) (chosen, named bool) {
	for _, tag := range tags {
		if p.wants(tag) {
			chosen = true
			named = named || unbuilt[tag.Key] || unbuilt[tag.Value]
		}
	}
	return chosen, named
}

// isOutOfUse knows the older tags, such as disused=yes beside highway=primary.
func (p *profile) isOutOfUse(tags []pbf.Tag) bool {
	rolls := p.mode&(driving|cycling) != 0
	return slices.ContainsFunc(tags, func(tag pbf.Tag) bool {
		return tag.Value == "yes" && (unbuilt[tag.Key] || rolls && tag.Key == "impassable") ||
			rolls && tag.Value == "impassable"
	})
}

// closingKey returns the key of a tag that closes a way or a node to the profile at some
// times, as motor_vehicle:conditional=no @ (Mo-Fr 07:00-19:00) does, or else nothing.
func (p *profile) closingKey(tags []pbf.Tag) string {
	for _, tag := range tags {
		if tag.Key == "seasonal" && tag.Value != "no" && p.mode != noMode {
			return tag.Key
		}
		key, isConditional := strings.CutSuffix(tag.Key, ":conditional")
		key = strings.TrimSuffix(strings.TrimSuffix(key, forward), backward)
		if !isConditional || !slices.Contains(p.access, key) {
			continue
		}
		for rule := range strings.SplitSeq(tag.Value, ";") {
			value, condition, ok := strings.Cut(rule, "@")
			isForLorries := strings.Contains(condition, ">") // as in weight > 7.5
			if ok && !isForLorries && p.permits(value) == closed {
				return tag.Key
			}
		}
	}
	return ""
}
