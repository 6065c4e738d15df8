package graphio

import (
	"bufio"
	"io"
	"iter"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/table"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/minor"
)

// Output is a minor, with what the writers need to describe it.
type Output struct {
	// Input needs only its Graph. Its Geometry and Unit are written if set.
	Input *Input
	// Minor is a distortion.Minor. Its vertices are the terminals, the ends of
	// its edges, and the kept vertices of its Assignment, which may be nil.
	Minor *minor.Minor
	// Terminals are marked in the formats that can.
	Terminals []int32
	// Names are optional, as [Terminals.Names] gives them.
	Names map[int32]string
	// Paths, if set, has a reduce.Path for each edge of the minor. GraphML, JSON
	// and GeoJSON list its vertices, and GeoJSON's lines follow it. Without
	// paths those lines are straight.
	Paths []minor.Path
	// PathStream stands in for Paths, so that they need not all be in memory. It
	// yields the path of each edge in order, and may reuse its slices. Each call of
	// a writer ranges over it at most once, but twice for [JSON]. An error that it
	// yields ends the writing, and is returned.
	PathStream iter.Seq2[minor.Path, error]
	// OmitPaths keeps the lists of vertices out of [WriteMinor], for when paths are
	// given only for their shapes, [Input.EdgeIDs] or [Input.Sums].
	OmitPaths bool
	// Junctions has, for each vertex that stands for a part of a split junction, that
	// junction's id. Formats with vertices or lines give it.
	Junctions map[int32]string
	// SplitArrivals (--split-arrivals) is for routers that would cross a closed vertex. Where one
	// could, the arcs end at a second vertex, which [Output.Arrivals] names.
	SplitArrivals bool
	// Format is that in which the minor is written. It is optional, and gives [WriteVertices]
	// the numbers of [TNTP].
	Format Format
	// Sites and Columns are optional, as [Terminals] has them. [WriteVertices] then starts with a
	// row for each site, under its own name, and ends each row with those columns.
	Sites   []Site
	Columns []string
}

// paths returns nil if the output has none.
func (out *Output) paths() iter.Seq2[minor.Path, error] {
	if len(out.Paths) == 0 {
		return out.PathStream
	}
	return func(yield func(minor.Path, error) bool) {
		for _, path := range out.Paths {
			if !yield(path, nil) {
				return
			}
		}
	}
}

// prepare checks an output, and puts it as the writers take it.
func (out *Output) prepare() (*export.Minor, error) {
	if out.Input == nil || out.Input.Graph == nil || out.Minor == nil {
		return nil, graph.Errorf("minor", "an output needs both its Input's Graph and its Minor")
	}
	m := &export.Minor{
		Network:   *out.Input.model(),
		Weight:    out.Input.Weight,
		Unit:      out.Input.Unit,
		Junctions: out.Junctions,
		Edges:     out.Minor.Edges,
		Names:     out.Names,
		Paths:     out.paths(),
	}
	m.ListsPaths = m.Paths != nil && len(m.Edges) > 0 && !out.OmitPaths
	if err := m.Prepare(out.Minor.Vertices(), out.Terminals); err != nil {
		return nil, err
	}
	if out.SplitArrivals {
		if err := m.SplitArrivals(); err != nil {
			return nil, err
		}
	}
	if len(out.Paths) == 0 {
		return m, nil
	}
	return m, m.EachEdge(true, func(export.Edge) {}) // paths at hand are checked before anything is written
}

// CheckOutput refuses, before the work of a reduction, a format that cannot
// hold a minor of this input. It returns the format's own name, as
// [OutputFormats] lists it.
func CheckOutput(format Format, in *Input) (Format, error) {
	row, err := catalog.Resolve("out_format", format, OutputFormats())
	if err != nil {
		return "", err
	}
	if row.Check == nil {
		return Format(row.Name), nil
	}
	return Format(row.Name), row.Check(in.Graph, (*geo.Geometry)(in.Geometry))
}

// WriteMinor writes a minor in one of [OutputFormats]. Weights read back
// exactly, and [ReadMinor] returns the ids as they were.
//
// A table has the columns source, target and weight, and then source_name and
// target_name if there are names. DIMACS, STP and TNTP number the vertices from 1,
// and give each number's id in a comment. If the input's graph is directed, each
// edge is an arc, and every format but a table says so. If the input has EdgeIDs
// or Sums, each edge gets those of its path. Last comes what only some minors have:
// if a path could cross a closed vertex, every format records those, and [Read] obeys that.
func WriteMinor(w io.Writer, format Format, out *Output) error {
	m, err := out.prepare()
	if err != nil {
		return err
	}
	if m.Annotated() && m.Paths == nil && len(m.Edges) > 0 {
		return graph.Errorf("paths", "the minor has no paths, which edge ids and sums need")
	}
	format, err = CheckOutput(format, out.Input)
	if err != nil {
		return err
	}
	format.order(m)
	buffered := bufio.NewWriterSize(w, source.BufferSize) // it keeps its first error for Flush
	if err := catalog.RowOf(string(format)).Write(buffered, m); err != nil {
		return err
	}
	return buffered.Flush()
}

// WritePaths writes the way back as CSV: a row for each vertex on the path of
// each edge of the minor. The columns are the edge's source and target, the
// step from 0, the vertex, its distance from the source, and its coordinates
// (lon and lat, or x and y) if the input has them. Then come the id of the edge
// that led to the vertex, and the sums so far, if the input has those.
func WritePaths(w io.Writer, out *Output) error {
	m, err := out.prepare()
	if err != nil {
		return err
	}
	if m.Paths == nil && len(m.Edges) > 0 {
		return graph.Errorf("paths", "the minor has no paths")
	}
	return table.WritePaths(w, m)
}

// WriteVertices writes the minor's vertices as CSV. The columns are the vertex,
// its number in DIMACS and STP, whether it is a terminal, its name, and its
// coordinates (lon and lat, or x and y) if the input has them.
func WriteVertices(w io.Writer, out *Output) error {
	m, err := out.prepare()
	if err != nil {
		return err
	}
	out.Format.order(m)
	sites := make([]table.Site, len(out.Sites))
	for i, site := range out.Sites {
		v, ok := m.Graph.Vertex(site.Vertex)
		if !ok || !m.IsTerminal[v] || len(site.Cells) != len(out.Columns) {
			return graph.Errorf("terminals", "site %d is at no terminal, or lacks a cell for a column", i)
		}
		sites[i] = table.Site{Vertex: v, Name: site.Name, Cells: site.Cells}
	}
	return table.WriteVertices(w, m, sites, out.Columns)
}

// order numbers a minor's vertices as the format needs, if it is known.
func (f Format) order(m *export.Minor) {
	if row, err := catalog.Resolve("out_format", f, OutputFormats()); err == nil && row.Order != nil {
		row.Order(m)
	}
}
