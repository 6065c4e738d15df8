package bound

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/unionfind"
)

// stepsPerParentEdge is what outline takes. Most of it is misses of the cache.
const stepsPerParentEdge = 6

// shape returns the graph that says which vertices are adjacent. Its first vertices
// are those of Graph, and any others stand for many.
func (p *Prover) shape() *graph.Graph {
	if p.Parent == nil {
		return p.Graph
	}
	if p.outline == nil {
		p.outline = outline(p.Parent, p.Origin)
		p.steps += stepsPerParentEdge * int64(p.Parent.NumEdges())
	}
	return p.outline
}

// outline contracts each component of a graph without some kept vertices, which come
// first. One that touches two of those becomes an edge, and one that touches fewer goes.
func outline(g *graph.Graph, kept []int32) *graph.Graph {
	// A kept vertex holds the complement of its number, and any other leads to its component's root.
	up := unionfind.New(g.NumVertices())
	for number, v := range kept {
		up[v] = ^int32(number)
	}
	edges := kernel.NewEdges(g, len(kept))
	var attachments [][2]int32
	source, target, _ := g.Columns()
	for e, u := range source {
		v := target[e]
		switch {
		case up[u] >= 0 && up[v] >= 0:
			up.Join(u, v)
		case up[u] >= 0:
			attachments = append(attachments, [2]int32{u, ^up[v]})
		case up[v] >= 0:
			attachments = append(attachments, [2]int32{v, ^up[u]})
		default:
			edges.Add(^up[u], ^up[v], 0)
		}
	}
	// Most components are small and may be very many, so only those with three ends get a vertex.
	type component struct{ first, second, vertex int32 }
	var components []component
	index := make([]int32, len(up)) // 1 more than that of each root's component
	vertices := int32(len(kept))
	for _, a := range attachments {
		r, end := up.Root(a[0]), a[1]
		if index[r] == 0 {
			components = append(components, component{end, end, graph.None})
			index[r] = int32(len(components))
		}
		c := &components[index[r]-1]
		switch {
		case end == c.first || end == c.second:
		case c.first == c.second:
			c.second = end
		default:
			if c.vertex == graph.None {
				c.vertex = vertices
				vertices++
			}
			edges.Add(c.vertex, end, 0)
		}
	}
	for _, c := range components {
		if c.vertex == graph.None {
			edges.Add(c.first, c.second, 0)
		} else {
			edges.Add(c.vertex, c.first, 0)
			edges.Add(c.vertex, c.second, 0)
		}
	}
	contracted, _ := edges.Graph(int(vertices)) // it is no larger than g
	return contracted
}
