package solve

import (
	"context"
	"errors"
	"time"

	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/method"
	"github.com/hammock/hammock/core/internal/search"
)

// At the time limit the searches stop, and confirm what they have found. For that
// they get leastGrace, or 1/graceDivisor of the limit. Then whatever still runs is
// abandoned. The first is long enough that a small job never is.
const leastGrace, graceDivisor = time.Second / 2, 10

// clock knows the time limit, which is 0 if there is none.
type clock struct {
	began time.Time
	limit time.Duration
	// timedOut says that the limit has cut some work short.
	timedOut bool
}

// deadline returns when the searches stop, or zero.
func (c *clock) deadline() time.Time { return c.after(1) }

// after returns when a share of the time limit has passed, or zero.
func (c *clock) after(share float64) time.Time {
	if c.limit == 0 {
		return time.Time{}
	}
	return c.began.Add(time.Duration(share * float64(c.limit)))
}

// used reports whether a share of the time limit has passed.
func (c *clock) used(share float64) bool {
	return c.limit > 0 && time.Since(c.began).Seconds() > share*c.limit.Seconds()
}

func (c *clock) noteIfLate() { c.timedOut = c.timedOut || c.used(1) }

// mustStop reports whether a worker may take no more steps. The first step of a budget
// may use the grace, since there is no answer without it.
func (c *clock) mustStop(part stretch, pace search.Pace) bool {
	return c.used(1) && (part.stage != StageBudget || part.from > 0 || pace.Done > 0)
}

// solveInTime finds the best solution that the time limit allows.
func (j *job) solveInTime(ctx context.Context) error {
	steps := []step{
		j.prepare, j.planEfforts, j.contest.run, j.dropConnectors, j.checkSize, j.lower, j.keepOthers, j.dropEdges,
	}
	if j.TimeLimit == 0 {
		return inTurn(ctx, steps...)
	}
	if j.needsCandidates() {
		const untilSizeIsChecked = 5
		if err := inTurn(ctx, steps[:untilSizeIsChecked]...); err != nil {
			return err
		}
		steps = steps[untilSizeIsChecked:]
	}
	limited, cancel := context.WithDeadline(ctx, j.clock.deadline().Add(max(leastGrace, j.TimeLimit/graceDivisor)))
	defer cancel()
	err := inTurn(limited, steps...)
	abandoned := errors.Is(err, context.DeadlineExceeded) && limited.Err() != nil && ctx.Err() == nil
	if !abandoned {
		return err
	}
	j.clock.timedOut = true
	return j.fallBack(ctx)
}

// needsCandidates reports whether the call promises something that only the end of
// the methods can give: a chosen method's minor, an exact figure for a minor of
// terminals alone, or with directions a size.
func (j *job) needsCandidates() bool {
	if j.input.Directed() {
		return j.Goal.MaxNonTerminals != nil
	}
	return !j.Goal.HasBudget() && (!j.allMethods() || j.ForceExact || j.seriesParallel || len(j.keptEdges) > 0)
}

// fallBack settles for what is in hand.
func (j *job) fallBack(ctx context.Context) error {
	if j.incumbent.best == nil && len(j.contest.ranking) > 0 {
		if err := j.contest.takeFirst(); err != nil {
			return err
		}
	}
	if j.incumbent.meetsGoal() {
		return nil
	}
	// The meter in hand may measure all pairs, or make a hierarchy of the minor.
	if err := j.makeMeter(ctx, measure.NewSearchingMeter); err != nil {
		return err
	}
	if !j.Goal.HasBudget() && !j.input.Directed() {
		return j.contest.takeVoronoi(ctx)
	}
	whole, err := search.Whole(ctx, j.meter)
	if err != nil {
		return err
	}
	j.incumbent.start(whole, origin{method: method.VoronoiNumber, trimmed: true})
	return j.reporter.improve(j.incumbent.score())
}
