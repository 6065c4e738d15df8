// Package turns makes turns, which are sequences of arcs, from the ways in which files
// state them: as the only ways on, or by the ids of edges.
package turns

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Arcs are those of a directed graph, as columns.
type Arcs struct{ Source, Target []int32 }

// turnsRound reports whether b leads back to where a came from.
func (g Arcs) turnsRound(a, b int32) bool { return g.Target[b] == g.Source[a] }

// A few rules can stand for very many turns, so the work is bounded: by baseSteps, and
// stepsPerArc for each arc. Both are round numbers far above real use.
const (
	baseSteps   = 1 << 24
	stepsPerArc = 32
)

// Budget counts the arcs that are looked at or listed.
type Budget struct{ spent, limit int }

// NewBudget returns one with nothing spent.
func (g Arcs) NewBudget() Budget { return Budget{limit: baseSteps + stepsPerArc*len(g.Source)} }

// ErrTooMany is the cause of the error past a [Budget].
var ErrTooMany = errors.New("the turns are too many or too long")

// Spend returns an error once the limit is passed.
func (b *Budget) Spend(steps int) error {
	b.spent += steps
	if b.spent > b.limit {
		return fmt.Errorf("%w: listing them passes the limit of %d steps", ErrTooMany, b.limit)
	}
	return nil
}

// Only is a rule that a trip which has taken some arcs in a row may go on only by others.
type Only struct{ After, Exits []int32 }

// Forbid returns a forbidden turn for each way on that the rules do not allow.
func (g Arcs) Forbid(rules []Only) ([]graph.Turn, error) {
	if len(rules) == 0 {
		return nil, nil
	}
	junction := func(rule Only) int32 { return g.Target[rule.After[len(rule.After)-1]] }
	leaving := map[int32][]int32{}
	for _, rule := range rules {
		leaving[junction(rule)] = nil
	}
	for e, u := range g.Source {
		if arcs, ok := leaving[u]; ok {
			leaving[u] = append(arcs, int32(e))
		}
	}
	var turns []graph.Turn
	work := g.NewBudget()
	for _, rule := range rules {
		for _, e := range leaving[junction(rule)] {
			if err := work.Spend(len(rule.After) + len(rule.Exits)); err != nil {
				return nil, err
			}
			if !slices.Contains(rule.Exits, e) {
				turns = append(turns, graph.Turn{Edges: append(slices.Clip(rule.After), e), Cost: math.Inf(1)})
			}
		}
	}
	return turns, nil
}
