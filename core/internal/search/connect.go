package search

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
)

// Connected measures a clustering of a directed kernel, with centres added where
// the minor would otherwise cut a pair apart.
func Connected(ctx context.Context, meter *measure.Meter, c Clustering) (*Solution, error) {
	minor, err := c.Contract(ctx, meter)
	if err != nil {
		return nil, err
	}
	cut, err := meter.CutWithoutScan(ctx, minor)
	if err != nil {
		return nil, err
	}
	solution := &Solution{Clustering: c, Minor: minor}
	if cut == nil {
		solution, err = solution.Rescan(ctx, meter, infinity, measure.NoLimit)
		if err != nil || solution.Stretch < infinity {
			return solution, err
		}
	}
	connector := newConfirmer(meter, goal.AnyPath)
	connector.query = meter.NewLinkQuery(len(c.Centre)) // a search for a path that does not exist goes far
	if err := connector.begin(ctx, solution, 0); err != nil {
		return nil, err
	}
	return connector.confirm(ctx, cut)
}

// Connect searches for the fewest centres that keep connected what start does. It
// gives each better minor to [Settings.Offer], and returns starts for a [Lowering].
func Connect(ctx context.Context, meter *measure.Meter, start *Solution, s Settings) ([]*Solution, error) {
	w := NewShrinking(meter, start, goal.AnyPath, s)
	if err := finish(ctx, w); err != nil {
		return nil, err
	}
	best := w.best
	if len(best.Centre) >= len(start.Centre) {
		return []*Solution{start}, nil
	}
	// The search has let the borders wander, so Voronoi cells may do better.
	cells, err := meter.Graph().AsUndirected().ShortestPaths(ctx, best.Centre...)
	if err != nil {
		return nil, err
	}
	for v, centre := range cells.Source {
		if centre != graph.None {
			cells.Source[v] = best.Cluster[centre]
		}
	}
	tidy, err := Measure(ctx, meter, Clustering{cells.Source, best.Centre}, infinity, measure.NoLimit)
	if err != nil || !tidy.beats(best) {
		return []*Solution{best}, err
	}
	return []*Solution{tidy, best}, s.Offer(tidy)
}
