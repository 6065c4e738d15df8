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
		paths = []Path{}
		inner.Trace = func(ctx context.Context, answer *solve.Answer) error {
			return resultOf(answer).TracePaths(ctx, g, distances.Options{}, func(_ int, path Path) error {
				paths = append(paths, path)
				return nil
			})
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
