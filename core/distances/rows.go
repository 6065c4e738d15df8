// Package distances gives exact distances and shortest paths between some vertices
// of any graph. It obeys directions and [graph.Graph.NoThrough]. Results stream to
// the caller, so memory is linear in the graph however many there are.
package distances

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/progress"
)

// Options tune a call. The zero value is the default.
type Options struct {
	// Heartbeat, unless it is nil, hears twice a second what share of the call is
	// done. It never overlaps a result, and its error stops the call.
	Heartbeat func(fraction float64) error
}

const (
	// preparedShare is the share of a call that counts as done before its first row.
	preparedShare = 0.2
	// preparingSearches is about how many whole searches it takes to get there, on roads.
	preparingSearches = 8
)

// Rows gives emit the distances from each terminal to all, both in the order given.
// Terminals may repeat. A distance is +Inf where there is no path. emit may not keep
// its row. An error is a [*graph.InputError], that of ctx, or that of a callback.
//
// On roads, and on other graphs with small separators, it takes near-linear time in
// the graph and the table. At worst it is a search from each terminal. A distance and
// its reverse are summed in different orders, and may differ by rounding.
func Rows(
	ctx context.Context, g *graph.Graph, terminals []int32, options Options,
	emit func(row int, distances []float64) error,
) error {
	return progress.Watch(ctx, options.Heartbeat, func(ctx context.Context, gauge *progress.Gauge) error {
		t, err := newTable(ctx, gauge, g, terminals)
		if err != nil {
			return err
		}
		return t.stream(ctx, gauge, emit)
	})
}

// table computes the rows of one call.
type table struct {
	rows *oracle.Rows
	// sources and targets hold the vertex of the kernel for each row and column.
	sources, targets []int32
}

func newTable(ctx context.Context, gauge *progress.Gauge, g *graph.Graph, terminals []int32) (*table, error) {
	opened, err := open(g, terminals)
	if err != nil {
		return nil, err
	}
	gauge.Step(0, preparedShare, preparingSearches*oracle.Size(g))
	trimmed, err := opened.Trim(ctx, 1)
	if err != nil {
		return nil, err
	}
	t, place := new(table), opened.Places()
	for _, v := range terminals {
		t.sources = append(t.sources, place[v])
		t.targets = append(t.targets, place[opened.Arrival(v)])
	}
	t.rows, err = oracle.NewRows(ctx, trimmed.Graph, len(opened.Kept), len(terminals))
	return t, err
}

// open keeps some vertices, which may repeat.
func open(g *graph.Graph, vertices []int32) (*kernel.Opened, error) {
	distinct, err := kernel.Distinct(g, vertices)
	if err != nil {
		return nil, err
	}
	return kernel.Open(g, distinct)
}

func (t *table) stream(ctx context.Context, gauge *progress.Gauge, emit func(int, []float64) error) error {
	k := len(t.sources)
	size := min(t.rows.Batch, k, max(oracle.MostInBatch/k, 1))
	buffer := slices.Collect(slices.Chunk(make([]float64, size*k), k))
	share := func(rows int) float64 { return preparedShare + (1-preparedShare)*float64(rows)/float64(k) }
	for first := 0; first < k; first += size {
		end := min(first+size, k)
		batch := buffer[:end-first]
		gauge.Step(share(first), share(end), int64(len(batch))*t.rows.Work)
		if err := t.rows.Fill(ctx, t.sources[first:end], t.targets, batch); err != nil {
			return err
		}
		for i, row := range batch {
			if err := gauge.Tell(func() error { return emit(first+i, row) }); err != nil {
				return err
			}
		}
	}
	return nil
}
