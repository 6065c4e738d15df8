package reduce

import (
	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/internal/method"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/solve"
)

// Result is a minor, with its measurement and the story of how it was found.
type Result struct {
	// Minor keeps every terminal. Each edge weighs the distance in the input
	// between its ends, but see [Options.KeepEdges]. Vertices that reach no terminal are in no cluster.
	Minor distortion.Minor
	distortion.Measurement
	// Paths has a path for each of Minor.Edges, if [Options.Paths] is set.
	Paths []Path
	// KeptEdges are those of [Options.KeepEdges], each once, as the minor's last edges have them.
	KeptEdges []int32
	// SeriesParallel is whether the whole input has no K4 minor.
	SeriesParallel bool
	// Method made the candidate that the minor comes from. It is never Best.
	Method Method
	// Improved is true when a search changed that candidate.
	Improved   bool
	Guarantee  Guarantee
	Candidates []Candidate
	// TimedOut is true when [Options.TimeLimit] cut a search short. If it left no time
	// to measure any minor, an edge may weigh more than the distance between its ends.
	TimedOut bool
	// Trimmed is true when time ran out before any other minor was known to do, so that
	// this is the input without its dead ends and chains. Its distortion is 1.
	Trimmed bool
	// OptimumAtLeast is a distortion that no minor of the terminals alone beats, but by
	// rounding. If it equals an exact Distortion, the minor is optimal. It is 0 with a
	// budget, directions, listed pairs, kept edges or room for non-terminals.
	OptimumAtLeast float64
	// Forcing lists terminals of which each such minor stretches some pair that much.
	// It is empty if the bound is 1.
	Forcing []int32
	// NonTerminalsAtLeast is a number of non-terminals that every minor within the budget
	// keeps. If this one keeps so many, it is the smallest. It is 0 without a budget.
	NonTerminalsAtLeast int
	// Width is the largest that the method [Shortcut] saw, and at most 3 on a planar
	// graph. HasWidth says whether that method ran.
	Width    int
	HasWidth bool
}

func resultOf(a *solve.Answer) *Result {
	r := &Result{
		Minor: a.Minor, Measurement: a.Measurement, SeriesParallel: a.SeriesParallel,
		Method: Method(a.Method), Improved: a.Improved, Guarantee: Guarantee(a.Guarantee),
		TimedOut: a.TimedOut, Trimmed: a.Trimmed, OptimumAtLeast: a.OptimumAtLeast, Forcing: a.Forcing,
		NonTerminalsAtLeast: a.NonTerminalsAtLeast, Width: a.Width, HasWidth: a.HasWidth, KeptEdges: a.KeptEdges,
	}
	for _, c := range a.Candidates {
		r.Candidates = append(r.Candidates, candidateOf(c))
	}
	return r
}

func candidateOf(c solve.Candidate) Candidate {
	return Candidate{Method(c.Method), c.Variant, c.Distortion, c.Exact}
}

// Candidate is one run of a method.
type Candidate struct {
	Method Method
	// Variant describes the method's parameters, for people. It may be empty.
	Variant    string
	Distortion float64
	// Exact is false when Distortion is only a lower bound.
	Exact bool
}

// Guarantee is what is proven of a minor, beside what was measured.
type Guarantee int

const (
	// GuaranteeNone leaves only the measurement.
	GuaranteeNone = Guarantee(method.Unproven)
	// GuaranteeLogarithmic is Relaxed Voronoi's: O(log k) distortion for k
	// terminals, with high probability, on any graph.
	GuaranteeLogarithmic = Guarantee(method.Logarithmic)
	// GuaranteeConstant is O(1) distortion: that of [Hammock] on a series-parallel
	// graph, or that of [Shortcut] at a width of at most 8, as on any planar graph.
	GuaranteeConstant = Guarantee(method.Constant)
	// GuaranteeBudget is a distortion of at most [Options.MaxDistortion].
	GuaranteeBudget = GuaranteeConstant + 1
)

// Path is a shortest path in the input, from the source of an edge of the
// minor to its target.
//
//	Vertices, Edges []int32 // Edges[i] joins Vertices[i] and Vertices[i+1]
type Path = minor.Path
