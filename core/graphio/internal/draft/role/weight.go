package role

import (
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// ChooseWeight returns which of the edges' columns or attributes holds the
// weights, or -1 if none does: then --weight is geo, or every weight is 1. The
// kind is the format's word for one of those, such as "column".
func ChooseWeight(d *draft.Draft, names []string, kind string) (int, error) {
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
		d.WeightName = names[chosen]
		d.GuessedWeight = d.GuessedWeight || d.Options.Weight.Name == ""
	case d.Options.Weight.Name == weights.One:
		draft.NoteOnes(d)
	}
	return chosen, err
}

// findMinorWeight prefers the name that we write, since a sum may have the graph's.
// It returns -1 if the minor has neither.
func findMinorWeight(d *draft.Draft, names []string, kind string) int {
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
