package events

import (
	"slices"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// sumTagBytes is the most that tags and lengths add to the values of one sum.
const sumTagBytes = 8

// DistanceRow sends a copy of a row of the table, a long one in several pieces. place
// is that of the row among the listed sources, or 0 if none are listed.
func (s *Sender) DistanceRow(source, place int, distances []float64, sums [][]float64) error {
	cellBytes := 8 * (1 + len(sums))
	for from := 0; from < len(distances); {
		to := min(from+MaxChunkBytes/cellBytes, len(distances))
		piece := &hammockv1.DistanceRow{
			Source: int32(source), Row: int32(place), Distances: slices.Clone(distances[from:to]),
		}
		for _, sum := range sums {
			piece.Sums = append(piece.Sums, &hammockv1.SumValues{Values: slices.Clone(sum[from:to])})
		}
		chunk := row[hammockv1.DistanceRows](s, "rows", cellBytes*(to-from)+sumTagBytes*len(sums)+pieceBytes)
		chunk.Rows = append(chunk.Rows, piece)
		from = to
	}
	return s.err
}

// PairDistance sends the distance and the sums of the next listed pair.
func (s *Sender) PairDistance(distance float64, sums []float64) error {
	chunk := row[hammockv1.PairDistances](s, "pairs", 8*(1+len(sums)))
	chunk.Distances = append(chunk.Distances, distance)
	for i, value := range sums {
		if i == len(chunk.Sums) {
			chunk.Sums = append(chunk.Sums, &hammockv1.SumValues{})
		}
		chunk.Sums[i].Values = append(chunk.Sums[i].Values, value)
	}
	return s.err
}

// Route sends a route, a long one in several pieces. It keeps the lists.
func (s *Sender) Route(whole *hammockv1.Route) error {
	type route = hammockv1.Route
	next := func() *route {
		return &route{Pair: whole.Pair, Source: whole.Source, Target: whole.Target, Weight: whole.Weight}
	}
	first := next()
	first.Sums = whole.Sums
	send := func(piece *route, bytes int) {
		chunk := row[hammockv1.RouteRows](s, "routes", bytes+8*len(piece.Sums)+3*pieceBytes)
		chunk.Routes = append(chunk.Routes, piece)
	}
	cut(first, next, send,
		idList(whole.EdgeIds, func(r *route) *[]string { return &r.EdgeIds }),
		list[route]{length: len(whole.X), entryBytes: 16, put: func(r *route, from, to int) {
			r.X, r.Y = whole.X[from:to], whole.Y[from:to]
		}},
		indexList(whole.Edges, func(r *route) *[]int32 { return &r.Edges }))
	return s.err
}

// Placements sends where the terminals are.
func (s *Sender) Placements(placements []*hammockv1.Placement) error {
	const numberBytes = 80
	for _, p := range placements {
		bytes := numberBytes + len(p.GetName()) + len(p.GetVertex()) + len(p.GetEdgeId()) + len(p.GetWarning())
		chunk := row[hammockv1.Placements](s, "placements", bytes)
		chunk.Placements = append(chunk.Placements, p)
	}
	return s.Flush()
}
