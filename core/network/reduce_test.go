package network

import (
	"testing"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/reduce"
)

const towns = 400

func TestMinorsAreWithinTheBudgetOfLegalTrips(t *testing.T) {
	split := 0
	for seed := range uint64(towns) {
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
		for e, path := range result.Paths {
			if town.network.details.ObeyTurns && !(slow.follow(k.walkOf(path)) <= result.Minor.Edges[e].Weight) {
				t.Fatalf("seed %d: the path %v is not legal", seed, k.walkOf(path))
			}
		}
		if verdict := verifyByIDs(t, town, k, result.Minor); verdict.Fault != nil ||
			!same(verdict.Distortion, result.Distortion) {
			t.Fatalf("seed %d: the verdict is %+v, with the fault %v", seed, verdict, verdict.Fault)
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

// walkOf returns the network's edges along a path of the kernel.
func (k *Kernel) walkOf(path reduce.Path) (walk []int32) {
	for i, e := range path.Edges {
		goesOn := len(walk) > 0 && walk[len(walk)-1] == k.InputEdges[e] && k.InputVertices[path.Vertices[i]] == graph.None
		if k.InputEdges[e] != graph.None && !goesOn {
			walk = append(walk, k.InputEdges[e])
		}
	}
	return walk
}

// verifyByIDs knows no more of the kernel than files would tell.
func verifyByIDs(t *testing.T, town town, k *Kernel, m distortion.Minor) *distortion.Verdict {
	claim, g := m.Claim(), k.Network.graph
	var ids []string
	for _, v := range claim.Vertices {
		ids = append(ids, g.ID(v))
	}
	again := testgraph.Must(town.Kernel(t.Context(), town.places, ids))
	find := func(v int32) int32 {
		found, ok := again.Network.graph.Vertex(g.ID(v))
		if !ok {
			t.Fatalf("the kernel has lost %q", g.ID(v))
		}
		return found
	}
	var restated distortion.Claim
	for i, v := range claim.Vertices {
		restated.Vertices = append(restated.Vertices, find(v))
		restated.Clusters = append(restated.Clusters, find(claim.Clusters[i]))
	}
	for _, e := range claim.Edges {
		restated.Edges = append(restated.Edges, distortion.Edge{Source: find(e.Source), Target: find(e.Target), Weight: e.Weight})
	}
	return testgraph.Must(distortion.Verify(t.Context(), again.Network.graph, again.Terminals, restated, distortion.Options{}))
}
