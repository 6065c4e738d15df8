package convert

import (
	"cmp"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// Route returns that of the pair with a number, whole.
func Route(
	n *network.Network, number int, pair network.Pair, route network.Route, options *hammockv1.RoutesOptions,
) *hammockv1.Route {
	converted := &hammockv1.Route{
		Pair: int32(number), Source: pair.Source, Target: pair.Target, Weight: route.Weight, Sums: route.Sums,
	}
	if !options.GetOmitEdgeIds() {
		converted.EdgeIds = n.RouteEdgeIDs(route)
	}
	if !options.GetOmitGeometry() {
		converted.X, converted.Y = wire.Coordinates(n.Line(route))
	}
	if options.GetEdges() {
		for _, piece := range route.Pieces {
			converted.Edges = append(converted.Edges, piece.Edge)
		}
	}
	return converted
}

// DescribePath gives a path of the minor what the details of n tell of it. sums are places in those.
func DescribePath(converted *hammockv1.Path, n *network.Network, path reduce.Path, sums []int) {
	details := n.Details()
	if details.EdgeIDs != nil || details.Geometry != nil {
		route := network.Route{Pieces: make([]network.Piece, len(path.Edges))}
		for i, e := range path.Edges {
			route.Pieces[i] = network.Piece{Edge: e, From: 0, To: 1}
			if source, _, _ := n.Graph().Edge(e); source != path.Vertices[i] {
				route.Pieces[i] = network.Piece{Edge: e, From: 1, To: 0}
			}
		}
		converted.EdgeIds = n.RouteEdgeIDs(route)
		converted.X, converted.Y = wire.Coordinates(n.Line(route))
	}
	for _, sum := range sums {
		total := 0.0
		for _, e := range path.Edges {
			total += details.Sums[sum].Values[e]
		}
		converted.Sums = append(converted.Sums, total)
	}
}

// LeadBack takes the arcs within split junctions out of a path in a kernel, and gives the
// converted one what is left, in the input's terms.
func LeadBack(converted *hammockv1.Path, k *network.Kernel, path reduce.Path) (left reduce.Path) {
	for i, v := range path.Vertices {
		if i < len(path.Edges) {
			e := path.Edges[i]
			if k.InputEdges[e] == graph.None {
				continue
			}
			left.Edges, converted.InputEdges = append(left.Edges, e), append(converted.InputEdges, k.InputEdges[e])
		}
		left.Vertices = append(left.Vertices, v)
		converted.VertexIds = append(converted.VertexIds, k.Network.Graph().ID(junctionOf(k, v)))
	}
	return left
}

// junctionOf returns the vertex that v is a copy of, or else v.
func junctionOf(k *network.Kernel, v int32) int32 {
	byVertex := func(j network.Junction, v int32) int { return cmp.Compare(j.Vertex, v) }
	if i, isCopy := slices.BinarySearchFunc(k.Junctions, v, byVertex); isCopy {
		return k.Junctions[i].Junction
	}
	return v
}
