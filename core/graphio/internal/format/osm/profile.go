package osm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/internal/message"
)

func tagValue(tags []pbf.Tag, key string) string {
	for _, tag := range tags {
		if tag.Key == key {
			return tag.Value
		}
	}
	return ""
}

// profile chooses OpenStreetMap's ways, and knows how fast one travels.
type profile struct {
	description string
	// A way needs one of these keys, with one of its values. A key in anyValue takes
	// any other too, but for noRoutes.
	wanted   map[string][]string
	anyValue map[string]bool
	// access lists the keys that can open or close a way, most specific first.
	access []string
	// speed, in km/h, replaces the ways' own if it is positive.
	speed float64
	// oneway lists the keys that give a way's direction, most specific first.
	oneway []string
	mode   mode
}

// mode is a set of the kinds of traffic that have rules of their own. A profile has one, or none.
type mode uint8

const (
	driving mode = 1 << iota
	cycling
	walking

	noMode    mode = 0
	everyMode      = driving | cycling | walking
)

// walkways are what one walks on, though it is no highway.
var walkways = map[pbf.Tag]bool{
	{Key: "railway", Value: "platform"}: true, {Key: "public_transport", Value: "platform"}: true,
	{Key: "man_made", Value: "pier"}: true,
}

const (
	mainRoads = "primary primary_link secondary secondary_link tertiary tertiary_link " +
		"trunk trunk_link unclassified residential living_street service road"
	railways = "rail light_rail subway tram narrow_gauge monorail funicular"
)

// ValidWays reports whether a text can be that of --ways.
func ValidWays(text string) bool {
	_, ok := parseWays(text)
	return ok
}

// The speeds, in km/h, of those who go at their own pace. They are usual figures.
const (
	cyclingSpeed = 15
	walkingSpeed = 5
)

func namedProfile(text string) (profile, bool) {
	// highways takes more values of that key, and then other keys and their values in turn.
	highways := func(more string, tags ...string) map[string][]string {
		wanted := map[string][]string{"highway": strings.Fields(mainRoads + " " + more)}
		for tag := range slices.Chunk(tags, 2) {
			wanted[tag[0]] = []string{tag[1]}
		}
		return wanted
	}
	switch text {
	case "car":
		return profile{
			description: "roads open to cars",
			wanted:      highways("motorway motorway_link", "route", "shuttle_train"),
			mode:        driving,
			access:      []string{"motorcar", "motor_vehicle", "vehicle", "access"},
			oneway:      []string{"oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"},
		}, true
	case "bike":
		return profile{
			description: "ways open to bicycles",
			wanted:      highways("cycleway path track elevator", "man_made", "pier"),
			access:      []string{"bicycle", "vehicle", "access"},
			speed:       cyclingSpeed,
			oneway:      []string{"oneway:bicycle", "oneway:vehicle", "oneway"},
			mode:        cycling,
		}, true
	case "foot":
		return profile{
			description: "ways open to walkers",
			wanted: highways("footway pedestrian path steps track corridor bridleway cycleway platform elevator",
				"railway", "platform", "public_transport", "platform", "man_made", "pier"),
			access: []string{"foot", "access"},
			speed:  walkingSpeed,
			oneway: []string{"oneway:foot"},
			mode:   walking,
		}, true
	case "rail":
		return profile{
			description: "railways in use",
			wanted:      map[string][]string{"railway": strings.Fields(railways)},
			oneway:      []string{"oneway"},
		}, true
	}
	return profile{}, false
}

// parseWays reads choices such as "waterway=river,canal;power" or "car;route=ferry", of
// which one may be a profile.
func parseWays(text string) (profile, bool) {
	text = cmp.Or(text, "highway")
	p := profile{wanted: map[string][]string{}, oneway: []string{"oneway"}}
	var tags []string
	for choice := range strings.SplitSeq(text, ";") {
		named, ok := namedProfile(strings.TrimSpace(choice))
		switch {
		case !ok:
			tags = append(tags, choice)
		case p.description != "":
			return p, false
		default:
			p = named
		}
	}
	if len(tags) == 0 {
		return p, true
	}
	if p.description != "" {
		p.description += ", and "
	}
	p.description += "ways with the tag " + message.Quote(strings.Join(tags, ";"))
	p.anyValue = map[string]bool{}
	for _, choice := range tags {
		key, list, _ := strings.Cut(choice, "=")
		key = strings.TrimSpace(key)
		if key == "" {
			return p, false
		}
		values := strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(", |*", r) })
		p.wanted[key] = append(p.wanted[key], values...)
		p.anyValue[key] = p.anyValue[key] || len(values) == 0
	}
	return p, true
}
