package solve

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/search"
)

// problem is the input and the goal, in the terms of a kernel.
type problem struct {
	Options
	// original is the user's graph, and userTerminals are its distinct terminals.
	original      *graph.Graph
	userTerminals []int32
	// In input, paths may cross every vertex. Its terminals are the user's, then the
	// pinned other ends of kept edges, and then all their twins. Both are those of opened.
	opened    *kernel.Opened
	input     *graph.Graph
	terminals []int32
	pinned    int
	// keptEdges are distinct, and increase.
	keptEdges []int32

	// The rest is of the kernel, whose weights are the input's times scale.
	seriesParallel, compressed bool
	kernel                     *kernel.Kernel
	// scattered says that many terminals do not reach each other, so that a minor may need many connectors.
	scattered bool
	// withoutKept is the kernel's graph without the kept edges, if there are any.
	withoutKept *graph.Graph
	scale       float64
	scope       measure.Scope
	meter       *measure.Meter
}

func newProblem(g *graph.Graph, terminals []int32, options Options) (*problem, error) {
	terminals, err := kernel.Distinct(g, terminals)
	if err != nil {
		return nil, err
	}
	if err := goal.ValidatePairs(g, terminals, options.Goal.Pairs); err != nil {
		return nil, err
	}
	// Only a whole scan can tell that no pair has been cut apart.
	options.ForceExact = options.ForceExact || g.Directed()
	p := &problem{Options: options, original: g, userTerminals: terminals}
	kept, err := p.pinEnds()
	if err != nil {
		return nil, err
	}
	if p.opened, err = kernel.Open(g, kept); err != nil {
		return nil, err
	}
	p.input, p.terminals = p.opened.Graph, p.opened.Kept
	p.scope.Listed = measure.ListPairs(p.opened, p.Goal.Pairs)
	if p.Goal.Pairs == nil && p.pinned > 0 {
		p.scope.Listed = measure.ListAll(p.opened, len(terminals))
	}
	return p, nil
}

// makeKernel trims the input, or compresses it.
func (p *problem) makeKernel(ctx context.Context) error {
	p.scale = kernel.Scale(p.input)
	p.scope.Slack = p.Goal.Slack * p.scale
	shrunk, err := p.opened.Shrink(ctx, p.scale, p.searches() && len(p.keptEdges) == 0)
	p.kernel, p.seriesParallel, p.compressed = shrunk.Kernel, shrunk.SeriesParallel, shrunk.Compressed
	if err == nil && len(p.keptEdges) > 0 {
		err = p.trim(ctx, p.terminals)
	}
	p.scattered = err == nil && p.isScattered()
	return err
}

// isScattered reports whether most terminals are each in a strong component with no other.
// Closed terminals always are, so it says nothing of a graph that has those.
func (p *problem) isScattered() bool {
	if !p.input.Directed() || len(p.opened.Twins()) > 0 {
		return false
	}
	component, _ := p.kernel.Graph.StrongComponents()
	own := slices.Compact(slices.Sorted(slices.Values(component[:len(p.terminals)])))
	return 2*len(own) > len(p.terminals)
}

// newMeter makes the meter of a graph whose first vertices are the terminals.
type newMeter func(ctx context.Context, g *graph.Graph, k int) (*measure.Meter, error)

func planned(plan oracle.Plan) newMeter {
	return func(ctx context.Context, g *graph.Graph, k int) (*measure.Meter, error) {
		return measure.NewMeter(ctx, g, k, plan)
	}
}

// makeMeter gives the problem a meter of its kernel, which knows the goal.
func (p *problem) makeMeter(ctx context.Context, create newMeter) error {
	meter, err := create(ctx, p.kernel.Graph, len(p.terminals))
	if err != nil {
		return err
	}
	meter.Scope = p.scope
	meter.JoinTwins(p.opened)
	if p.withoutKept != nil {
		around, err := create(ctx, p.withoutKept, len(p.terminals))
		if err != nil {
			return err
		}
		meter.KeepEdges(around, p.keptInKernel())
	}
	p.meter = meter
	return nil
}

// allowance is the budget, in the kernel's weights.
func (p *problem) allowance() goal.Allowance {
	return goal.Allowance{Ratio: p.Goal.Ratio, Slack: p.scope.Slack}
}

// freeVertices counts the vertices whose cluster there is a choice of.
func (p *problem) freeVertices() int { return len(p.meter.Nearest().Order) - len(p.terminals) }

// chosen counts the centres of a solution that it could have done without.
func (p *problem) chosen(s *search.Solution) int { return len(s.Centre) - len(p.terminals) }

// score describes a solution as the user will see it.
func (p *problem) score(s *search.Solution) goal.Score {
	score := goal.Score{
		NonTerminals: p.chosen(s) + p.pinned, Edges: s.Minor.NumEdges(), Distortion: s.Distortion(), Exact: s.Exact,
	}
	if len(p.keptEdges) > 0 {
		score.Edges = len(p.edgesOf(s, s.Centre))
	}
	return score
}

// isPlain reports whether the goal is the one that the bound and rerouting know: the least
// distortion of all pairs, with the terminals alone and no directions.
func (p *problem) isPlain() bool {
	return !p.Goal.MayKeepOthers() && !p.input.Directed() && p.scope.Listed == nil && len(p.keptEdges) == 0
}

// centres returns the vertex of the input that each cluster of a solution keeps.
func (p *problem) centres(s *search.Solution) []int32 {
	kept := slices.Clone(s.Centre)
	for c, centre := range kept {
		kept[c] = p.kernel.Origin[centre]
	}
	return kept
}

// lift returns the cluster of each vertex of the input.
func (p *problem) lift(s *search.Solution) []int32 { return p.kernel.Lift(s.Depths(p.kernel.Graph)) }
