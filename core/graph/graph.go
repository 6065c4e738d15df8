// Package graph holds the input of every algorithm in Hammock: a graph with
// non-negative weights, in flat arrays.
//
// Vertices and edges are known by their index, counted from 0. A vertex may
// also have an id, which is any text. Loops, parallel edges, zero weights and
// isolated vertices are all allowed. A Graph never changes, so goroutines may
// share one.
package graph

import (
	"fmt"
	"math"
	"strconv"
)

// None stands where there is no vertex or no edge.
const None int32 = -1

const (
	// MaxSize is the most vertices, and the most edges, of a graph: both ends
	// of every edge must have a 32-bit index.
	MaxSize = math.MaxInt32 / 2
	// MaxTotalWeight is the largest sum of all weights. It leaves room below
	// the largest float64, because a path in a minor can use an edge twice.
	MaxTotalWeight = math.MaxFloat64 / 16
)

// Graph is a multigraph with non-negative, finite weights. It is undirected,
// unless it comes from [Graph.AsDirected].
type Graph struct {
	vertices       int
	source, target []int32
	weight         []float64
	ids            IDTable // nil when the vertices have only indexes

	directed  bool
	noThrough []int32 // increasing; empty unless directed

	adjacency, outgoing, incoming lazyAdjacency
}

// New returns the graph whose edge e joins source[e] and target[e]. It keeps
// the slices, which the caller must not change afterwards. An error is an
// [*InputError].
func New(vertices int, source, target []int32, weight []float64) (*Graph, error) {
	return validated(&Graph{vertices: vertices, source: source, target: target, weight: weight})
}

// NewWithIDs is [New] for the vertices listed in ids, which it also keeps.
func NewWithIDs(ids *IDs, source, target []int32, weight []float64) (*Graph, error) {
	return NewWithTable(ids, source, target, weight)
}

// IDTable holds distinct ids, as [IDs] does, for many goroutines to read.
type IDTable interface {
	Len() int
	ID(v int32) string
	// Vertex returns [None] and false for an id that it lacks.
	Vertex(id string) (int32, bool)
}

// NewWithTable is [NewWithIDs] for ids that are already in a table of another kind.
func NewWithTable(ids IDTable, source, target []int32, weight []float64) (*Graph, error) {
	return validated(&Graph{vertices: ids.Len(), source: source, target: target, weight: weight, ids: ids})
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return g.vertices }

// NumEdges returns the number of edges, loops and parallel edges included.
func (g *Graph) NumEdges() int { return len(g.source) }

// Edge returns the ends and the weight of edge e.
func (g *Graph) Edge(e int32) (source, target int32, weight float64) {
	return g.source[e], g.target[e], g.weight[e]
}

// Columns returns all edges, column by column. The caller must not change them.
func (g *Graph) Columns() (source, target []int32, weight []float64) {
	return g.source, g.target, g.weight
}

// ID returns the id of v. In a graph without ids, that is v in decimal.
func (g *Graph) ID(v int32) string {
	if g.ids == nil {
		return strconv.Itoa(int(v))
	}
	return g.ids.ID(v)
}

// Vertex returns the vertex whose [Graph.ID] is id, and whether there is one.
func (g *Graph) Vertex(id string) (int32, bool) {
	if g.ids != nil {
		return g.ids.Vertex(id)
	}
	if number, ok := plainNumber(id); ok && number < uint64(g.vertices) {
		return int32(number), true
	}
	return None, false
}

// Has reports whether v is the index of a vertex.
func (g *Graph) Has(v int32) bool { return v >= 0 && int(v) < g.vertices }

func validated(g *Graph) (*Graph, error) {
	switch {
	case g.vertices <= 0:
		return nil, Errorf("graph", "the graph is empty")
	case len(g.target) != len(g.source) || len(g.weight) != len(g.source):
		return nil, Errorf("graph", "the columns differ in length: %d sources, %d targets and %d weights",
			len(g.source), len(g.target), len(g.weight))
	case g.vertices > MaxSize || len(g.source) > MaxSize:
		return nil, Errorf("graph", "the graph has more than %d vertices or edges", MaxSize)
	}
	total := 0.0
	for e, w := range g.weight {
		u, v := g.source[e], g.target[e]
		if !g.Has(u) || !g.Has(v) {
			return nil, &InputError{Field: "edges", Index: e,
				Reason: fmt.Sprintf("edge %d joins vertices %d and %d, but there are only %d", e, u, v, g.vertices)}
		}
		total += w
		if !(w >= 0 && total <= MaxTotalWeight) {
			return nil, &InputError{Field: "edges", Index: e,
				Reason: fmt.Sprintf("edge %d (%q to %q): %s", e, g.ID(u), g.ID(v), weightFault(w))}
		}
	}
	return g, nil
}

func weightFault(w float64) string {
	switch {
	case math.IsNaN(w):
		return "the weight is NaN"
	case math.IsInf(w, 0):
		return "the weight is infinite"
	case w < 0:
		return fmt.Sprintf("the weight %g is negative", w)
	}
	return fmt.Sprintf("with the weight %g, the sum of all weights overflows (the limit is %.3g)", w, MaxTotalWeight)
}
