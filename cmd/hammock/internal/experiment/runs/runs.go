// Package runs measures the paper's constructions and the methods on generated graphs.
package runs

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hammock/hammock/cmd/hammock/internal/experiment/specimen"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/hammock"
	"github.com/hammock/hammock/core/reduce"
	"github.com/hammock/hammock/core/scatter"
)

// Plan asks for a row for each family, size, seed and method, in that order.
type Plan struct {
	Families []string
	Sizes    []int
	// Seeds counts from 0. Each seed selects the graph, and the methods' random choices.
	Seeds   int
	Methods []reduce.Method
	// Generate has the options that all graphs share.
	Generate graphgen.Options
	// Width is that of the chop, and the partition's delta. 0 means the graph's depth over [WidthsPerDepth].
	Width float64
}

// WidthsPerDepth leaves a graph a few annuli, each with room for many vertices.
const WidthsPerDepth = 4

// Rows returns how many rows the plan has.
func (p Plan) Rows() int { return len(p.Families) * len(p.Sizes) * p.Seeds * len(p.Methods) }

// Graph holds the figures that a graph's rows share.
type Graph struct {
	Family                     string
	Seed                       uint64
	Vertices, Edges, Terminals int
	Width                      float64
	// Without SeriesParallel there are no Classes, Hammocks or Cuts.
	SeriesParallel          bool
	Classes, Hammocks, Cuts int
	Tau                     int
	// Sampled says that Cuts or Tau is only a lower bound.
	Sampled bool
}

// Row is one method on one graph.
type Row struct {
	*Graph
	Method                     reduce.Method
	Distortion, OptimumAtLeast float64
	// Exact is false if the cuts, tau or the distortion is only a lower bound.
	Exact bool
	// Time is the method's, while other rows share the cores.
	Time time.Duration
}

// job is a graph to make, with the room for its rows.
type job struct {
	family  string
	options graphgen.Options
	rows    []Row
}

// Run returns the rows that it finished, also with an error. It takes the smallest graphs
// first, on every core, and calls finished after each row, from any goroutine.
func Run(ctx context.Context, p Plan, finished func()) ([]Row, error) {
	rows := make([]Row, p.Rows())
	var jobs []job
	for _, family := range p.Families {
		for _, size := range p.Sizes {
			for seed := range uint64(p.Seeds) {
				options := p.Generate
				options.Vertices, options.Seed = size, seed
				jobs = append(jobs, job{family, options, rows[len(jobs)*len(p.Methods):]})
			}
		}
	}
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(a.options.Vertices, b.options.Vertices) })
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, j := range jobs {
		if running.Err() != nil {
			break
		}
		group.Go(func() error {
			if err := p.run(running, j, finished); err != nil {
				return fmt.Errorf("%s with %d vertices and the seed %d: %w",
					j.family, j.options.Vertices, j.options.Seed, err)
			}
			return nil
		})
	}
	err := cmp.Or(group.Wait(), ctx.Err())
	return slices.DeleteFunc(rows, func(row Row) bool { return row.Graph == nil }), err
}

func (p Plan) run(ctx context.Context, j job, finished func()) error {
	made, err := specimen.Generate(j.family, j.options)
	if err != nil {
		return err
	}
	g := &Graph{
		Family: j.family, Seed: j.options.Seed, Width: p.Width,
		Vertices: made.Graph.NumVertices(), Edges: made.Graph.NumEdges(), Terminals: len(made.Terminals),
	}
	if g.Width == 0 {
		depth, err := made.Depth(ctx)
		if err != nil {
			return err
		}
		g.Width = depth / WidthsPerDepth
	}
	if err := g.measurePartition(ctx, made); err != nil {
		return err
	}
	if err := g.measureChop(ctx, made); err != nil {
		return err
	}
	for i, method := range p.Methods {
		start := time.Now()
		result, err := reduce.Reduce(ctx, made.Graph, made.Terminals, reduce.Options{Method: method, Seed: g.Seed})
		if err != nil {
			return err
		}
		j.rows[i] = Row{
			Graph: g, Method: method, Distortion: result.Distortion, OptimumAtLeast: result.OptimumAtLeast,
			Exact: result.Exact && !g.Sampled, Time: time.Since(start),
		}
		finished()
	}
	return nil
}

func (g *Graph) measurePartition(ctx context.Context, made specimen.Specimen) error {
	parts, err := scatter.Partition(ctx, made.Graph, g.Width, scatter.PartitionOptions{})
	if err != nil {
		return err
	}
	measured, err := scatter.MeasureParts(ctx, made.Graph, parts, scatter.MeasureOptions{})
	if err != nil {
		return err
	}
	g.SeriesParallel, g.Tau, g.Sampled = parts.SeriesParallel, measured.Tau, !measured.Exact
	return nil
}

func (g *Graph) measureChop(ctx context.Context, made specimen.Specimen) error {
	if !g.SeriesParallel {
		return nil
	}
	counting := hammock.Observer{Class: func(hammock.Class) error { g.Classes++; return nil }}
	decomposition, err := hammock.Decompose(ctx, made.Graph, hammock.Options{Observer: counting})
	if err != nil {
		return err
	}
	chop, err := scatter.Chop(ctx, made.Graph, g.Width, scatter.ChopOptions{})
	if err != nil {
		return err
	}
	measured, err := scatter.MeasureChop(ctx, made.Graph, chop, scatter.MeasureOptions{})
	if err != nil {
		return err
	}
	g.Hammocks, g.Cuts, g.Sampled = len(decomposition.Hammocks), measured.Cuts, g.Sampled || !measured.Exact
	return nil
}
