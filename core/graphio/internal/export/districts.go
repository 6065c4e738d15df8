package export

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/number"
)

// Districts returns a row for each edge of a network that has a geometry, with the cluster of
// each end. If spellsLines, the last column has the lines as text.
func Districts(n *model.Network, assignment []int32, spellsLines bool) (*Table, error) {
	if err := n.CheckShape(); err != nil {
		return nil, err
	}
	g := n.Graph
	isUnknown := func(cluster int32) bool { return cluster != graph.None && !g.Has(cluster) }
	if len(assignment) != g.NumVertices() || slices.ContainsFunc(assignment, isUnknown) {
		return nil, graph.Errorf("assignment", "the assignment is not of this graph")
	}
	t := &Table{Name: "districts", System: &geo.Geometry{Degrees: n.Geometry.Degrees, CRS: n.Geometry.CRS}}
	t.Columns = []TableColumn{
		{Name: "source"}, {Name: "target"}, {"weight", NumberCells}, {Name: "source_cluster"}, {Name: "target_cluster"},
	}
	if n.EdgeIDs != nil {
		t.Columns = append(t.Columns, TableColumn{Name: "edge_id"})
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
	m := &Minor{Network: *n}
	t.Rows = func(yield func(TableRow, error) bool) {
		for e := range int32(g.NumEdges()) {
			u, v, weight := g.Edge(e)
			path := minor.Path{Vertices: []int32{u, v}, Edges: []int32{e}}
			line := m.Shape(Edge{Edge: minor.Edge{Source: u, Target: v}, Path: path})
			cells := []any{g.ID(u), g.ID(v), weight, clusterOf(u), clusterOf(v)}
			if n.EdgeIDs != nil {
				cells = append(cells, n.EdgeIDs[e])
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
