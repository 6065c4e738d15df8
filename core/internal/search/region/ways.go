package region

import "github.com/hammock/hammock/core/graph"

// arc is an edge as seen from one of its ends. Without directions it both leaves and enters.
type arc struct {
	to             int32
	leaves, enters bool
}

// ways is a graph with no weights, which lists each edge at both its ends.
type ways struct {
	// The arcs of v are those from first[v] up to first[v+1].
	first []int32
	arcs  []arc
}

func (w *ways) arcsOf(v int32) []arc { return w.arcs[w.first[v]:w.first[v+1]] }

// newWays has one arc for the two directions of a street.
func newWays(g *graph.Graph) *ways {
	n := int32(g.NumVertices())
	source, _, _ := g.Columns()
	w := &ways{first: make([]int32, n+1), arcs: make([]arc, 0, 2*len(source))}
	latest := make([]int32, n) // 1 more than the place of the latest arc to each vertex
	for v := range n {
		for _, a := range g.Adjacency().Arcs(v) {
			if latest[a.To] <= w.first[v] {
				w.arcs = append(w.arcs, arc{to: a.To})
				latest[a.To] = int32(len(w.arcs))
			}
			way, leaves := &w.arcs[latest[a.To]-1], source[a.Edge] == v
			way.leaves = way.leaves || leaves || !g.Directed()
			way.enters = way.enters || !leaves || !g.Directed()
		}
		w.first[v+1] = int32(len(w.arcs))
	}
	return w
}
