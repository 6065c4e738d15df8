package trips

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/route"
)

// Metric is weights on a network. It never changes, so goroutines may share it.
type Metric struct {
	*Index
	base *weighing
	// changed holds the edges whose weights are not the base's. A closed one has +Inf.
	changed map[int32]float64

	view parallel.Once[hierarchy.View]
	// adjacency holds the arcs of the states for searches: forwards, and backwards.
	adjacency [2]parallel.Once[route.Adjacency]
}

// weighing is a weight for every edge, and the hierarchy that is weighed with them.
type weighing struct {
	index  *Index
	weight []float64
	kept   parallel.Once[hierarchy.Kept]
	// unchanged is its metric with no changes.
	unchanged *Metric
	// ofArcs holds the weights of the arcs of the states.
	ofArcs     []float64
	weighsArcs sync.Once
}

// Weigh returns the metric of other weights, which it keeps. They may be +Inf. It shares the order.
func (x *Index) Weigh(weight []float64) *Metric {
	m := &Metric{Index: x, base: &weighing{index: x, weight: weight}}
	m.base.unchanged = m
	return m
}

// Change returns the metric in which some more edges have new weights.
func (m *Metric) Change(weights map[int32]float64) *Metric {
	changed := make(map[int32]float64, len(m.changed)+len(weights))
	maps.Copy(changed, m.changed)
	maps.Copy(changed, weights)
	return &Metric{Index: m.Index, base: m.base, changed: changed}
}

// Weight returns that of an edge, or +Inf if it is closed.
func (m *Metric) Weight(edge int32) float64 {
	if weight, changed := m.changed[edge]; changed {
		return weight
	}
	return m.base.weight[edge]
}

// Weights returns those of all edges, which the caller must not change.
func (m *Metric) Weights() []float64 { return overlay(m.base.weight, m.changed) }

// overlay copies the weights only if some are changed.
func overlay(weight []float64, changed map[int32]float64) []float64 {
	if len(changed) > 0 {
		weight = slices.Clone(weight)
	}
	for i, w := range changed {
		weight[i] = w
	}
	return weight
}

func (w *weighing) arcWeights(e *expansion) []float64 {
	w.weighsArcs.Do(func() {
		if w == w.index.own.base {
			_, _, w.ofArcs = e.States.Columns()
		} else {
			w.ofArcs = e.Weights(w.weight)
		}
	})
	return w.ofArcs
}

// keep returns the weighed hierarchy, or nil if there is no order within limit.
func (w *weighing) keep(ctx context.Context, e *expansion, limit int64) (*hierarchy.Kept, error) {
	order, err := w.index.orderWithin(ctx, e, limit)
	if order == nil {
		return nil, err
	}
	return w.kept.Get(ctx, func() (*hierarchy.Kept, error) {
		return order.Keep(ctx, e.States, w.arcWeights(e), e.columns)
	})
}

func (m *Metric) changedArcs(e *expansion) map[int32]float64 {
	return e.Reweigh(slices.Collect(maps.Keys(m.changed)), m.Weight)
}

// finder finds the distances between seeds. Goroutines may share it.
type finder interface {
	// rows returns a maker of fillers of rows. With backward, rows hold the distances from the targets.
	rows(ctx context.Context, targets [][]seed, backward bool, workers int) (func() filler, error)
	newRouter() router
	// rowWork is about the work of a row or a trip, but for its targets.
	rowWork() int64
}

type seed = hierarchy.Seed

// filler is as [hierarchy.Filler].
type filler interface {
	Fill(source []seed, distance []float64, sums [][]float64)
}

// router is as [hierarchy.Router].
type router interface {
	From(source []seed)
	To(target []seed, path bool) hierarchy.Trip
}

// demand is what a call asks of a finder.
type demand struct {
	// places holds the call's, in one list or two.
	places [2][]expand.Place
	// searches is how many it would take without a hierarchy.
	searches int
	sums     []int
	paths    bool
}

// choose returns labels if there is a hierarchy, or one pays, and otherwise searches.
func (m *Metric) choose(ctx context.Context, e *expansion, d demand) (finder, error) {
	if d.paths || len(d.sums) > 0 {
		// The two break ties in different ways. So that a table's sums are those of the
		// routes, the size of such a call plays no part.
		d.searches = oracle.ManySearches
	}
	kept, err := m.base.keep(ctx, e, oracle.DissectionLimit(e.States, d.searches))
	if err != nil {
		return nil, err
	}
	if kept == nil {
		return m.newSearches(ctx, e, d.sums)
	}
	view, err := m.view.Get(ctx, func() (*hierarchy.View, error) { return kept.With(ctx, m.changedArcs(e)) })
	if err != nil {
		return nil, err
	}
	found, err := view.Labels(ctx, d.sums, d.paths)
	return labels{found}, err
}

// arcsOf returns the lists of the states' arcs, with the metric's weights.
func (m *Metric) arcsOf(ctx context.Context, e *expansion, backward bool) (*graph.Adjacency, error) {
	source, target, _ := e.States.Columns()
	once := &m.adjacency[0]
	if backward {
		source, target, once = target, source, &m.adjacency[1]
	}
	return once.Get(ctx, func() (*route.Adjacency, error) {
		weight := overlay(m.base.arcWeights(e), m.changedArcs(e))
		return route.NewOneWay(e.States.NumVertices(), source, target, weight), nil
	})
}

// labels is the finder of a kept hierarchy.
type labels struct{ *hierarchy.Labels }

func (l labels) rows(ctx context.Context, targets [][]seed, backward bool, workers int) (func() filler, error) {
	buckets, err := l.Buckets(ctx, targets, backward, workers)
	return func() filler { return buckets.NewFiller() }, err
}

func (l labels) newRouter() router { return l.NewRouter() }

func (l labels) rowWork() int64 { return l.Work() }
