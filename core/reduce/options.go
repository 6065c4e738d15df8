package reduce

import (
	"fmt"
	"time"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/method"
)

// Method is a way to assign vertices to terminals.
type Method int

const (
	// Best runs the other methods, and improves the best by local search.
	Best Method = iota
	// Hammock is the method of Hershkowitz and Li, by scattering partitions.
	Hammock
	// RelaxedVoronoi lets the terminals grow their clusters in turn, by
	// random magnitudes (Filtser, Krauthgamer and Trabelsi).
	RelaxedVoronoi
	// Voronoi gives each vertex to its nearest terminal.
	Voronoi
	// Shortcut is the method of Chang et al., by shortcut partitions. [Best] runs it
	// where it adds little to the work.
	Shortcut
)

// MaxConstantWidth is the largest [Result.Width] at which [Shortcut] has [GuaranteeConstant].
const MaxConstantWidth = method.MaxWidth

// String returns the name that the command's --method flag takes.
func (m Method) String() string {
	row := method.ByNumber(int(m))
	switch {
	case m == Best:
		return "best"
	case row == nil:
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return row.Name
}

// MaxEffort is the largest [Options.Effort].
const MaxEffort = 1e6

// Options tune [Reduce]. The zero value is the default. Unless TimeLimit is
// set, the same input and options give the same result on any number of cores.
type Options struct {
	Method Method
	// MaxDistortion, if not 0, is a budget of at least 1: the minor keeps as
	// few non-terminals as can be found while no pair's stretch exceeds it.
	MaxDistortion float64
	// Slack, with a budget, lets a distance d become MaxDistortion·d + Slack. Each stretch
	// in the result is then measured with that much taken off the minor's distance.
	Slack float64
	// Pairs, unless it is nil, lists the only pairs of terminals that are held to the budget
	// and measured. With directions a pair is ordered. Other pairs have no promise but
	// that their distance does not shrink.
	Pairs [][2]int32
	// MaxNonTerminals, unless it is nil, takes the place of a budget: the minor keeps at most
	// so many, with as low a distortion as can be found. With directions, it is an
	// error if no such minor is found that keeps the pairs connected.
	MaxNonTerminals *int
	// FewestEdges, with a budget, also drops edges until the budget needs each that is left.
	FewestEdges bool
	// KeepEdges lists edges of the input. Each becomes an edge of the minor, with its own
	// weight, and its ends are kept. No other edge's path crosses one, so those weigh their
	// distances in the input without them. They are the last of the minor's edges, in increasing order.
	KeepEdges []int32
	// Workers bounds the cores that the call keeps busy. 0 means all.
	Workers int
	// Effort multiplies the work of the searches. 0 means 1.
	Effort float64
	// Seed selects the random choices.
	Seed uint64
	// TimeLimit, if not 0, stops the searches that long after the call began, with the
	// best minor so far that meets the budget; see [Result.Trimmed]. Shrinking the input,
	// summarising the answer and tracing its paths are never cut short. Nor, with no budget
	// or directions, are the methods, if one is chosen or the distortion must be exact.
	TimeLimit time.Duration
	// ForceExact measures all pairs whatever that costs. Without it, a large
	// graph that is not series-parallel may get only a lower bound.
	ForceExact bool
	// Paths asks for [Result.Paths].
	Paths    bool
	Observer Observer
}

// Validate returns a [*graph.InputError] for the first option out of range, or
// combination that has no meaning.
func (o *Options) Validate() error {
	switch {
	case o.Method != Best && method.ByNumber(int(o.Method)) == nil:
		return graph.Errorf("method", "the method %d is unknown", int(o.Method))
	case !(o.Effort >= 0 && o.Effort <= MaxEffort):
		return graph.Errorf("effort", "the effort must be between 0 and %g, not %g", MaxEffort, o.Effort)
	case o.TimeLimit < 0:
		return graph.Errorf("time_limit", "the time limit %v is negative", o.TimeLimit)
	case o.Workers < 0:
		return graph.Errorf("workers", "the number of workers must be at least 0, not %d", o.Workers)
	}
	wanted := o.goal()
	return wanted.Validate()
}

func (o *Options) goal() goal.Goal {
	return goal.Goal{
		Allowance: goal.Allowance{Ratio: o.MaxDistortion, Slack: o.Slack}, Pairs: o.Pairs,
		MaxNonTerminals: o.MaxNonTerminals, FewestEdges: o.FewestEdges, KeepEdges: o.KeepEdges,
	}
}
