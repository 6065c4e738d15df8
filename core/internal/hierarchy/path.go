package hierarchy

import (
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Expansion says what path each arc of a hierarchy stands for. Goroutines may share it.
type Expansion struct {
	*Weights
	// via holds, by direction and edge, the complement of an edge of the graph, or
	// else the rank in the middle of two arcs.
	via [2][]int32
}

// Expand returns the expansion of the weights of g.
func (w *Weights) Expand(ctx context.Context, g *graph.Graph) (*Expansion, error) {
	_, _, weight := g.Columns()
	return w.expandBy(ctx, g, weight)
}

// noVia loses to every edge and rank.
const noVia = math.MaxInt32

func (w *Weights) expandBy(ctx context.Context, g *graph.Graph, weight []float64) (*Expansion, error) {
	x := &Expansion{Weights: w}
	for direction := range w.directions {
		x.via[direction] = slices.Repeat([]int32{noVia}, len(w.up))
	}
	x.via[downward] = x.via[w.directions-1]
	// Among ties an edge wins, and then the lowest rank, so that zeros make no cycles.
	offer := func(a arc, length float64, via int32) {
		if length == w.length[a.direction][a.edge] {
			x.via[a.direction][a.edge] = min(x.via[a.direction][a.edge], via)
		}
	}
	for e, a := range w.arcsOf(g) {
		offer(a, weight[e], ^e)
	}
	return x, w.eachTriangle(ctx, func(lower, edge int32, edgeTo []int32) {
		for direction := range int32(w.directions) {
			toLower := w.length[1-direction][edge]
			for later := edge + 1; later < w.first[lower+1]; later++ {
				offer(arc{edgeTo[w.up[later]], direction}, toLower+w.length[direction][later], lower)
			}
		}
	})
}

// Tracer finds shortest paths in a complete order. It serves one goroutine.
type Tracer struct {
	*Expansion
	query *Query
	// place holds where a vertex stood in the last path that had it.
	place []int32
}

// NewTracer returns a tracer. The order must be complete.
func (x *Expansion) NewTracer() *Tracer {
	query := x.NewQuery()
	for direction := range query.walks {
		query.walks[direction].below = make([]int32, query.level.height)
	}
	return &Tracer{x, query, make([]int32, len(x.vertex))}
}

// Work returns that of all calls so far.
func (t *Tracer) Work() int64 { return t.query.Work() }

// Path returns a shortest path from u to v, or nil if there is none.
func (t *Tracer) Path(u, v int32) (vertices, edges []int32) {
	source, target := t.rank[u], t.rank[v]
	top, _ := t.query.meet(source, target)
	if top == none {
		return nil, nil
	}
	// ahead holds the ranks that the path has still to pass, the next one last.
	var ahead []int32
	up, down := &t.query.walks[upward], &t.query.walks[downward]
	for level := top; down.rank[level] != target; {
		level = down.below[level]
		ahead = append(ahead, down.rank[level])
	}
	slices.Reverse(ahead)
	for level := top; up.rank[level] != source; level = up.below[level] {
		ahead = append(ahead, up.rank[level])
	}
	vertices = []int32{u}
	t.place[u] = 0
	via := func(_ int32, a arc) int32 {
		t.query.steps += stepsPerUnit
		return t.via[a.direction][a.edge]
	}
	t.unpack(source, ahead, via, func(rank, edge int32) {
		vertices, edges = t.extend(vertices, edges, t.vertex[rank], edge)
	})
	return vertices, edges
}

// unpack gives step each edge of the graph on the path from a rank through those of
// ahead, the next one last. via gets an arc with its lower rank.
func (o *Order) unpack(at int32, ahead []int32, via func(low int32, a arc) int32, step func(rank, edge int32)) {
	for len(ahead) > 0 {
		next := ahead[len(ahead)-1]
		middle := via(min(at, next), o.arcBetween(at, next))
		if middle >= 0 {
			ahead = append(ahead, middle)
			continue
		}
		at, ahead = next, ahead[:len(ahead)-1]
		step(at, ^middle)
	}
}

// extend adds a step to a path, or cuts off the cycle of no length that it would close.
func (t *Tracer) extend(vertices, edges []int32, v, edge int32) (_, _ []int32) {
	place := t.place[v]
	if int(place) < len(vertices) && vertices[place] == v {
		return vertices[:place+1], edges[:place]
	}
	t.place[v] = int32(len(vertices))
	return append(vertices, v), append(edges, edge)
}
