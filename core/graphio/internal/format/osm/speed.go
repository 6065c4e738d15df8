package osm

import (
	"cmp"
	"strconv"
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
	"rail": 80, "light_rail": 50, "subway": 50, "narrow_gauge": 40, "monorail": 40, "tram": 25, "funicular": 15,
}

// speedKeys lists, for each side, the keys that give a speed, in the order tried.
var speedKeys = map[string][]string{
	"":       {"maxspeed", "maxspeed" + forward, "maxspeed" + backward},
	forward:  {"maxspeed" + forward, "maxspeed"},
	backward: {"maxspeed" + backward, "maxspeed"},
}

// fallbackSpeed is for any other way, and is that of a residential street.
const fallbackSpeed = 30

// ferrySpeed, in km/h, is for a ferry with no duration. It is an estimate.
const ferrySpeed = 20

// ferrySeconds reads a ferry's duration, as minutes, hh:mm or hh:mm:ss. It is 0 if
// there is none.
func ferrySeconds(tags []pbf.Tag) (seconds float64) {
	if tagValue(tags, "route") != "ferry" {
		return 0
	}
	parts := strings.Split(tagValue(tags, "duration"), ":")
	for _, part := range parts {
		count, err := strconv.ParseUint(part, 10, 16)
		if err != nil || len(parts) > 3 {
			return 0
		}
		seconds = 60*seconds + float64(count)
	}
	if len(parts) < 3 {
		seconds *= 60
	}
	return seconds
}

// speedOf returns a way's speed in km/h, and whether its own tag gave it. The
// side is as for [profile.keeps].
func (p *profile) speedOf(tags []pbf.Tag, side string) (speed float64, tagged bool) {
	if tagValue(tags, "route") == "ferry" {
		return ferrySpeed, false
	}
	if p.speed > 0 {
		return p.speed, false
	}
	for _, key := range speedKeys[side] {
		if speed, ok := parseSpeed(tagValue(tags, key)); ok {
			return speed, true
		}
	}
	for _, key := range [...]string{"highway", "railway"} {
		if speed, ok := defaultSpeeds[tagValue(tags, key)]; ok {
			return speed, false
		}
	}
	return fallbackSpeed, false
}

// parseSpeed reads the first speed of a maxspeed tag, in km/h.
func parseSpeed(tag string) (float64, bool) {
	tag, _, _ = strings.Cut(tag, ";")
	if tag == "walk" {
		return defaultSpeeds["footway"], true
	}
	country, zone, isZone := strings.Cut(tag, ":")
	if isZone {
		return zoneSpeed(country, zone)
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

var kmhPerUnit = map[string]float64{"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": kmhPerMph, "knots": 1.852}

// A tag outside these speeds, in km/h, is taken for a mistake.
const (
	minSpeed = 1
	maxSpeed = 1000
)
