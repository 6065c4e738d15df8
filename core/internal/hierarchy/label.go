package hierarchy

import (
	"cmp"
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/route"
)

// Seed is a vertex at which paths start or end, with what they have gathered outside the graph.
type Seed struct {
	Vertex   int32
	Distance float64
	// Sums has a value for each column of the call.
	Sums []float64
}

// Trip is a shortest path between two sets of seeds.
type Trip struct {
	// Distance is +Inf if there is none.
	Distance float64
	Sums     []float64
	// Source and Target are the indexes of its seeds, and Edges lead from one to the other.
	Source, Target int
	Edges          []int32
}

// Labels answers one call from a view. A label holds the distances between some seeds
// and their ancestors, by arcs upwards alone, and a shortest path has its top in two
// labels. Among ties the lowest rank wins, in a table as in a trip. Goroutines may share it.
type Labels struct {
	*View
	level *levels
	tight *[2]lanes.Arcs
	// vias is nil unless the call has sums or paths.
	vias    *layer[int32]
	columns []*layer[float64]
}

// Labels prepares for a call that adds up some columns, or traces paths.
func (v *View) Labels(ctx context.Context, columns []int, paths bool) (l *Labels, err error) {
	l = &Labels{View: v, level: v.levels(), columns: make([]*layer[float64], len(columns))}
	if len(v.changed) == 0 {
		l.tight = v.tight.Peek()
	}
	if paths || len(columns) > 0 {
		l.vias, err = v.paths(ctx)
	}
	for i := 0; i < len(columns) && err == nil; i++ {
		l.columns[i], err = v.sum(ctx, columns[i])
	}
	return l, err
}

// label has an entry for each ancestor that was reached, by increasing rank.
type label struct {
	rank     []int32
	distance []float64
	// from holds the entry before each, or the complement of its seed. sums holds the
	// values of each entry in turn. Both are empty unless the call has vias.
	from []int32
	sums []float64
}

// climber makes labels. It serves one goroutine.
type climber struct {
	*Labels
	// distance and from are by level. The first is all +Inf between calls.
	distance []float64
	from     []int32
	byRank   []int
}

func (l *Labels) newClimber() *climber {
	return &climber{Labels: l, distance: route.Unreached(l.level.height), from: make([]int32, l.level.height)}
}

// climb walks the ancestors of all seeds in one pass. Subtrees are ranges, so whatever
// has a distance and is still to come is an ancestor of the rank at hand.
func (c *climber) climb(into *label, direction int, seeds []Seed) {
	*into = label{into.rank[:0], into.distance[:0], into.from[:0], into.sums[:0]}
	rankOf := func(seed int) int32 { return c.rank[seeds[seed].Vertex] }
	c.byRank = c.byRank[:0]
	for seed := range seeds {
		c.byRank = append(c.byRank, seed)
	}
	// Among seeds that tie, the first is taken last, and wins.
	slices.SortFunc(c.byRank, func(a, b int) int { return cmp.Or(cmp.Compare(rankOf(a), rankOf(b)), b-a) })
	waiting := c.byRank
	for r := none; r != none || len(waiting) > 0; r = c.parent(r) {
		if len(waiting) > 0 && (r == none || rankOf(waiting[0]) < r) {
			r = rankOf(waiting[0])
		}
		level := c.level.ofRank[r]
		for ; len(waiting) > 0 && rankOf(waiting[0]) == r; waiting = waiting[1:] {
			if seed := waiting[0]; seeds[seed].Distance <= c.distance[level] {
				c.distance[level], c.from[level] = seeds[seed].Distance, ^int32(seed)
			}
		}
		if far := c.distance[level]; far < infinity {
			c.distance[level] = infinity
			into.rank, into.distance = append(into.rank, r), append(into.distance, far)
			if c.vias == nil {
				c.relax(r, direction, far)
			} else {
				c.trace(into, direction, c.from[level], seeds)
			}
		}
	}
}

// arcs returns the levels that a rank's arcs lead to, and their lengths.
func (l *Labels) arcs(r int32, direction int) (levels []int32, lengths []float64) {
	if l.tight == nil {
		return l.level.ofHead[l.first[r]:l.first[r+1]], l.lengths.row(r, direction)
	}
	tight := &l.tight[direction]
	first, end := tight.First[r], tight.First[r+1]
	return tight.Head[first:end], tight.Weight[first:end]
}

func (c *climber) relax(r int32, direction int, far float64) {
	levels, lengths := c.arcs(r, direction)
	distance, lengths := c.distance, lengths[:len(levels)]
	for i, level := range levels {
		distance[level] = lanes.Least(distance[level], far+lengths[i])
	}
}

// trace is relax for the label's last entry, and notes how that was reached.
func (c *climber) trace(into *label, direction int, from int32, seeds []Seed) {
	entry := len(into.rank) - 1
	r, far := into.rank[entry], into.distance[entry]
	into.from = append(into.from, from)
	if from < 0 {
		into.sums = append(into.sums, seeds[^from].Sums...)
	} else if len(c.columns) > 0 {
		low := into.rank[from]
		a := arc{c.edge(low, r), int32(direction)}
		for i, column := range c.columns {
			into.sums = append(into.sums, into.sums[int(from)*len(c.columns)+i]+column.at(low, a))
		}
	}
	levels, lengths := c.arcs(r, direction)
	for i, level := range levels {
		if through := far + lengths[i]; through < c.distance[level] {
			c.distance[level], c.from[level] = through, int32(entry)
		}
	}
}

// Router finds one trip at a time. It serves one goroutine.
type Router struct {
	*climber
	up, down label
}

// NewRouter returns a router that has no source yet.
func (l *Labels) NewRouter() *Router { return &Router{climber: l.newClimber()} }

// From sets the source of the next trips.
func (r *Router) From(source []Seed) { r.climb(&r.up, upward, source) }

// To returns the trip to a target. It has seeds and edges only with path, which needs
// labels that trace paths.
func (r *Router) To(target []Seed, path bool) Trip {
	r.climb(&r.down, downward, target)
	trip, top := Trip{Distance: infinity}, [2]int{}
	for i, j := 0, 0; i < len(r.up.rank) && j < len(r.down.rank); {
		order := cmp.Compare(r.up.rank[i], r.down.rank[j])
		if through := r.up.distance[i] + r.down.distance[j]; order == 0 && through < trip.Distance {
			trip.Distance, top = through, [2]int{i, j}
		}
		if order <= 0 {
			i++
		} else {
			j++
		}
	}
	if trip.Distance == infinity {
		return trip
	}
	for i, width := 0, len(r.columns); i < width; i++ {
		trip.Sums = append(trip.Sums, r.up.sums[top[0]*width+i]+r.down.sums[top[1]*width+i])
	}
	if path {
		r.addPath(&trip, int32(top[0]), int32(top[1]))
	}
	return trip
}

// addPath goes down both labels from the entries of the path's top.
func (r *Router) addPath(trip *Trip, up, down int32) {
	var ahead []int32
	for r.down.from[down] >= 0 {
		down = r.down.from[down]
		ahead = append(ahead, r.down.rank[down])
	}
	slices.Reverse(ahead)
	for ; r.up.from[up] >= 0; up = r.up.from[up] {
		ahead = append(ahead, r.up.rank[up])
	}
	trip.Source, trip.Target = int(^r.up.from[up]), int(^r.down.from[down])
	r.unpack(r.up.rank[up], ahead, r.vias.at, func(_, edge int32) { trip.Edges = append(trip.Edges, edge) })
}

// Work returns about that of a label. Most of it is in the top separators, which are cliques.
func (l *Labels) Work() int64 {
	return int64(l.level.height) * int64(l.level.height) / (2 * trianglesPerArc * stepsPerUnit)
}
