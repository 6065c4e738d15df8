// Package dissect orders a graph by nested dissection: a small set of vertices that
// splits it comes last, and each piece is ordered likewise. That costs more than
// minimum degree, and gives a shallow elimination tree, which is what a query walks.
//
// A separator is a minimum cut between two opposite quarters of a piece, as in
// Schild and Sommer's inertial flow. Counts of hops stand for the coordinates, so the
// order depends on the edges alone.
package dissect

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
)

const none = graph.None

// A piece of at most leafSize vertices is ordered by degree.
const leafSize = 8

// piece is a connected subgraph, with vertices of its own numbering.
type piece struct {
	// vertex holds the graph's vertex for each. It is the piece's part of the order.
	vertex []int32
	// The neighbours of v are head[first[v]:first[v+1]].
	first, head []int32
	// work counts the arcs that were scanned to split it.
	work int64
}

func (p *piece) size() int32                { return int32(len(p.vertex)) }
func (p *piece) neighbours(v int32) []int32 { return p.head[p.first[v]:p.first[v+1]] }

// Order returns the vertices of g in the order of their elimination. It returns nil as
// soon as it sees that that would take over limit work. Directions play no part.
func Order(ctx context.Context, g *graph.Graph, limit int64) ([]int32, error) {
	whole := simple(g)
	pieces := whole.without(nil)
	for spent := int64(0); len(pieces) > 0; {
		largest := slices.MaxFunc(pieces, func(a, b *piece) int { return cmp.Compare(a.size(), b.size()) })
		// Levels cost about the same, and each halves the pieces.
		share := (limit - spent) / int64(max(bits.Len32(uint32(largest.size()/leafSize))/2, 1))
		children := make([][]*piece, len(pieces))
		err := parallel.Each(ctx, parallel.Workers(), len(pieces), func(_, i int) (err error) {
			children[i], err = pieces[i].split(ctx, share)
			return err
		})
		level := int64(0)
		for _, p := range pieces {
			level += p.work
		}
		if err != nil || level > share {
			return nil, err
		}
		spent += level
		pieces = slices.Concat(children...)
	}
	return whole.vertex, ctx.Err()
}

// simple returns all of g, without directions, loops or parallel edges.
func simple(g *graph.Graph) *piece {
	n := g.NumVertices()
	p := &piece{vertex: make([]int32, n), first: make([]int32, 1, n+1)}
	listedBy, adjacency := slices.Repeat([]int32{none}, n), g.Adjacency()
	for v := range int32(n) {
		p.vertex[v] = v
		for _, arc := range adjacency.Arcs(v) {
			if listedBy[arc.To] != v {
				listedBy[arc.To] = v
				p.head = append(p.head, arc.To)
			}
		}
		p.first = append(p.first, int32(len(p.head)))
	}
	return p
}

// split moves a separator to the end of the piece's order, and returns what is left.
// It gives up once the piece's work is over limit.
func (p *piece) split(ctx context.Context, limit int64) ([]*piece, error) {
	if p.size() <= leafSize {
		p.orderByDegree()
		return nil, nil
	}
	var best cut
	for _, along := range p.axes() {
		found, err := p.minimumCut(ctx, along, limit)
		if err != nil || p.work > limit {
			return nil, err
		}
		if best.separator == nil || found.beats(best) {
			best = found
		}
	}
	return p.without(best.separator), progress.Check(ctx, p.work)
}

func (p *piece) orderByDegree() {
	var room [leafSize][2]int32
	byDegree := room[:p.size()]
	for v := range p.size() {
		byDegree[v] = [2]int32{int32(len(p.neighbours(v))), p.vertex[v]}
	}
	slices.SortStableFunc(byDegree, func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
	for i, item := range byDegree {
		p.vertex[i] = item[1]
	}
}

// without returns the components that a separator leaves, and orders them before it.
// Each is numbered by a breadth-first search, so its last vertex is a far one.
func (p *piece) without(separator []int32) (components []*piece) {
	const unseen, removed = -1, -2
	number := slices.Repeat([]int32{unseen}, len(p.vertex))
	for _, v := range separator {
		number[v] = removed
	}
	order := make([]int32, 0, len(p.vertex))
	first, head := make([]int32, 0, len(p.vertex)+1), make([]int32, 0, len(p.head))
	for root := range p.size() {
		if number[root] != unseen {
			continue
		}
		start := len(order)
		number[root], order = 0, append(order, root)
		for i := start; i < len(order); i++ {
			first = append(first, int32(len(head)))
			for _, w := range p.neighbours(order[i]) {
				if number[w] == unseen {
					number[w], order = int32(len(order)-start), append(order, w)
				}
				if number[w] != removed {
					head = append(head, number[w])
				}
			}
		}
		if len(order) > start+1 {
			// The last entry of first is written by the next component, or below.
			components = append(components,
				&piece{vertex: p.vertex[start:len(order)], first: first[start : len(order)+1], head: head})
		}
	}
	first[:len(first)+1][len(first)] = int32(len(head))
	order = append(order, separator...)
	for i, v := range order {
		order[i] = p.vertex[v]
	}
	copy(p.vertex, order)
	return components
}
