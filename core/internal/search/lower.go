package search

import (
	"context"

	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/parallel"
)

const (
	// descentRounds is into how many rounds, at least, the work is cut. More let
	// an idle search end sooner, and fewer make the chains wait less for each other.
	descentRounds = 16
	// leastGain is the relative fall in stretch that is more than rounding.
	leastGain = 1e-9
)

// Lowering is the worker that searches for less distortion.
//
// Each chain aims a little below its best so far, and shifts borders along the
// paths of the pairs that miss that goal. A pair's priority rises for as long
// as it misses, which lifts the search out of local optima. Now and then a
// scan measures the chain's best, and shows it the pairs that it overlooked.
type Lowering struct {
	Settings
	meter    *measure.Meter
	starts   []*Solution
	best     *Solution
	descents [Chains]descent
	// It has done some of its rounds. It ends after patience idle ones, in which no chain sets a record.
	done, rounds, idle, patience int64
}

// NewLowering starts from solutions that are of one size, and come best first.
func NewLowering(meter *measure.Meter, starts []*Solution, s Settings) *Lowering {
	rounds := roundsOf(s.Work, meter, descentRounds)
	return &Lowering{
		Settings: s, meter: meter, starts: starts, best: starts[0],
		rounds: rounds, patience: int64(s.Patience * float64(rounds)),
	}
}

// Pace implements [Worker].
func (l *Lowering) Pace() Pace {
	pace := Pace{
		Done: l.done, Steps: l.rounds, Finished: l.done == l.rounds || l.idle >= l.patience || l.best.Distortion() == 1,
		StepWork: Chains*l.Work/l.rounds + l.best.Work, Worked: l.Work / l.rounds * l.done,
	}
	if l.done == 0 || l.idle > 0 {
		pace.Idle = float64(l.idle+1) / float64(l.patience)
	}
	return pace
}

// Step runs a round of each chain.
func (l *Lowering) Step(ctx context.Context) error {
	l.done++
	err := parallel.Each(ctx, parallel.Workers(), Chains, func(_, i int) error {
		d := &l.descents[i]
		if d.chain == nil {
			if err := d.start(ctx, l.meter, l.starts[min(i, len(l.starts)-1)], &l.Settings, i); err != nil {
				return err
			}
		}
		return d.runUntil(ctx, l.Work-l.Work/l.rounds*(l.rounds-l.done))
	})
	if err != nil {
		return err
	}
	l.idle++
	if l.idle == l.patience && l.descents[0].moves == 0 {
		l.idle = 0 // with little work, the first scan has taken all those rounds
	}
	for i := range l.descents {
		d := &l.descents[i]
		if d.progressed {
			l.idle, d.progressed = 0, false
		}
		if d.best.beats(l.best) {
			l.best = d.best
			if err := l.Offer(l.best); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Solution) beats(other *Solution) bool {
	return s.Exact && s.Stretch < other.Stretch*(1-leastGain)
}
