package solve

import (
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/method"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/shortcut"
)

// Observer is that of package reduce, which says what its calls mean. Any field may be nil.
type Observer struct {
	Progress, Heartbeat func(Progress) error
	Candidate           func(Candidate) error
	Improvement         func(goal.Score) error
	Rounds              method.RoundObserver
	Shortcut            shortcut.Observer
}

// Stage is a part of the work of a job.
type Stage int

// The stages, in order. Package reduce has the same numbers.
const (
	StageShrink Stage = iota
	StageCandidates
	StageSearch
	StageBudget
	StageMeasure
	StagePaths
)

// Progress tells how much of a stage is done, and of the best minor so far.
type Progress struct {
	Stage                Stage
	Fraction, Distortion float64
	NonTerminals         int
}

// Candidate is one run of a method.
type Candidate struct {
	Method     int
	Variant    string
	Distortion float64
	Exact      bool
}

// reporter tells an observer of the work, one call at a time.
type reporter struct {
	observer Observer
	gauge    *progress.Gauge
	// latest is the last progress that was told, with the best minor so far. It changes
	// only within gauge.Tell.
	latest Progress
}

// begin starts a stage that should take so much work, if that is known.
func (r *reporter) begin(stage Stage, work int64) error {
	if work == 0 {
		return r.report(stage, 0, 0, 0)
	}
	return r.report(stage, 0, 1, work)
}

// advance says that a stage has done some of its steps, and how much work the next should take.
func (r *reporter) advance(stage Stage, done, steps, work int64) error {
	return r.advanceIn(wholeStage(stage), done, steps, work)
}

// stretch is a part of a stage, between two fractions.
type stretch struct {
	stage    Stage
	from, to float64
}

func wholeStage(stage Stage) stretch { return stretch{stage, 0, 1} }

// after returns the fraction of the stage once the stretch has done some of its steps.
func (s stretch) after(done, steps int64) float64 {
	if done >= steps {
		return s.to
	}
	return s.from + float64((s.to-s.from)*float64(done))/float64(steps)
}

func (r *reporter) advanceIn(part stretch, done, steps, work int64) error {
	stage, low, high := part.stage, part.after(done, steps), part.after(done+1, steps)
	if done == 0 {
		r.gauge.Step(low, high, work) // the start of the stage has been told
		return nil
	}
	return r.report(stage, low, high, work)
}

func (r *reporter) report(stage Stage, low, high float64, work int64) error {
	return r.gauge.Tell(func() error {
		r.gauge.Step(low, high, work)
		r.latest.Stage, r.latest.Fraction = stage, low
		return call(r.observer.Progress, r.latest)
	})
}

// heartbeat returns what to call when the clock says so, or nil.
func (r *reporter) heartbeat() func(fraction float64) error {
	if r.observer.Heartbeat == nil {
		return nil
	}
	return func(fraction float64) error {
		beat := r.latest
		beat.Fraction = fraction
		return r.observer.Heartbeat(beat)
	}
}

// candidate tells of one, which has so many non-terminals and may be the best so far.
func (r *reporter) candidate(c Candidate, nonTerminals int, leads bool) error {
	return r.gauge.Tell(func() error {
		if leads {
			r.latest.Distortion, r.latest.NonTerminals = c.Distortion, nonTerminals
		}
		return call(r.observer.Candidate, c)
	})
}

func (r *reporter) improve(best goal.Score) error {
	return r.gauge.Tell(func() error {
		r.latest.Distortion, r.latest.NonTerminals = best.Distortion, best.NonTerminals
		return call(r.observer.Improvement, best)
	})
}

// rounds returns the observer of a method's rounds, whose calls take their turn too.
func (r *reporter) rounds() method.RoundObserver {
	rounds := r.observer.Rounds
	rounds.Start = inOwnTurn(r.gauge, rounds.Start)
	rounds.Level = inOwnTurn(r.gauge, rounds.Level)
	rounds.Parts = inOwnTurn(r.gauge, rounds.Parts)
	return rounds
}

// shortcut returns the observer of shortcut partitions, likewise.
func (r *reporter) shortcut() shortcut.Observer {
	observer := r.observer.Shortcut
	observer.Supernode = inOwnTurn(r.gauge, observer.Supernode)
	observer.Buffer = inOwnTurn(r.gauge, observer.Buffer)
	observer.Part = inOwnTurn(r.gauge, observer.Part)
	return observer
}

func inOwnTurn[T any](gauge *progress.Gauge, callback func(T) error) func(T) error {
	if callback == nil {
		return nil
	}
	return func(value T) error { return gauge.Tell(func() error { return callback(value) }) }
}

func call[T any](callback func(T) error, value T) error {
	if callback == nil {
		return nil
	}
	return callback(value)
}
