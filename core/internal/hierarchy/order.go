// Package hierarchy finds distances by sweeps, with no heap. It is a customizable
// contraction hierarchy (Dibbelt, Strasser and Wagner), in three parts:
//
//   - An [Order] eliminates the vertices one by one, and joins the neighbours of
//     each. It depends on no weight and no direction.
//   - [Weights] gives each of its edges a length in each direction.
//   - A [Sweep] gives the distances from many sources to many targets, and a
//     [Query] one distance or path.
//
// A [Kept] hierarchy outlives a call. It answers by labels, which cost nothing in the
// size of the graph, and a call may change its weights in an overlay.
//
// Where the fill would explode, the order stops early, and a sweep relaxes or
// searches the core that is left. Work is counted in about the time that a heap search takes
// to look at an arc.
package hierarchy

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/dissect"
	"github.com/hammock/hammock/core/internal/progress"
)

const none = graph.None

// Order ranks the vertices: first the eliminated ones, and then the core.
type Order struct {
	// vertex maps a rank to its vertex, and rank is the inverse.
	vertex, rank []int32
	eliminated   int32
	// up[first[r]:first[r+1]] are the higher neighbours of rank r, increasing. A
	// place in up is an edge. If r is eliminated they form a clique, the first is
	// its parent, and the others are its ancestors or in the core.
	first, up []int32
	// work is that of making the order and weighing it once.
	work int64
	// levels are found when a query first needs them.
	levels func() *levels
}

const (
	// mostFillPerArc bounds the memory of an order, by the vertices and arcs of its
	// graph. Roads need 1, and a grid of 300 by 300 needs 7.
	mostFillPerArc = 8
	// An order that is kept may take twice that.
	mostKeptFillPerArc = 2 * mostFillPerArc
	// freeFill is allowed in any graph. It takes 12 MB.
	freeFill = 1 << 20
	// Weighing so many triangles takes the time of one arc in a heap search, roughly,
	// on grids.
	trianglesPerArc = 8
	// OrderSearches is about how many whole searches it costs to order a sparse graph.
	OrderSearches = 6
	// Eliminating a vertex with more than coreDegree neighbours adds more arcs to a
	// core than it is worth to a search.
	coreDegree = 5
	// Dissection gives a tree that is at most log₂ n times as high as its widest clique. So one
	// that is spindlyFactor times as high is needlessly so. Below leastSpindly that costs little.
	spindlyFactor, leastSpindly = 32, 1024
	// workPerCheck is about a millisecond.
	workPerCheck = 1 << 17
)

// NewOrder eliminates all of g if that, with the weighing, takes at most limit
// work. Otherwise it stops as soon as it sees that, and leaves a core.
func NewOrder(ctx context.Context, g *graph.Graph, limit int64) (*Order, error) {
	o, err := orderByDegree(ctx, g, limit, false)
	if err != nil || !o.isSpindly() {
		return o, err
	}
	return orderByDegree(ctx, g, limit, true)
}

func orderByDegree(ctx context.Context, g *graph.Graph, limit int64, inTurn bool) (*Order, error) {
	o := newOrder()
	sequence, err := o.chooseSequence(ctx, g, limit, inTurn)
	if err != nil {
		return nil, err
	}
	o.eliminate(g, sequence)
	_, err = o.fill(ctx, g, math.MaxInt)
	return o, err
}

// isSpindly reports whether the elimination tree is far higher than its separators explain, as
// when a ring or a ladder is eaten from one end. Every query would then walk it all.
func (o *Order) isSpindly() bool {
	below, height, widest := make([]int32, len(o.vertex)), int32(0), 0
	for r := range o.eliminated {
		height, widest = max(height, below[r]), max(widest, len(o.higher(r)))
		if parent := o.parent(r); parent != none {
			below[parent] = max(below[parent], below[r]+1)
		}
	}
	return o.Complete() && int(height) > max(leastSpindly, spindlyFactor*widest)
}

// NewDissection returns a complete order by nested dissection, which is worth its cost
// where the order is kept. It returns nil if that, with the weighing, would take over
// limit work, or if the fill would explode.
func NewDissection(ctx context.Context, g *graph.Graph, limit int64) (*Order, error) {
	sequence, err := dissect.Order(ctx, g, limit)
	if sequence == nil || err != nil {
		return nil, err
	}
	o := newOrder()
	o.eliminate(g, sequence)
	if fits, err := o.fill(ctx, g, int(mostFill(g, mostKeptFillPerArc))); !fits {
		return nil, err
	}
	for r := range o.eliminated {
		degree := int64(len(o.higher(r)))
		o.work += degree * degree / 2
	}
	o.work /= trianglesPerArc
	if o.work > limit {
		return nil, nil
	}
	return o, nil
}

func newOrder() *Order {
	o := &Order{}
	o.levels = sync.OnceValue(o.findLevels)
	return o
}

// eliminate ranks the vertices of sequence, and leaves the others as the core.
func (o *Order) eliminate(g *graph.Graph, sequence []int32) {
	o.eliminated = int32(len(sequence))
	o.setRanks(g.NumVertices(), sequence)
	// Any order with the same tree has the same fill. This one keeps subtrees together.
	o.setRanks(g.NumVertices(), o.postorder(g))
}

func mostFill(g *graph.Graph, perArc float64) float64 {
	size := float64(g.NumVertices()) + 2*float64(g.NumEdges())
	return min(max(perArc*size, freeFill), math.MaxInt32/2)
}

// Complete reports whether no core is left.
func (o *Order) Complete() bool { return int(o.eliminated) == len(o.vertex) }

// Work returns that of making the order and weighing it once.
func (o *Order) Work() int64 { return o.work }

func (o *Order) higher(r int32) []int32 { return o.up[o.first[r]:o.first[r+1]] }

// parent returns the lowest higher neighbour of an eliminated rank, or none.
func (o *Order) parent(r int32) int32 {
	if o.first[r] == o.first[r+1] {
		return none
	}
	return o.up[o.first[r]]
}

// edge returns the edge between two ranks, which must have one.
func (o *Order) edge(low, high int32) int32 {
	i, _ := slices.BinarySearch(o.higher(low), high)
	return o.first[low] + int32(i)
}

// chooseSequence returns the vertices to eliminate, in turn.
func (o *Order) chooseSequence(ctx context.Context, g *graph.Graph, limit int64, inTurn bool) ([]int32, error) {
	size := float64(g.NumVertices()) + 2*float64(g.NumEdges())
	roomForFill := mostFill(g, mostFillPerArc)
	m := newMinimumDegree(g, inTurn)
	sequence := make([]int32, 0, g.NumVertices())
	var fill, triangles float64
	// affords expects the vertices that are left to have at least this degree,
	// until they are one clique.
	affords := func(degree float64) bool {
		edges := float64(float64(m.left)*degree) / 2
		work := float64(m.work) + (triangles+float64(edges*degree)/3)/trianglesPerArc
		return work <= float64(limit) && fill+edges <= roomForFill
	}
	worthACore := 0 // the length of the sequence before a degree passed coreDegree
	for checked := int64(0); ; {
		before := len(sequence)
		var degree int32
		sequence, degree = m.eliminateNext(sequence)
		if degree == none {
			break
		}
		for i := range len(sequence) - before {
			neighbours := float64(int(degree) + i)
			fill += neighbours
			triangles += float64(neighbours*neighbours) / 2
		}
		if worthACore == before && degree <= coreDegree {
			worthACore = len(sequence)
		} else if !affords(float64(degree)) {
			o.work = m.work + int64(OrderSearches*size)
			return sequence[:worthACore], nil
		}
		if m.work-checked > workPerCheck {
			if err := progress.Check(ctx, m.work-checked); err != nil {
				return nil, err
			}
			checked = m.work
		}
	}
	o.work = m.work + int64(OrderSearches*size)
	if m.left > coreDegree && !affords(float64(m.left)) {
		return sequence[:worthACore], nil
	}
	o.work += int64(triangles / trianglesPerArc)
	return append(sequence, m.hubs()...), nil
}

// setRanks ranks the vertices of sequence, and then the others by index.
func (o *Order) setRanks(n int, sequence []int32) {
	o.vertex = sequence
	o.rank = slices.Repeat([]int32{none}, n)
	for r, v := range sequence {
		o.rank[v] = int32(r)
	}
	for v, r := range o.rank {
		if r == none {
			o.rank[v] = int32(len(o.vertex))
			o.vertex = append(o.vertex, int32(v))
		}
	}
}

// postorder lists the eliminated vertices so that each subtree of the elimination
// tree is a range. It finds that tree by Liu's algorithm.
func (o *Order) postorder(g *graph.Graph) []int32 {
	parent := slices.Repeat([]int32{none}, int(o.eliminated))
	ancestor := slices.Clone(parent) // compressed paths towards the roots so far
	adjacency := g.Adjacency()
	for r := range o.eliminated {
		for _, arc := range adjacency.Arcs(o.vertex[r]) {
			for below := o.rank[arc.To]; below != none && below < r; {
				next := ancestor[below]
				ancestor[below] = r
				if next == none {
					parent[below] = r
				}
				below = next
			}
		}
	}
	size := slices.Repeat([]int32{1}, len(parent))
	for r, p := range parent {
		if p != none {
			size[p] += size[r]
		}
	}
	// Parents go first, and hand out their ranges from the end.
	sequence := make([]int32, len(parent), len(o.vertex))
	free, freeForRoots := ancestor, o.eliminated
	for r, p := range slices.Backward(parent) {
		end := &freeForRoots
		if p != none {
			end = &free[p]
		}
		free[r] = *end - 1
		sequence[free[r]] = o.vertex[r]
		*end -= size[r]
	}
	return sequence
}
