package records

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

const (
	lengthWords = "weight length len distance dist cost impedance lange laenge longueur lengte lunghezza distancia " +
		"entfernung gewicht shapelength shapeleng shapelen"
	timeWords = "time traveltime duration freeflowtime fftt delay latency w wt"
	// edgeWords may come before those, as in "pipe_length".
	edgeWords = "edge link line pipe road segment arc route cable"
)

var unitWords = map[string]string{
	"m": "m", "meter": "m", "meters": "m", "metre": "m", "metres": "m",
	"km": "km", "kms": "km", "kilometers": "km", "kilometres": "km", "cm": "cm", "mm": "mm",
	"mi": "mi", "mile": "mi", "miles": "mi", "ft": "ft", "feet": "ft", "kft": "kft",
	"s": "s", "sec": "s", "secs": "s", "seconds": "s", "ms": "ms",
	"min": "min", "mins": "min", "minutes": "min", "h": "h", "hours": "h",
}

// splitWeightName takes a name such as "Pipe length (km)" apart, if it is made
// from one of words.
func splitWeightName(name, words string) (unit string, ok bool) {
	name = strings.ReplaceAll(norm.NFKC.String(Clip(name)), "[", "(")
	name, bracketed, _ := strings.Cut(name, "(")
	name = Fold(name)
	for edge := range strings.FieldsSeq(edgeWords) {
		name = strings.TrimPrefix(name, edge)
	}
	for word := range strings.FieldsSeq(words) {
		rest, found := strings.CutPrefix(name, word)
		switch {
		case !found:
		case rest == "":
			return unitWords[Fold(bracketed)], true
		case name == "weights" || name == "lengths" || name == "distances" || name == "costs":
			return "", true
		case len(word) > 2:
			if unit, ok := unitWords[strings.TrimPrefix(rest, "in")]; ok {
				return unit, true
			}
		}
	}
	return "", false
}

// UnitOf returns the unit that a column's name states, or nothing.
func UnitOf(name string) string {
	if unit, ok := splitWeightName(name, lengthWords+" "+timeWords); ok {
		return unit
	}
	name = Fold(name)
	if len(name) > 1 && name != "min" {
		return unitWords[name]
	}
	return ""
}

// LikelyWeights returns the columns that mean a length or a cost. Failing
// those, it returns the ones that mean a time, or that are just a unit.
func LikelyWeights(names []string) []int {
	var lengths, others []int
	for i, name := range names {
		if _, ok := splitWeightName(name, lengthWords); ok {
			lengths = append(lengths, i)
		} else if _, ok := splitWeightName(name, timeWords); ok || UnitOf(name) != "" {
			others = append(others, i)
		}
	}
	if len(lengths) > 0 {
		return lengths
	}
	return others
}

// IsLabel reports whether a column's numbers name an edge rather than measure it.
func IsLabel(name string) bool {
	name = Fold(name)
	return name == "" || strings.HasSuffix(name, "id") || strings.HasPrefix(name, "unnamed") ||
		Among("index key name label no nr number type directed edge link", name)
}
