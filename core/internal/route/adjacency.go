// Package route is Dijkstra's algorithm, for every caller in the library:
// [Search] runs it a vertex at a time, and [Bidirectional] from both ends of a
// path. It knows a graph only by its adjacency lists.
package route

import (
	"github.com/hammock/hammock/core/internal/bucket"
)

// None stands where there is no vertex or no edge.
const None int32 = -1

// Arc is an edge as seen from one of its ends.
type Arc struct {
	To, Edge int32
	Weight   float64
}

// Adjacency lists the arcs at each vertex, in the order of their edges. It
// leaves loops out.
type Adjacency struct {
	// The arcs of v are arcs[first[v]:first[v+1]].
	first []int32
	arcs  []Arc
	// source and target hold the ends of each edge.
	source, target []int32
}

// NewAdjacency lists each edge at both its ends, in linear time.
func NewAdjacency(vertices int, source, target []int32, weight []float64) *Adjacency {
	return newAdjacency(vertices, source, target, weight, true)
}

// NewOneWay lists each edge at its source alone, in linear time.
func NewOneWay(vertices int, source, target []int32, weight []float64) *Adjacency {
	return newAdjacency(vertices, source, target, weight, false)
}

func newAdjacency(vertices int, source, target []int32, weight []float64, bothWays bool) *Adjacency {
	sorter := bucket.NewSorter(vertices)
	for e, u := range source {
		v := target[e]
		if u == v {
			continue
		}
		sorter.Count(u)
		if bothWays {
			sorter.Count(v)
		}
	}
	arcs := make([]Arc, sorter.LayOut())
	for e, u := range source {
		v := target[e]
		if u == v {
			continue
		}
		arcs[sorter.Place(u)] = Arc{v, int32(e), weight[e]}
		if bothWays {
			arcs[sorter.Place(v)] = Arc{u, int32(e), weight[e]}
		}
	}
	return &Adjacency{first: sorter.Starts(), arcs: arcs, source: source, target: target}
}

// Arcs returns the arcs that leave v. The caller must not change them.
func (a *Adjacency) Arcs(v int32) []Arc { return a.arcs[a.first[v]:a.first[v+1]] }

// WithoutEnds returns a's lists alone, so that the graph's columns can be
// freed. No path can be traced through them.
func WithoutEnds(a *Adjacency) *Adjacency { return &Adjacency{first: a.first, arcs: a.arcs} }

func (a *Adjacency) vertices() int { return len(a.first) - 1 }

// otherEnd returns the end of an edge that is not v.
func (a *Adjacency) otherEnd(edge, v int32) int32 { return a.source[edge] ^ a.target[edge] ^ v }
