package oracle

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/elimination"
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/parallel"
)

// This file is the planner. Every choice between searches, a table and a hierarchy is made here.

const (
	// QuickWork takes about a third of a second, which is never worth avoiding.
	QuickWork = 1 << 25
	// maxTableEntries trades speed for memory: it bounds a table to 128 MiB.
	maxTableEntries = 1 << 24
	// Up to fewTerminals, a table that is quick to make needs no comparison of
	// costs. It is a rough break-even, and not tuned.
	fewTerminals = 512
)

// Plan says what a caller will ask of an oracle.
type Plan struct {
	// Scans is about how many minors it will measure.
	Scans int
	// Budget is the stretch that it will look for, or 0 for the largest.
	Budget float64
}

// Choose returns the oracle that is cheapest for a plan, and the shortest paths
// from the terminals.
func Choose(ctx context.Context, g *graph.Graph, k int, plan Plan) (Oracle, *graph.Forest, error) {
	var nearest *graph.Forest
	var separators *Separators
	err := parallel.Do(ctx,
		func() (err error) {
			nearest, err = g.ShortestPaths(ctx, Terminals(k)...)
			return err
		},
		func() (err error) {
			separators, err = separatorsIfAny(ctx, g, k)
			return err
		})
	if err != nil {
		return nil, nil, err
	}
	var chosen Oracle
	tableIsQuick := k <= fewTerminals && int64(k)*Size(g) <= QuickWork
	switch {
	case separators != nil && tableIsQuick:
		var table *Table
		table, err = NewTable(ctx, g, k)
		chosen = tabulated{separators, table}
	case separators != nil:
		chosen = separators
	case tableIsQuick:
		chosen, err = quickTable(ctx, g, k, plan)
	default:
		chosen, err = cheapest(ctx, NewSearches(g, k, nearest), plan)
	}
	return chosen, nearest, err
}

// quickTable also makes a hierarchy, if that is as quick and the plan has a budget:
// that asks for very many distances between non-terminals.
func quickTable(ctx context.Context, g *graph.Graph, k int, plan Plan) (*Table, error) {
	table, err := NewTable(ctx, g, k)
	if err != nil || plan.Budget == 0 {
		return table, err
	}
	weights, err := weighWithin(ctx, g, QuickWork)
	table.newRouter = newRouters(g, weights)
	return table, err
}

func separatorsIfAny(ctx context.Context, g *graph.Graph, k int) (*Separators, error) {
	if g.Directed() {
		return nil, nil
	}
	order, err := elimination.Eliminate(ctx, g, nil)
	if err != nil || !order.Complete() {
		return nil, err
	}
	return NewSeparators(ctx, g, k, order)
}

// cheapest tries a few searches, to see what they would cost, and then a hierarchy
// for as long as that promises to cost less.
func cheapest(ctx context.Context, searches *Searches, plan Plan) (Oracle, error) {
	g, k := searches.g, searches.k
	scan, weigh, err := searches.probe(ctx, plan.Budget)
	if err != nil {
		return nil, err
	}
	// Later minors share most of their edges with the first.
	bySearches := int64(plan.Scans)*scan + int64(min(plan.Scans, 3))*weigh
	tableFits := k*k <= maxTableEntries
	withoutSweeps := bySearches
	if tableFits {
		withoutSweeps = min(bySearches, int64(k)*Size(g))
	}
	weights, err := weighWithin(ctx, g, withoutSweeps)
	if err != nil {
		return nil, err
	}
	if weights != nil {
		sweeps := NewSweeps(searches, weights)
		sweeps.pruning = choosePruning(searches, plan, sweeps.allSources(), scan)
		switch {
		case tableFits && sweeps.allSources() < withoutSweeps:
			return sweeps.Tabulate(ctx)
		case withoutSweeps < min(bySearches, int64(plan.Scans)*sweeps.allSources()) && !weights.Complete():
			// A table is cheaper than searching the core again in each scan.
		case weights.Complete() || sweeps.allSources() < searchCost*scan:
			return sweeps, nil
		}
	}
	if withoutSweeps < bySearches {
		return NewTable(ctx, g, k)
	}
	return searches, nil
}

const (
	// A search misses the cache, and so cost from 4 to 10 times as much on large roads.
	// In a graph whose Size is at most cachedSize, it misses less.
	searchCost, cachedSearchCost, cachedSize = 6, 2, 1 << 18
	// A probe sees few of the dearest searches. Without a budget, pruning has paid on
	// roads and grids once the probe's scan was cheaper by this factor.
	worthPruning = 8
)

// choosePruning gets the work of a scan by whole rows, and by the probe's searches.
func choosePruning(searches *Searches, plan Plan, whole, pruned int64) pruning {
	lowers := plan.Budget == 0 && plan.Scans > 1 && !searches.g.Directed()
	switch {
	case lowers && whole > worthPruning*pruned && Size(searches.g) <= cachedSize:
		return pruning{searches, cachedSearchCost}
	case whole > max(searchCost*pruned, QuickWork):
		return pruning{searches, searchCost}
	}
	return pruning{}
}

// NewRows prepares for count rows between the first k vertices of g: by sweeps, or
// by searches where those are cheaper.
func NewRows(ctx context.Context, g *graph.Graph, k, count int) (*Rows, error) {
	bySearches := int64(count) * Size(g)
	weights, err := weighWithin(ctx, g, bySearches)
	if err != nil {
		return nil, err
	}
	if weights != nil {
		selection := weights.Select(k)
		if blocksFor(count)*selection.Work() < bySearches {
			return sweptRows(selection), nil
		}
	}
	return searchedRows(g, g.Outgoing()), nil
}

// Routers returns a maker of routers that walk a hierarchy of g, if the work that searches took
// for some paths says that one would pay for the paths that are left. Otherwise it returns nil.
func Routers(ctx context.Context, g *graph.Graph, work int64, done, left int) (func() Router, error) {
	// Less than one whole search is too small a sample.
	if work < Size(g) {
		return nil, nil
	}
	weights, err := weighWithin(ctx, g, work/int64(done)*int64(left))
	if err != nil || weights == nil {
		return nil, err
	}
	return newRouters(g, weights), nil
}

// weighWithin returns a hierarchy of g that takes at most half the work of some
// other way. It may have a core. It is nil if even the order would take more.
func weighWithin(ctx context.Context, g *graph.Graph, otherWay int64) (*hierarchy.Weights, error) {
	limit := otherWay / 2
	if limit < hierarchy.OrderSearches*Size(g) {
		return nil, nil
	}
	order, err := hierarchy.NewOrder(ctx, g, limit)
	if err != nil {
		return nil, err
	}
	return order.Weigh(ctx, g)
}

const (
	// A dissection is not tried for the work of fewer than leastDissection whole searches.
	// These three are round numbers, and were not tuned.
	leastDissection = 100
	// ManySearches is enough work to dissect roads.
	ManySearches = 2000
	// Forever is the most searches that a hierarchy is worth, however long it is kept.
	Forever = 20000
)

// DissectionLimit returns the work that a hierarchy to keep may take, if a call would
// otherwise search g so many times. It is 0 if that is too little to try for one.
func DissectionLimit(g *graph.Graph, searches int) int64 {
	if searches/2 < leastDissection {
		return 0
	}
	return int64(min(searches, Forever)/2) * Size(g)
}
