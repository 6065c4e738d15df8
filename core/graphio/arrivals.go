package graphio

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/route"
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
		warnDroppedFittings(read, m, &log)
	}
	if m.IsClosed != nil && out.Format != TNTP { // its users' tools know the rule
		err = warnShortcut(ctx, m, &log)
	}
	return Summary(log), err
}

// maxShortcutWork bounds the search for a shortcut, in vertices and arcs scanned. It is about a
// second's work, and covers 1,000 terminals among 5,000 arcs.
const maxShortcutWork = 20_000_000

// shortcutSlack keeps the rounding of sums from passing for a shortcut.
const shortcutSlack = 1 + 1e-9

// warnShortcut compares the trips that obey the closed vertices with those that do not.
func warnShortcut(ctx context.Context, m *export.Minor, log *message.Log) error {
	var source, target, terminals []int32
	var weight []float64
	for _, edge := range m.Edges {
		source, target = append(source, int32(m.Number(edge.Source)-1)), append(target, int32(m.Number(edge.Target)-1))
		weight = append(weight, edge.Weight)
	}
	for i, v := range m.Vertices {
		if m.IsTerminal[v] {
			terminals = append(terminals, int32(i))
		}
	}
	arcs := route.NewOneWay(len(m.Vertices), source, target, weight)
	plain, obeying := route.NewSearch(arcs), route.NewSearch(arcs)
	for _, start := range terminals {
		if err := ctx.Err(); err != nil {
			return err
		}
		if plain.Work+obeying.Work > maxShortcutWork {
			log.Warn(message.PossibleShortcut)
			return nil
		}
		obeying.Admit = func(from int32, _ route.Arc, _ float64) bool {
			return from == start || !m.IsClosed[m.Vertices[from]]
		}
		short, right := plain.From(start), obeying.From(start)
		if i := slices.IndexFunc(terminals, func(t int32) bool { return short[t]*shortcutSlack < right[t] }); i >= 0 {
			log.Warn(message.Shortcut, m.Graph.ID(m.Vertices[start]), m.Graph.ID(m.Vertices[terminals[i]]))
			return nil
		}
	}
	return nil
}
