package network

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/splice"
)

// Place is a vertex, or a point along an edge. Placing one copies nothing of the network.
type Place struct {
	// Vertex is graph.None for a point along an edge.
	Vertex int32
	// On then has its position on each edge that it lies on, as on both arcs of a street. A place on
	// just one of those can cost a call the network's hierarchy.
	On []Position

	// snapped is nil unless [Network.Snap] made it, along an edge.
	snapped *snappedSpot
}

// snappedSpot lets a kernel split edges as a reader of terminals does. Positions alone would round
// otherwise, and a minor from a served network would then not verify against the map.
type snappedSpot struct {
	splice.Spot
	// It holds for this geometry, while the place has this first position.
	geometry *geo.Geometry
	first    Position
}

// Position is a point of an edge.
type Position struct {
	Edge int32
	// Along is the share of the edge's weight that lies before it: 0 at the source, 1 at the target.
	Along float64
}

// AtVertex returns the place of a vertex.
func AtVertex(v int32) Place { return Place{Vertex: v} }

// checkPlace refuses a place that is not in the network.
func (n *Network) checkPlace(field string, i int, p Place) error {
	refuse := func(format string, args ...any) error { return itemError(field, i, format, args...) }
	switch {
	case len(p.On) == 0 && !n.graph.Has(p.Vertex):
		return refuse("place %d is at vertex %d, which the graph does not have", i, p.Vertex)
	case len(p.On) > 0 && p.Vertex != graph.None:
		return refuse("place %d is both at a vertex and along an edge", i)
	}
	for _, position := range p.On {
		if position.Edge < 0 || int(position.Edge) >= n.graph.NumEdges() {
			return refuse("place %d is on edge %d, which the graph does not have", i, position.Edge)
		}
		if !(position.Along >= 0 && position.Along <= 1) {
			return refuse("place %d is %g along its edge, which is not between 0 and 1", i, position.Along)
		}
	}
	return nil
}

// innerPlaces checks some places, and returns them as internal packages take them.
func (n *Network) innerPlaces(field string, places []Place) ([]expand.Place, error) {
	inner := make([]expand.Place, len(places))
	for i, p := range places {
		if err := n.checkPlace(field, i, p); err != nil {
			return nil, err
		}
		inner[i].Vertex = p.Vertex
		for _, position := range p.On {
			inner[i].On = append(inner[i].On, expand.Position(position))
		}
	}
	return inner, nil
}
