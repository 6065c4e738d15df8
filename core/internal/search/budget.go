package search

import (
	"cmp"
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/parallel"
)

// Shrinking is the worker that searches for the fewest clusters within a budget. Its
// first step offers a solution, and each is within the budget by an exact scan.
//
// It promotes vertices until the budget holds, and then anneals the
// number of clusters by dissolving, splitting and recentring them. After each
// round it promotes again, for the pairs that the chains did not watch.
type Shrinking struct {
	first *annealer
	best  *Solution
	done  int64
}

// NewShrinking starts from a solution that need not be within the budget.
func NewShrinking(meter *measure.Meter, start *Solution, budget goal.Allowance, s Settings) *Shrinking {
	return &Shrinking{first: newAnnealer(meter, &s, budget, 0), best: start}
}

// Pace implements [Worker].
func (w *Shrinking) Pace() Pace {
	return Pace{Done: w.done, Steps: 2, Finished: w.done == 2, StepWork: w.first.Work}
}

// Step implements [Worker].
func (w *Shrinking) Step(ctx context.Context) (err error) {
	if w.done++; w.done > 1 {
		w.best, err = anneal(ctx, w.first, w.best)
		return err
	}
	if err := w.first.begin(ctx, w.best); err != nil {
		return err
	}
	if w.best, err = w.first.confirm(ctx); err != nil {
		return err
	}
	return w.first.Offer(w.best)
}

// Fitting is the worker that searches for the least distortion with at most so many
// non-terminals, by bisecting the budget.
type Fitting struct {
	Settings
	meter     *measure.Meter
	start     *Solution
	most      int
	low, high float64
	done      int64
}

const fittingSteps = 10

// NewFitting starts from a solution that has no more.
func NewFitting(meter *measure.Meter, start *Solution, most int, s Settings) *Fitting {
	s.Work /= 2
	return &Fitting{Settings: s, meter: meter, start: start, most: most, low: 1, high: start.Distortion()}
}

// Pace implements [Worker].
func (f *Fitting) Pace() Pace {
	return Pace{Done: f.done, Steps: fittingSteps, Finished: f.done == fittingSteps || f.high == 1, StepWork: f.Work}
}

// Step tries one budget, and first of all 1.
func (f *Fitting) Step(ctx context.Context) error {
	ratio := (f.low + f.high) / 2
	if f.done++; f.done == 1 {
		ratio = 1
	}
	w := NewShrinking(f.meter, f.start, goal.Allowance{Ratio: ratio}, f.Settings)
	for !w.Pace().Finished {
		if err := w.Step(ctx); err != nil {
			return err
		}
	}
	if len(w.best.Centre)-f.meter.NumTerminals() > f.most {
		f.low = ratio
	} else {
		f.high = w.best.Distortion()
	}
	return nil
}

// anneal lowers the number of clusters of best, which first has confirmed.
func anneal(ctx context.Context, first *annealer, best *Solution) (*Solution, error) {
	s, annealers := first.Settings, []*annealer{first}
	for len(annealers) < s.Style.chains {
		annealers = append(annealers, newAnnealer(first.meter, s, first.budget, len(annealers)))
	}
	work := max(s.Work, s.WorkPerCluster*int64(len(best.Centre)-first.k))
	affordable := work / (scansPerRound*best.Work + 1)
	rounds := roundsOf(work, first.meter, min(max(affordable, fewestRounds), s.Style.mostRounds))
	found := make([]*Solution, len(annealers))
	leader := first // set a record in the last round, unless it is nil
	for round := range rounds {
		if len(best.Centre) == first.k || work < rounds || s.Expired() {
			break
		}
		if err := followLeader(ctx, annealers, leader, best); err != nil {
			return nil, err
		}
		// A long search cools again and again, since a deadline may cut it.
		cycle := min(rounds, longestCycle)
		temperature := hot + (cold-hot)*float64(round%cycle)/float64(cycle-1)
		err := parallel.Each(ctx, parallel.Workers(), len(annealers), func(_, i int) (err error) {
			found[i], err = annealers[i].runRound(ctx, work/rounds, temperature, len(best.Centre))
			return err
		})
		if err != nil {
			return nil, err
		}
		leader = nil
		for i, solution := range found {
			if solution != nil && len(solution.Centre) < len(best.Centre) {
				best, leader = solution, annealers[i]
				if err := s.Offer(best); err != nil {
					return nil, err
				}
			}
		}
	}
	return best, nil
}

// followLeader moves the other chains to the record, and has them watch what its chain does.
func followLeader(ctx context.Context, annealers []*annealer, leader *annealer, record *Solution) error {
	for _, a := range annealers {
		if leader == nil || a == leader {
			continue
		}
		limit := leader.watchLimit()
		if err := cmp.Or(a.restart(ctx, record, limit), a.inheritAll(ctx, leader.chain, limit)); err != nil {
			return err
		}
	}
	return nil
}

// Connected measures a clustering of a directed kernel, with centres added where
// the minor would otherwise cut a pair apart.
func Connected(ctx context.Context, meter *measure.Meter, c Clustering) (*Solution, error) {
	solution, err := Measure(ctx, meter, c, infinity, measure.NoLimit)
	if err != nil || solution.Stretch < infinity {
		return solution, err
	}
	a := newAnnealer(meter, new(Settings), goal.AnyPath, 0)
	if err := a.begin(ctx, solution); err != nil {
		return nil, err
	}
	return a.confirm(ctx)
}

// Connect searches for the fewest centres that keep connected what start does. It
// gives each better minor to [Settings.Offer], and returns starts for a [Lowering].
func Connect(ctx context.Context, meter *measure.Meter, start *Solution, s Settings) ([]*Solution, error) {
	first := newAnnealer(meter, &s, goal.AnyPath, 0)
	if err := first.begin(ctx, start); err != nil {
		return nil, err
	}
	best, err := anneal(ctx, first, start)
	if err != nil || best == start {
		return []*Solution{start}, err
	}
	// The annealing has let the borders wander, so Voronoi cells may do better.
	cells, err := meter.Graph().AsUndirected().ShortestPaths(ctx, best.Centre...)
	if err != nil {
		return nil, err
	}
	for v, centre := range cells.Source {
		if centre != graph.None {
			cells.Source[v] = best.Cluster[centre]
		}
	}
	tidy, err := Measure(ctx, meter, Clustering{cells.Source, best.Centre}, infinity, measure.NoLimit)
	if err != nil || !tidy.beats(best) {
		return []*Solution{best}, err
	}
	return []*Solution{tidy, best}, s.Offer(tidy)
}
