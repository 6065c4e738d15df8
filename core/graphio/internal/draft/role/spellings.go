package role

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
)

// What these spellings mean depends on the rest of their column.
const (
	fromTo = draft.Shifting + 1 + iota
	toFrom
	letterB
	letterF
	letterN
	letterT
	sometimes // one-way only for some traffic, at some times or in part
	unknownWord
)

// spellings has each folded word of a column of directions.
var spellings = func() map[string]draft.Travel {
	all := map[string]draft.Travel{}
	for travel, words := range map[draft.Travel]string{
		draft.Both: "no false 0 2 both bothways bothdirections twoway 2way tw bi bidirectional undirected " +
			"unknown na nan null none alternating nein non doublesens sansobjet",
		draft.Forward:  "yes y true 1 forward forwards fwd fw with positive oneway 1way directed ab ja oui sensdirect",
		draft.Backward: "reverse reversed backward backwards bwd bw against opposite negative ba sensinverse",
		draft.Neither:  "closed neither nv",
		draft.Shifting: "reversible",
		fromTo:         "ft fromto", toFrom: "tf tofrom", letterB: "b", letterF: "f", letterN: "n", letterT: "t",
	} {
		for word := range strings.FieldsSeq(words) {
			// The usual cases are listed too, since folding every cell is slow.
			all[word] = travel
			all[strings.ToUpper(word)] = travel
			all[strings.ToUpper(word[:1])+word[1:]] = travel
		}
	}
	return all
}()

// spell reads a cell that is not empty.
func spell(cell string) draft.Travel {
	switch cell { // most cells, without a hash
	case "true", "yes", "1":
		return draft.Forward
	case "false", "no", "0":
		return draft.Both
	}
	travel, ok := spellings[cell]
	if ok {
		return travel
	}
	cell = strings.TrimSuffix(cell, ".0") // pandas makes floats of a column with gaps
	switch cell {
	case "-1", "\u22121", "\u20131", "(1)", "1-", "'-1": // as spreadsheets show or escape it
		return draft.Backward
	case "-", `\N`:
		return draft.Both
	}
	folded := records.Fold(cell)
	travel, ok = spellings[folded]
	if !ok || records.IsNumber(folded) && folded != cell { // folding drops a sign
		return unknownWord
	}
	return travel
}

// settleWords gives blanks and letters their meaning. N is "no", but among ArcGIS's FT
// and TF it closes both ways. T and F are true and false, but beside the B of
// Geofabrik and HERE they are "to" and "from". It reports whether it has taken
// T or F for a truth value.
func settleWords(column []draft.Travel, blank draft.Travel) (guessed bool) {
	meaning := [unknownWord + 1]draft.Travel{
		fromTo: draft.Forward, toFrom: draft.Backward, letterB: draft.Both,
		letterF: draft.Both, letterN: draft.Both, letterT: draft.Forward, sometimes: draft.Both,
	}
	if slices.Contains(column, fromTo) || slices.Contains(column, toFrom) {
		meaning[letterN] = draft.Neither
	}
	hasB := slices.Contains(column, letterB)
	if hasB {
		meaning[letterF], meaning[letterT] = draft.Forward, draft.Backward
	}
	for e, travel := range column {
		if travel == draft.Unstated {
			column[e] = blank
		} else if travel >= fromTo {
			column[e] = meaning[travel]
			guessed = guessed || !hasB && (travel == letterF || travel == letterT)
		}
	}
	return guessed
}
