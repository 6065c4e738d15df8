// Package method says what a method is: a way to make a first clustering, with
// what is proven of it. Each method is a file, and a row of [Table].
package method

import (
	"context"
	"errors"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/shortcut"
)

// Method is a row of the table of methods.
type Method struct {
	// Number is the value of the public reduce.Method, and never changes. 0 is
	// taken: it stands for all methods together.
	Number int
	// Name is what the command's --method flag takes.
	Name string
	// Guarantee is what is proven of the method's main run, on the inputs that
	// Proven accepts. If Proven is nil, that is all inputs. A run can also earn one:
	// see [Assignment.Guarantee].
	Guarantee Guarantee
	Proven    func(*Problem) bool
	// Costly says that, when all methods compete, this one runs for its guarantee. It
	// obeys [Problem.WorkLimit], and no search starts from its minor.
	Costly bool
	// Runs returns the method's main run, and then any others that are worth
	// trying when all methods compete.
	Runs func(*Problem) []Run
}

// GuaranteeOn returns what is proven of the method's main run on a problem.
func (m *Method) GuaranteeOn(p *Problem) Guarantee {
	if m.Proven != nil && !m.Proven(p) {
		return Unproven
	}
	return m.Guarantee
}

// Guarantee is a bound on the distortion. A larger value is a better bound.
type Guarantee int

const (
	// Unproven is no bound.
	Unproven Guarantee = iota
	// Logarithmic is O(log k) for k terminals, with high probability.
	Logarithmic
	// Constant is O(1).
	Constant
)

// Run is a method with its parameters chosen.
type Run struct {
	// Variant describes the parameters, for people. It may be empty.
	Variant string
	// Optional runs may be skipped, and are reported only if they lead.
	Optional bool
	// Assign makes the clusters. Under a [Problem.WorkLimit], it may return
	// [ErrUnaffordable].
	Assign func(context.Context) (Assignment, error)
}

// ErrUnaffordable says that a run gave up, and that the job goes on without it.
var ErrUnaffordable = errors.New("the method needs more work than the job allows it")

// Assignment gives a terminal to each vertex that reaches one, and graph.None to
// the others. Clusters are connected.
type Assignment struct {
	// Cluster is for the kernel, where terminal t is vertex t.
	Cluster []int32
	// OfInput is for the input, if the method ran on that.
	OfInput []int32
	// Width is the largest of the run's cop decompositions, if HasWidth is set.
	Width    int
	HasWidth bool
	// Guarantee is what is proven of this run by what it saw, such as its width.
	Guarantee Guarantee
}

// Problem is what a method is given.
type Problem struct {
	// Input is the user's graph, and Terminals are distinct vertices of it.
	Input     *graph.Graph
	Terminals []int32
	// SeriesParallel is whether the input has no K4 minor.
	SeriesParallel bool
	// Kernel is the input shrunk, and Nearest its shortest paths from the terminals.
	Kernel  *kernel.Kernel
	Nearest *graph.Forest
	// PreferInput asks a method whose steps are shown to run on the input itself.
	PreferInput bool
	// Seed selects the random choices.
	Seed uint64
	// OptionalRuns is how many optional runs a method may offer.
	OptionalRuns int
	// Rounds hears the steps of a method that works in rounds.
	Rounds RoundObserver
	// Shortcut hears each round's supernodes, buffers and parts, between that
	// round's Start and Parts. They name the input's vertices.
	Shortcut shortcut.Observer
	// WorkLimit is 0 if a method runs alone. If all compete, it is what a costly
	// one may spend, in about the time of looking at an arc. Such a run is on the
	// kernel, and no observer hears of it.
	WorkLimit int64
}
