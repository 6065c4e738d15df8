package hierarchy

import (
	"context"
	"iter"
	"slices"

	"github.com/hammock/hammock/core/internal/heap"
	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

// rankSet has a bit for each rank. The zero value is empty, and cannot be added to.
type rankSet []uint64

const wordBits = 64

func (o *Order) newRankSet() rankSet { return make(rankSet, len(o.vertex)/wordBits+1) }
func (s rankSet) has(r int32) bool   { return s != nil && s[r/wordBits]>>(r%wordBits)&1 != 0 }
func (s rankSet) add(r int32)        { s[r/wordBits] |= 1 << (r % wordBits) }

// layer holds a value for each arc. It has rows of its own for some ranks, and shares the rest.
type layer[T any] struct {
	*Order
	base [2][]T
	own  map[int32][2][]T
	// owned has the keys of own, and is far quicker to ask.
	owned rankSet
}

// row returns the values of a rank's arcs in one direction.
func (l *layer[T]) row(r int32, direction int) []T {
	if l.owned.has(r) {
		return l.own[r][direction]
	}
	return l.base[direction][l.first[r]:l.first[r+1]]
}

// at returns the value of an arc, whose lower rank is low.
func (l *layer[T]) at(low int32, a arc) T { return l.row(low, int(a.direction))[a.edge-l.first[low]] }

// replace gives a rank rows of its own, filled with one value.
func (l *layer[T]) replace(r int32, value T) [2][]T {
	if l.own == nil {
		l.own, l.owned = map[int32][2][]T{}, l.newRankSet()
	}
	degree := len(l.higher(r))
	both := slices.Repeat([]T{value}, 2*degree)
	l.own[r] = [2][]T{both[:degree], both[degree:]}
	l.owned.add(r)
	return l.own[r]
}

// View is a kept hierarchy in which some edges of the graph have other weights. It holds
// just the rows that differ. Goroutines may share it.
type View struct {
	*Kept
	changed map[int32]float64
	lengths layer[float64]
	vias    parallel.Once[layer[int32]]
	sums    []parallel.Once[layer[float64]]
}

// With returns the view in which some edges have new weights, which may be +Inf. A change
// reaches only ancestors of the edge's ends, and stops where no length changes.
func (k *Kept) With(ctx context.Context, changed map[int32]float64) (*View, error) {
	v := &View{
		Kept: k, changed: changed, lengths: layer[float64]{Order: k.Order, base: k.length},
		sums: make([]parallel.Once[layer[float64]], len(k.totals)),
	}
	if len(changed) == 0 {
		return v, nil
	}
	place := make([]int32, k.Height())
	return v, v.climbFromChanges(ctx, func(r int32, stale func(int32)) {
		rows := v.lengths.replace(r, infinity)
		for a, length := range v.edgesAt(r) {
			own := &rows[a.direction][a.index]
			*own = lanes.Least(*own, length)
		}
		v.eachDetour(r, place, func(d detours) {
			shorten(rows[d.direction], place, d.toMiddle, d.levels, d.fromMiddle)
		})
		v.findStale(r, stale)
	})
}

// climbFromChanges visits the lower ranks of the changed edges, and those that visit
// calls stale, in increasing order.
func (v *View) climbFromChanges(ctx context.Context, visit func(r int32, stale func(int32))) error {
	var queue heap.Min
	queued := v.newRankSet()
	stale := func(r int32) {
		if r != none && !queued.has(r) {
			queued.add(r)
			queue.Push(r, float64(r))
		}
	}
	for e := range v.changed {
		source, target, _ := v.g.Edge(e)
		stale(min(v.rank[source], v.rank[target]))
	}
	for queue.Len() > 0 {
		r, _ := queue.Pop()
		visit(r, stale)
		if err := progress.Check(ctx, int64(len(v.higher(r)))); err != nil {
			return err
		}
	}
	return nil
}

// ownArc is an edge of the graph, as an item of a row of its lower rank.
type ownArc struct {
	edge             int32
	direction, index int
}

// edgesAt yields the graph's edges between a rank and higher ones, with their weights.
func (v *View) edgesAt(r int32) iter.Seq2[ownArc, float64] {
	return func(yield func(ownArc, float64) bool) {
		source, _, _ := v.g.Columns()
		for _, a := range v.g.Adjacency().Arcs(v.vertex[r]) {
			if v.rank[a.To] < r {
				continue
			}
			own := ownArc{a.Edge, upward, int(v.edge(r, v.rank[a.To]) - v.first[r])}
			if source[a.Edge] == a.To {
				own.direction = downward
			}
			if !yield(own, v.weightOf(a)) {
				return
			}
		}
	}
}

func (v *View) weightOf(a route.Arc) float64 {
	if weight, changed := v.changed[a.Edge]; changed {
		return weight
	}
	return v.weight[a.Edge]
}

// detours are the ways between a rank and some higher ones through one lower rank.
type detours struct {
	middle    int32
	direction int
	toMiddle  float64
	// levels and fromMiddle have an item for each higher rank.
	levels     []int32
	fromMiddle []float64
}

// eachDetour first sets place, by level, to where each higher neighbour is in the rows of r.
func (v *View) eachDetour(r int32, place []int32, visit func(detours)) {
	levelOf, below := v.levels().ofHead, v.below()
	for i, level := range levelOf[v.first[r]:v.first[r+1]] {
		place[level] = int32(i)
	}
	for _, edge := range below.edges.Of(r) {
		middle := below.low[edge]
		levels, i := levelOf[edge+1:v.first[middle+1]], edge-v.first[middle]
		if len(levels) == 0 {
			continue
		}
		rows := [2][]float64{v.lengths.row(middle, upward), v.lengths.row(middle, downward)}
		for direction, row := range rows {
			if toMiddle := rows[1-direction][i]; toMiddle < infinity {
				visit(detours{middle, direction, toMiddle, levels, row[i+1:]})
			}
		}
	}
}

// findStale names the ranks with an arc that a detour through r made, or now beats.
func (v *View) findStale(r int32, stale func(int32)) {
	heads, first := v.higher(r), v.first[r]
	now := v.lengths.own[r]
	was := [2][]float64{v.length[upward][first:], v.length[downward][first:]}
	for i, head := range heads {
		for direction := range 2 {
			if now[direction][i] == was[direction][i] {
				continue
			}
			for j, other := range heads {
				// Upward, the detour leads from other through r to head.
				through := min(now[1-direction][j]+now[direction][i], was[1-direction][j]+was[direction][i])
				if j == i || through == infinity {
					continue
				}
				a := v.arcBetween(other, head)
				if through <= v.length[int(a.direction)^direction][a.edge] {
					stale(min(other, head))
				}
			}
		}
	}
}

// paths returns what each arc stands for, as [Expansion] has it. A tie may go another
// way where no length has changed, so it looks again at all ancestors of the changes.
func (v *View) paths(ctx context.Context) (*layer[int32], error) {
	return v.vias.Get(ctx, func() (*layer[int32], error) {
		x, err := v.expand(ctx)
		if err != nil {
			return nil, err
		}
		vias, place := &layer[int32]{Order: v.Order, base: x.via}, make([]int32, v.Height())
		complete := true
		err = v.climbFromChanges(ctx, func(r int32, stale func(int32)) {
			complete = v.findVias(r, vias.replace(r, noVia), place) && complete
			stale(v.parent(r))
		})
		if err == nil && !complete {
			err = errNoPath
		}
		return vias, err
	})
}

// findVias reports whether each arc of r that has a length has a path.
func (v *View) findVias(r int32, vias [2][]int32, place []int32) bool {
	lengths := [2][]float64{v.lengths.row(r, upward), v.lengths.row(r, downward)}
	offer := func(direction, index int, length float64, via int32) {
		if length == lengths[direction][index] {
			vias[direction][index] = min(vias[direction][index], via)
		}
	}
	for a, length := range v.edgesAt(r) {
		offer(a.direction, a.index, length, ^a.edge)
	}
	v.eachDetour(r, place, func(d detours) {
		for i, level := range d.levels {
			offer(d.direction, int(place[level]), d.toMiddle+d.fromMiddle[i], d.middle)
		}
	})
	for direction, row := range vias {
		for i, via := range row {
			if via == noVia && lengths[direction][i] < infinity {
				return false
			}
		}
	}
	return true
}

// sum returns the totals of a column along the view's paths.
func (v *View) sum(ctx context.Context, column int) (*layer[float64], error) {
	return v.sums[column].Get(ctx, func() (*layer[float64], error) {
		base, err := v.total(ctx, column)
		if err != nil {
			return nil, err
		}
		vias, err := v.paths(ctx)
		if err != nil {
			return nil, err
		}
		totals, values := &layer[float64]{Order: v.Order, base: *base}, v.values(column)
		return totals, v.climbFromChanges(ctx, func(r int32, stale func(int32)) {
			totals.replace(r, 0)
			addUp(totals, vias, r, values)
			stale(v.parent(r))
		})
	})
}
