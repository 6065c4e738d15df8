package kernel

import (
	"context"

	"github.com/hammock/hammock/core/internal/elimination"
)

const (
	// Large is the number of vertices past which a graph no longer fits the cache.
	Large = 1 << 15
	// A graph that is large when trimmed may be compressed instead, if that is expected to make it
	// compressFactor times smaller. That rules some minors out, so a smaller gain is not worth it.
	compressFactor = 3
	// compressedPerKept is about how many vertices compression leaves for each that is
	// kept, on the generated families.
	compressedPerKept = 4
)

// Shrunk is the kernel of an opened graph, with what was learnt on the way.
type Shrunk struct {
	*Kernel
	SeriesParallel, Compressed bool
}

// Trim is [Trim] for the graph and all that it keeps.
func (o *Opened) Trim(ctx context.Context, scale float64) (*Kernel, error) {
	return Trim(ctx, o.Graph, o.Kept, scale)
}

// Shrink is [Opened.Trim] for a caller that will search the kernel many times. So it renumbers a large
// one, or compresses it, if that is allowed and there are no directions.
func (o *Opened) Shrink(ctx context.Context, scale float64, mayCompress bool) (s Shrunk, err error) {
	run, err := elimination.Start(ctx, o.Graph, o.Kept)
	if err != nil {
		return s, err
	}
	trimmed := run.Left()
	if err := run.Release(ctx); err != nil {
		return s, err
	}
	core, k := run.Left(), len(o.Kept)
	worthIt := trimmed > Large && trimmed > compressFactor*(core+compressedPerKept*k)
	s.SeriesParallel, s.Compressed = core == 0, worthIt && mayCompress && !o.Graph.Directed()
	if s.Compressed {
		s.Kernel, err = Compress(ctx, o.Graph, o.Kept, run.Order(core), scale)
	} else {
		s.Kernel, err = trimInOrder(o.Graph, o.Kept, run.Order(trimmed), scale)
	}
	if err == nil && core > Large {
		s.Kernel, err = s.renumber(k)
	}
	return s, err
}
