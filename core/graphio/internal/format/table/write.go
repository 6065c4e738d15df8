package table

import (
	"bufio"
	"cmp"
	"io"
	"strconv"

	"github.com/hammock/hammock/core/graph"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
)

// Write writes a minor's edges as CSV.
func Write(w *bufio.Writer, m *export.Minor) error { return writeEdges(w, m, ',') }

// WriteTabs writes a minor's edges as TSV.
func WriteTabs(w *bufio.Writer, m *export.Minor) error { return writeEdges(w, m, '\t') }

func writeEdges(w io.Writer, m *export.Minor, delimiter byte) error {
	header := []string{"source", "target", "weight"}
	if len(m.Names) > 0 {
		header = append(header, "source_name", "target_name")
	}
	header = withAnnotations(header, m, export.IDsName)
	traits := m.EdgeTraits(false)
	for _, trait := range traits {
		header = append(header, trait.Name)
	}
	t := delimited.NewWriter(w, delimiter, header...)
	err := m.EachEdge(false, func(edge export.Edge) {
		t.Text(m.Graph.ID(edge.Source))
		t.Text(m.Graph.ID(edge.Target))
		t.Float(edge.Weight)
		if len(m.Names) > 0 {
			t.Text(m.Names[edge.Source])
			t.Text(m.Names[edge.Target])
		}
		if m.EdgeIDs != nil {
			t.Text(export.JoinIDs(m.IDsAlong(edge.Path)))
		}
		for _, sum := range m.Sums {
			t.Float(sum.Along(edge.Path))
		}
		for _, trait := range traits {
			t.Text(trait.Spell(trait.End(edge)))
		}
		t.EndRow()
	})
	return cmp.Or(err, t.Close())
}

func withAnnotations(header []string, m *export.Minor, idsName string) []string {
	if m.EdgeIDs != nil {
		header = append(header, idsName)
	}
	for _, sum := range m.Sums {
		header = append(header, sum.Name)
	}
	return header
}

// WritePaths writes a row for each vertex on each path of a minor.
func WritePaths(w io.Writer, m *export.Minor) error {
	header := append([]string{"source", "target", "step", "vertex", "distance"}, m.Axes()...)
	t := delimited.NewWriter(w, ',', withAnnotations(header, m, "edge_id")...)
	err := m.EachEdge(true, func(edge export.Edge) { writePath(t, m, edge) })
	return cmp.Or(err, t.Close())
}

func writePath(t *delimited.Writer, m *export.Minor, edge export.Edge) {
	distance := 0.0
	totals := make([]float64, len(m.Sums))
	for step, v := range edge.Path.Vertices {
		e := graph.None
		if step > 0 {
			e = edge.Path.Edges[step-1]
			_, _, weight := m.Graph.Edge(e)
			distance += weight
			for i, sum := range m.Sums {
				totals[i] += sum.Values[e]
			}
		}
		t.Text(m.Graph.ID(edge.Source))
		t.Text(m.Graph.ID(edge.Target))
		t.Int(int64(step))
		t.Text(m.PathID(v))
		t.Float(distance)
		writePoint(t, m, v)
		if m.EdgeIDs != nil && step > 0 {
			t.Text(m.EdgeIDs[e])
		} else if m.EdgeIDs != nil {
			t.Text("")
		}
		for _, total := range totals {
			t.Float(total)
		}
		t.EndRow()
	}
}

// Site is a user's own row about a terminal.
type Site struct {
	Vertex int32
	Name   string
	Cells  []string
}

// WriteVertices writes a row for each site, and then for each other vertex of a minor. The
// sites' columns come last.
func WriteVertices(w io.Writer, m *export.Minor, sites []Site, columns []string) error {
	header := append([]string{"vertex", "number", "terminal", "name"}, m.Axes()...)
	traits := m.VertexTraits()
	for _, trait := range traits {
		header = append(header, trait.Name)
	}
	var own export.Table
	for _, name := range columns {
		own.Columns = append(own.Columns, export.TableColumn{Name: name})
	}
	t := delimited.NewWriter(w, ',', append(header, own.DistinctNames(header...)...)...)
	write := func(site Site) {
		v := site.Vertex
		t.Text(m.Graph.ID(v))
		t.Int(int64(m.Number(v)))
		t.Text(strconv.FormatBool(m.IsTerminal[v]))
		t.Text(site.Name)
		writePoint(t, m, v)
		for _, trait := range traits {
			t.Text(trait.Spell(v))
		}
		for _, cell := range site.Cells {
			t.Text(cell)
		}
		t.EndRow()
	}
	hasSite := map[int32]bool{}
	for _, site := range sites {
		hasSite[site.Vertex] = true
		write(site)
	}
	blank := make([]string, len(columns))
	for _, v := range m.Vertices {
		if !hasSite[v] {
			write(Site{v, m.Names[v], blank})
		}
	}
	return t.Close()
}

// writePoint adds a cell for each of the minor's axes.
func writePoint(t *delimited.Writer, m *export.Minor, v int32) {
	p := m.Point(v)
	if p.Known() {
		t.Float(p.X)
		t.Float(p.Y)
	} else if m.Geometry != nil {
		t.Text("")
		t.Text("")
	}
}
