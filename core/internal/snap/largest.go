package snap

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
)

// outsideLargest marks the vertices that are not in the largest strong component. Closed vertices
// and turns can cut a street off though its arcs lead there and back, so it goes by legal trips.
func outsideLargest(g *graph.Graph, rules expand.Rules) []bool {
	if !rules.Obey && len(g.NoThrough()) == 0 {
		return outsideByArcs(g)
	}
	states, err := expand.New(context.Background(), g, rules)
	if err != nil {
		return outsideByArcs(g) // every call on this network will fail with that cause
	}
	marks := states.Mainland()
	if marks == nil {
		return outsideByArcs(g)
	}
	for v, inside := range marks {
		marks[v] = !inside
	}
	return marks
}

func outsideByArcs(g *graph.Graph) []bool {
	component, count := g.StrongComponents()
	sizes := make([]int, count)
	for _, c := range component {
		sizes[c]++
	}
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	outside := make([]bool, len(component))
	for v, c := range component {
		outside[v] = c != largest
	}
	return outside
}
