package graphio

import (
	"context"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/internal/message"
)

// Arrivals maps the id of each vertex that [Output.SplitArrivals] splits to the id of the vertex
// at which its trips end. It is nil without that option, and for an output that cannot be written.
func (out *Output) Arrivals() map[string]string {
	if !out.SplitArrivals {
		return nil
	}
	m, err := out.prepare()
	if err != nil {
		return nil
	}
	arrivals := map[string]string{}
	for second, first := range m.ArrivalOf {
		arrivals[m.Graph.ID(first)] = m.Graph.ID(second)
	}
	return arrivals
}

// JoinArrivals undoes [Output.SplitArrivals] in place, so that a minor can be verified. It leaves
// alone any id that the assignment has.
func JoinArrivals(edges []EdgeRow, assignment []AssignmentRow) {
	departures := map[string]string{}
	for _, edge := range edges {
		if first := export.DepartureID(edge.Target); first != edge.Target {
			departures[edge.Target] = first
		}
	}
	for _, row := range assignment {
		delete(departures, row.Vertex)
		delete(departures, row.Cluster)
	}
	for i, edge := range edges {
		if first, ok := departures[edge.Target]; ok {
			edges[i].Target = first
		}
	}
}

// Caveats warns of what a user of the written minor could get wrong: that crossing a terminal
// would shorten a trip, and that pumps or valves are gone. The second needs the input as it was
// read, which may be nil.
func (out *Output) Caveats(ctx context.Context, read *Input) (Summary, error) {
	m, err := out.prepare()
	if err != nil {
		return Summary{}, err
	}
	var log message.Log
	if read != nil {
		m.WarnDropped(read.Graph, read.Fittings, &log)
	}
	if m.IsClosed != nil && out.Format != TNTP { // its users' tools know the rule
		err = m.WarnShortcut(ctx, &log)
	}
	return Summary(log), err
}
