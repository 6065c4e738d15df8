package hierarchy

import (
	"slices"

	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/route"
)

// levels holds depths in the elimination tree. A walk up meets only ancestors, one
// at each depth, so it can keep its distances by depth, in a short array.
type levels struct {
	// ofRank holds that of each rank, and ofHead that of each edge's higher rank.
	ofRank, ofHead []int32
	height         int
}

func (o *Order) findLevels() *levels {
	l := &levels{ofRank: make([]int32, len(o.vertex)), ofHead: make([]int32, len(o.up))}
	for r := int32(len(o.vertex)) - 1; r >= 0; r-- {
		if o.parent(r) != none {
			l.ofRank[r] = l.ofRank[o.parent(r)] + 1
		}
	}
	for edge, head := range o.up {
		l.ofHead[edge] = l.ofRank[head]
	}
	l.height = int(slices.Max(l.ofRank)) + 1
	return l
}

// Query finds the distance between two vertices of a complete order, by a walk up
// the elimination tree from each. It serves one goroutine.
type Query struct {
	*Weights
	level *levels
	// walks holds, by direction, that from the source and that to the target.
	walks [2]walk
	// steps counts the levels and edges of all walks.
	steps int64
}

// walk holds what is known of the ancestors of a rank, by level.
type walk struct {
	// distance is all +Inf between calls. Where it is not, rank is set.
	distance []float64
	rank     []int32
	// below holds the level from which each distance came. Only paths need it.
	below []int32
}

// stepsPerUnit is about how many steps of a walk take the time of an arc in a heap search.
const stepsPerUnit = 4

// NewQuery returns a query. The order must be complete.
func (w *Weights) NewQuery() *Query {
	q := &Query{Weights: w, level: w.levels()}
	for direction := range q.walks {
		q.walks[direction] = walk{distance: route.Unreached(q.level.height), rank: make([]int32, q.level.height)}
	}
	return q
}

// Work returns that of all calls so far.
func (q *Query) Work() int64 { return q.steps / stepsPerUnit }

// Distance returns the distance from u to v, or +Inf.
func (q *Query) Distance(u, v int32) float64 {
	_, distance := q.meet(q.rank[u], q.rank[v])
	return distance
}

// meet returns the length of a shortest path between two ranks, and the level of
// its highest rank.
func (q *Query) meet(source, target int32) (top int32, length float64) {
	up, down := &q.walks[upward], &q.walks[downward]
	sourceLevel, targetLevel := q.level.ofRank[source], q.level.ofRank[target]
	up.distance[sourceLevel], up.rank[sourceLevel] = 0, source
	down.distance[targetLevel], down.rank[targetLevel] = 0, target
	top, length = none, infinity
	deepest := max(sourceLevel, targetLevel)
	q.steps -= q.steps % stepsPerUnit // or else a call's work would depend on those before it
	q.steps += int64(deepest)
	for level := deepest; level >= 0; level-- {
		fromSource, toTarget := up.distance[level], down.distance[level]
		up.distance[level], down.distance[level] = infinity, infinity
		if fromSource+toTarget < length && up.rank[level] == down.rank[level] {
			top, length = level, fromSource+toTarget
		}
		if fromSource < length {
			q.relax(upward, level, fromSource)
		}
		if toTarget < length {
			q.relax(downward, level, toTarget)
		}
	}
	return top, length
}

// relax goes on from the ancestor at a level, which is so far.
func (q *Query) relax(direction int, level int32, far float64) {
	w := &q.walks[direction]
	first, end := q.first[w.rank[level]], q.first[w.rank[level]+1]
	heads, headLevels, length := q.up[first:end], q.level.ofHead[first:end], q.length[direction][first:end]
	q.steps += int64(stepsPerUnit + len(heads))
	if w.below != nil {
		for i, at := range headLevels {
			if far+length[i] < w.distance[at] {
				w.below[at] = level
			}
		}
	}
	distance, rank := w.distance, w.rank
	for i, at := range headLevels {
		distance[at] = lanes.Least(distance[at], far+length[i])
		rank[at] = heads[i]
	}
}
