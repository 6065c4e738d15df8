// Package model holds a network's edges and their columns, in one way for readers, snapping,
// kernels and writers. A [Network] never changes, and a [Growing] one is a copy that may.
package model

import (
	"maps"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
)

// Network is a graph, with all that is kept by vertex or by edge.
type Network struct {
	Graph *graph.Graph
	// Geometry is nil if the graph has no coordinates.
	Geometry *geo.Geometry
	Columns
	Turns []graph.Turn
}

// CheckShape refuses a geometry or a column that does not fit the graph, in constant time.
func (n *Network) CheckShape() error {
	vertices := n.Graph.NumVertices()
	if n.Geometry != nil && len(n.Geometry.Points) != vertices {
		return graph.Errorf("geometry", "there are %d points for %d vertices", len(n.Geometry.Points), vertices)
	}
	return n.Columns.Check(n.Graph.NumEdges())
}

// Check is [Network.CheckShape], and also looks at every value.
func (n *Network) Check() error {
	if err := n.CheckShape(); err != nil {
		return err
	}
	for _, sum := range n.Sums {
		for e, value := range sum.Values {
			if !isFinite(value) {
				return graph.Errorf("sum", "the sum %q is %g on edge %d", sum.Name, value, e)
			}
		}
	}
	for i, turn := range n.Turns {
		if err := n.checkTurn(i, turn); err != nil {
			return err
		}
	}
	if n.Geometry == nil {
		return nil
	}
	return n.checkGeometry()
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (n *Network) hasEdge(e int32) bool { return e >= 0 && int(e) < n.Graph.NumEdges() }

func (n *Network) checkTurn(i int, turn graph.Turn) error {
	source, target, _ := n.Graph.Columns()
	switch {
	case !n.Graph.Directed():
		return graph.Errorf("turns", "turns need a directed graph")
	case len(turn.Edges) < 2:
		return graph.Errorf("turns", "turn %d has fewer than two edges", i)
	case !(turn.Cost >= 0):
		return graph.Errorf("turns", "turn %d has the cost %g", i, turn.Cost)
	}
	for step, e := range turn.Edges {
		if !n.hasEdge(e) {
			return graph.Errorf("turns", "turn %d has edge %d, but there are only %d", i, e, len(source))
		}
		if step > 0 && source[e] != target[turn.Edges[step-1]] {
			return graph.Errorf("turns", "turn %d is no path: edge %d does not start where the last ends", i, e)
		}
	}
	return nil
}

func (n *Network) checkGeometry() error {
	g := n.Geometry
	isBad := func(p geo.Point) bool { return !isFinite(p.X) || !isFinite(p.Y) }
	for v, p := range g.Points {
		if p.Known() && isBad(p) {
			return graph.Errorf("geometry", "vertex %d lies at infinity", v)
		}
	}
	for e, bends := range g.Bends {
		if !n.hasEdge(e) || slices.ContainsFunc(bends, isBad) {
			return graph.Errorf("geometry", "a bend is of no edge, or has no place")
		}
	}
	return nil
}

// Growing is a network to which vertices and edges can be added.
type Growing struct {
	IDs            *graph.IDs
	Source, Target []int32
	Weight         []float64
	Columns
	Turns []graph.Turn
	// Geometry is nil if the graph has no coordinates.
	Geometry *geo.Geometry
	Directed bool
}

// Grow returns a copy with room for so many more vertices, and twice as many edges. It shares
// only the bends and the turns' edges, which are replaced and never changed.
func (n *Network) Grow(room int) *Growing {
	g := n.Graph
	ids := &graph.IDs{}
	ids.Grow(g.NumVertices()+room, 0)
	for v := range int32(g.NumVertices()) {
		ids.Add(g.ID(v))
	}
	source, target, weight := g.Columns()
	grown := &Growing{
		IDs: ids, Source: withRoom(source, 2*room), Target: withRoom(target, 2*room), Weight: withRoom(weight, 2*room),
		Columns: n.clone(2 * room), Turns: slices.Clone(n.Turns), Directed: g.Directed(),
	}
	if n.Geometry != nil {
		geometry := *n.Geometry
		geometry.Points, geometry.Bends = withRoom(geometry.Points, room), maps.Clone(geometry.Bends)
		grown.Geometry = &geometry
	}
	return grown
}

// CopyEdge adds a straight copy of an edge, and returns it.
func (g *Growing) CopyEdge(e int32) int32 {
	repeat(&g.Source, e)
	repeat(&g.Target, e)
	repeat(&g.Weight, e)
	g.repeat(e)
	return int32(len(g.Source) - 1)
}

// Shares returns the columns that the parts of an edge share by their lengths, the weights first.
// Adding an edge may move them, but leaves these pointers good.
func (g *Growing) Shares() []*[]float64 {
	shares := []*[]float64{&g.Weight}
	for i := range g.Sums {
		if !g.Sums[i].Counts {
			shares = append(shares, &g.Sums[i].Values)
		}
	}
	return shares
}

// Freeze returns the network, in which no path crosses the vertices of noThrough. The caller
// must not change g afterwards.
func (g *Growing) Freeze(noThrough []int32) (*Network, error) {
	built, err := graph.NewWithIDs(g.IDs, g.Source, g.Target, g.Weight)
	if err == nil && g.Directed {
		built, err = built.AsDirected(noThrough...)
	}
	if err != nil {
		return nil, err
	}
	return &Network{Graph: built, Geometry: g.Geometry, Columns: g.Columns, Turns: g.Turns}, nil
}
