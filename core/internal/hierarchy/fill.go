package hierarchy

import (
	"context"
	"iter"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/progress"
)

// fill lists each rank's higher neighbours: its own, and those of the eliminated
// ranks that join it to others. It takes about linear time in their number,
// and gives up if that is over most.
func (o *Order) fill(ctx context.Context, g *graph.Graph, most int) (fits bool, err error) {
	n := int32(len(o.vertex))
	o.first = make([]int32, 1, n+1)
	o.up = make([]int32, 0, 2*g.NumEdges())
	// An eliminated parent takes over all its children's neighbours. In the core
	// nothing is handed on, so there a child visits each of its neighbours in turn.
	visitors := newVisitors(n)
	listedBy := slices.Repeat([]int32{none}, int(n))
	adjacency := g.Adjacency()
	for r, checked := int32(0), 0; r < n; r++ {
		start := len(o.up)
		add := func(higher int32) {
			if listedBy[higher] != r {
				listedBy[higher] = r
				o.up = append(o.up, higher)
			}
		}
		for lower, edge := range visitors.take(r) {
			rest := o.up[edge+1 : o.first[lower+1]]
			for _, higher := range rest {
				add(higher)
			}
			if r >= o.eliminated && len(rest) > 0 {
				visitors.send(lower, edge+1, rest[0])
			}
		}
		for _, arc := range adjacency.Arcs(o.vertex[r]) {
			if o.rank[arc.To] > r {
				add(o.rank[arc.To])
			}
		}
		slices.Sort(o.up[start:])
		o.first = append(o.first, int32(len(o.up)))
		if r < o.eliminated && len(o.up) > start {
			visitors.send(r, int32(start), o.up[start])
		}
		if len(o.up)-checked > workPerCheck {
			if err := progress.Check(ctx, workPerCheck); err != nil || len(o.up) > most {
				return false, err
			}
			checked = len(o.up)
		}
	}
	return true, nil
}

// visitors holds, for each rank, lower ranks that wait for it, each with its edge
// to it. A rank waits in one place at a time. This is the linked list of a
// left-looking Cholesky factorisation, and saves listing the edges downwards.
type visitors struct{ first, next, edge []int32 }

func newVisitors(n int32) *visitors {
	return &visitors{slices.Repeat([]int32{none}, int(n)), make([]int32, n), make([]int32, n)}
}

func (v *visitors) send(lower, edge, higher int32) {
	v.edge[lower] = edge
	v.next[lower] = v.first[higher]
	v.first[higher] = lower
}

// take yields the ranks that wait for r, with their edges. Each may be sent on meanwhile.
func (v *visitors) take(r int32) iter.Seq2[int32, int32] {
	return func(yield func(lower, edge int32) bool) {
		for lower := v.first[r]; lower != none; {
			next := v.next[lower]
			if !yield(lower, v.edge[lower]) {
				return
			}
			lower = next
		}
	}
}
