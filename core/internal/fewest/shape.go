package fewest

import (
	"github.com/hammock/hammock/core/graph"
)

// shape is the graph without its directions, weights and dead ends. Clusters see no more of it.
type shape struct {
	adjacency        *graph.Adjacency
	terminal, closed []bool
	// dead marks the dead ends: what goes when non-terminals with one neighbour are removed, over and over.
	dead []bool
	// degree counts a vertex's distinct neighbours that are not dead.
	degree []int32
}

func newShape(g *graph.Graph, terminals []int32) *shape {
	n := g.NumVertices()
	s := &shape{
		adjacency: g.Adjacency(),
		terminal:  make([]bool, n), closed: make([]bool, n), dead: make([]bool, n), degree: make([]int32, n),
	}
	for _, t := range terminals {
		s.terminal[t] = true
	}
	for _, v := range g.NoThrough() {
		s.closed[v] = true
	}
	seen := newMarks(n)
	for v := range int32(n) {
		seen.clear()
		for _, arc := range s.adjacency.Arcs(v) {
			if !seen.has(arc.To) {
				seen.add(arc.To)
				s.degree[v]++
			}
		}
	}
	for v := range int32(n) {
		s.peel(v)
	}
	return s
}

// peel removes v if it is the tip of a dead end, and then whatever that leaves as a tip.
func (s *shape) peel(v int32) {
	for v != graph.None && !s.dead[v] && !s.terminal[v] && s.degree[v] <= 1 {
		s.dead[v] = true
		next := graph.None
		for _, arc := range s.adjacency.Arcs(v) {
			if !s.dead[arc.To] {
				next = arc.To
				s.degree[next]--
				break
			}
		}
		v = next
	}
}

// junction reports whether v is a non-terminal with three neighbours or more. Only those
// get a set of centres: a trip that must cross a chain must cross its ends too.
func (s *shape) junction(v int32) bool { return !s.terminal[v] && s.degree[v] >= 3 }

// depths returns each live vertex's number of hops from a root of its component.
func (s *shape) depths() []int32 {
	depth := make([]int32, len(s.dead))
	var queue []int32
	for root := range int32(len(depth)) {
		if s.dead[root] || depth[root] > 0 {
			continue
		}
		depth[root], queue = 1, append(queue[:0], root)
		for head := 0; head < len(queue); head++ {
			v := queue[head]
			for _, arc := range s.adjacency.Arcs(v) {
				if !s.dead[arc.To] && depth[arc.To] == 0 {
					depth[arc.To] = depth[v] + 1
					queue = append(queue, arc.To)
				}
			}
		}
	}
	return depth
}
