package search

import (
	"context"

	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
)

// Fitting is the worker that searches for the least distortion with at most so many
// non-terminals. Each step is a short [Shrinking], which goes on from the last, with a budget
// that the sizes so far suggest. A [Lowering] then spends what the best has to spare.
type Fitting struct {
	Settings
	meter *measure.Meter
	most  int
	// best has no more non-terminals than that, and last may.
	best, last *Solution
	// excess is that of the next budget over 1. missed is the last at which too many were kept, or -1.
	excess, missed float64
	done           int64
}

const (
	// It tries so many budgets, each with 1/fittingDivisor of the work. Neither is tuned.
	fittingBudgets, fittingDivisor = 12, 4
	// firstExcess is a usual budget's. Below leastExcess it tries for no distortion at all.
	firstExcess, leastExcess = 0.1, 0.002
	// A step changes the excess by a factor from leastStep to greatestStep.
	leastStep, greatestStep = 1.04, 8
)

// NewFitting starts from a solution that has no more.
func NewFitting(meter *measure.Meter, start *Solution, most int, s Settings) *Fitting {
	excess := min(firstExcess, (start.Distortion()-1)/leastStep)
	return &Fitting{Settings: s, meter: meter, most: most, best: start, last: start, excess: excess, missed: -1}
}

// Pace implements [Worker].
func (f *Fitting) Pace() Pace {
	finished := f.done > fittingBudgets || f.best.Distortion() == 1
	return Pace{Done: f.done, Steps: fittingBudgets + 1, Finished: finished, StepWork: f.Work / fittingDivisor}
}

// Step implements [Worker].
func (f *Fitting) Step(ctx context.Context) error {
	f.done++
	s := f.Settings
	s.Work, s.WorkPerCluster, s.Offer = s.Work/fittingDivisor, s.WorkPerCluster/fittingDivisor, f.take
	s.Seed += uint64(f.done)
	if f.done > fittingBudgets {
		return finish(ctx, NewLowering(f.meter, []*Solution{f.best}, s))
	}
	w := NewShrinking(f.meter, f.last, goal.Allowance{Ratio: 1 + f.excess}, s)
	if err := finish(ctx, w); err != nil {
		return err
	}
	f.last, f.Known = w.best, w.Watched()
	f.aim(f.nonTerminals(f.last))
	return nil
}

// Watched is as [Shrinking.Watched].
func (f *Fitting) Watched() []measure.Pair { return f.Known }

func (f *Fitting) nonTerminals(s *Solution) int { return len(s.Centre) - f.meter.NumTerminals() }

func (f *Fitting) take(s *Solution) error {
	if f.nonTerminals(s) > f.most || !s.beats(f.best) {
		return nil
	}
	f.best = s
	return f.Offer(s)
}

// aim chooses the next budget, after one that kept so many. On roads the size goes about
// as the inverse square root of the excess.
func (f *Fitting) aim(kept int) {
	ratio, reached := float64(kept+1)/float64(f.most+1), f.best.Distortion()-1
	if kept > f.most {
		f.missed = f.excess
		f.excess *= min(max(ratio*ratio, leastStep), greatestStep)
		if f.excess == 0 || f.excess*leastStep > reached {
			f.excess = (f.missed + reached) / 2
		}
		return
	}
	f.excess = reached * max(min(ratio*ratio, 1/leastStep), 1.0/greatestStep)
	if f.missed < 0 && (f.excess < leastExcess || f.done >= fittingBudgets/2) {
		f.excess = 0
	}
}
