// Package solve finds the minor that best meets a goal. A [problem] is the input, shrunk
// and ready to measure. The methods hold a [contest] for the first answer. Workers then
// take steps under one schedule, and the [incumbent] holds the best answer and the bounds.
package solve

import (
	"context"
	"time"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/search"
)

// Options are those of package reduce, which says what they mean.
type Options struct {
	Goal goal.Goal
	// Method is a number of [method.Table], or 0 for all methods and the search.
	Method     int
	Effort     float64
	Seed       uint64
	TimeLimit  time.Duration
	ForceExact bool
	Workers    int
	Observer   Observer
	// Trace, unless it is nil, is the last stage. It gets the answer.
	Trace func(context.Context, *Answer) error
	// Without turns parts of the search off.
	Without search.Part
}

// allMethods reports whether the methods compete, and a search lowers the distortion.
func (o *Options) allMethods() bool { return o.Method == 0 }

// searches reports whether more than one minor will be measured.
func (o *Options) searches() bool { return o.allMethods() || o.Goal.MayKeepOthers() }

// Solve returns the best minor that it finds. The options must be valid. An error is
// a [*graph.InputError], that of ctx, or that of an observer.
func Solve(ctx context.Context, g *graph.Graph, terminals []int32, options Options) (*Answer, error) {
	j, err := newJob(g, terminals, options)
	if err != nil {
		return nil, err
	}
	var answer *Answer
	ctx = parallel.Limit(ctx, options.Workers)
	err = progress.Watch(ctx, j.reporter.heartbeat(), func(ctx context.Context, gauge *progress.Gauge) error {
		j.reporter.gauge = gauge
		err := inTurn(ctx, j.shrink, j.solveInTime, j.contest.takeReserve, j.obeyVeto, j.prover.certify)
		if err != nil {
			return err
		}
		answer, err = j.answer(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	return answer, nil
}

// step is a part of the work of a job.
type step func(context.Context) error

func inTurn(ctx context.Context, steps ...step) error {
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// workplace is what all who work on a job share.
type workplace struct {
	*problem
	effort    effort
	clock     *clock
	reporter  *reporter
	incumbent *incumbent
}

// job is one call: who works on it, and in what order.
type job struct {
	workplace
	contest  *contest
	prover   *prover
	rerouter *rerouter
	// efforts holds that of each pass of the search for non-terminals.
	efforts []float64
}

func newJob(g *graph.Graph, terminals []int32, options Options) (*job, error) {
	clock := &clock{began: time.Now(), limit: options.TimeLimit}
	p, err := newProblem(g, terminals, options)
	if err != nil {
		return nil, err
	}
	reporter := &reporter{observer: options.Observer, gauge: new(progress.Gauge)}
	incumbent := &incumbent{problem: p, reporter: reporter}
	w := workplace{p, effort{p, incumbent}, clock, reporter, incumbent}
	prover := &prover{workplace: w}
	return &job{
		workplace: w, contest: &contest{workplace: w}, prover: prover,
		rerouter: &rerouter{workplace: w, prover: prover},
	}, nil
}

func (j *job) shrink(ctx context.Context) error {
	if err := j.reporter.begin(StageShrink, shrinkSearches*oracle.Size(j.input)); err != nil {
		return err
	}
	return j.makeKernel(ctx)
}
