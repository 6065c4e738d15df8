package seriesparallel

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/unionfind"
)

// findInKernel returns a clawed cycle of a graph in which every vertex has at
// least three neighbours.
//
// List one component breadth first. Let v be the last vertex that lies on a
// cycle of itself and later vertices, and S the earlier ones. S is connected
// and touches v, and the later vertices form a forest. Take a cycle through v
// and that forest, without a chord. Each of its vertices but v has a third
// neighbour, which is in S or leads to a leaf of the forest, and a leaf touches
// S. So the part of the graph that holds S, once the cycle is taken out,
// touches every vertex of the cycle.
func findInKernel(ctx context.Context, g *graph.Graph) (*ClawedCycle, error) {
	s := newSearch(g)
	if err := s.run(ctx, 0, func(int32, graph.Arc) bool { return false }); err != nil {
		return nil, err
	}
	last := lastOnCycle(s.adjacency, s.queue, g.NumVertices())
	v := s.queue[last]
	inside := s.parent[v]

	// Every cycle outside S runs through v, so the first one found does.
	var found ClawedCycle
	s.reset(s.queue[:last])
	err := s.run(ctx, v, func(u int32, arc graph.Arc) bool {
		if s.parent[arc.To] == barred || s.parent[arc.To] == u || s.parent[u] == arc.To {
			return false
		}
		found.Cycle = s.path(v, u)
		found.Cycle.extend(arc.Edge, arc.To)
		for w := arc.To; w != v; w = s.parent[w] {
			found.Cycle.extend(s.edge[w], s.parent[w])
		}
		return true
	})
	if err != nil {
		return nil, err
	}

	// Search off the cycle until three of its vertices are touched. Each of edges
	// leads from a tip, in the search's tree, to an end on the cycle.
	var tips, ends, edges []int32
	s.reset(found.Cycle.Vertices)
	err = s.run(ctx, inside, func(u int32, arc graph.Arc) bool {
		if s.parent[arc.To] == barred && !slices.Contains(ends, arc.To) {
			tips = append(tips, u)
			ends = append(ends, arc.To)
			edges = append(edges, arc.Edge)
		}
		return len(ends) == len(found.Claws)
	})
	if err != nil {
		return nil, err
	}
	root := s.median(inside, tips)
	for i := range found.Claws {
		found.Claws[i] = s.path(root, tips[i])
		found.Claws[i].extend(edges[i], ends[i])
	}
	return &found, nil
}

// lastOnCycle returns the last place in order from which on the vertices hold a
// cycle. Parallel edges make none.
func lastOnCycle(adjacency *graph.Adjacency, order []int32, vertices int) int {
	joined := unionfind.New(vertices)
	// seenFrom is 0 until a vertex is added, and then 1 more than the latest vertex to look at it.
	seenFrom := make([]int32, vertices)
	for i := len(order) - 1; ; i-- {
		v := order[i]
		seenFrom[v] = v + 1
		for _, arc := range adjacency.Arcs(v) {
			u := arc.To
			if seenFrom[u] == 0 || seenFrom[u] == v+1 {
				continue
			}
			seenFrom[u] = v + 1
			if !joined.Join(u, v) {
				return i
			}
		}
	}
}

func (p *Path) extend(edge, to int32) {
	p.Edges = append(p.Edges, edge)
	p.Vertices = append(p.Vertices, to)
}

// search is a breadth-first search that avoids barred vertices.
type search struct {
	adjacency *graph.Adjacency
	// parent is the vertex from which each was first seen, or unseen or barred.
	parent []int32
	// edge leads from the parent, and level counts the edges from the start. They
	// mean something only at a vertex that the latest run has seen.
	edge, level []int32
	// queue lists the vertices that the latest run has seen, in that order.
	queue []int32
}

// verticesPerCheck is how often a search looks at its context. More often answers
// a cancellation sooner, and takes a lock more often. It is not tuned.
const verticesPerCheck = 4096

// Values of search.parent beside the vertices. The start is its own parent.
const (
	unseen = -1
	barred = -2
)

func newSearch(g *graph.Graph) *search {
	n := g.NumVertices()
	s := &search{
		adjacency: g.Adjacency(),
		parent:    make([]int32, n),
		edge:      make([]int32, n),
		level:     make([]int32, n),
		queue:     make([]int32, 0, n),
	}
	s.reset(nil)
	return s
}

func (s *search) reset(bar []int32) {
	for v := range s.parent {
		s.parent[v] = unseen
	}
	for _, v := range bar {
		s.parent[v] = barred
	}
}

// run shows stop each arc to a barred or seen vertex, until it returns true.
func (s *search) run(ctx context.Context, start int32, stop func(from int32, arc graph.Arc) bool) error {
	s.queue = append(s.queue[:0], start)
	s.parent[start] = start
	s.level[start] = 0
	for i := 0; i < len(s.queue); i++ {
		if i%verticesPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		u := s.queue[i]
		for _, arc := range s.adjacency.Arcs(u) {
			if s.parent[arc.To] == unseen {
				s.parent[arc.To] = u
				s.edge[arc.To] = arc.Edge
				s.level[arc.To] = s.level[u] + 1
				s.queue = append(s.queue, arc.To)
			} else if stop(u, arc) {
				return nil
			}
		}
	}
	return nil
}

// lca returns the lowest common ancestor of u and v in the search's tree.
func (s *search) lca(u, v int32) int32 {
	for u != v {
		if s.level[u] < s.level[v] {
			u, v = v, u
		}
		u = s.parent[u]
	}
	return u
}

// median returns the vertex where the tree's paths between three tips meet.
func (s *search) median(start int32, tips []int32) int32 {
	lowest := start
	for i, tip := range tips {
		m := s.lca(tip, tips[(i+1)%len(tips)])
		if s.level[m] > s.level[lowest] {
			lowest = m
		}
	}
	return lowest
}

// path returns the path of the search's tree between two vertices.
func (s *search) path(from, to int32) Path {
	top := s.lca(from, to)
	p := Path{Vertices: []int32{from}}
	for v := from; v != top; v = s.parent[v] {
		p.extend(s.edge[v], s.parent[v])
	}
	turn := len(p.Edges)
	for v := to; v != top; v = s.parent[v] {
		p.extend(s.edge[v], v)
	}
	slices.Reverse(p.Edges[turn:])
	slices.Reverse(p.Vertices[turn+1:])
	return p
}
