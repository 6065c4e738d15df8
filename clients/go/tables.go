package client

import (
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// DistancesResult is the events of Distances, joined. The zero value is empty.
type DistancesResult struct {
	// Rows[i][j] is the distance from source i to target j, or +Inf if there is no path.
	// Both are all terminals, unless the options list some.
	Rows    [][]float64
	Summary *hammockv1.DistancesSummary
	// Sums has a table like Rows for each sum that was asked for.
	Sums [][][]float64
	// Pairs has the distance of each listed pair, in place of Rows. PairSums has such a
	// list for each sum.
	Pairs    []float64
	PairSums [][]float64
	// Placements has one for each terminal, if the job has a network, points, changes or turns.
	Placements []*hammockv1.Placement

	// latest tells the last row from the next, by its source and its place in the options.
	latest [2]int32
}

// Add joins the next event to the result.
func (r *DistancesResult) Add(event *hammockv1.DistancesResponse) { r.add(event, false) }

// add copies the event's rows unless it may keep them.
func (r *DistancesResult) add(event *hammockv1.DistancesResponse, keep bool) {
	for _, piece := range event.GetRows().GetRows() {
		r.addRow(piece, keep)
	}
	r.Pairs = append(r.Pairs, event.GetPairs().GetDistances()...)
	for i, sum := range event.GetPairs().GetSums() {
		if i == len(r.PairSums) {
			r.PairSums = append(r.PairSums, nil)
		}
		r.PairSums[i] = append(r.PairSums[i], sum.GetValues()...)
	}
	r.Placements = append(r.Placements, event.GetPlacements().GetPlacements()...)
	r.Summary = join(r.Summary, event.GetSummary())
}

func (r *DistancesResult) addRow(piece *hammockv1.DistanceRow, keep bool) {
	row := [2]int32{piece.GetSource(), piece.GetRow()}
	if len(r.Rows) == 0 || row != r.latest {
		r.Rows, r.latest = append(r.Rows, nil), row
	}
	last := len(r.Rows) - 1
	r.Rows[last] = extend(r.Rows[last], piece.GetDistances(), keep)
	for i, sum := range piece.GetSums() {
		if i == len(r.Sums) {
			r.Sums = append(r.Sums, nil)
		}
		for len(r.Sums[i]) <= last {
			r.Sums[i] = append(r.Sums[i], nil)
		}
		r.Sums[i][last] = extend(r.Sums[i][last], sum.GetValues(), keep)
	}
}

func extend(row, piece []float64, keep bool) []float64 {
	if keep && row == nil {
		return piece
	}
	return append(row, piece...)
}

// RoutesResult is the events of Routes, joined. The zero value is empty.
type RoutesResult struct {
	// Routes has one for each pair. Its weight is +Inf if there is no path.
	Routes []*hammockv1.Route
	// Placements is as in [DistancesResult].
	Placements []*hammockv1.Placement
	Summary    *hammockv1.RoutesSummary
}

// Add joins the next event to the result.
func (r *RoutesResult) Add(event *hammockv1.RoutesResponse) {
	for _, route := range event.GetRoutes().GetRoutes() {
		last := len(r.Routes) - 1
		if last >= 0 && r.Routes[last].GetPair() == route.GetPair() {
			join(r.Routes[last], route)
		} else {
			r.Routes = append(r.Routes, join(nil, route))
		}
	}
	r.Placements = append(r.Placements, event.GetPlacements().GetPlacements()...)
	r.Summary = join(r.Summary, event.GetSummary())
}
