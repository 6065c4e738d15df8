package events

import (
	"slices"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Minor sends the vertices that were kept and the edges between them, by id. The
// geometry of g may be nil.
func (s *Sender) Minor(g *graph.Graph, geometry *network.Geometry, kept []int32, edges []distortion.Edge) {
	pointBytes := 0
	if geometry != nil {
		pointBytes = 16
	}
	for _, v := range kept {
		id := g.ID(v)
		m := row[hammockv1.Minor](s, "minor", idBytes(id)+pointBytes)
		m.Vertices = append(m.Vertices, id)
		if geometry != nil {
			m.X, m.Y = append(m.X, geometry.Points[v].X), append(m.Y, geometry.Points[v].Y)
		}
	}
	for i, edge := range edges {
		source, target := g.ID(edge.Source), g.ID(edge.Target)
		m := row[hammockv1.Minor](s, "minor", idBytes(source)+idBytes(target)+13)
		m.Edges = append(m.Edges, &hammockv1.Edge{Source: source, Target: target, Weight: &edges[i].Weight})
	}
}

// Path sends that of an edge of the minor, a long one in several pieces. It keeps the lists.
func (s *Sender) Path(whole *hammockv1.Path) error {
	type path = hammockv1.Path
	next := func() *path { return &path{MinorEdge: whole.MinorEdge} }
	first := next()
	first.Sums = whole.Sums
	send := func(piece *path, bytes int) {
		chunk := row[hammockv1.Paths](s, "paths", bytes+8*len(piece.Sums)+pieceBytes)
		chunk.Paths = append(chunk.Paths, piece)
	}
	steps := func(p *path, from, to int) {
		p.Vertices, p.Edges = whole.Vertices[from:to], whole.Edges[from:min(to, len(whole.Edges))]
	}
	cut(first, next, send,
		list[path]{length: len(whole.Vertices), entryBytes: 8, put: steps},
		idList(whole.VertexIds, func(p *path) *[]string { return &p.VertexIds }),
		indexList(whole.InputEdges, func(p *path) *[]int32 { return &p.InputEdges }),
		idList(whole.EdgeIds, func(p *path) *[]string { return &p.EdgeIds }),
		list[path]{length: len(whole.X), entryBytes: 16, put: func(p *path, from, to int) {
			p.X, p.Y = whole.X[from:to], whole.Y[from:to]
		}})
	return s.err
}

// WorstPaths sends the worst pair's shortest path in the graph, and in the minor.
func (s *Sender) WorstPaths(inInput, inMinor reduce.Path) {
	type chunk = hammockv1.WorstPaths
	column(s, "worst_paths", inInput.Vertices, func(c *chunk) *[]int32 { return &c.InputVertices })
	column(s, "worst_paths", inInput.Edges, func(c *chunk) *[]int32 { return &c.InputEdges })
	column(s, "worst_paths", inMinor.Vertices, func(c *chunk) *[]int32 { return &c.MinorVertices })
}

// Assignment sends the cluster of each vertex.
func (s *Sender) Assignment(clusters []int32) {
	column(s, "assignment", clusters, func(a *hammockv1.Assignment) *[]int32 { return &a.Clusters })
}

// MinorRules sends which of a kernel's kept vertices no path may cross, and which stand
// for a junction of the input. kept is in increasing order.
func (s *Sender) MinorRules(k *network.Kernel, kept []int32) {
	g := k.Network.Graph()
	isKept := func(v int32) bool {
		_, found := slices.BinarySearch(kept, v)
		return found
	}
	for _, v := range g.NoThrough() {
		if isKept(v) {
			m := row[hammockv1.Minor](s, "minor", idBytes(g.ID(v)))
			m.NoThrough = append(m.NoThrough, g.ID(v))
		}
	}
	for _, split := range k.Junctions {
		if isKept(split.Vertex) {
			junction, bytes := junctionOf(g, split)
			m := row[hammockv1.Minor](s, "minor", bytes)
			m.Junctions = append(m.Junctions, junction)
		}
	}
}
