package solve

import (
	"slices"

	"github.com/hammock/hammock/core/internal/bound"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/search"
)

// incumbent holds the best answer so far, and the bounds on any answer. Only its own
// methods change it, and workers call those one at a time.
type incumbent struct {
	problem  *problem
	reporter *reporter

	// best is nil until the first candidate is ranked.
	best *search.Solution
	origin
	// certificate bounds the distortion, if the goal is plain.
	certificate bound.Certificate
	// nonTerminalsAtLeast bounds the size, if there is a budget.
	nonTerminalsAtLeast int
}

// origin says where the best answer comes from.
type origin struct {
	// method made the first clustering, and improved says that a search has changed that.
	method   int
	improved bool
	// assignment is set if the method ran on the input itself, and nothing has changed since.
	assignment []int32
	// trimmed says that the answer is the whole kernel, as time ran out.
	trimmed bool
}

// start takes a solution that no search has seen, whatever was in hand.
func (in *incumbent) start(s *search.Solution, from origin) { in.best, in.origin = s, from }

// restate takes the best answer as it is in another kernel.
func (in *incumbent) restate(s *search.Solution) { in.best = s }

func (in *incumbent) score() goal.Score { return in.problem.score(in.best) }

// isBeatenBy reports whether a solution is better than the best.
func (in *incumbent) isBeatenBy(s *search.Solution) bool {
	return in.problem.Goal.Beats(in.problem.score(s), in.score())
}

// offer takes what a worker has found, if that is better, and tells the observer.
func (in *incumbent) offer(s *search.Solution) error {
	if !in.isBeatenBy(s) {
		return nil
	}
	// A budget may only have measured the candidate in full.
	changed := !slices.Equal(s.Cluster, in.best.Cluster) || s.Minor.NumEdges() != in.best.Minor.NumEdges()
	in.improved = in.improved || changed || in.problem.chosen(s) > 0
	in.best, in.assignment = s, nil
	return in.reporter.improve(in.score())
}

// meetsGoal reports whether the best is known to be within the budget, or the size.
func (in *incumbent) meetsGoal() bool { return in.best != nil && in.problem.Goal.Meets(in.score()) }

// isSmallest reports whether the best meets a budget, and no smaller minor can.
func (in *incumbent) isSmallest() bool {
	return in.problem.Goal.HasBudget() && in.meetsGoal() && in.score().NonTerminals <= in.nonTerminalsAtLeast
}

func (in *incumbent) boundSize(atLeast int) {
	in.nonTerminalsAtLeast = max(in.nonTerminalsAtLeast, atLeast)
}

func (in *incumbent) boundDistortion(certificate bound.Certificate) { in.certificate = certificate }
