package trips

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
)

// Route is a shortest legal trip. If there is none, its weight and its sums are +Inf.
type Route struct {
	Weight float64
	Sums   []float64
	Pieces []expand.Piece
}

// trip is a route whose links are not yet spelled out, which takes far less memory.
type trip struct {
	weight      float64
	sums        []float64
	first, last expand.Leg
	arcs        []int32
}

const (
	// A task has at most pairsPerTask pairs in a row, which often share their source.
	pairsPerTask = 32
	// tasksPerWorker is how many of a batch each worker gets, so that it seldom waits for another.
	tasksPerWorker = 4
)

// Routes gives emit the route of each pair of places, in order. It has pieces only with paths.
func (m *Metric) Routes(
	ctx context.Context, places []expand.Place, pairs [][2]int, o Options, paths bool, emit func(int, Route) error,
) error {
	d := demand{places: [2][]expand.Place{places}, searches: len(pairs), sums: o.Sums, paths: paths}
	return m.run(ctx, o, d, func(ctx context.Context, c *call) error {
		work := c.finder.rowWork()
		workers := c.workersFor(work * int64(len(pairs)))
		tracers := parallel.NewPool(workers, func() *tracer {
			return &tracer{call: c, router: c.finder.newRouter(), places: places, paths: paths, source: -1}
		})
		buffer := make([]trip, min(workers*tasksPerWorker*pairsPerTask, len(pairs)))
		for first := 0; first < len(pairs); first += len(buffer) {
			batch := pairs[first:min(first+len(buffer), len(pairs))]
			c.step(first, first+len(batch), len(pairs), work*int64(len(batch)))
			tasks := (len(batch) + pairsPerTask - 1) / pairsPerTask
			err := tracers.Each(ctx, tasks, func(t *tracer, task int) (err error) {
				for i := task * pairsPerTask; i < min((task+1)*pairsPerTask, len(batch)) && err == nil; i++ {
					buffer[i] = t.trace(batch[i])
					err = progress.Check(ctx, work)
				}
				return err
			})
			for i := 0; i < len(batch) && err == nil; i++ {
				err = c.gauge.Tell(func() error { return emit(first+i, c.spell(buffer[i])) })
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// tracer finds one trip at a time. It serves one goroutine.
type tracer struct {
	*call
	router router
	places []expand.Place
	paths  bool
	// source is the place that the router starts from, and from is its end.
	source int
	from   end
}

func (t *tracer) trace(pair [2]int) trip {
	if pair[0] != t.source {
		t.source, t.from = pair[0], t.departure(t.places[pair[0]])
		t.router.From(t.from.seeds)
	}
	to := t.arrival(t.places[pair[1]])
	found := t.router.To(to.seeds, t.paths)
	leg, weight := t.direct(&t.from, &to)
	result := trip{weight: found.Distance, sums: found.Sums, arcs: found.Edges}
	switch {
	case min(weight, found.Distance) == infinity:
		result.sums = slices.Repeat([]float64{infinity}, len(t.Sums))
	case weight <= found.Distance:
		result = trip{weight: weight, sums: t.sumsOf(leg)}
		if t.paths {
			result.first = leg
		}
	case t.paths:
		result.first, result.last = t.from.Accesses[found.Source].Leg, to.Accesses[found.Target].Leg
	}
	return result
}

func (c *call) spell(t trip) Route {
	pieces := slices.Collect(c.states.Pieces(t.first))
	for _, arc := range t.arcs {
		pieces = slices.AppendSeq(pieces, c.states.Pieces(c.states.LegOf(arc)))
	}
	return Route{t.weight, t.sums, slices.AppendSeq(pieces, c.states.Pieces(t.last))}
}
