package distances

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
)

// Path is a shortest path. It has no vertices if there is none.
//
//	Vertices, Edges []int32 // Edges[i] leads from Vertices[i] to Vertices[i+1]
type Path = minor.Path

const (
	// A batch of paths has at most about batchVertices vertices, which take 16 MiB.
	batchVertices = 1 << 21
	// The first batch has at least leastBatch paths, and the others too, so that two
	// cores have work.
	leastBatch = 2
)

// Paths gives emit a shortest path from the first vertex of each pair to its second,
// in order. emit may keep it. An error is a [*graph.InputError], that of ctx, or that
// of a callback.
func Paths(
	ctx context.Context, g *graph.Graph, pairs [][2]int32, options Options, emit func(pair int, path Path) error,
) error {
	if len(pairs) == 0 {
		return ctx.Err()
	}
	ends := make([]int32, 0, 2*len(pairs))
	for _, pair := range pairs {
		ends = append(ends, pair[:]...)
	}
	opened, err := open(g, ends)
	if err != nil {
		return err
	}
	t := &tracer{opened: opened, pairs: pairs}
	newRouter := func() oracle.Router { return oracle.NewBidirectional(opened.Graph) }
	t.routers = parallel.NewPool(parallel.Workers(), newRouter)
	return progress.Watch(ctx, options.Heartbeat, func(ctx context.Context, gauge *progress.Gauge) error {
		return t.stream(ctx, gauge, emit)
	})
}

// tracer finds the paths of one call.
type tracer struct {
	opened  *kernel.Opened
	pairs   [][2]int32
	routers *parallel.Pool[oracle.Router]
	// chosen says that the routers are those for the rest of the call.
	chosen bool
}

func (t *tracer) stream(ctx context.Context, gauge *progress.Gauge, emit func(int, Path) error) error {
	g, count := t.opened.Graph, len(t.pairs)
	// The size is fixed, so that the choice of routers does not depend on the cores.
	buffer := make([]Path, min(max(batchVertices/g.NumVertices(), leastBatch), count))
	for first := 0; first < count; first += len(buffer) {
		batch := buffer[:min(len(buffer), count-first)]
		gauge.Step(float64(first)/float64(count), float64(first+len(batch))/float64(count), oracle.Size(g))
		if err := t.chooseRouters(ctx, first); err != nil {
			return err
		}
		err := t.routers.Each(ctx, len(batch), func(router oracle.Router, i int) error {
			before := router.Work()
			batch[i] = t.trace(router, first+i)
			return progress.Check(ctx, router.Work()-before)
		})
		if err != nil {
			return err
		}
		for i, path := range batch {
			batch[i] = Path{}
			if err := gauge.Tell(func() error { return emit(first+i, path) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// chooseRouters turns to a hierarchy once the searches so far say that it would pay.
func (t *tracer) chooseRouters(ctx context.Context, done int) error {
	if t.chosen {
		return nil
	}
	newRouter, err := oracle.Routers(ctx, t.opened.Graph, t.routers.Sum(oracle.Router.Work), done, len(t.pairs)-done)
	if err != nil || newRouter == nil {
		return err
	}
	t.routers, t.chosen = parallel.NewPool(parallel.Workers(), newRouter), true
	return nil
}

func (t *tracer) trace(router oracle.Router, pair int) Path {
	source, target := t.pairs[pair][0], t.pairs[pair][1]
	if source == target {
		return Path{Vertices: []int32{source}}
	}
	vertices, edges := router.Path(source, t.opened.Arrival(target))
	if vertices != nil {
		vertices[len(edges)] = target // and not its twin
	}
	return Path{Vertices: vertices, Edges: edges}
}
