package graphio

import (
	"io"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/number"
)

// CheckDistricts refuses, before the work of a reduction, what [WriteDistricts] would.
func CheckDistricts(format Format, in *Input) error {
	if _, err := resolveFormat("districts", format, TableFormats()); err != nil {
		return err
	}
	if in.Geometry == nil {
		return message.Refuse("districts", message.NoPlacesForDistricts.Err(geo.ErrNoCoordinates))
	}
	return nil
}

// WriteDistricts writes each edge of a graph with its line, in one of [TableFormats]. The columns
// are source, target, weight, source_cluster and target_cluster, and then edge_id if the input has
// ids. A format that draws no lines gets a last column, geometry, in well-known text. The
// assignment is as for [WriteAssignment].
func WriteDistricts(w io.Writer, format Format, in *Input, assignment []int32) error {
	if err := CheckDistricts(format, in); err != nil {
		return err
	}
	m := &export.Minor{Network: *in.model()}
	if err := m.CheckShape(); err != nil {
		return err
	}
	g := in.Graph
	isUnknown := func(cluster int32) bool { return cluster != graph.None && !g.Has(cluster) }
	if len(assignment) != g.NumVertices() || slices.ContainsFunc(assignment, isUnknown) {
		return graph.Errorf("assignment", "the assignment is not of this graph")
	}
	row, _ := resolveFormat("districts", format, TableFormats()) // it has been checked
	t := &Table{Name: "districts", System: in.Geometry, Unit: in.Unit, Columns: []Column{
		{Name: "source"}, {Name: "target"}, {"weight", NumberColumn}, {Name: "source_cluster"}, {Name: "target_cluster"},
	}}
	if in.EdgeIDs != nil {
		t.Columns = append(t.Columns, Column{Name: "edge_id"})
	}
	if !row.drawsPaths {
		t.Columns = append(t.Columns, Column{Name: "geometry"})
	}
	clusterOf := func(v int32) any {
		if assignment[v] == graph.None {
			return nil
		}
		return g.ID(assignment[v])
	}
	t.Rows = func(yield func(Row, error) bool) {
		for e := range int32(g.NumEdges()) {
			u, v, weight := g.Edge(e)
			line := m.Shape(export.Edge{
				Edge: minor.Edge{Source: u, Target: v}, Path: minor.Path{Vertices: []int32{u, v}, Edges: []int32{e}},
			})
			cells := []any{g.ID(u), g.ID(v), weight, clusterOf(u), clusterOf(v)}
			if in.EdgeIDs != nil {
				cells = append(cells, in.EdgeIDs[e])
			}
			if !row.drawsPaths {
				cells = append(cells, wellKnownText(line))
			}
			if !yield(Row{Cells: cells, Line: line}, nil) {
				return
			}
		}
	}
	return WriteTable(w, format, t)
}

// wellKnownText returns nil for what is no line.
func wellKnownText(line []Point) any {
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
