package scatter

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/unionfind"
)

// verticesPerCheck is how often copyPieces looks at its context. More often answers
// a cancellation sooner, and takes a lock more often. It is not tuned.
const verticesPerCheck = 16384

// regroupScratch is the memory that regroup keeps from level to level.
type regroupScratch struct {
	// set is a union-find forest in which every parent precedes its child, and
	// after findGroups each unfinished vertex's index in groups.
	set    unionfind.Forest
	groups []group // in the order of their first vertices
	index  []int32 // each vertex in the next graph, or graph.None
	sorted []int32 // the inverse of index
}

// group is a connected component of what a level leaves.
type group struct {
	weight      float64 // of all its edges
	first       int32   // its lowest vertex
	size, edges int32   // how many vertices and edges it has
	next        int32   // index for its next vertex, or graph.None if it is a part
}

// regroup replaces the pieces by the components that are left without the cut
// edges and those longer than limit. A component whose edges sum to at most delta
// is a part. The others keep the order of depth, which makes searches local.
func (p *partitioner) regroup(ctx context.Context, limit float64) error {
	p.findGroups(limit)
	if err := ctx.Err(); err != nil {
		return err
	}
	old := region{g: p.g, names: p.names}
	p.pieces = p.pieces[:0]
	var vertices, edges int32
	for i := range p.groups {
		g := &p.groups[i]
		if g.weight > p.delta {
			g.next = vertices
			vertices += g.size
			edges += g.edges
			p.pieces = append(p.pieces, piece{end: vertices, endEdge: edges})
		}
	}
	n := p.g.NumVertices()
	p.index = slices.Grow(p.index[:0], n)[:n]
	p.sorted = slices.Grow(p.sorted[:0], int(vertices))[:vertices]
	p.names = make([]int32, vertices)
	for _, v := range p.order[:n] {
		if p.annulus[v] == finished {
			continue
		}
		g := &p.groups[p.set[v]]
		if g.next == graph.None {
			p.index[v] = graph.None
			p.leader[old.name(v)] = old.name(g.first)
		} else {
			p.index[v] = g.next
			p.sorted[g.next] = v
			p.names[g.next] = old.name(v)
			g.next++
		}
	}
	if vertices == 0 {
		return nil
	}
	return p.copyPieces(ctx, limit)
}

// findGroups sets p.groups, and leaves each unfinished vertex's group in p.set.
func (p *partitioner) findGroups(limit float64) {
	p.set = p.set.Reset(p.g.NumVertices())
	set := p.set
	source, target, weight := p.g.Columns()
	kept := func(e int) bool {
		u, v := source[e], target[e]
		return weight[e] <= limit && u != v && p.annulus[u] == p.annulus[v] && p.annulus[u] != finished
	}
	for e, u := range source {
		if kept(e) {
			set.Join(u, target[e])
		}
	}
	p.groups = p.groups[:0]
	for v, parent := range set {
		switch {
		case p.annulus[v] == finished:
			continue
		case int(parent) == v:
			set[v] = int32(len(p.groups))
			p.groups = append(p.groups, group{first: parent, next: graph.None})
		default:
			set[v] = set[parent]
		}
		p.groups[set[v]].size++
	}
	for e, u := range source {
		if kept(e) {
			g := &p.groups[set[u]]
			g.weight += weight[e]
			g.edges++
		}
	}
}

// copyPieces makes the next graph.
func (p *partitioner) copyPieces(ctx context.Context, limit float64) error {
	adjacency := p.g.Adjacency()
	edges := p.pieces[len(p.pieces)-1].endEdge
	source := make([]int32, 0, edges)
	target := make([]int32, 0, edges)
	weight := make([]float64, 0, edges)
	first := int32(0)
	for i := range p.pieces {
		piece := &p.pieces[i]
		for u := first; u < piece.end; u++ {
			if (u+1)%verticesPerCheck == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			for _, arc := range adjacency.Arcs(p.sorted[u]) {
				v := p.index[arc.To]
				if v >= first && v < u && arc.Weight <= limit {
					source = append(source, u)
					target = append(target, v)
					weight = append(weight, arc.Weight)
					piece.longest = max(piece.longest, arc.Weight)
				}
			}
		}
		first = piece.end
	}
	var err error
	p.g, err = graph.New(len(p.sorted), source, target, weight)
	return err
}
