// Package goal says what a minor must meet, and what is least. It is the only place that
// says what a pair may cost, and whether one answer beats another.
package goal

import (
	"fmt"
	"math"

	"github.com/hammock/hammock/core/graph"
)

// Goal is what a user asks of a minor. The zero value asks for the fewest non-terminals
// that keep the pairs connected, and then for the least distortion.
type Goal struct {
	// Allowance is the budget. Its Ratio is 0 if there is none.
	Allowance
	// Pairs lists the pairs of terminals that count, as vertices. nil stands for all.
	Pairs [][2]int32
	// MaxNonTerminals, unless it is nil, bounds the size in place of a budget.
	MaxNonTerminals *int
	// FewestEdges asks for no edge that the budget can spare.
	FewestEdges bool
	// KeepEdges are edges of the input that must be edges of the minor.
	KeepEdges []int32
}

// HasBudget reports whether each pair has an allowance.
func (g *Goal) HasBudget() bool { return g.Ratio != 0 }

// MayKeepOthers reports whether non-terminals may be kept to lower the distortion.
func (g *Goal) MayKeepOthers() bool {
	return g.HasBudget() || g.MaxNonTerminals != nil && *g.MaxNonTerminals > 0
}

// Validate returns a [*graph.InputError] for a value out of range, or a combination with no meaning.
func (g *Goal) Validate() error {
	switch {
	case g.HasBudget() && !(g.Ratio >= 1 && g.Ratio <= math.MaxFloat64):
		return graph.Errorf("max_distortion",
			"the distortion budget must be a finite number of at least 1, not %g", g.Ratio)
	case g.Slack > 0 && !g.HasBudget():
		return graph.Errorf("slack", "a slack adds to a distortion budget, and there is none")
	case g.FewestEdges && !g.HasBudget():
		return graph.Errorf("fewest_edges",
			"only a distortion budget can say which edges are needless, and there is none")
	case g.MaxNonTerminals != nil && *g.MaxNonTerminals < 0:
		return graph.Errorf("max_non_terminals",
			"the most non-terminals must be at least 0, not %d", *g.MaxNonTerminals)
	case g.MaxNonTerminals != nil && g.HasBudget():
		return graph.Errorf("max_non_terminals", "a bound on the non-terminals does not combine with a distortion "+
			"budget: fix the size and get the least distortion, or fix the distortion and get the least size")
	}
	return ValidateSlack(g.Slack)
}

// ValidateSlack returns a [*graph.InputError] unless slack is a length.
func ValidateSlack(slack float64) error {
	if !(slack >= 0 && slack <= math.MaxFloat64) {
		return graph.Errorf("slack", "the slack must be a finite number of at least 0, not %g", slack)
	}
	return nil
}

// ValidatePairs returns a [*graph.InputError] unless pairs is nil, or lists some pairs of the terminals.
func ValidatePairs(g *graph.Graph, terminals []int32, pairs [][2]int32) error {
	if pairs == nil {
		return nil
	}
	if len(pairs) == 0 {
		return graph.Errorf("pairs", "the list of pairs is empty")
	}
	isTerminal := make([]bool, g.NumVertices())
	for _, t := range terminals {
		isTerminal[t] = true
	}
	for i, pair := range pairs {
		for _, v := range pair {
			switch {
			case !g.Has(v):
				return &graph.InputError{Field: "pairs", Index: i,
					Reason: fmt.Sprintf("pair %d has vertex %d, but there are only %d", i, v, g.NumVertices())}
			case !isTerminal[v]:
				return &graph.InputError{Field: "pairs", Index: i,
					Reason: fmt.Sprintf("pair %d has the vertex %q, which is not a terminal", i, g.ID(v))}
			}
		}
	}
	return nil
}

// Score is what a goal needs to know of a measured minor.
type Score struct {
	NonTerminals, Edges int
	// Distortion is only a lower bound, unless it is Exact.
	Distortion float64
	Exact      bool
}

// Meets reports whether a minor is known to be within the budget, or the size.
func (g *Goal) Meets(s Score) bool {
	if g.HasBudget() {
		return s.Exact && s.Distortion <= g.Confirmed().Ratio
	}
	return g.MaxNonTerminals == nil || s.NonTerminals <= *g.MaxNonTerminals
}

// tie is the relative difference between two distortions that rounding can explain.
const tie = 1e-12

// Beats reports whether a is known to be better than b.
func (g *Goal) Beats(a, b Score) bool {
	meets := g.Meets(a)
	if meets != g.Meets(b) {
		return meets
	}
	lower := a.Exact && a.Distortion < b.Distortion*(1-tie)
	fewer := a.NonTerminals < b.NonTerminals
	switch {
	case g.HasBudget() && !meets:
		return lower
	case g.MaxNonTerminals != nil && meets:
		return lower || fewer && a.Exact && a.Distortion <= b.Distortion
	case a.NonTerminals != b.NonTerminals:
		return fewer
	case g.FewestEdges && a.Edges != b.Edges:
		return a.Edges < b.Edges
	}
	return lower
}
