package solve

import (
	"context"
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/minor"
)

// A kept edge is an edge of the minor, and no other edge's path crosses it. Its ends count
// as terminals that are in no pair, and the other edges weigh their distances without it.

// pinEnds reads the kept edges, and returns the user's terminals followed by their other ends.
func (p *problem) pinEnds() ([]int32, error) {
	if len(p.Goal.KeepEdges) == 0 {
		return p.userTerminals, nil
	}
	for i, e := range p.Goal.KeepEdges {
		if e < 0 || int(e) >= p.original.NumEdges() {
			return nil, &graph.InputError{Field: "keep_edges", Index: i,
				Reason: fmt.Sprintf("edge %d is to be kept, but there are only %d", e, p.original.NumEdges())}
		}
	}
	p.keptEdges = slices.Compact(slices.Sorted(slices.Values(p.Goal.KeepEdges)))
	kept := slices.Clone(p.userTerminals)
	for _, e := range p.keptEdges {
		u, v, _ := p.original.Edge(e)
		kept = append(kept, u, v)
	}
	kept, err := kernel.Distinct(p.original, kept)
	p.pinned = len(kept) - len(p.userTerminals)
	if most := p.Goal.MaxNonTerminals; most != nil && p.pinned > *most {
		return nil, graph.Errorf("max_non_terminals",
			"the edges to keep have %d ends that are not terminals, which is more than the %d allowed", p.pinned, *most)
	}
	return kept, err
}

// WithoutEdges returns g with some edges made into loops, which are on no path. All keep their indexes.
func WithoutEdges(g *graph.Graph, edges []int32) (*graph.Graph, error) {
	if len(edges) == 0 {
		return g, nil
	}
	source, target, weight := g.Columns()
	target = slices.Clone(target)
	for _, e := range edges {
		target[e] = source[e]
	}
	without, err := graph.New(g.NumVertices(), source, target, weight)
	if err != nil || !g.Directed() {
		return without, err
	}
	return without.AsDirected(g.NoThrough()...)
}

// trim makes a kernel with some vertices, of which the terminals are the first. The kept
// edges are added afterwards, so that no other edge is merged with one.
func (p *problem) trim(ctx context.Context, keep []int32) error {
	without, err := WithoutEdges(p.input, p.keptEdges)
	if err != nil {
		return err
	}
	if p.kernel, err = kernel.Trim(ctx, without, keep, p.scale); err != nil || len(p.keptEdges) == 0 {
		return err
	}
	p.withoutKept = p.kernel.Graph
	edges := kernel.NewEdges(without, p.withoutKept.NumEdges()+len(p.keptEdges))
	for e := range int32(p.withoutKept.NumEdges()) {
		edges.Add(p.withoutKept.Edge(e))
	}
	for _, e := range p.keptInKernel() {
		edges.Add(e.Source, e.Target, e.Weight)
	}
	p.kernel.Graph, err = edges.Graph(p.withoutKept.NumVertices())
	return err
}

func (p *problem) keptInKernel() []minor.Edge {
	place, edges := p.opened.Places(), make([]minor.Edge, len(p.keptEdges))
	for i, e := range p.keptEdges {
		u, v, weight := p.input.Edge(e)
		edges[i] = minor.Edge{Source: place[u], Target: place[v], Weight: weight * p.scale}
	}
	return edges
}
