package solve

import (
	"cmp"
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/search"
)

// helper works while a search finds nothing.
type helper interface {
	// step takes a turn, and reports whether the search should end.
	step(ctx context.Context, pace search.Pace) (end bool, err error)
}

// run is the schedule. The worker takes its steps until it has finished, time is up, or
// the answer meets a bound. Before a step at which it is idle, each helper has a turn.
func (j *job) run(ctx context.Context, part stretch, worker search.Worker, helpers ...helper) error {
	pace := worker.Pace()
	for ; !pace.Finished && !j.incumbent.isSmallest() && !j.clock.mustStop(part, pace); pace = worker.Pace() {
		end, err := takeTurns(ctx, pace, helpers)
		if err != nil {
			return err
		}
		if end {
			break
		}
		if err := j.reporter.advanceIn(part, pace.Done, pace.Steps, pace.StepWork); err != nil {
			return err
		}
		if err := worker.Step(ctx); err != nil {
			return err
		}
	}
	j.clock.noteIfLate()
	return j.reporter.advanceIn(part, pace.Steps, pace.Steps, pace.StepWork)
}

func takeTurns(ctx context.Context, pace search.Pace, helpers []helper) (end bool, err error) {
	for i := 0; i < len(helpers) && pace.Idle > 0 && !end && err == nil; i++ {
		end, err = helpers[i].step(ctx, pace)
	}
	return end, err
}

// settings returns those of a search that offers what it finds to the incumbent.
func (j *job) settings(work int64) search.Settings {
	return search.Settings{
		Work: work, WorkPerCluster: j.effort.clusterWork(1), Patience: j.effort.patience(), Seed: j.Seed,
		ScanLimit: j.effort.scanLimit(), Deadline: j.clock.deadline(), Offer: j.incumbent.offer, Without: j.Without,
	}
}

// prepare makes the meter, and beside that the bound on the size.
func (j *job) prepare(ctx context.Context) error {
	return parallel.Do(ctx,
		func() error { return j.makeMeter(ctx, planned(j.effort.plan())) },
		func() error { return j.prover.boundSize(ctx) })
}

// dropConnectors lowers the number of non-terminals that a directed minor keeps to
// stay connected.
func (j *job) dropConnectors(ctx context.Context) error {
	best := j.incumbent.best
	if j.Goal.HasBudget() || j.chosen(best) == 0 {
		return nil
	}
	if err := j.reporter.begin(StageSearch, j.effort.budgetWork()); err != nil {
		return err
	}
	starts, err := search.Connect(ctx, j.meter, best, j.settings(j.effort.budgetWork()))
	j.clock.noteIfLate()
	j.contest.restart(starts)
	return err
}

// checkSize refuses a size that the connectors alone exceed.
func (j *job) checkSize(context.Context) error {
	if j.Goal.HasBudget() || j.incumbent.meetsGoal() {
		return nil
	}
	return graph.Errorf("max_non_terminals",
		"no minor was found that keeps every pair connected with at most %d non-terminals: the fewest found is %d",
		*j.Goal.MaxNonTerminals, j.incumbent.score().NonTerminals)
}

// lower searches for a lower distortion, with no more non-terminals.
func (j *job) lower(ctx context.Context) error {
	best, work := j.incumbent.best, j.effort.searchWork()
	// Under a budget, the search is worth it only if it may meet that alone.
	hopeless := j.Goal.HasBudget() && (best.Distortion()-1 > 2*(j.Goal.Ratio-1) || j.Goal.Slack > 0)
	// Nor is it if its scans would give up before they confirm what it finds.
	hopeless = hopeless || j.meter.Prunes() && best.Work > j.effort.scanLimit()
	if !j.allMethods() || j.freeVertices() == 0 || work == 0 || best.Distortion() == 1 || hopeless ||
		j.Without.Has(search.Descent) {
		return nil
	}
	if j.Goal.MayKeepOthers() || j.scattered {
		work /= budgetSearchDivisor
	}
	if err := j.reporter.begin(StageSearch, 0); err != nil {
		return err
	}
	settings := j.settings(work)
	var helpers []helper
	if j.isPlain() {
		helpers = []helper{j.prover, j.rerouter}
		j.rerouter.rival(&settings)
	}
	lowering := search.NewLowering(j.meter, j.contest.ranking.solutions(), settings)
	return j.run(ctx, wholeStage(StageSearch), lowering, helpers...)
}

// planEfforts splits a great effort under a time limit into passes, each with twice the last
// one's. A search for non-terminals gains most at its end, so one long pass could be cut off
// with a worse answer than the usual effort gives.
func (j *job) planEfforts(context.Context) error {
	j.efforts = []float64{j.Effort}
	if j.TimeLimit == 0 || j.Effort <= 1 || !j.Goal.MayKeepOthers() {
		return nil
	}
	j.efforts = nil
	for effort, left := 1.0, j.Effort; left > 0; effort, left = 2*effort, left-effort {
		j.efforts = append(j.efforts, min(effort, left))
	}
	j.Effort = j.efforts[0]
	return nil
}

// keepOthers chooses the non-terminals: the fewest within a budget, or the best of a number.
func (j *job) keepOthers(ctx context.Context) error {
	if !j.mayGainByOthers() {
		return nil
	}
	if err := j.reporter.begin(StageBudget, 0); err != nil {
		return err
	}
	var known []measure.Pair
	for pass, effort := range j.efforts {
		if pass > 0 && (j.clock.used(1) || !j.mayGainByOthers()) {
			return j.reporter.advanceIn(wholeStage(StageBudget), 1, 1, 0)
		}
		j.Effort = effort
		passes := float64(len(j.efforts))
		part := stretch{StageBudget, float64(pass) / passes, float64(pass+1) / passes}
		var err error
		if known, err = j.keepOthersOnce(ctx, part, known, uint64(pass)); err != nil {
			return err
		}
	}
	return nil
}

// keepOthersOnce searches first among the junctions, and then also in the chains between those that
// it has kept. It starts with some known pairs, and returns those that it had to watch.
func (j *job) keepOthersOnce(
	ctx context.Context, part stretch, known []measure.Pair, pass uint64,
) ([]measure.Pair, error) {
	settings := j.settings(j.effort.budgetWork())
	settings.Known, settings.Seed = known, j.Seed+pass
	worker := j.keeper(settings)
	if !j.effort.refines() {
		err := j.run(ctx, part, worker)
		return worker.Watched(), err
	}
	first, second := part, part
	first.to = part.from + (part.to-part.from)/(1+refiningShare)
	second.from = first.to
	if err := j.run(ctx, first, worker); err != nil {
		return nil, err
	}
	refined, err := j.refine(ctx)
	if err != nil || !refined {
		return worker.Watched(), cmp.Or(err, j.reporter.advanceIn(second, 1, 1, 0))
	}
	settings.Known = worker.Watched()
	settings.Work = j.effort.budgetShare(refiningShare)
	settings.WorkPerCluster = j.effort.clusterWork(refiningShare)
	worker = j.keeper(settings)
	err = j.run(ctx, second, worker)
	return worker.Watched(), err
}

// mayGainByOthers reports whether another choice of non-terminals could be better.
func (j *job) mayGainByOthers() bool {
	if j.Goal.HasBudget() {
		return !j.incumbent.isSmallest()
	}
	return j.Goal.MayKeepOthers() && j.incumbent.best.Distortion() > 1
}

// keeper is a worker that chooses non-terminals.
type keeper interface {
	search.Worker
	Watched() []measure.Pair
}

func (j *job) keeper(s search.Settings) keeper {
	if j.Goal.HasBudget() {
		return search.NewShrinking(j.meter, j.incumbent.best, j.allowance(), s)
	}
	return search.NewFitting(j.meter, j.incumbent.best, *j.Goal.MaxNonTerminals-j.pinned, s)
}

func (j *job) dropEdges(ctx context.Context) error {
	if !j.Goal.FewestEdges || !j.incumbent.meetsGoal() {
		return nil
	}
	if err := j.leaveCompressed(ctx); err != nil {
		return err
	}
	thinned, err := search.Thin(ctx, j.meter, j.incumbent.best, j.allowance())
	if err != nil {
		return err
	}
	return j.incumbent.offer(thinned)
}
