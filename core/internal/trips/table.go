package trips

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
)

// Row holds the trips from one source. Where there is none, the weight and the sums are +Inf.
type Row struct {
	Weights []float64
	// Sums is by column and target.
	Sums [][]float64
}

const (
	// mostBuffered bounds the values of a batch of rows to 8 MiB, unless the workers' rows are more.
	mostBuffered = 1 << 20
	// rowsPerWorker is how many rows of a batch each worker gets, so that it seldom waits for another.
	rowsPerWorker = 32
)

// Table gives emit a row for each source, in order. emit may not keep it.
func (m *Metric) Table(
	ctx context.Context, sources, targets []expand.Place, o Options, emit func(source int, row Row) error,
) error {
	d := demand{places: [2][]expand.Place{sources, targets}, searches: len(sources), sums: o.Sums}
	return m.run(ctx, o, d, func(ctx context.Context, c *call) error {
		t, err := c.newTable(ctx, targets)
		if err != nil {
			return err
		}
		return t.stream(ctx, sources, emit)
	})
}

// table holds the targets of one call.
type table struct {
	*call
	targets   []end
	newFiller func() filler
	// onLink and atVertex list the targets to which a trip may be direct.
	onLink, atVertex map[int32][]int
}

func (c *call) newTable(ctx context.Context, targets []expand.Place) (t *table, err error) {
	t = &table{call: c, onLink: map[int32][]int{}, atVertex: map[int32][]int{}, targets: make([]end, len(targets))}
	seeds := make([][]seed, len(targets))
	for j, place := range targets {
		target := c.arrival(place)
		t.targets[j], seeds[j] = target, target.seeds
		for _, spot := range target.Spots {
			t.onLink[spot.Link] = append(t.onLink[spot.Link], j)
		}
		if target.Vertex != graph.None {
			t.atVertex[target.Vertex] = append(t.atVertex[target.Vertex], j)
		}
	}
	t.newFiller, err = c.finder.rows(ctx, seeds, false, c.Workers)
	return t, err
}

func (t *table) stream(ctx context.Context, sources []expand.Place, emit func(int, Row) error) error {
	work := t.finder.rowWork() + int64(len(t.targets))
	workers := t.workersFor(work * int64(len(sources)))
	size := 1
	if workers > 1 {
		fits := mostBuffered / max(len(t.targets)*(1+len(t.Sums)), 1)
		size = min(max(fits, workers), workers*rowsPerWorker, len(sources))
	}
	buffer, fillers := t.newRows(size), parallel.NewPool(workers, t.newFiller)
	for first := 0; first < len(sources); first += size {
		batch := buffer[:min(size, len(sources)-first)]
		t.step(first, first+len(batch), len(sources), work*int64(len(batch)))
		err := fillers.Each(ctx, len(batch), func(f filler, i int) error {
			t.fill(f, sources[first+i], batch[i])
			return progress.Check(ctx, work)
		})
		for i := 0; i < len(batch) && err == nil; i++ {
			err = t.gauge.Tell(func() error { return emit(first+i, batch[i]) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *table) newRows(count int) []Row {
	rows := make([]Row, count)
	for i := range rows {
		rows[i].Weights = make([]float64, len(t.targets))
		for range t.Sums {
			rows[i].Sums = append(rows[i].Sums, make([]float64, len(t.targets)))
		}
	}
	return rows
}

func (t *table) fill(f filler, place expand.Place, row Row) {
	source := t.departure(place)
	f.Fill(source.seeds, row.Weights, row.Sums)
	near := slices.Clip(t.atVertex[source.Vertex])
	for _, spot := range source.Spots {
		near = append(near, t.onLink[spot.Link]...)
	}
	for _, j := range near {
		if leg, weight := t.direct(&source, &t.targets[j]); weight <= row.Weights[j] {
			row.Weights[j] = weight
			for i, sum := range t.sumsOf(leg) {
				row.Sums[i][j] = sum
			}
		}
	}
	for _, sums := range row.Sums {
		for j, weight := range row.Weights {
			if weight == infinity {
				sums[j] = infinity
			}
		}
	}
}
