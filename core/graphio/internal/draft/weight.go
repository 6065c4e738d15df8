package draft

import (
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// ChooseWeight returns which of the edges' columns or attributes holds the
// weights, or -1 if none does: then --weight is geo, or every weight is 1. The
// kind is the format's word for one of those, such as "column".
func ChooseWeight(d *Draft, names []string, kind string) (int, error) {
	chosen, err := findWeight(&d.Options.Weight, names, kind)
	if d.Options.IsMinor {
		own := findMinorWeight(d, names, kind)
		if own >= 0 {
			chosen, err = own, nil
		}
	}
	switch {
	case chosen >= 0:
		d.Log.Notef("weights from the %s %s", kind, message.Quote(names[chosen]))
		d.Unit = records.UnitOf(names[chosen])
	case d.Options.Weight.Name == weights.One:
		NoteOnes(d)
	}
	return chosen, err
}

// findMinorWeight prefers the name that we write, since a sum may have the graph's.
// It returns -1 if the minor has neither.
func findMinorWeight(d *Draft, names []string, kind string) int {
	ours, given := slices.Index(names, "weight"), d.Options.GraphWeight
	if given == "" || given == weights.Geo || given == weights.One {
		return ours
	}
	theirs := records.FindName(names, given)
	switch {
	case ours < 0 && theirs < 0:
		d.Log.Warnf(`the minor has no %s "weight" or %s, so its weights may not be those that were meant`,
			kind, message.Quote(given))
	case ours < 0:
		return theirs
	case theirs >= 0 && theirs != ours:
		d.Log.Warnf(`the minor is judged by its %s "weight", and not by %s`, kind, message.Quote(given))
	}
	return ours
}

func findWeight(rules *weights.Rules, names []string, kind string) (int, error) {
	if rules.Name != "" {
		chosen := records.FindName(names, rules.Name)
		if chosen < 0 && !rules.Overrides() {
			return -1, message.NoSuchColumn.Err(message.Option("weight"), rules.Name, kind, records.ListNames(names))
		}
		return chosen, nil
	}
	likely := records.LikelyWeights(names)
	switch len(likely) {
	case 0:
		return -1, nil
	case 1:
		return likely[0], nil
	}
	choices := message.QuoteAll(records.Pick(names, likely))
	return -1, message.AmbiguousWeight.Err(kind, choices)
}

// UseOwnWeight stands in for [ChooseWeight] in a format whose edges have one
// weight each, and no columns.
func UseOwnWeight(d *Draft) error {
	name := d.Options.Weight.Name
	switch name {
	case weights.One:
		NoteOnes(d)
	case "", weights.Geo, "length", "weight":
	default:
		return message.OnlyOwnWeights.Err(name, d.Format)
	}
	return nil
}

// CloseWeights takes what a parser found, once it has read every weight.
func CloseWeights(d *Draft, parser *weights.Parser) error {
	d.MissingWeights += parser.Missing
	return parser.CheckDecimal(&d.Log)
}

// NoteOnes notes that every edge has the weight 1.
func NoteOnes(d *Draft) { d.Log.Notef("every edge has the weight 1") }

// NoteMeasured notes that lengths come from the coordinates.
func NoteMeasured(d *Draft) {
	if d.Geometry.Degrees {
		d.Log.Notef("lengths from the coordinates, in great-circle metres")
		return
	}
	d.Log.Notef("lengths from the coordinates, which are planar (projected), in their own unit")
	if geo.ParseSystem(d.Geometry.CRS).Mercator {
		d.Log.Warnf("Mercator coordinates overstate lengths away from the equator; " +
			"for true metres, convert the file to EPSG:4326")
	}
}
