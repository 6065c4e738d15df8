package role

import (
	"math"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/number"
)

// pair is a column, and its twin for the way back, such as reverse_cost.
type pair struct {
	forward, back int
	// marked is true if both names say their direction, as time_ab and time_ba do.
	marked bool
}

// twinMarks go before or after a folded name, for the way there and for the way back.
var twinMarks = [][2]string{
	{"ab", "ba"}, {"ft", "tf"}, {"fromto", "tofrom"}, {"fw", "bw"}, {"fwd", "bwd"}, {"fwd", "rev"}, {"fwd", "back"},
	{"forward", "backward"}, {"forward", "reverse"}, {"forward", "back"},
	{"", "reverse"}, {"", "backward"}, {"", "back"},
}

// twin is a folded name that may go with another, and what they have in common.
type twin struct {
	name, stem string
	marked     bool
}

// twinsOf lists the names that may be for the other direction than a folded name's,
// which is that of the given side of twinMarks.
func twinsOf(name string, side int) (twins []twin) {
	if isCost(name) && side == 0 {
		twins = []twin{{"reverse" + name, name, false}, {"r" + name, name, false}}
	}
	for _, marks := range twinMarks {
		own, other, marked := marks[side], marks[1-side], marks[0] != ""
		if stem, ok := strings.CutPrefix(name, own); ok {
			twins = append(twins, twin{other + stem, stem, marked})
		}
		if stem, ok := strings.CutSuffix(name, own); ok {
			twins = append(twins, twin{stem + other, stem, marked})
		}
	}
	return twins
}

// isCost is true of pgRouting's cost and cost_s.
func isCost(folded string) bool { return strings.HasPrefix(folded, "cost") }

func isLikelyWeight(name string) bool { return len(records.LikelyWeights([]string{name})) > 0 }

// withTwin pairs a column with the one for the other direction, if there is one.
func (r *Roles) withTwin(column int) pair {
	if column < 0 || r.names == nil {
		return pair{forward: column, back: -1}
	}
	name := r.folded[column]
	for side := range 2 {
		for _, t := range twinsOf(name, side) {
			other, found := r.columnOf[t.name]
			isPgRouting := side == 0 && isCost(name) && !t.marked
			switch {
			case !found || other == column || !isPgRouting && !r.takesTwins:
			case side == 0, t.marked && !r.options.Directed: // without directions, the named one counts
				return pair{forward: column, back: other, marked: t.marked}
			case t.marked:
				return pair{forward: other, back: column, marked: true}
			}
		}
	}
	return pair{forward: column, back: -1}
}

// findCosts returns a pair of columns that tell which directions are open, though
// another is the weight.
func (r *Roles) findCosts(weight int) pair {
	for column, name := range r.folded {
		if !isCost(name) {
			continue
		}
		if p := r.withTwin(column); p.back >= 0 && !p.marked {
			return p
		}
	}
	if !r.takesTwins {
		return pair{forward: -1, back: -1}
	}
	if back, found := r.columnOf["reversecost"]; found && back != weight { // the first osm2pgrouting had no cost
		return pair{forward: weight, back: back}
	}
	for column, name := range r.folded {
		for _, t := range twinsOf(name, 0) {
			if back, found := r.columnOf[t.name]; found && t.marked && isLikelyWeight(t.stem) {
				return pair{forward: column, back: back, marked: true}
			}
		}
	}
	return pair{forward: -1, back: -1}
}

// mayBeTwin reports whether a folded name may be paired with one of those given, or be
// one of a pair of costs.
func mayBeTwin(folded string, given []string) bool {
	if isCost(folded) || strings.HasPrefix(folded, "rcost") || strings.HasPrefix(folded, "reversecost") {
		return true
	}
	for side := range 2 {
		for _, t := range twinsOf(folded, side) {
			if t.stem != folded && (isLikelyWeight(t.stem) || records.FindName(given, t.name) >= 0) {
				return true
			}
		}
	}
	return false
}

// closure is why a cost stands for no arc.
type closure uint8

const (
	open closure = iota
	blank
	negative
	huge
)

// closures judges both costs of a pair. A blank closes the way back. Among marked twins
// it closes either way, unless both are blank: then the weight is missing.
func (r *Roles) closures(row *records.Row, p pair) (found [2]closure) {
	cells := [2]string{row.Cell(p.forward), row.Cell(p.back)}
	for i, cell := range cells {
		if isSmall(cell) {
			continue
		}
		cost, _, ok := number.ParseLocal(cell, r.options.Weight.Decimal)
		switch {
		case cell == "" && i == 1 && !p.marked, p.marked && weights.IsNull(cell) && !weights.IsNull(cells[1-i]):
			found[i] = blank
		case ok && cost < 0:
			found[i] = negative
		case ok && cost >= leastMark:
			other, _, _ := number.ParseLocal(cells[1-i], r.options.Weight.Decimal)
			if isHuge(cost, other) {
				found[i] = huge
			}
		}
	}
	return found
}

// isSmall spares most costs a second parsing. It is true of some that lie from 0 to leastMark.
func isSmall(cell string) bool {
	whole := 0
	for whole < len(cell) && cell[whole]-'0' <= 9 {
		whole++
	}
	return whole > 0 && whole < len("99999") &&
		(whole == len(cell) || cell[whole] == '.' && !strings.ContainsAny(cell[whole:], "eE.,"))
}

// osm2po closes a direction with a cost of a million, and osm2pgrouting did so with a
// million times the length. The factors were set by judgement, above any real slope or jam.
const (
	leastMark  = 99_999
	markFactor = 20
	leastHuge  = 1e6
	hugeFactor = 1000
	maxInteger = 1<<31 - 1
)

// isHuge reports whether a cost only marks a closed direction, beside that of the other one.
func isHuge(cost, other float64) bool {
	if !(other > 0) { // then it may be all that there is, on a long edge
		return math.IsInf(cost, 1) && other == 0 || other == 0 && isRound(cost)
	}
	return cost > other && (isRound(cost) && cost >= markFactor*other || cost >= leastHuge && cost >= hugeFactor*other)
}

// isRound is true of 999999, 1000000 and their likes.
func isRound(cost float64) bool {
	power := math.Pow10(int(math.Round(math.Log10(cost))))
	return cost == power || cost == power-1 || cost == maxInteger
}
