package hierarchy

import (
	"context"
	"iter"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

var infinity = math.Inf(1)

// The two directions of an edge: from its lower rank to its higher, and back.
const upward, downward = 0, 1

// Weights gives each edge of an order, in each direction, the length of the
// shortest path whose inner vertices are eliminated and below both its ends.
// Goroutines may share it.
type Weights struct {
	*Order
	// length is by direction and edge. Without directions, both are one slice.
	length     [2][]float64
	directions int
}

// arc is an edge of an order, in one direction.
type arc struct{ edge, direction int32 }

// Weigh returns the weights of g, which has the edges that the order was made for.
func (o *Order) Weigh(ctx context.Context, g *graph.Graph) (*Weights, error) {
	_, _, weight := g.Columns()
	return o.weighBy(ctx, g, weight)
}

// weighBy takes other weights than those of g. They may be +Inf.
func (o *Order) weighBy(ctx context.Context, g *graph.Graph, weight []float64) (*Weights, error) {
	w := &Weights{Order: o, directions: 1}
	w.length[upward] = route.Unreached(len(o.up))
	w.length[downward] = w.length[upward]
	if g.Directed() {
		w.directions = 2
		w.length[downward] = route.Unreached(len(o.up))
	}
	for e, a := range o.arcsOf(g) {
		length := &w.length[a.direction][a.edge]
		*length = min(*length, math.Abs(weight[e])) // a weight may be -0
	}
	return w, o.eachTriangle(ctx, func(lower, edge int32, edgeTo []int32) {
		end := o.first[lower+1]
		for direction := range w.directions {
			toLower := w.length[1-direction][edge]
			if toLower < infinity {
				shorten(w.length[direction], edgeTo, toLower, o.up[edge+1:end], w.length[direction][edge+1:end])
			}
		}
	})
}

// shorten lowers the length of the edge to each head to that of a detour.
func shorten(length []float64, edgeTo []int32, toDetour float64, heads []int32, fromDetour []float64) {
	fromDetour = fromDetour[:len(heads)]
	for i, head := range heads {
		direct := &length[edgeTo[head]]
		*direct = lanes.Least(*direct, toDetour+fromDetour[i])
	}
}

// arcsOf yields each edge of g but the loops, with its arc in the order.
func (o *Order) arcsOf(g *graph.Graph) iter.Seq2[int32, arc] {
	return func(yield func(int32, arc) bool) {
		source, target, _ := g.Columns()
		for e, u := range source {
			if u != target[e] && !yield(int32(e), o.arcBetween(o.rank[u], o.rank[target[e]])) {
				return
			}
		}
	}
}

// arcBetween returns the arc from one rank to a neighbour.
func (o *Order) arcBetween(from, to int32) arc {
	if from < to {
		return arc{o.edge(from, to), upward}
	}
	return arc{o.edge(to, from), downward}
}

// eachTriangle takes the ranks in turn. For each eliminated lower neighbour of a
// rank, it calls visit with the edge between the two. Each later edge of lower
// closes a triangle, with the edge of the rank that edgeTo gives for its head.
func (o *Order) eachTriangle(ctx context.Context, visit func(lower, edge int32, edgeTo []int32)) error {
	n := int32(len(o.vertex))
	visitors, edgeTo := newVisitors(n), make([]int32, n)
	// A rank's last edge closes no triangle.
	sendOn := func(lower, edge int32) {
		if edge+1 < o.first[lower+1] {
			visitors.send(lower, edge, o.up[edge])
		}
	}
	triangles := int64(0)
	for r := range n {
		for edge := o.first[r]; edge < o.first[r+1]; edge++ {
			edgeTo[o.up[edge]] = edge
		}
		for lower, edge := range visitors.take(r) {
			visit(lower, edge, edgeTo)
			sendOn(lower, edge+1)
			triangles += int64(o.first[lower+1] - edge)
		}
		if r < o.eliminated {
			sendOn(r, o.first[r])
		}
		if triangles > trianglesPerArc*workPerCheck {
			if err := progress.Check(ctx, triangles/trianglesPerArc); err != nil {
				return err
			}
			triangles = 0
		}
	}
	return nil
}
