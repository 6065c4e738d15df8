package reduce

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/distances"
	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/solve"
)

// TracePaths gives emit the path of each edge of the minor, in order. g is the graph that was
// reduced. Unlike [Options.Paths], it holds only a few at a time: together they can be far
// larger than the graph. A result that has its paths gives those.
func (r *Result) TracePaths(
	ctx context.Context, g *graph.Graph, options distances.Options, emit func(edge int, path Path) error,
) error {
	if r.Paths != nil {
		return r.repeatPaths(emit)
	}
	edges := r.Minor.Edges
	pairs := make([][2]int32, len(edges)-len(r.KeptEdges))
	for e := range pairs {
		pairs[e] = [2]int32{edges[e].Source, edges[e].Target}
	}
	around, err := solve.WithoutEdges(g, r.KeptEdges)
	if err != nil {
		return err
	}
	err = distances.Paths(ctx, around, pairs, options, emit)
	for e := len(pairs); e < len(edges) && err == nil; e++ {
		ends := []int32{edges[e].Source, edges[e].Target}
		err = emit(e, Path{Vertices: ends, Edges: []int32{r.KeptEdges[e-len(pairs)]}})
	}
	return err
}

func (r *Result) repeatPaths(emit func(edge int, path Path) error) error {
	for e, path := range r.Paths {
		if err := emit(e, path); err != nil {
			return err
		}
	}
	return nil
}

// WorstPaths returns the worst pair's shortest path in g, which is the graph that was reduced, and
// in the minor. The second's edges are places in the minor's list. Both are empty if no pair is worst.
func (r *Result) WorstPaths(ctx context.Context, g *graph.Graph) (inInput, inMinor Path, err error) {
	if r.Worst == nil {
		return inInput, inMinor, nil
	}
	if inInput, err = shortestPath(ctx, g, r.Worst); err != nil {
		return inInput, inMinor, err
	}
	minor, err := r.minorGraph(g)
	if err != nil {
		return inInput, inMinor, err
	}
	inMinor, err = shortestPath(ctx, minor, r.Worst)
	return inInput, inMinor, err
}

// minorGraph has the vertices of g, and weights in proportion to the minor's.
func (r *Result) minorGraph(g *graph.Graph) (*graph.Graph, error) {
	const scale = 0x1p-32 // since edges that share a path could overflow a graph's total weight
	var (
		sources, targets []int32
		weights          []float64
	)
	for _, edge := range r.Minor.Edges {
		sources = append(sources, edge.Source)
		targets = append(targets, edge.Target)
		weights = append(weights, edge.Weight*scale)
	}
	minor, err := graph.New(g.NumVertices(), sources, targets, weights)
	if err != nil || !g.Directed() {
		return minor, err
	}
	return minor.AsDirected(g.NoThrough()...)
}

func shortestPath(ctx context.Context, g *graph.Graph, pair *distortion.Pair) (Path, error) {
	forest, err := g.ShortestPaths(ctx, pair.Source)
	if err != nil {
		return Path{}, err
	}
	path := Path{Vertices: []int32{pair.Target}}
	for v := pair.Target; forest.ParentEdge[v] != graph.None; {
		edge := forest.ParentEdge[v]
		source, target, _ := g.Edge(edge)
		v ^= source ^ target // the edge's other end
		path.Vertices = append(path.Vertices, v)
		path.Edges = append(path.Edges, edge)
	}
	slices.Reverse(path.Vertices)
	slices.Reverse(path.Edges)
	return path, nil
}
