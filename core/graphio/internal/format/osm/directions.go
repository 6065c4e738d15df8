package osm

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
)

// The endings of keys that hold in one direction of a way.
const (
	forward  = ":forward"
	backward = ":backward"
)

// sidedValue returns a key's value in one direction, or else its general one.
func sidedValue(tags []pbf.Tag, key, side string) string {
	if side == "" {
		return tagValue(tags, key)
	}
	general := ""
	for _, tag := range slices.Backward(tags) {
		rest, ok := strings.CutPrefix(tag.Key, key)
		switch {
		case !ok:
		case rest == side:
			return tag.Value
		case rest == "":
			general = tag.Value
		}
	}
	return general
}

func hasSidedTag(tags []pbf.Tag) bool {
	return slices.ContainsFunc(tags, func(tag pbf.Tag) bool {
		return strings.HasSuffix(tag.Key, forward) || strings.HasSuffix(tag.Key, backward)
	})
}

// travelOf returns the directions in which a way is open to the profile, and
// whether a tag about them is unknown or depends on the time. IsKept is what
// [profile.judge] says of the way as a whole.
func (p *profile) travelOf(tags []pbf.Tag, isKept bool) (travel draft.Travel, unsure bool) {
	sided := hasSidedTag(tags)
	if !isKept && !sided {
		return draft.Neither, false
	}
	travel, unsure = p.onewayOf(tags)
	if !sided {
		return travel, unsure
	}
	ahead, back := travel.Opens()
	if len(p.access) > 0 { // as in bicycle:backward=yes on a one-way street
		ahead = ahead || p.permits(tagValue(tags, p.access[0]+forward)) == signed
		back = back || p.permits(tagValue(tags, p.access[0]+backward)) == signed
	}
	ahead = ahead && p.judge(tags, forward) == kept
	back = back && p.judge(tags, backward) == kept
	if ahead && back && travel == draft.Shifting {
		return travel, unsure
	}
	return draft.TravelOf(ahead, back), unsure
}

var onewayValues = map[string]draft.Travel{
	"yes": draft.Forward, "true": draft.Forward, "1": draft.Forward,
	"-1": draft.Backward, "reverse": draft.Backward,
	"no": draft.Both, "false": draft.Both, "0": draft.Both,
	"alternating": draft.Both, // as at a narrow bridge, where one only waits
	"reversible":  draft.Shifting,
}

// onewayOf obeys the most specific of the profile's oneway keys that a way has.
func (p *profile) onewayOf(tags []pbf.Tag) (travel draft.Travel, unsure bool) {
	for i, key := range p.oneway {
		unsure = unsure || hasCondition(tags, key)
		value := tagValue(tags, key)
		if value == "" {
			continue
		}
		stated, known := onewayValues[strings.ToLower(value)]
		if known && i == 0 {
			return stated, unsure
		}
		if known {
			return p.withContraflow(tags, stated), unsure
		}
		unsure = true
	}
	if p.mode == walking {
		return escalatorOf(tags), unsure
	}
	junction, highway := tagValue(tags, "junction"), tagValue(tags, "highway")
	if junction == "roundabout" || junction == "circular" || highway == "motorway" || highway == "motorway_link" {
		return p.withContraflow(tags, draft.Forward), unsure
	}
	return draft.Both, unsure
}

func hasCondition(tags []pbf.Tag, key string) bool {
	return slices.ContainsFunc(tags, func(tag pbf.Tag) bool {
		rest, ok := strings.CutPrefix(tag.Key, key)
		return ok && rest == ":conditional"
	})
}

func escalatorOf(tags []pbf.Tag) draft.Travel {
	switch tagValue(tags, "conveying") {
	case "forward":
		return draft.Forward
	case "backward":
		return draft.Backward
	}
	return draft.Both
}

// withContraflow opens a one-way street to cyclists who have a lane against it.
func (p *profile) withContraflow(tags []pbf.Tag, travel draft.Travel) draft.Travel {
	if p.mode != cycling || travel != draft.Forward && travel != draft.Backward {
		return travel
	}
	for _, key := range [...]string{"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"} {
		lane := tagValue(tags, key)
		laneTravel := onewayValues[tagValue(tags, key+":oneway")]
		isOnWay := lane != "no" && lane != "none" && lane != "separate"
		if strings.HasPrefix(lane, "opposite") || isOnWay && laneTravel != draft.Unstated && laneTravel != travel {
			return draft.Both
		}
	}
	return travel
}
