// Package reduce shrinks a graph to a minor on its terminals that nearly keeps
// their distances, or to the smallest minor it can find within a distortion
// budget. It takes any graph. The distortion is proven constant on a
// series-parallel one, and measured on all.
package reduce

import (
	"context"

	"github.com/hammock/hammock/core/distances"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/solve"
)

// Reduce returns a minor of g that keeps the terminals, which may repeat. An
// error is a [*graph.InputError], that of ctx, or that of an observer.
//
// On a series-parallel graph it takes near-linear time, and the distortion is
// always exact. On others the measurement is by sweeps or searches from each
// terminal, and where both are dear it gives up past a limit, unless
// [Options.ForceExact] or [Options.MaxDistortion] is set.
//
// If g is directed, so is the minor, and its distortion is exact and over ordered
// pairs. Without a budget it keeps as few non-terminals as can be found that leave
// each pair connected. No path of it crosses a vertex of [graph.Graph.NoThrough].
func Reduce(ctx context.Context, g *graph.Graph, terminals []int32, options Options) (*Result, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	inner := solve.Options{
		Goal: options.goal(), Method: int(options.Method), Effort: options.Effort, Seed: options.Seed,
		TimeLimit: options.TimeLimit, ForceExact: options.ForceExact, Workers: options.Workers,
		Observer: options.Observer.inner(),
	}
	var paths []Path
	if options.Paths {
		inner.Trace = func(ctx context.Context, answer *solve.Answer) (err error) {
			paths, err = trace(ctx, g, answer)
			return err
		}
	}
	answer, err := solve.Solve(ctx, g, terminals, inner)
	if err != nil {
		return nil, err
	}
	result := resultOf(answer)
	result.Paths = paths
	if options.MaxDistortion != 0 {
		result.Guarantee = GuaranteeBudget
	}
	return result, nil
}

// trace returns a path for each edge of the minor. Only a kept edge's has that edge.
func trace(ctx context.Context, g *graph.Graph, answer *solve.Answer) ([]Path, error) {
	edges := answer.Minor.Edges
	paths, pairs := make([]Path, len(edges)), make([][2]int32, len(edges)-len(answer.KeptEdges))
	for e, edge := range edges {
		if e < len(pairs) {
			pairs[e] = [2]int32{edge.Source, edge.Target}
		} else {
			paths[e] = Path{Vertices: []int32{edge.Source, edge.Target}, Edges: []int32{answer.KeptEdges[e-len(pairs)]}}
		}
	}
	around, err := solve.WithoutEdges(g, answer.KeptEdges)
	if err != nil {
		return nil, err
	}
	return paths, distances.Paths(ctx, around, pairs, distances.Options{}, func(e int, path Path) error {
		paths[e] = path
		return nil
	})
}
