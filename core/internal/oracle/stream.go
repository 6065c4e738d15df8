package oracle

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

// Rows computes rows of the table of distances between the first vertices of a
// graph, and stores none. It serves one goroutine, and uses all cores.
type Rows struct {
	// Batch is how many rows keep the cores busy.
	Batch int
	// Work is about that of one row.
	Work int64
	// Fill sets rows[i][j] to the distance from sources[i] to targets[j].
	Fill func(ctx context.Context, sources, targets []int32, rows [][]float64) error
}

// all returns the distances from the first k vertices to the first width.
func (r *Rows) all(ctx context.Context, k, width int) ([][]float64, error) {
	rows := slices.Collect(slices.Chunk(make([]float64, k*width), width))
	return rows, r.Fill(ctx, Terminals(k), Terminals(width), rows)
}

// tasksPerWorker is how many tasks of a batch each core gets, so that it seldom
// waits for another.
const tasksPerWorker = 2

func sweptRows(selection *hierarchy.Selection) *Rows {
	sweeps := parallel.NewPool(parallel.Workers(), selection.NewSweep)
	fill := func(ctx context.Context, sources, targets []int32, rows [][]float64) error {
		return sweeps.Each(ctx, int(blocksFor(len(sources))), func(sweep *hierarchy.Sweep, b int) error {
			distance, slot := sweep.From(block(sources, b))
			filled := block(rows, b)
			for j, target := range targets {
				column := &distance[slot[target]]
				for lane, row := range filled {
					row[j] = column[lane]
				}
			}
			return progress.Check(ctx, selection.Work())
		})
	}
	return &Rows{tasksPerWorker * parallel.Workers() * lanes.Width, selection.Work() / lanes.Width, fill}
}

func searchedRows(g *graph.Graph, arcs *graph.Adjacency) *Rows {
	searches := parallel.NewPool(parallel.Workers(), func() *route.Search { return route.NewSearch(arcs) })
	fill := func(ctx context.Context, sources, targets []int32, rows [][]float64) error {
		return searches.Each(ctx, len(sources), func(search *route.Search, i int) error {
			distance := search.From(sources[i])
			for j, target := range targets {
				rows[i][j] = distance[target]
			}
			return progress.Check(ctx, Size(g))
		})
	}
	return &Rows{tasksPerWorker * parallel.Workers(), Size(g), fill}
}
