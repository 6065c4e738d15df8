package network

import (
	"context"
	"maps"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/junction"
	"github.com/hammock/hammock/core/internal/model"
)

// Kernel is one call's own graph, in which its minor is found. Each place is a vertex of it, closed
// edges are gone, and junctions are split so that the shortest trips between the places are legal.
// The network's vertices come first, under their own numbers and ids.
type Kernel struct {
	// Network has the call's weights, with the costs of turns, and no turns of its own.
	Network *Network
	// Terminals holds the vertex of each place.
	Terminals []int32
	// InputVertices holds the network's vertex that each stands for, or graph.None if that is
	// a place along an edge.
	InputVertices []int32
	// InputEdges holds the network's edge that each is, or is a part of. It is graph.None for an arc
	// between two vertices of one junction, which has no length, no id and no sums.
	InputEdges []int32
	// Junctions lists the vertices that stand for another, in increasing order.
	Junctions []Junction

	// split is nil without turns. splitEdges then holds its edge for each of the kernel's.
	split      *junction.Split
	splitEdges []int32
}

// Junction is a copy of a vertex, for the trips that come by one way. Its id is that of the
// vertex, one or more "#", and a number.
type Junction struct {
	// Both are vertices of the kernel.
	Vertex, Junction int32
}

// Kernel returns the graph in which [Metric.Reduce] finds a minor of some places, and so the one
// in which to verify that. It takes linear time, and with turns a few tables of the places.
func (m *Metric) Kernel(ctx context.Context, places []Place) (*Kernel, error) {
	c, err := m.cut(ctx, places)
	if err != nil {
		return nil, err
	}
	return c.kernel()
}

func (c *cutNetwork) kernel() (*Kernel, error) {
	k := &Kernel{Terminals: c.terminals, InputVertices: c.inputVertices(), InputEdges: c.wholes}
	_, _, own := c.Graph.Columns()
	if c.splitter == nil && c.Network == c.input.model && slices.Equal(c.weight, own) {
		k.Network = c.input
		return k, nil
	}
	arcs := c.arcs()
	open := make([]int32, 0, len(arcs.Weight))
	for e, weight := range arcs.Weight {
		if weight != closed {
			open = append(open, int32(e))
		}
	}
	if c.splitter != nil {
		k.split, k.splitEdges = arcs, open
	}
	edgeOf := model.Pick(arcs.EdgeOf, open)
	k.InputEdges = make([]int32, len(edgeOf))
	for e, from := range edgeOf {
		k.InputEdges[e] = graph.None
		if from != graph.None {
			k.InputEdges[e] = c.wholes[from]
		}
	}
	for _, duplicate := range arcs.Copies {
		k.Junctions = append(k.Junctions, Junction{int32(len(k.InputVertices)), duplicate.Of})
		k.InputVertices = append(k.InputVertices, k.InputVertices[duplicate.Of])
	}
	grown := &model.Growing{
		IDs: c.idsWith(arcs.Copies), Directed: c.Graph.Directed(), Columns: c.Pick(edgeOf),
		Source: model.Pick(arcs.Source, open), Target: model.Pick(arcs.Target, open),
		Weight: model.Pick(arcs.Weight, open),
	}
	if c.Geometry != nil {
		geometry := *c.Geometry
		geometry.Points, geometry.Bends = slices.Clip(geometry.Points), pickBends(geometry.Bends, edgeOf)
		for _, duplicate := range arcs.Copies {
			geometry.Points = append(geometry.Points, geometry.Points[duplicate.Of])
		}
		grown.Geometry = &geometry
	}
	built, err := grown.Freeze(arcs.NoThrough)
	if err != nil {
		return nil, err
	}
	details := c.input.details.with(built)
	details.ObeyTurns = false
	k.Network, err = New(built.Graph, details)
	return k, err
}

// arcs returns the split graph, which without turns has nothing split.
func (c *cutNetwork) arcs() *junction.Split {
	if c.splitter != nil {
		return c.splitter.Split()
	}
	source, target, _ := c.Graph.Columns()
	return &junction.Split{
		Source: source, Target: target, Weight: c.weight, EdgeOf: upTo(len(source)), NoThrough: c.Graph.NoThrough(),
	}
}

func (c *cutNetwork) inputVertices() []int32 {
	own := c.input.graph.NumVertices()
	return append(upTo(own), slices.Repeat([]int32{graph.None}, c.Graph.NumVertices()-own)...)
}

func (c *cutNetwork) idsWith(copies []junction.Copy) *graph.IDs {
	if c.ids != nil && len(copies) == 0 {
		return c.ids
	}
	ids := &graph.IDs{}
	ids.Grow(c.Graph.NumVertices()+len(copies), 0)
	for v := range int32(c.Graph.NumVertices()) {
		ids.Add(c.Graph.ID(v))
	}
	for _, duplicate := range copies {
		ids.Add(duplicate.ID)
	}
	return ids
}

// pickBends returns bends in which edge i has those of edge from[i].
func pickBends(bends map[int32][]Point, from []int32) map[int32][]Point {
	if len(bends) == 0 {
		return maps.Clone(bends)
	}
	picked := make(map[int32][]Point, len(bends))
	for i, e := range from {
		if line, ok := bends[e]; ok {
			picked[int32(i)] = line
		}
	}
	return picked
}

// upTo returns the numbers below count.
func upTo(count int) []int32 {
	numbers := make([]int32, count)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}
