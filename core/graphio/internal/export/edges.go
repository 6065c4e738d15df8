package export

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/model"
)

// IDsName is that of the column or attribute with the ids of a path's edges.
const IDsName = "edge_ids"

// ownNames are the folded names that some writer uses, which no sum may take.
const ownNames = "source target weight sourcename targetname path edgeids edgeid directed " +
	"step vertex distance x y lon lat id terminal name geometry " + traitNames

// Edge is an edge of a minor, as a writer comes to it.
type Edge struct {
	minor.Edge
	// Index is its place among the minor's edges.
	Index int
	// Path is empty if it is unknown, or was not asked for.
	Path minor.Path
}

// Annotated reports whether the edges get ids or sums, which come from their paths.
func (m *Minor) Annotated() bool { return m.EdgeIDs != nil || len(m.Sums) > 0 }

// EachEdge visits the edges in order, and holds one path at a time. The edges
// have their paths if those are known, and either wanted or needed for ids or sums.
func (m *Minor) EachEdge(wantPaths bool, visit func(Edge)) error {
	if m.Paths == nil || !wantPaths && !m.Annotated() {
		for i, edge := range m.Edges {
			visit(Edge{Edge: edge, Index: i})
		}
		return nil
	}
	count := 0
	for path, err := range m.Paths {
		if err != nil {
			return err
		}
		if count < len(m.Edges) {
			if err := m.checkPath(count, path); err != nil {
				return err
			}
			visit(Edge{m.Edges[count], count, m.alongStreets(path)})
		}
		count++
	}
	if count != len(m.Edges) {
		return graph.Errorf("paths", "there are %d paths for %d edges", count, len(m.Edges))
	}
	return nil
}

func (m *Minor) checkPath(i int, path minor.Path) error {
	isNoEdge := func(e int32) bool { return e < 0 || int(e) >= m.Graph.NumEdges() }
	if len(path.Vertices) != len(path.Edges)+1 || slices.ContainsFunc(path.Edges, isNoEdge) {
		return graph.Errorf("paths", "path %d is not made of the graph's edges", i)
	}
	return CheckVertices("paths", m.Graph, path.Vertices)
}

// nameSums gives each sum a name of its own.
func (m *Minor) nameSums() {
	for i := range m.Sums {
		sum := &m.Sums[i]
		for records.Among(ownNames, records.Fold(sum.Name)) ||
			slices.ContainsFunc(m.Sums[:i], func(earlier model.Sum) bool { return earlier.Name == sum.Name }) {
			sum.Name = "sum_" + sum.Name
		}
	}
}

// IDsAlong returns the ids of a path's edges. One that repeats at once, as the
// segments of a line do, is listed once.
func (m *Minor) IDsAlong(path minor.Path) []string {
	ids := make([]string, len(path.Edges))
	for step, e := range path.Edges {
		ids[step] = m.EdgeIDs[e]
	}
	return slices.Compact(ids)
}

// Shape returns the known points along an edge. It needs a geometry.
func (m *Minor) Shape(edge Edge) []geo.Point {
	line := []geo.Point{m.Point(edge.Source)}
	if len(edge.Path.Edges) == 0 {
		line = append(line, m.Point(edge.Target))
	}
	for step, e := range edge.Path.Edges {
		start := len(line)
		line = append(line, m.Geometry.Bends[e]...)
		from, _, _ := m.Graph.Edge(e)
		if from != edge.Path.Vertices[step] && !m.Graph.Directed() {
			slices.Reverse(line[start:])
		}
		line = append(line, m.Point(edge.Path.Vertices[step+1]))
	}
	return slices.DeleteFunc(line, func(p geo.Point) bool { return !p.Known() })
}
