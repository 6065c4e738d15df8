package osm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/internal/number"
)

// defaultSpeeds, in km/h, are by the value of the highway or railway tag. They
// are estimates, and were not fitted to measured trips.
var defaultSpeeds = map[string]float64{
	"motorway": 110, "trunk": 90, "primary": 70, "secondary": 60, "tertiary": 50,
	"motorway_link": 60, "trunk_link": 50, "primary_link": 40, "secondary_link": 40, "tertiary_link": 40,
	"unclassified": 40, "residential": 30, "road": 30, "service": 20, "track": 15, "cycleway": 15, "living_street": 10,
	"footway": 5, "pedestrian": 5, "path": 5, "steps": 5, "corridor": 5, "bridleway": 5, "platform": 5,
	"elevator": 5, "ice_road": 30, "winter_road": 30,
	"rail": 80, "light_rail": 50, "subway": 50, "narrow_gauge": 40, "monorail": 40, "tram": 25, "funicular": 15,
}

// impliedKeys name the zone that sets a limit, as in source:maxspeed=DE:urban.
var impliedKeys = []string{"maxspeed:type", "zone:maxspeed", "source:maxspeed", "zone:traffic"}

// speedKeys lists, for each side, the keys that give a speed, in the order tried.
var speedKeys = map[string][]string{
	"": {
		"maxspeed", "maxspeed" + forward, "maxspeed" + backward,
		"maxspeed:lanes", "maxspeed:lanes" + forward, "maxspeed:lanes" + backward,
	},
	forward:  {"maxspeed" + forward, "maxspeed:lanes" + forward, "maxspeed", "maxspeed:lanes"},
	backward: {"maxspeed" + backward, "maxspeed:lanes" + backward, "maxspeed", "maxspeed:lanes"},
}

// noLimits are the values of maxspeed that say that there is no fixed one.
var noLimits = wordSet("none signals variable unposted default implicit national")

// fallbackSpeed is for any other way, and is that of a residential street.
const fallbackSpeed = 30

// pace is how fast a way is travelled.
type pace struct {
	speed  float64 // in km/h
	tagged bool    // whether the way's own tags gave it
	unread bool    // whether it is a default, in place of a tag that could not be read
}

// paceOf takes a side as [profile.judge] does.
func (p *profile) paceOf(tags []pbf.Tag, side string) pace {
	if speed, ok := crossings[tagValue(tags, "route")]; ok && tagValue(tags, "railway") == "" {
		return pace{speed: speed}
	}
	if p.mode == cycling && isPushed(tags) {
		return pace{speed: walkingSpeed}
	}
	if p.speed > 0 {
		return pace{speed: p.speed}
	}
	unread := false
	if slices.ContainsFunc(tags, isAboutSpeed) {
		for _, key := range speedKeys[side] {
			value := tagValue(tags, key)
			if speed, ok := fastestLane(value); ok {
				return pace{speed: speed, tagged: true}
			}
			unread = unread || value != "" && !noLimits[value]
		}
		for _, key := range impliedKeys {
			if speed, ok := impliedSpeed(key, tagValue(tags, key)); ok && !unread {
				return pace{speed: speed, tagged: true}
			}
		}
	}
	usual := cmp.Or(defaultSpeeds[tagValue(tags, "highway")], defaultSpeeds[tagValue(tags, "railway")], fallbackSpeed)
	return pace{speed: usual, unread: unread}
}

func isAboutSpeed(tag pbf.Tag) bool {
	return strings.Contains(tag.Key, "maxspeed") || tag.Key == "zone:traffic"
}

// isPushed reports whether a cyclist must get off.
func isPushed(tags []pbf.Tag) bool {
	return tagValue(tags, "bicycle") == "dismount" || tagValue(tags, "highway") == "elevator"
}

// impliedSpeed knows that a source may be anything, such as a sign or a survey's date.
func impliedSpeed(key, value string) (float64, bool) {
	if key == "source:maxspeed" && !strings.Contains(value, ":") {
		return 0, false
	}
	return parseSpeed(value)
}

// fastestLane reads a limit, or one for each lane, as in 70|100.
func fastestLane(tag string) (fastest float64, ok bool) {
	for lane := range strings.SplitSeq(tag, "|") {
		if speed, ok := parseSpeed(lane); ok {
			fastest = max(fastest, speed)
		}
	}
	return fastest, fastest > 0
}

// parseSpeed reads the first speed of a list, in km/h.
func parseSpeed(tag string) (float64, bool) {
	tag, _, _ = strings.Cut(tag, ";")
	tag = strings.ToLower(strings.TrimSpace(tag))
	if tag == "" || tag == "walk" {
		return walkingSpeed, tag != ""
	}
	country, zone, isZone := strings.Cut(tag, ":")
	if isZone {
		return zoneSpeed(strings.ToUpper(country), zone)
	}
	figure := strings.TrimRight(tag, "abcdefghijklmnopqrstuvwxyz/ ")
	unit := strings.TrimSpace(tag[len(figure):])
	speed, ok := number.Parse(strings.TrimSpace(figure))
	speed *= kmhPerUnit[unit]
	return speed, ok && speed >= minSpeed && speed <= maxSpeed
}

// zoneSpeeds, in km/h, are the usual legal limits, and then the countries' own where
// those differ. The list of countries is not complete.
var zoneSpeeds = map[string]float64{
	"urban": 50, "rural": 90, "trunk": 100, "motorway": 120, "living_street": 10, "bicycle_road": 30, "walk": 5,
	"nsl_single": 60 * kmhPerMph, "nsl_dual": 70 * kmhPerMph, "nsl_restricted": 30 * kmhPerMph,
	"RU:urban": 60, "BY:urban": 60, "BE-BRU:urban": 30, "GB:urban": 30 * kmhPerMph,
	"DE:rural": 100, "AT:rural": 100, "BE-VLG:rural": 70, "SE:rural": 70, "GB:rural": 60 * kmhPerMph,
	"CH:rural": 80, "DK:rural": 80, "FI:rural": 80, "FR:rural": 80, "NL:rural": 80, "NO:rural": 80,
	"AT:motorway": 130, "DE:motorway": 130, "FR:motorway": 130, "IT:motorway": 130, "RO:motorway": 130,
	"RU:motorway": 110, "GB:motorway": 70 * kmhPerMph,
}

// zoneSpeed reads the parts of a tag such as DE:urban, DE:zone30 or DE:zone:30.
func zoneSpeed(country, zone string) (float64, bool) {
	speed, ok := number.Parse(strings.TrimPrefix(strings.TrimPrefix(zone, "zone"), ":"))
	switch {
	case !ok:
		speed = cmp.Or(zoneSpeeds[country+":"+zone], zoneSpeeds[zone])
	case country == "GB" || country == "UK" || country == "US":
		speed *= kmhPerMph
	}
	return speed, speed >= minSpeed && speed <= maxSpeed
}

const kmhPerMph = 1.609344

var kmhPerUnit = map[string]float64{"": 1, "km/h": 1, "kmh": 1, "kph": 1, "kmph": 1, "mph": kmhPerMph, "knots": 1.852}

// A tag outside these speeds, in km/h, is taken for a mistake.
const (
	minSpeed = 1
	maxSpeed = 1000
)
