package reduce

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/elimination"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/search"
)

const (
	// A graph of more than largeKernel vertices no longer fits the cache.
	largeKernel = 1 << 15
	// A graph that is large when trimmed is compressed instead, if that is
	// expected to make it compressFactor times smaller.
	// That rules some minors out, so a smaller gain is not worth it.
	compressFactor = 3
	// compressedPerTerminal is about how many vertices compression leaves for each
	// terminal, on the generated families.
	compressedPerTerminal = 4
)

// shrink makes the kernel.
func (r *reduction) shrink(ctx context.Context) error {
	if err := r.begin(StageShrink, shrinkSearches*oracle.Size(r.input)); err != nil {
		return err
	}
	run, err := elimination.Start(ctx, r.input, r.terminals)
	if err != nil {
		return err
	}
	trimmed := run.Left()
	if err := run.Release(ctx); err != nil {
		return err
	}
	core, k := run.Left(), len(r.terminals)
	r.result.SeriesParallel, r.scale = core == 0, kernel.Scale(r.input)
	worthIt := trimmed > largeKernel && trimmed > compressFactor*(core+compressedPerTerminal*k)
	r.compressed = worthIt && r.searches() && !r.input.Directed()
	if r.compressed {
		r.kernel, err = kernel.Compress(ctx, r.input, r.terminals, run.Order(core), r.scale)
	} else {
		r.kernel, err = kernel.TrimInOrder(r.input, r.terminals, run.Order(trimmed), r.scale)
	}
	if err == nil && core > largeKernel {
		r.kernel, err = r.kernel.Renumber(k)
	}
	return err
}

func (r *reduction) prepareMeter(ctx context.Context) error {
	meter, err := measure.NewMeter(ctx, r.kernel.Graph, len(r.terminals), r.plan())
	if err == nil {
		r.meter = meter
	}
	return err
}

// kept returns the vertex of the input that each cluster of the best solution keeps.
func (r *reduction) kept() []int32 {
	kept := slices.Clone(r.best.Centre)
	for c, centre := range kept {
		kept[c] = r.kernel.Origin[centre]
	}
	return kept
}

// lift returns the cluster of each vertex of the input.
func (r *reduction) lift() []int32 { return r.kernel.Lift(r.best.Depths(r.kernel.Graph)) }

// decompress moves the best solution to a trimmed graph. A compressed one keeps
// only the terminals' distances, so it can make an edge at a kept non-terminal
// heavier than it need be.
func (r *reduction) decompress(ctx context.Context) error {
	if !r.compressed || r.nonTerminals(r.best) == 0 {
		return nil
	}
	kept, cluster := r.kept(), r.lift()
	var err error
	if r.kernel, err = kernel.Trim(ctx, r.input, kept, r.scale); err != nil {
		return err
	}
	if r.meter, err = measure.NewMeter(ctx, r.kernel.Graph, len(r.terminals), oracle.Plan{Scans: 1}); err != nil {
		return err
	}
	clustering := search.Clustering{Cluster: r.kernel.Restrict(cluster), Centre: oracle.Terminals(len(kept))}
	r.best, err = search.Measure(ctx, r.meter, clustering, infinity, measure.NoLimit)
	return err
}
