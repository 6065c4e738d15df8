package network

import (
	"math"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/testgraph"
)

func TestTheMainlandHasALegalTripForEachPair(t *testing.T) {
	pairs := 0
	for seed := range uint64(towns / 2) {
		n := newTown(seed, 3+int(seed%7)).network
		rules := expand.Rules{Obey: n.details.ObeyTurns, Turns: n.details.Turns}
		inside, slow := testgraph.Must(expand.New(t.Context(), n.graph, rules)).Mainland(), newSlow(n.Metric())
		for u := range int32(len(inside)) {
			for v := range int32(len(inside)) {
				if inside[u] && inside[v] {
					pairs++
					if math.IsInf(slow.distance(AtVertex(u), AtVertex(v)), 1) {
						t.Fatalf("seed %d: no trip leads from %d to %d", seed, u, v)
					}
				}
			}
		}
	}
	if pairs < 10*towns {
		t.Errorf("only %d pairs were tried", pairs)
	}
}

func TestNoPointSnapsBehindABarrier(t *testing.T) {
	const barrier = 3
	g := testgraph.Must(testgraph.BothWays(testgraph.Parse("a b, b c, c a, c d, d e")).AsDirected(barrier))
	geometry := &Geometry{Points: []Point{{X: 0}, {X: 1}, {X: 2}, {X: 3}, {X: 4}}}
	n := testgraph.Must(New(g, Details{Geometry: geometry}))
	var points []NamedPoint
	for _, p := range geometry.Points {
		points = append(points, NamedPoint{Point: p})
	}
	var got []int32
	options := SnapOptions{ToVertices: true, LargestComponent: true}
	for _, s := range testgraph.Must(n.Snap(t.Context(), points, options)) {
		got = append(got, s.Vertex)
	}
	if want := []int32{0, 1, 2, barrier, barrier}; !slices.Equal(got, want) {
		t.Errorf("the points went to %v, want %v", got, want)
	}
}
