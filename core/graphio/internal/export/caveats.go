package export

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/route"
)

// maxShortcutWork bounds the search for a shortcut, in vertices and arcs scanned. It is about a
// second's work, and covers 1,000 terminals among 5,000 arcs.
const maxShortcutWork = 20_000_000

// shortcutSlack keeps the rounding of sums from passing for a shortcut.
const shortcutSlack = 1 + 1e-9

// WarnShortcut compares the trips that obey the closed vertices with those that do not.
func (m *Minor) WarnShortcut(ctx context.Context, log *message.Log) error {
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

// WarnDropped counts the pumps and valves that are no edge of the minor. It goes by ids,
// since the minor may be of a kernel.
func (m *Minor) WarnDropped(g *graph.Graph, fittings []int32, log *message.Log) {
	if len(fittings) == 0 {
		return
	}
	endsOf := func(u, v string) [2]string { return [2]string{min(u, v), max(u, v)} }
	joined := map[[2]string]bool{}
	for _, edge := range m.Edges {
		joined[endsOf(m.Graph.ID(edge.Source), DepartureID(m.Graph.ID(edge.Target)))] = true
	}
	dropped, all := 0, 0
	for i, e := range fittings {
		u, v, _ := g.Edge(e)
		if i > 0 && g.Directed() && fittings[i-1] == e-1 {
			if from, to, _ := g.Edge(e - 1); from == v && to == u {
				continue // the second arc of a valve
			}
		}
		all++
		if !joined[endsOf(g.ID(u), g.ID(v))] {
			dropped++
		}
	}
	if dropped > 0 {
		log.Warn(message.DroppedFittings, dropped, all)
	}
}
