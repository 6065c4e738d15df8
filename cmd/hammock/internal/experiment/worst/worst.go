// Package worst searches for the series-parallel graph on which a figure is highest.
//
// It measures every generated family first. Chains of random changes then start from the worst
// of those, each at a temperature of its own, and now and then the lowest restarts from the record.
package worst

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/hammock/hammock/core/seriesparallel"
)

// The range of [Options.Vertices]. A measurement takes quadratic time, so larger graphs get too few.
const (
	MinVertices = 4
	MaxVertices = 1000
)

// Options say what to search for. The same ones give the same result on any number of cores.
type Options struct {
	Figure   Figure
	Vertices int
	Seed     uint64
	// Changes, unless it is 0, ends the search after at least so many. Otherwise only the context does.
	Changes int64
	// Progress, unless it is nil, gets the result after each round.
	Progress func(Result)
}

// Result is how far a search got.
type Result struct {
	// Worst is nil if no graph was measured.
	Worst *Case
	// Families is the highest figure of a generated graph, and AllFamilies whether each was measured.
	Families    float64
	AllFamilies bool
	// Measured counts the graphs whose figure was taken.
	Measured int64
}

const (
	// chainCount is fixed, so that the result does not depend on the cores.
	chainCount = 8
	// stepsPerRound is how many changes each chain tries before the chains are compared.
	stepsPerRound = 50
	// roundsPerRestart is how often the chain with the lowest score is given up.
	roundsPerRestart = 20
	// The temperatures of the chains span this range, in units of the figure. None of these is tuned.
	coldest, hottest = 0.002, 0.1
)

// Search returns the worst case that it has found when it ends. The end of ctx is no error.
func Search(ctx context.Context, options Options) (Result, error) {
	s := &search{Options: options}
	err := s.run(ctx)
	if ctx.Err() != nil {
		err = nil
	}
	return s.Result, err
}

type search struct {
	Options
	Result
}

func (s *search) run(ctx context.Context) error {
	starts, err := s.measureFamilies(ctx)
	if err != nil {
		return err
	}
	chains := make([]*chain, chainCount)
	for i := range chains {
		chains[i] = &chain{
			at:          starts[i%len(starts)],
			temperature: coldest * math.Pow(hottest/coldest, float64(i)/(chainCount-1)),
			random:      rand.New(rand.NewPCG(s.Seed, uint64(i))),
		}
	}
	for round := int64(0); s.Changes == 0 || round*chainCount*stepsPerRound < s.Changes; round++ {
		if s.Progress != nil {
			s.Progress(s.Result)
		}
		err := each(ctx, chains, func(c *chain) error { return c.walk(ctx, s) })
		for _, c := range chains {
			s.take(c.best, c.measured)
			c.best, c.measured = nil, 0
		}
		if err != nil {
			return err
		}
		if (round+1)%roundsPerRestart == 0 {
			last := slices.MinFunc(chains, func(a, b *chain) int { return cmp.Compare(a.at.score(), b.at.score()) })
			last.at = s.Worst
		}
	}
	return nil
}

// take counts some measurements, of which best was the highest.
func (s *search) take(best *Case, measured int64) {
	s.Measured += measured
	if best != nil && (s.Worst == nil || best.score() > s.Worst.score()) {
		s.Worst = best
	}
}

// measureFamilies returns the generated cases, the worst first, and one of each score.
func (s *search) measureFamilies(ctx context.Context) ([]*Case, error) {
	cases, err := families(ctx, s.Figure, s.Vertices)
	if err != nil {
		return nil, err
	}
	err = each(ctx, cases, func(c *Case) error { return s.measureIfFit(ctx, c) })
	cases = slices.DeleteFunc(cases, func(c *Case) bool { return !c.measured })
	for _, c := range cases {
		s.take(c, 1)
		s.Families = s.Worst.Value
	}
	s.AllFamilies = err == nil
	slices.SortStableFunc(cases, func(a, b *Case) int { return cmp.Compare(b.score(), a.score()) })
	return slices.CompactFunc(cases, func(a, b *Case) bool { return a.score() == b.score() }), err
}

// measureIfFit measures a case if it is series-parallel, and of the right size.
func (s *search) measureIfFit(ctx context.Context, c *Case) error {
	if c.Graph.NumVertices() != s.Vertices || s.Figure == Optimum && len(c.Terminals) < 2 {
		return nil
	}
	fits, err := seriesparallel.Recognize(ctx, c.Graph)
	if err != nil || !fits {
		return err
	}
	err = s.Figure.measure(ctx, c)
	c.measured = err == nil
	return err
}

// chain is a walk through cases, by the rule of Metropolis.
type chain struct {
	at          *Case
	temperature float64
	random      *rand.Rand
	// best and measured are of the latest round.
	best     *Case
	measured int64
}

func (c *chain) walk(ctx context.Context, s *search) error {
	for range stepsPerRound {
		d := newDraft(c.at, c.random)
		d.change(s.Figure)
		changed, err := d.build()
		if err != nil {
			continue // no edge is left
		}
		next := &Case{Specimen: changed, Length: scale}
		if err := s.measureIfFit(ctx, next); err != nil {
			return err
		}
		if !next.measured {
			continue
		}
		c.measured++
		if c.best == nil || next.score() > c.best.score() {
			c.best = next
		}
		if c.at.score()-next.score() <= c.temperature*c.random.ExpFloat64() {
			c.at = next
		}
	}
	return nil
}

// each does the work for all items, on every core, unless ctx ends.
func each[Item any](ctx context.Context, items []Item, work func(Item) error) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, item := range items {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error { return work(item) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
