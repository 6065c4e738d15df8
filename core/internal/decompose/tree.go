// Package decompose is the engine of the hammock decomposition, which the
// packages hammock and scatter share. Its types keep their memory from one use
// to the next, so that a chop allocates nothing for each piece.
//
// It knows a vertex by its position in the shortest-path tree. A parent's
// position is lower than its child's, and that is all that most steps need.
package decompose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/heap"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/unionfind"
)

const none = graph.None

// How often the long loops look at their context. More often answers a
// cancellation sooner, and takes a lock more often. Neither is tuned.
const (
	settlesPerCheck = 4096
	edgesPerCheck   = 16384
)

// edgesPerWorker is the size of graph from which SpanWhile starts a second
// goroutine. It trades the cost of that against an idle core, and is not tuned.
const edgesPerWorker = 1 << 12

// Depth is a distance from a root, as the sum of two floats. One float would
// lose a length of 1e-9 at a depth of 1e15, and with it the shape of the tree.
type Depth struct{ High, Low float64 }

func (d Depth) plus(weight float64) Depth {
	// Knuth's two-sum, and then Dekker's to make High the nearest float.
	sum := d.High + weight
	part := sum - d.High
	low := (d.High - (sum - part)) + (weight - part) + d.Low
	high := sum + low
	return Depth{high, low - (high - sum)}
}

// Minus returns d less other.
func (d Depth) Minus(other Depth) float64 { return (d.High - other.High) + (d.Low - other.Low) }

// Tree is a shortest-path forest on a range of vertices that no edge leaves.
type Tree struct {
	// By position: each tree in turn, nearest first. A root has no parent and
	// no edge.
	Vertex, Parent, Edge []int32
	Depth                []Depth

	first int32 // the first vertex of the range; position and label are indexed from it
	// position is each vertex's place in Vertex, or none until it is settled.
	position []int32
	// label is each vertex's best path so far. Its depth is +Inf until the vertex
	// is reached.
	label []label
	// A vertex that is reached and not settled has an entry in one of these; other
	// entries are stale. queue is keyed by Depth.High. Entries that tie for the
	// least move to ties, which is keyed by Depth.Low and is emptied first.
	queue, ties heap.Min
	// prefetched sums the early loads of Grow, so that the compiler keeps them.
	prefetched int32
	// joined is the memory of ContractZeros.
	joined unionfind.Forest
}

// label is the best path so far to a vertex.
type label struct {
	depth        Depth
	parent, edge int32 // the position before the vertex, and the edge from there
}

// settled is the label.depth.High of a vertex that has its position.
const settled = -1

// Reset empties the forest, and sets its range to the vertices from first up
// to end.
func (t *Tree) Reset(first, end int32) {
	n := int(end - first)
	t.first = first
	t.Vertex = sized(t.Vertex, n)[:0]
	t.Parent = sized(t.Parent, n)[:0]
	t.Edge = sized(t.Edge, n)[:0]
	t.Depth = sized(t.Depth, n)[:0]
	t.position = filled(t.position, n, none)
	t.label = filled(t.label, n, label{depth: Depth{High: math.Inf(1)}})
}

// Position returns the position of v, or graph.None if no tree holds it yet.
func (t *Tree) Position(v int32) int32 { return t.position[v-t.first] }

// Grow adds the tree of a root that no tree holds yet, by Dijkstra's algorithm.
// Of several shortest paths it keeps the first that it finds.
//
// It cannot use package route, whose distances are single floats. Nor should the
// other searches use this one: by BenchmarkGrow it takes 1.2 to 1.4 times as long
// as route.Search on 1e4 vertices, though 0.9 to 1.1 times on 1e6.
func (t *Tree) Grow(ctx context.Context, adjacency *graph.Adjacency, root int32) error {
	labels, first := t.label, t.first
	labels[root-first] = label{parent: none, edge: none}
	t.queue.Reset()
	t.ties.Reset()
	t.ties.Push(root-first, 0)
	for {
		u := t.next()
		if u == none {
			return nil
		}
		here := labels[u]
		position := int32(len(t.Vertex))
		if (position+1)%settlesPerCheck == 0 {
			if err := progress.Check(ctx, settlesPerCheck); err != nil {
				return err
			}
		}
		labels[u].depth.High = settled
		t.position[u] = position
		t.Vertex = append(t.Vertex, u+first)
		t.Depth = append(t.Depth, here.depth)
		t.Parent = append(t.Parent, here.parent)
		t.Edge = append(t.Edge, here.edge)
		for _, arc := range adjacency.Arcs(u + first) {
			v := arc.To - first
			there := &labels[v]
			if there.depth.High == settled {
				continue
			}
			// Touching the arcs now lets their cache misses overlap with the label's.
			// Without this line, BenchmarkGrow's graphs of 1e6 vertices take 1.04 (grid),
			// 1.1 (random) and 1.4 (fans) times the CPU time: medians of 7 runs by turns.
			t.prefetched += adjacency.Arcs(arc.To)[0].To
			depth := here.depth.plus(arc.Weight)
			if depth.High > there.depth.High || depth.High == there.depth.High && depth.Low >= there.depth.Low {
				continue
			}
			*there = label{depth, position, arc.Edge}
			if depth.High == here.depth.High {
				t.ties.Push(v, depth.Low)
			} else {
				t.queue.Push(v, depth.High)
			}
		}
	}
}

// next returns the nearest vertex that is not settled, less t.first, or none.
func (t *Tree) next() int32 {
	for {
		for t.ties.Len() > 0 {
			v, _ := t.ties.Pop()
			if t.label[v].depth.High != settled {
				return v
			}
		}
		if t.queue.Len() == 0 {
			return none
		}
		v, high := t.queue.Pop()
		if t.label[v].depth.High == settled {
			continue
		}
		if t.queue.Len() == 0 || t.queue.Least() != high {
			return v
		}
		t.ties.Push(v, t.label[v].depth.Low)
		for t.queue.Len() > 0 && t.queue.Least() == high {
			v, _ = t.queue.Pop()
			t.ties.Push(v, t.label[v].depth.Low)
		}
	}
}

// SpanWhile makes t a forest on all of g, and meanwhile runs another task. A
// component's root is the one that roots names, or else its first vertex. A bad
// root gives a [*graph.InputError], which wins over the task's error.
func (t *Tree) SpanWhile(ctx context.Context, g *graph.Graph, roots []int32, task func() error) error {
	workers := min(parallel.Workers(), 1+g.NumEdges()/edgesPerWorker)
	var errs [2]error
	err := parallel.Each(ctx, workers, len(errs), func(_, i int) error {
		if i == 0 {
			errs[i] = t.span(ctx, g, roots)
		} else {
			errs[i] = task()
		}
		return nil
	})
	return cmp.Or(err, errs[0], errs[1])
}

func (t *Tree) span(ctx context.Context, g *graph.Graph, roots []int32) error {
	adjacency := g.Adjacency()
	t.Reset(0, int32(g.NumVertices()))
	for _, root := range roots {
		if !g.Has(root) {
			return graph.Errorf("root", "the graph has no vertex %d", root)
		}
		if t.position[root] != none {
			return graph.Errorf("root", "the root %q is the second in its component", g.ID(root))
		}
		if err := t.Grow(ctx, adjacency, root); err != nil {
			return err
		}
	}
	for v := range t.position {
		if t.position[v] == none {
			if err := t.Grow(ctx, adjacency, int32(v)); err != nil {
				return err
			}
		}
	}
	t.label = nil
	return ctx.Err()
}

// ContractZeros contracts the edges of weight zero. Vertices that they join all
// get the first of their positions; the others stay as leaves without a use.
func (t *Tree) ContractZeros(source, target []int32, weight []float64) {
	if !slices.Contains(weight, 0) {
		return
	}
	t.joined = t.joined.Reset(len(t.Vertex))
	for e, w := range weight {
		if w == 0 {
			t.joined.Join(t.Position(source[e]), t.Position(target[e]))
		}
	}
	for p, v := range t.Vertex {
		t.position[v-t.first] = t.joined.Root(int32(p))
		parent := t.Parent[p]
		if parent != none {
			t.Parent[p] = t.joined.Root(parent)
		}
	}
}

// sized returns n items of any value, in the memory of s if they fit.
func sized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, max(n, 2*cap(s)))[:n]
	}
	return s[:n]
}

// filled is sized, with every item set to value.
func filled[T any](s []T, n int, value T) []T {
	s = sized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}
