package export

import (
	"cmp"
	"slices"

	"github.com/hammock/hammock/core/internal/minor"
)

// PathID returns the id by which a path lists v: that of its junction, if it stands for one.
func (m *Minor) PathID(v int32) string { return cmp.Or(m.Junctions[v], m.Graph.ID(v)) }

// isInner reports whether an arc only joins two vertices of one split junction.
func (m *Minor) isInner(e int32) bool {
	u, v, weight := m.Graph.Edge(e)
	return weight == 0 && u != v && m.PathID(u) == m.PathID(v) && (m.EdgeIDs == nil || m.EdgeIDs[e] == "")
}

// alongStreets returns a path without its inner arcs, so that it has each junction once.
func (m *Minor) alongStreets(path minor.Path) minor.Path {
	if len(m.Junctions) == 0 || !slices.ContainsFunc(path.Edges, m.isInner) {
		return path
	}
	outer := minor.Path{Vertices: []int32{path.Vertices[0]}}
	for step, e := range path.Edges {
		if !m.isInner(e) {
			outer.Edges, outer.Vertices = append(outer.Edges, e), append(outer.Vertices, path.Vertices[step+1])
		}
	}
	return outer
}
