package search

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/search/region"
)

const (
	// A cycle has from fewestRounds to mostRounds, and ends with a confirmed solution. More
	// rounds find the overlooked pairs sooner: 50 kept 3% fewer than 20 on roads, and took a third longer.
	fewestRounds, mostRounds = 6, 30
	// Beside its scan, a round costs about roundSearches whole searches of the kernel. It gets
	// at least as much work for its trials, and leastRoundWork more.
	roundSearches, leastRoundWork = 40, 1 << 15
	// The last closingRounds of a cycle make only the moves that remove a cluster, with
	// 1/closingDivisor of the work. So few new pairs are left for the last scan to find.
	closingRounds, closingDivisor = 2, 3
	// A pair is watched once it has used watchedShare of its allowance. That kept 2% fewer in cities than 1.
	watchedShare = 0.85
)

// Shrinking is the worker that searches for the fewest clusters within a budget. Its
// first step offers a solution, and each is within the budget by an exact scan.
//
// That step promotes vertices until the budget holds. Each later one is a round of
// package region, and a scan for the pairs that the round did not watch.
type Shrinking struct {
	Settings
	confirmer *confirmer
	regions   *region.Search
	// best has been confirmed. current is where the next round starts.
	best, current *Solution
	// It has done some of its steps, which are the first and the rounds.
	done, steps, roundWork int64
}

// NewShrinking starts from a solution that need not be within the budget.
func NewShrinking(meter *measure.Meter, start *Solution, budget goal.Allowance, s Settings) *Shrinking {
	return &Shrinking{
		Settings: s, confirmer: newConfirmer(meter, budget), current: start,
		steps: mostRounds, roundWork: s.Work / mostRounds,
	}
}

// Pace implements [Worker].
func (w *Shrinking) Pace() Pace {
	spent := w.done == w.steps || w.roundWork == 0 || w.Expired()
	finished := w.best != nil && (spent || len(w.best.Centre) == w.confirmer.k)
	return Pace{Done: w.done, Steps: w.steps, Finished: finished, StepWork: w.roundWork}
}

// Watched returns the pairs that it has had to watch, for [Settings.Known].
func (w *Shrinking) Watched() []measure.Pair {
	if w.regions == nil {
		return w.Known
	}
	return w.regions.Watched()
}

// Step implements [Worker].
func (w *Shrinking) Step(ctx context.Context) error {
	if w.done++; w.done == 1 {
		return w.begin(ctx)
	}
	left := (w.steps - w.done) % mostRounds
	found, err := w.round(ctx, left)
	if err != nil {
		return err
	}
	c := w.confirmer
	above, stubborn := w.watch(found)
	switch {
	case found.Stretch <= c.budget.Confirmed().Ratio:
		return w.take(found)
	case left == 0 || w.Expired():
		c.moveTo(found)
		return w.confirm(ctx, above)
	case len(stubborn) == 0:
		w.current = found
		return nil
	}
	c.moveTo(found)
	if err := c.meetPairs(ctx, stubborn, unlimited); err != nil {
		return err
	}
	w.current, err = c.snapshot(c.meter.Graph())
	return err
}

// begin meets the budget, and plans the rounds.
func (w *Shrinking) begin(ctx context.Context) error {
	c := w.confirmer
	if err := c.begin(ctx, w.current, w.Work); err != nil {
		return err
	}
	if err := w.confirm(ctx, nil); err != nil {
		return err
	}
	for _, p := range w.Known {
		w.regions.Watch(p.Source, p.Target, p.InputDistance, nil)
	}
	work := max(w.Work, w.WorkPerCluster*int64(len(w.best.Centre)-c.k))
	affordable := work / (w.best.Work + roundSearches*oracle.Size(c.meter.Graph()) + leastRoundWork)
	rounds := roundsOf(work, c.meter, min(max(affordable, fewestRounds), mostRounds))
	w.steps, w.roundWork = 1+rounds, work/rounds
	return nil
}

// round returns the scanned result of one that has so many left after it in its cycle.
func (w *Shrinking) round(ctx context.Context, left int64) (*Solution, error) {
	c, closing := w.confirmer, left < closingRounds
	plan := region.Plan{
		Allowance: c.goal, Work: w.roundWork, Deadline: w.Deadline, Heat: float64(left) / mostRounds,
		Repairs: !w.Without.Has(Repairs),
		Shakes:  !w.Without.Has(Shakes) && !closing, Swaps: !w.Without.Has(Swaps) && !closing,
	}
	if closing {
		plan.Work /= closingDivisor
	}
	start := &region.Minor{Cluster: w.current.Cluster, Centre: w.current.Centre, Graph: w.current.Minor}
	m, err := w.regions.Round(ctx, start, plan)
	if err != nil {
		return nil, err
	}
	// Near a budget of 1, the threshold must still lie above the rounding.
	threshold := goal.Allowance{Ratio: 1 + float64((c.budget.Ratio-1)*watchedShare)}.Confirmed().Ratio
	found := &Solution{Clustering: Clustering{m.Cluster, m.Centre}, Minor: m.Graph}
	return found.Rescan(ctx, c.meter, min(threshold, c.budget.Confirmed().Ratio), measure.NoLimit)
}

// watch takes in a scan, and returns pairs that are above the budget. The next round will
// mend most. The stubborn ones have no path, or a round has failed to.
func (w *Shrinking) watch(scanned *Solution) (above, stubborn []measure.Pair) {
	c := w.confirmer
	isAbove := func(p measure.Pair) bool {
		return c.budget.Stretch(p.InputDistance, p.MinorDistance) > c.budget.Confirmed().Ratio
	}
	above = telling(slices.DeleteFunc(scanned.Above(), func(p measure.Pair) bool { return !isAbove(p) }), c.k)
	for _, p := range slices.Concat(above, telling(slices.DeleteFunc(scanned.Above(), isAbove), c.k)) {
		fresh := w.regions.Watch(p.Source, p.Target, c.query.Distance(p.Source, p.Target), nil)
		if isAbove(p) && (!fresh || p.MinorDistance == infinity) {
			stubborn = append(stubborn, p)
		}
	}
	return above, stubborn
}

// confirm brings the confirmer's minor within the budget, and has the regions watch all that this took.
func (w *Shrinking) confirm(ctx context.Context, pairs []measure.Pair) error {
	c := w.confirmer
	confirmed, err := c.confirm(ctx, pairs)
	if err != nil {
		return err
	}
	if w.regions == nil {
		w.regions = region.NewSearch(c.meter, len(confirmed.Centre), w.newRandom(0))
	}
	for i := range c.demands {
		d := &c.demands[i]
		w.regions.Watch(d.source, d.target, d.distance, c.centresOn(d))
	}
	return w.take(confirmed)
}

// take goes on from a solution that is within the budget.
func (w *Shrinking) take(s *Solution) error {
	w.current = s
	if w.best != nil && len(s.Centre) >= len(w.best.Centre) {
		return nil
	}
	w.best = s
	return w.Offer(s)
}
