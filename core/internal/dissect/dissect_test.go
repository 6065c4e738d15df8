package dissect

import (
	"math"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
)

func TestAnOrderHasEachVertexOnce(t *testing.T) {
	for seed := range uint64(200) {
		g, r := testgraph.Any(seed, 200)
		g = testgraph.WithEdges(r, g, r.IntN(200), testgraph.Weights[0])
		order := slices.Sorted(slices.Values(testgraph.Must(Order(t.Context(), g, math.MaxInt64))))
		if len(order) != g.NumVertices() || len(slices.Compact(order)) != g.NumVertices() {
			t.Fatalf("seed %d: the order of %d vertices is %v", seed, g.NumVertices(), order)
		}
	}
}

func TestTheLastVerticesPartAGrid(t *testing.T) {
	const side = 40
	var source, target []int32
	for v := range int32(side * side) {
		if v%side > 0 {
			source, target = append(source, v), append(target, v-1)
		}
		if v >= side {
			source, target = append(source, v), append(target, v-side)
		}
	}
	weight := make([]float64, len(source))
	g := testgraph.Must(graph.New(side*side, source, target, weight))
	if order := testgraph.Must(Order(t.Context(), g, side)); order != nil {
		t.Error("an order was made with next to no work")
	}
	order := testgraph.Must(Order(t.Context(), g, math.MaxInt64))
	separator, cut := order[len(order)-side:], slices.Clone(target)
	for e := range cut {
		if slices.Contains(separator, source[e]) || slices.Contains(separator, cut[e]) {
			cut[e] = source[e]
		}
	}
	component, count := testgraph.Must(graph.New(side*side, source, cut, weight)).Components()
	size := make([]int, count)
	for _, c := range component {
		size[c]++
	}
	if largest := slices.Max(size); largest > side*side*4/5 {
		t.Errorf("a part of %d vertices is left", largest)
	}
}
