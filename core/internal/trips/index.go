// Package trips gives tables and routes between the places of a network that outlives a
// call. It works on the network's graph of states, by the labels of a kept hierarchy,
// or by searches where there is none.
package trips

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
)

var infinity = math.Inf(1)

// Index is all that trips need of a network but its weights. It builds each part at its
// first use. Goroutines may share it.
type Index struct {
	g     *graph.Graph
	rules expand.Rules
	// sums holds the columns that calls may add up, by edge.
	sums [][]float64

	expansion parallel.Once[expansion]
	order     parallel.Once[hierarchy.Order]
	// refused is the most work that was too little for an order.
	refused atomic.Int64
	own     *Metric
}

// expansion is the graph of states, with the sums along its arcs.
type expansion struct {
	*expand.Graph
	columns hierarchy.Columns
}

// New returns the index of g, and builds nothing. The turns must be paths of g.
func New(g *graph.Graph, rules expand.Rules, sums [][]float64) *Index {
	x := &Index{g: g, rules: rules, sums: sums}
	_, _, weight := g.Columns()
	x.own = x.Weigh(weight)
	return x
}

// Metric returns that of the graph's own weights.
func (x *Index) Metric() *Metric { return x.own }

func (x *Index) expand(ctx context.Context) (*expansion, error) {
	return x.expansion.Get(ctx, func() (*expansion, error) {
		states, err := expand.New(ctx, x.g, x.rules)
		if err != nil {
			return nil, err
		}
		totals := make([]func() []float64, len(x.sums))
		for i, values := range x.sums {
			totals[i] = sync.OnceValue(func() []float64 { return states.Totals(values) })
		}
		values := func(column int) []float64 { return totals[column]() }
		return &expansion{states, hierarchy.Columns{Count: len(totals), Values: values}}, nil
	})
}

// orderWithin returns the order of the states. It is nil if there is none yet, and making
// one would take over limit work.
func (x *Index) orderWithin(ctx context.Context, e *expansion, limit int64) (*hierarchy.Order, error) {
	if limit <= x.refused.Load() {
		return x.order.Peek(), nil
	}
	return x.order.Get(ctx, func() (*hierarchy.Order, error) {
		if limit <= x.refused.Load() {
			return nil, nil
		}
		order, err := hierarchy.NewDissection(ctx, e.States, limit)
		if order == nil && err == nil {
			x.refused.Store(limit)
		}
		return order, err
	})
}

// Prepare orders and weighs the network. One with no small separators gets no hierarchy.
func (x *Index) Prepare(ctx context.Context) error {
	e, err := x.expand(ctx)
	if err != nil {
		return err
	}
	_, err = x.own.base.keep(ctx, e, oracle.DissectionLimit(e.States, oracle.Forever))
	return err
}

// Warm builds all that calls on a prepared network may need, so that none waits for it.
func (x *Index) Warm(ctx context.Context) error {
	if _, err := x.expand(ctx); err != nil {
		return err
	}
	if kept := x.own.base.kept.Peek(); kept != nil {
		return kept.Warm(ctx)
	}
	return nil
}

// Stored is what a file keeps of an index. Its arrays are empty if there is no hierarchy.
type Stored struct {
	// Layout is the [expand.Layout] of the states that the hierarchy is of.
	Layout int32
	hierarchy.Stored
}

// Stored prepares the index, and returns its own arrays, which the caller must not change.
func (x *Index) Stored(ctx context.Context) (Stored, error) {
	stored := Stored{Layout: expand.Layout}
	if err := x.Prepare(ctx); err != nil {
		return stored, err
	}
	if kept := x.own.base.kept.Peek(); kept != nil {
		stored.Stored = kept.Stored()
	}
	return stored, nil
}

// Restore gives a new index what was stored for its network, and keeps the arrays. It
// refuses arrays that do not fit. A hierarchy of another layout is made again.
func (x *Index) Restore(ctx context.Context, stored Stored) error {
	if stored.Layout != expand.Layout {
		return x.Prepare(ctx)
	}
	x.refused.Store(math.MaxInt64)
	if len(stored.First) == 0 {
		return nil
	}
	e, err := x.expand(ctx)
	if err != nil {
		return err
	}
	kept, err := hierarchy.Restore(e.States, stored.Stored, e.columns)
	if err != nil {
		return err
	}
	x.order.Set(kept.Order)
	x.own.base.kept.Set(kept)
	return nil
}
