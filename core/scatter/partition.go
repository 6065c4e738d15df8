package scatter

import (
	"cmp"
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/decompose"
	"github.com/hammock/hammock/core/internal/elimination"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/route"
	"github.com/hammock/hammock/core/seriesparallel"
)

// Parts is a partition of the vertices. Each part is connected, and any two of
// its vertices are at most Delta apart in the graph.
type Parts struct {
	Delta float64
	// Part holds each vertex's part. Parts are numbered in the order of their
	// first vertices, from 0 up to Count.
	Part  []int32
	Count int
	// Levels counts the levels of chops.
	Levels int
	// SeriesParallel is whether the graph has no K4 minor. If so, the partition
	// is scattering: between two vertices at most Delta apart, some shortest
	// path meets only a constant number of parts.
	SeriesParallel bool
}

// PartitionOptions tune [Partition]. The zero value is the default.
type PartitionOptions struct {
	Observer Observer
}

const (
	// levelsPerWidth is what our lemma for real weights needs: see docs/proofs.md, "The scattering partition".
	levelsPerWidth = 3
	// weakLevel is the first level after three at the width delta/256. By that
	// lemma, a series-parallel piece then has a weak diameter below delta/2.
	weakLevel = 8 * levelsPerWidth
	// verticesPerTask is the least work that a goroutine takes at once. More spends
	// less on handing out tasks, and shares them less evenly. It is not tuned, and
	// changes no result.
	verticesPerTask = 1 << 13
)

// Partition returns a partition of any graph into connected parts of weak
// diameter at most delta, which is scattering if the graph is series-parallel.
//
// Hershkowitz and Li chop three times at a width near delta/100, which leaves
// little but single vertices. Partition chops three times at delta/2, three times
// at delta/4, and so on, and leaves a piece alone once it is seen to be small. A
// level takes O(m log n) time. There are at most 24 on a series-parallel graph,
// and O(log n) on any; a handful is usual.
//
// A bad delta, or a directed graph, gives a [*graph.InputError].
func Partition(ctx context.Context, g *graph.Graph, delta float64, options PartitionOptions) (*Parts, error) {
	if err := cmp.Or(decompose.RefuseDirections(g), checkLength("delta", delta)); err != nil {
		return nil, err
	}
	p := &partitioner{input: g, delta: delta, observer: options.Observer, weakLevel: weakLevel}
	return p.run(ctx)
}

// partitioner holds the pieces that are not yet known to be small. After each
// level it copies them to a graph of their own, in which each is a region.
type partitioner struct {
	input     *graph.Graph
	delta     float64
	observer  Observer
	weakLevel int // the constant of that name, unless a test lowers it
	// leader holds, for each finished vertex of the input, one vertex of its part.
	leader []int32

	g      *graph.Graph // the pieces, side by side
	names  []int32      // the vertices of g in the input, or nil while g is the input
	pieces []piece      // in the order of their vertices in g
	// A level leaves each vertex's annulus, or finished, and lists the vertices
	// of each piece by depth.
	annulus []int64
	order   []int32

	// allSeriesParallel is set once no piece has a K4 minor. Chops keep that true.
	allSeriesParallel bool
	choppers          []chopper     // by worker
	ball              *route.Search // of the input, once a piece needs it
	regroupScratch
}

// piece is where a region of partitioner.g ends. The one before says where it
// starts.
type piece struct {
	end, endEdge int32
	longest      float64 // the weight of its longest edge
	plain        bool    // it has a K4 minor, so it is chopped by depth alone
}

// finished is the annulus of a vertex whose part is known.
const finished = -1

func (p *partitioner) run(ctx context.Context) (*Parts, error) {
	n := p.input.NumVertices()
	result := &Parts{Delta: p.delta}
	var first decompose.Tree
	err := first.SpanWhile(ctx, p.input, nil, func() (err error) {
		result.SeriesParallel, err = seriesparallel.Recognize(ctx, p.input)
		return err
	})
	if err != nil {
		return nil, err
	}
	p.g = p.input
	p.order = first.Vertex
	p.annulus = make([]int64, n)
	p.leader = make([]int32, n)
	p.allSeriesParallel = result.SeriesParallel
	p.choppers = make([]chopper, min(parallel.Workers(), 1+n/verticesPerTask))
	if err := p.regroup(ctx, p.delta); err != nil {
		return nil, err
	}
	width := p.delta
	for level := 0; len(p.pieces) > 0; level++ {
		if level%levelsPerWidth == 0 {
			width /= 2
			if err := p.dropLongEdges(ctx, width); err != nil {
				return nil, err
			}
		}
		chopped, err := p.chopLevel(ctx, level, width)
		if err != nil {
			return nil, err
		}
		if chopped {
			result.Levels++
		}
	}
	result.Part, result.Count = numberParts(p.leader)
	return result, nil
}

// dropLongEdges removes the edges longer than width, from pieces that are large.
func (p *partitioner) dropLongEdges(ctx context.Context, width float64) error {
	if !slices.ContainsFunc(p.pieces, func(piece piece) bool { return piece.longest > width }) {
		return nil
	}
	err := p.eachPiece(ctx, len(p.choppers), func(c *chopper, r region, piece piece) error {
		for v := r.first; v < r.end; v++ {
			p.order[v] = v
			p.annulus[v] = 0
		}
		if piece.longest <= width {
			return nil
		}
		_, err := p.finishIfSmall(ctx, c, r)
		return err
	})
	if err != nil {
		return err
	}
	return p.regroup(ctx, width)
}

// chopLevel chops each piece that is large, and reports whether there was one.
func (p *partitioner) chopLevel(ctx context.Context, number int, width float64) (chopped bool, err error) {
	if len(p.pieces) == 0 {
		return false, nil
	}
	if err := p.markPlain(ctx); err != nil {
		return false, err
	}
	level := &Level{Number: number, Width: width}
	workers := len(p.choppers)
	if p.observer.Level != nil || number >= p.weakLevel {
		workers = 1
	}
	err = p.eachPiece(ctx, workers, func(c *chopper, r region, piece piece) error {
		small, err := p.finishIfSmall(ctx, c, r)
		if err == nil && !small && number >= p.weakLevel && !piece.plain {
			small, err = p.finishIfWeaklySmall(ctx, r)
		}
		if err != nil || small {
			return err
		}
		if err := c.chop(ctx, r, width, piece.plain, p.annulus); err != nil {
			return err
		}
		if p.observer.Level != nil {
			c.describe(level, r, piece.plain, p.annulus)
		}
		return nil
	})
	if err != nil {
		return false, err
	}
	chopped = slices.ContainsFunc(p.pieces, func(piece piece) bool { return p.annulus[piece.end-1] != finished })
	if chopped && p.observer.Level != nil {
		if err := p.observer.Level(level); err != nil {
			return false, err
		}
	}
	return chopped, p.regroup(ctx, width)
}

// markPlain marks the pieces that have a K4 minor.
func (p *partitioner) markPlain(ctx context.Context) error {
	if p.allSeriesParallel {
		return nil
	}
	order, err := elimination.Eliminate(ctx, p.g, nil)
	if err != nil {
		return err
	}
	p.allSeriesParallel = order.Complete()
	i := 0
	for _, v := range order.Vertex[order.Eliminated():] {
		for v >= p.pieces[i].end {
			i++
		}
		p.pieces[i].plain = true
	}
	return nil
}

// eachPiece calls task for every piece. With one worker it goes in order.
func (p *partitioner) eachPiece(ctx context.Context, workers int, task func(*chopper, region, piece) error) error {
	starts := []int{0} // of the batches
	from := int32(0)
	for i, piece := range p.pieces {
		if piece.end-from >= verticesPerTask || i == len(p.pieces)-1 {
			starts = append(starts, i+1)
			from = piece.end
		}
	}
	return parallel.Each(ctx, workers, len(starts)-1, func(worker, batch int) error {
		for i := starts[batch]; i < starts[batch+1]; i++ {
			r := region{g: p.g, end: p.pieces[i].end, endEdge: p.pieces[i].endEdge, names: p.names}
			if i > 0 {
				r.first, r.firstEdge = p.pieces[i-1].end, p.pieces[i-1].endEdge
			}
			if err := task(&p.choppers[worker], r, p.pieces[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

// numberParts turns leaders into the numbers of parts, in place.
func numberParts(leader []int32) (part []int32, count int) {
	number := make([]int32, len(leader)) // plus 1
	for v, l := range leader {
		if number[l] == 0 {
			count++
			number[l] = int32(count)
		}
		leader[v] = number[l] - 1
	}
	return leader, count
}
