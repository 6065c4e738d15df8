package network

import (
	"context"

	"github.com/hammock/hammock/core/internal/splice"
	"github.com/hammock/hammock/core/internal/trips"
)

// Pair is two places, each by its index in a call's list.
type Pair struct{ Source, Target int32 }

// Route is a shortest trip. If there is none, its weight and its sums are +Inf.
type Route struct {
	// Weight includes the costs of its turns.
	Weight float64
	// Sums is indexed as [TripOptions.Sums].
	Sums []float64
	// Pieces is empty if it does not move.
	Pieces []Piece
}

// Piece is the part of an edge that a route takes, between two values of [Position.Along]. Only
// the first and the last can be less than whole. From is above To where an undirected edge
// is taken from its target.
type Piece struct {
	Edge     int32
	From, To float64
}

// Routes gives emit the route of each pair, in order. emit may keep it. The memory does not grow
// with the pairs. An error is a [*graph.InputError], that of ctx, or that of a callback.
func (m *Metric) Routes(
	ctx context.Context, places []Place, pairs []Pair, o TripOptions, emit func(pair int, route Route) error,
) error {
	return m.trips(ctx, places, pairs, o, true, emit)
}

// Pairs is [Metric.Routes] without the pieces, and faster.
func (m *Metric) Pairs(
	ctx context.Context, places []Place, pairs []Pair, o TripOptions, emit func(pair int, route Route) error,
) error {
	return m.trips(ctx, places, pairs, o, false, emit)
}

func (m *Metric) trips(
	ctx context.Context, places []Place, pairs []Pair, o TripOptions, paths bool, emit func(int, Route) error,
) error {
	options, err := m.network.innerOptions(o)
	if err != nil {
		return err
	}
	inner, err := m.network.innerPlaces("places", places)
	if err != nil {
		return err
	}
	ends := make([][2]int, len(pairs))
	for i, pair := range pairs {
		if err := checkPair(i, pair, len(places)); err != nil {
			return err
		}
		ends[i] = [2]int{int(pair.Source), int(pair.Target)}
	}
	return m.inner.Routes(ctx, inner, ends, options, paths, func(i int, r trips.Route) error {
		return emit(i, routeOf(r))
	})
}

func checkPair(i int, pair Pair, places int) error {
	for _, end := range [...]int32{pair.Source, pair.Target} {
		if end < 0 || int(end) >= places {
			return itemError("pairs", i, "pair %d has terminal %d, but there are %d, counted from 0", i, end, places)
		}
	}
	return nil
}

func routeOf(r trips.Route) Route {
	route := Route{Weight: r.Weight, Sums: r.Sums, Pieces: make([]Piece, len(r.Pieces))}
	for i, piece := range r.Pieces {
		if piece.Step.Reversed() {
			piece.From, piece.To = 1-piece.From, 1-piece.To
		}
		route.Pieces[i] = Piece{piece.Step.Edge(), piece.From, piece.To}
	}
	return route
}

// RouteEdgeIDs returns the ids of a route's edges, if edges have ids. A run of one id is listed once.
func (n *Network) RouteEdgeIDs(r Route) (ids []string) {
	if n.details.EdgeIDs == nil {
		return nil
	}
	for _, piece := range r.Pieces {
		if id := n.details.EdgeIDs[piece.Edge]; len(ids) == 0 || id != ids[len(ids)-1] {
			ids = append(ids, id)
		}
	}
	return ids
}

// Line returns the points of a route, if the network has coordinates and the route moves.
func (n *Network) Line(r Route) (line []Point) {
	if n.model.Geometry == nil {
		return nil
	}
	source, target, _ := n.graph.Columns()
	lines := splice.Lines{Source: source, Target: target, Geometry: n.model.Geometry}
	for _, piece := range r.Pieces {
		line = lines.AppendPart(line, piece.Edge, piece.From, piece.To)
	}
	return line
}
