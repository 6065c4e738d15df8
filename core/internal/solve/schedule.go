package solve

import (
	"context"

	"github.com/hammock/hammock/core/graph"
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
func (j *job) run(ctx context.Context, stage Stage, worker search.Worker, helpers ...helper) error {
	pace := worker.Pace()
	for ; !pace.Finished && !j.incumbent.isSmallest() && !j.clock.mustStop(stage, pace); pace = worker.Pace() {
		end, err := takeTurns(ctx, pace, helpers)
		if err != nil {
			return err
		}
		if end {
			break
		}
		if err := j.reporter.advance(stage, pace.Done, pace.Steps, pace.StepWork); err != nil {
			return err
		}
		if err := worker.Step(ctx); err != nil {
			return err
		}
	}
	j.clock.noteIfLate()
	return j.reporter.advance(stage, pace.Steps, pace.Steps, pace.StepWork)
}

func takeTurns(ctx context.Context, pace search.Pace, helpers []helper) (end bool, err error) {
	for i := 0; i < len(helpers) && pace.Idle > 0 && !end && err == nil; i++ {
		end, err = helpers[i].step(ctx, pace)
	}
	return end, err
}

// settings returns those of a search that offers what it finds to the incumbent.
func (j *job) settings(work int64) search.Settings {
	s := search.Settings{
		Work: work, Patience: j.effort.patience(), Seed: j.Seed, ScanLimit: j.effort.scanLimit(),
		Deadline: j.clock.deadline(), Offer: j.incumbent.offer, Without: j.Without,
	}
	s.Style = search.Thorough
	if len(j.terminals) > manyTerminals {
		s.Style, s.WorkPerCluster = search.Brisk, j.effort.scaled(briskWorkPerCluster)
	}
	return s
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
	if j.Goal.MayKeepOthers() {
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
	return j.run(ctx, StageSearch, search.NewLowering(j.meter, j.contest.ranking.solutions(), settings), helpers...)
}

// keepOthers chooses the non-terminals: the fewest within a budget, or the best of a number.
func (j *job) keepOthers(ctx context.Context) error {
	best, settings := j.incumbent.best, j.settings(j.effort.budgetWork())
	var worker search.Worker
	switch {
	case j.Goal.HasBudget() && !j.incumbent.isSmallest():
		worker = search.NewShrinking(j.meter, best, j.allowance(), settings)
	case !j.Goal.HasBudget() && j.Goal.MayKeepOthers() && best.Distortion() > 1:
		worker = search.NewFitting(j.meter, best, *j.Goal.MaxNonTerminals-j.pinned, settings)
	default:
		return nil
	}
	if err := j.reporter.begin(StageBudget, 0); err != nil {
		return err
	}
	return j.run(ctx, StageBudget, worker)
}

// leaveCompressed moves a minor with non-terminals to a kernel that has their true distances.
func (j *job) leaveCompressed(ctx context.Context) error {
	if !j.compressed || j.chosen(j.incumbent.best) == 0 {
		return nil
	}
	// It works on a copy, so that the problem and its answer still agree if time runs out.
	trimmed := *j.problem
	s, err := trimmed.decompress(ctx, j.incumbent.best)
	if err == nil {
		*j.problem = trimmed
		j.incumbent.restate(s)
	}
	return err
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
