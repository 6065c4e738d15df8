package graphio

import (
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

// ZoneTerminals returns the file's own zones as terminals, and refuses a file that has none.
func (in *Input) ZoneTerminals() (*Terminals, error) {
	if len(in.Zones) == 0 {
		return nil, message.Refuse("terminals", message.NoZones.Err())
	}
	return &Terminals{Vertices: slices.Clone(in.Zones), Listed: slices.Clone(in.Zones)}, nil
}

// setMarks lists the edges that have each mark.
func (in *Input) setMarks(marks []model.Mark) {
	in.KeptEdges, in.Fittings = nil, nil
	for e, mark := range marks {
		if mark&model.Kept != 0 {
			in.KeptEdges = append(in.KeptEdges, int32(e))
		}
		if mark&model.Fitting != 0 {
			in.Fittings = append(in.Fittings, int32(e))
		}
	}
}

// marks undoes [Input.setMarks], so that the parts of a split edge keep theirs.
func (in *Input) marks() []model.Mark {
	if len(in.KeptEdges)+len(in.Fittings) == 0 {
		return nil
	}
	marks := make([]model.Mark, in.Graph.NumEdges())
	for mark, edges := range map[model.Mark][]int32{model.Kept: in.KeptEdges, model.Fitting: in.Fittings} {
		for _, e := range edges {
			if e >= 0 && int(e) < len(marks) {
				marks[e] |= mark
			}
		}
	}
	return marks
}

// warnDroppedFittings counts the pumps and valves that are no edge of the minor. It goes by ids,
// since the minor may be of a kernel.
func warnDroppedFittings(read *Input, m *export.Minor, log *message.Log) {
	if len(read.Fittings) == 0 {
		return
	}
	endsOf := func(u, v string) [2]string { return [2]string{min(u, v), max(u, v)} }
	joined := map[[2]string]bool{}
	for _, edge := range m.Edges {
		joined[endsOf(m.Graph.ID(edge.Source), export.DepartureID(m.Graph.ID(edge.Target)))] = true
	}
	g := read.Graph
	dropped, all := 0, 0
	for i, e := range read.Fittings {
		u, v, _ := g.Edge(e)
		if i > 0 && g.Directed() && read.Fittings[i-1] == e-1 {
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
