package export

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/number"
)

// Districts returns a row for each edge of the input, which must have a geometry, with the cluster of
// each end. If spellsLines, the last column has the lines as text.
func (m *Minor) Districts(assignment []int32, spellsLines bool) (*Table, error) {
	g := m.Graph
	isUnknown := func(cluster int32) bool { return cluster != graph.None && !g.Has(cluster) }
	if len(assignment) != g.NumVertices() || slices.ContainsFunc(assignment, isUnknown) {
		return nil, graph.Errorf("assignment", "the assignment is not of this graph")
	}
	t := &Table{Name: "districts", Unit: m.Unit}
	t.System = &geo.Geometry{Degrees: m.Geometry.Degrees, CRS: m.Geometry.CRS}
	t.Columns = []TableColumn{
		{Name: "source"}, {Name: "target"}, {"weight", NumberCells}, {Name: "source_cluster"}, {Name: "target_cluster"},
	}
	if m.EdgeIDs != nil {
		t.Columns = append(t.Columns, TableColumn{Name: "edge_id"})
	}
	if len(m.Junctions) > 0 {
		t.Columns = append(t.Columns, TableColumn{Name: "source_junction"}, TableColumn{Name: "target_junction"})
	}
	if spellsLines {
		t.Columns = append(t.Columns, TableColumn{Name: "geometry"})
	}
	clusterOf := func(v int32) any {
		if assignment[v] == graph.None {
			return nil
		}
		return g.ID(assignment[v])
	}
	t.Rows = func(yield func(TableRow, error) bool) {
		for e := range int32(g.NumEdges()) {
			if m.isInner(e) {
				continue
			}
			u, v, weight := g.Edge(e)
			path := minor.Path{Vertices: []int32{u, v}, Edges: []int32{e}}
			line := m.Shape(Edge{Edge: minor.Edge{Source: u, Target: v}, Path: path})
			cells := []any{g.ID(u), g.ID(v), weight, clusterOf(u), clusterOf(v)}
			if m.EdgeIDs != nil {
				cells = append(cells, m.EdgeIDs[e])
			}
			if len(m.Junctions) > 0 {
				cells = append(cells, m.Junctions[u], m.Junctions[v])
			}
			if spellsLines {
				cells = append(cells, wellKnownText(line))
			}
			if !yield(TableRow{Cells: cells, Line: line}, nil) {
				return
			}
		}
	}
	return t, nil
}

// wellKnownText returns nil for what is no line.
func wellKnownText(line []geo.Point) any {
	if len(line) < 2 {
		return nil
	}
	text := []byte("LINESTRING (")
	for _, p := range line {
		text = append(number.Append(text, p.X), ' ')
		text = append(number.Append(text, p.Y), ',')
	}
	text[len(text)-1] = ')'
	return string(text)
}
