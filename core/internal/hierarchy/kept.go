package hierarchy

import (
	"context"
	"errors"
	"sync"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/bucket"
	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
)

// Kept is a complete, weighed hierarchy of a directed graph, for many calls. Goroutines
// may share it. What only some calls need is made at its first use, or by [Kept.Warm].
type Kept struct {
	*Weights
	g      *graph.Graph
	weight []float64

	// tight holds, by direction, the arcs that are shortest paths. Their heads are levels.
	tight     parallel.Once[[2]lanes.Arcs]
	expansion parallel.Once[Expansion]
	// totals is by column of values.
	totals []parallel.Once[[2][]float64]
	values func(column int) []float64
	below  func() *below
}

// Columns gives the values of a graph's edges that calls may add up along paths.
type Columns struct {
	Count  int
	Values func(column int) []float64
}

// Keep weighs a complete order of a directed graph. A weight may be +Inf.
func (o *Order) Keep(ctx context.Context, g *graph.Graph, weight []float64, columns Columns) (*Kept, error) {
	w, err := o.weighBy(ctx, g, weight)
	if err != nil {
		return nil, err
	}
	return w.keep(g, weight, columns), nil
}

func (w *Weights) keep(g *graph.Graph, weight []float64, columns Columns) *Kept {
	return &Kept{
		Weights: w, g: g, weight: weight, values: columns.Values,
		totals: make([]parallel.Once[[2][]float64], columns.Count), below: sync.OnceValue(w.findBelow),
	}
}

// below lists the edges of an order by their higher ranks.
type below struct {
	edges bucket.Groups
	// low holds the lower rank of each edge.
	low []int32
}

func (o *Order) findBelow() *below {
	b := &below{bucket.Group(len(o.vertex), o.up), make([]int32, len(o.up))}
	for r := range o.eliminated {
		for edge := o.first[r]; edge < o.first[r+1]; edge++ {
			b.low[edge] = r
		}
	}
	return b
}

// Warm makes all that calls may need, so that none waits for it. Labels then skip the
// arcs that are no shortest paths, which saves 5 to 25% of a table's time on Delaware.
func (k *Kept) Warm(ctx context.Context) error {
	k.levels()
	return parallel.Do(ctx,
		func() error {
			_, err := k.tight.Get(ctx, func() (*[2]lanes.Arcs, error) { return k.tighten(ctx) })
			return err
		},
		func() error {
			k.below()
			k.g.Adjacency()
			_, err := k.expand(ctx)
			for column := 0; column < len(k.totals) && err == nil; column++ {
				_, err = k.total(ctx, column)
			}
			return err
		})
}

// Bytes returns about the memory that it takes when it is warm.
func (k *Kept) Bytes() int64 {
	// An edge has its head and its level, two lengths, two vias, its entries in below, and
	// about one tight arc. A rank has its vertex, rank, level and four starts of lists.
	const perEdge, perTotal, perRank = 8 + 16 + 8 + 8 + 12, 16, 28
	return int64(len(k.up))*int64(perEdge+perTotal*len(k.totals)) + int64(len(k.vertex))*perRank
}

// Height returns the most ranks that the label of one seed can have.
func (k *Kept) Height() int { return k.levels().height }

var errNoPath = errors.New("the stored hierarchy has a length that is no path's")

func (k *Kept) expand(ctx context.Context) (*Expansion, error) {
	return k.expansion.Get(ctx, func() (*Expansion, error) {
		x, err := k.expandBy(ctx, k.g, k.weight)
		if err != nil {
			return nil, err
		}
		for direction, vias := range x.via {
			for edge, via := range vias {
				if via == noVia && k.length[direction][edge] < infinity {
					return nil, errNoPath
				}
			}
		}
		return x, nil
	})
}

// total returns the sum of a column along the path of each arc.
func (k *Kept) total(ctx context.Context, column int) (*[2][]float64, error) {
	return k.totals[column].Get(ctx, func() (*[2][]float64, error) {
		x, err := k.expand(ctx)
		if err != nil {
			return nil, err
		}
		totals := layer[float64]{Order: k.Order}
		totals.base = [2][]float64{make([]float64, len(k.up)), make([]float64, len(k.up))}
		vias, values := layer[int32]{Order: k.Order, base: x.via}, k.values(column)
		for r := range k.eliminated {
			addUp(&totals, &vias, r, values)
		}
		return &totals.base, ctx.Err()
	})
}

// addUp fills the totals of a rank's arcs from those of the ranks below it.
func addUp(totals *layer[float64], vias *layer[int32], r int32, values []float64) {
	for direction := range 2 {
		row := totals.row(r, direction)
		for i, via := range vias.row(r, direction) {
			switch {
			case via < 0:
				row[i] = values[^via]
			case via != noVia:
				toLow := arc{totals.edge(via, r), int32(1 - direction)}
				toHigh := arc{totals.edge(via, totals.higher(r)[i]), int32(direction)}
				row[i] = totals.at(via, toLow) + totals.at(via, toHigh)
			}
		}
	}
}

// roundingMargin keeps an arc that is longer than another path by rounding alone.
// Otherwise two paths of one length could each remove the other.
const roundingMargin = 1 + 1e-9

// tighten finds the distance between the ends of each arc, from the top down, and keeps
// the arcs that are no longer. It is the perfect customization of Dibbelt et al.
func (k *Kept) tighten(ctx context.Context) (*[2]lanes.Arcs, error) {
	var distance [2][]float64
	for direction, length := range k.length {
		distance[direction] = append(distance[direction], length...)
	}
	for r := k.eliminated - 1; r >= 0; r-- {
		k.shortenFromAbove(r, distance[upward], distance[downward])
		if degree := int64(len(k.higher(r))); degree > coreDegree {
			if err := progress.Check(ctx, degree*degree/trianglesPerArc); err != nil {
				return nil, err
			}
		}
	}
	var tight [2]lanes.Arcs
	levelOf := k.levels().ofHead
	for direction, length := range k.length {
		tight[direction] = lanes.NewArcs(len(k.vertex), len(k.up)/2)
		for r := range k.eliminated {
			for edge := k.first[r]; edge < k.first[r+1]; edge++ {
				if length[edge] < infinity && length[edge] <= distance[direction][edge]*roundingMargin {
					tight[direction].Add(levelOf[edge], length[edge])
				}
			}
			tight[direction].EndSlot()
		}
	}
	return &tight, nil
}

// shortenFromAbove tries each two higher neighbours of r as a detour to each other.
func (o *Order) shortenFromAbove(r int32, up, down []float64) {
	for near, end := o.first[r], o.first[r+1]; near+1 < end; near++ {
		between := o.edge(o.up[near], o.up[near+1])
		for far := near + 1; far < end; far++ {
			for o.up[between] != o.up[far] {
				between++
			}
			up[far] = lanes.Least(up[far], up[near]+up[between])
			up[near] = lanes.Least(up[near], up[far]+down[between])
			down[far] = lanes.Least(down[far], down[near]+down[between])
			down[near] = lanes.Least(down[near], down[far]+up[between])
		}
	}
}
