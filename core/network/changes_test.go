package network

import (
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
)

func TestChangesReachTheEdgesOfALine(t *testing.T) {
	g := testgraph.Must(graph.New(3, []int32{0, 1, 1, 2, 0}, []int32{1, 0, 2, 1, 2}, []float64{1, 2, 3, 2, 9}))
	details := Details{EdgeIDs: []string{"x", "x", "x", "x", "y"}, Backward: []bool{false, true, false, true, false}}
	n := testgraph.Must(New(testgraph.Must(g.AsDirected()), details))
	for _, c := range []struct {
		changes []Change
		want    []float64
	}{
		{[]Change{{"x", Both, Set, 8}}, []float64{2, 4, 6, 4, 9}},
		{[]Change{{"x", Backward, Scale, 2}, {"y", Both, Set, 0}}, []float64{1, 4, 3, 4, 0}},
		{[]Change{{"x", Forward, Close, 0}, {"x", Both, Scale, 0}}, []float64{closed, 0, closed, 0, 9}},
		{[]Change{{"y", Backward, Close, 0}}, []float64{1, 2, 3, 2, 9}},
	} {
		if got := testgraph.Must(n.Metric().Change(c.changes...)).inner.Weights(); !slices.Equal(got, c.want) {
			t.Errorf("%v gave %v, not %v", c.changes, got, c.want)
		}
	}
}

func TestClosuresNameThePlacesThatTheyCutOff(t *testing.T) {
	g := testgraph.Parse("a b, b c, c a, c d, d e, y z")
	n := testgraph.Must(New(g, Details{EdgeIDs: []string{"ab", "bc", "ca", "cd", "de", "yz"}}))
	onFirst := Place{Vertex: graph.None, On: []Position{{0, 0.5}}}
	places := []Place{AtVertex(0), AtVertex(1), AtVertex(2), AtVertex(4), AtVertex(5), onFirst}
	for id, want := range map[string][]int{"cd": {3}, "ab": {5}, "bc": nil, "yz": nil} {
		m := testgraph.Must(n.Metric().Change(Change{EdgeID: id}))
		if got := testgraph.Must(m.CutOff(t.Context(), places, 0)); !slices.Equal(got, want) {
			t.Errorf("closing %s cut off %v, not %v", id, got, want)
		}
	}
}
