package reduce

import (
	"fmt"
	"math"
	"time"

	"github.com/hammock/hammock/core/graph"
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

// Validate returns a [*graph.InputError] for the first option out of range.
func (o *Options) Validate() error {
	switch {
	case o.Method != Best && method.ByNumber(int(o.Method)) == nil:
		return graph.Errorf("method", "the method %d is unknown", int(o.Method))
	case o.MaxDistortion != 0 && !(o.MaxDistortion >= 1 && o.MaxDistortion <= math.MaxFloat64):
		return graph.Errorf("max_distortion",
			"the distortion budget must be a finite number of at least 1, not %g", o.MaxDistortion)
	case !(o.Effort >= 0 && o.Effort <= MaxEffort):
		return graph.Errorf("effort", "the effort must be between 0 and %g, not %g", MaxEffort, o.Effort)
	case o.TimeLimit < 0:
		return graph.Errorf("time_limit", "the time limit %v is negative", o.TimeLimit)
	}
	return nil
}
