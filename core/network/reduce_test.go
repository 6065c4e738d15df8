package network

import (
	"math"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/reduce"
)

// towns is how many seeds the tests take.
const towns = 400

// seeds adds some that have a rare shape: a place on one of two opposite one-way streets, and a
// sequence after which a trip can only turn round.
func seeds() []uint64 {
	seeds := []uint64{4437, 3691}
	for seed := range uint64(towns) {
		seeds = append(seeds, seed)
	}
	return seeds
}

func TestMinorsAreWithinTheBudgetOfLegalTrips(t *testing.T) {
	split := 0
	for _, seed := range seeds() {
		town := newTown(seed, 3+int(seed%11))
		slow, budget := newSlow(town.Metric), []float64{1, 1.1, 2, 0, 1.3}[seed%5]
		o := ReduceOptions{Options: reduce.Options{MaxDistortion: budget, Effort: 0.01, Paths: true}}
		k, result, err := town.Reduce(t.Context(), town.places, o)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		split += min(len(k.Junctions), 1)
		if budget != 0 && result.Distortion > budget+1e-9 {
			t.Fatalf("seed %d: the distortion is %g", seed, result.Distortion)
		}
		minor := testgraph.Must(New(minorGraph(k, result.Minor), Details{}))
		var ends []Place
		for _, v := range k.Terminals {
			ends = append(ends, AtVertex(v))
		}
		for u, row := range rowsOf(t, minor.Metric(), ends, TripOptions{}) {
			for v, got := range row.Weights {
				want := slow.distance(town.places[u], town.places[v])
				if got < want-1e-9 || got > want*result.Distortion+1e-9 {
					t.Fatalf("seed %d: from %d to %d is %g in the minor, but %g", seed, u, v, got, want)
				}
			}
		}
		for _, path := range result.Paths {
			if town.network.details.ObeyTurns && !slow.allows(k, path) {
				t.Fatalf("seed %d: the path %v is not legal", seed, k.walkOf(path))
			}
		}
		again := testgraph.Must(town.Kernel(t.Context(), town.places))
		verdict, err := distortion.Verify(
			t.Context(), again.Network.graph, again.Terminals, result.Minor.Claim(), distortion.Options{})
		if err != nil || verdict.Fault != nil || !same(verdict.Distortion, result.Distortion) {
			t.Fatalf("seed %d: the verdict is %+v, and the error %v", seed, verdict, err)
		}
	}
	if split < towns/4 {
		t.Errorf("only %d towns had a junction split", split)
	}
}

func minorGraph(k *Kernel, m distortion.Minor) *graph.Graph {
	var source, target []int32
	var weight []float64
	for _, e := range m.Edges {
		source, target, weight = append(source, e.Source), append(target, e.Target), append(weight, e.Weight)
	}
	g := testgraph.Must(graph.New(len(m.Assignment), source, target, weight))
	if k.Network.graph.Directed() {
		return testgraph.Must(g.AsDirected(k.Network.graph.NoThrough()...))
	}
	return g
}

// allows also takes a path that is legal only after the past that its first vertex stands for.
func (s slow) allows(k *Kernel, path reduce.Path) bool {
	walk := k.walkOf(path)
	legal := !math.IsNaN(s.follow(walk))
	fromCopy := slices.ContainsFunc(k.Junctions, func(j Junction) bool { return j.Vertex == path.Vertices[0] })
	for _, turn := range s.network.details.Turns {
		for i := 1; i < len(turn.Edges)-1 && fromCopy && !legal; i++ {
			legal = !math.IsNaN(s.follow(slices.Concat(turn.Edges[:i], walk)))
		}
	}
	return legal
}

// walkOf returns the network's edges along a path of the kernel.
func (k *Kernel) walkOf(path reduce.Path) (walk []int32) {
	for i, e := range path.Edges {
		goesOn := len(walk) > 0 && walk[len(walk)-1] == k.InputEdges[e] &&
			k.InputVertices[path.Vertices[i]] == graph.None
		if k.InputEdges[e] != graph.None && !goesOn {
			walk = append(walk, k.InputEdges[e])
		}
	}
	return walk
}
