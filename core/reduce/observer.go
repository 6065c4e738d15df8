package reduce

import (
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/method"
	"github.com/hammock/hammock/core/internal/solve"
	"github.com/hammock/hammock/core/scatter"
	"github.com/hammock/hammock/core/shortcut"
)

// Observer hears of the work as it is done. Any field may be nil. Calls come
// one at a time and in a fixed order, though not all from one goroutine. The
// work waits for them, and stops at their first error. They never change the
// result.
type Observer struct {
	Progress func(Progress) error
	// Heartbeat is the exception to the fixed order: a clock calls it twice a second,
	// with an estimate of the progress, so that a long step is seen to move.
	Heartbeat func(Progress) error
	// Candidate gets each starting point once it is measured.
	Candidate func(Candidate) error
	// Improvement gets each minor that beats all before it.
	Improvement func(Improvement) error
	// Rounds hears the steps of the method [Hammock], and the rounds of [Shortcut]
	// if that is the chosen method.
	Rounds RoundObserver
	// Shortcut hears the supernodes, buffers and parts of those rounds, between each
	// one's Start and Parts. Their vertices are the input's, and their numbers start
	// again in each round.
	Shortcut shortcut.Observer
}

func (o *Observer) inner() solve.Observer {
	progress := func(p solve.Progress) Progress {
		return Progress{Stage(p.Stage), p.Fraction, p.Distortion, p.NonTerminals}
	}
	return solve.Observer{
		Progress: converting(o.Progress, progress), Heartbeat: converting(o.Heartbeat, progress),
		Candidate: converting(o.Candidate, candidateOf), Rounds: o.Rounds.inner(), Shortcut: o.Shortcut,
		Improvement: converting(o.Improvement, func(s goal.Score) Improvement {
			return Improvement{s.Distortion, s.NonTerminals}
		}),
	}
}

// converting returns a callback that takes the solver's values, or nil for nil.
func converting[Inner, Public any](callback func(Public) error, convert func(Inner) Public) func(Inner) error {
	if callback == nil {
		return nil
	}
	return func(value Inner) error { return callback(convert(value)) }
}

// Stage is a part of the work of [Reduce].
type Stage int

// The stages, in order. Not every call has them all.
const (
	StageShrink     Stage = iota // recognising the graph, and removing what cannot matter
	StageCandidates              // running the methods
	StageSearch                  // lowering the distortion
	StageBudget                  // choosing the non-terminals to keep
	StageMeasure                 // measuring the answer
	StagePaths                   // tracing its edges in the input
)

// Progress tells which stage is running.
type Progress struct {
	Stage Stage
	// Fraction is how much of the stage is done, from 0 to 1.
	Fraction float64
	// Distortion and NonTerminals describe the best minor so far. The first is 0 while
	// there is none. Until a budget is met, it is above that.
	Distortion   float64
	NonTerminals int
}

// Improvement describes the best minor so far.
type Improvement struct {
	Distortion float64
	// NonTerminals counts the kept vertices that are not terminals.
	NonTerminals int
}

// RoundObserver hears each round of the method [Hammock]: its start, its levels,
// and then its parts. Any field may be nil, and may keep what it gets. The rounds
// may run on a shrunk copy of the input, so their trees and hammocks can skip
// vertices. Those that they name are the input's.
type RoundObserver struct {
	Start func(Round) error
	// Level gets each level of chops, with its classes and hammocks.
	Level func(*scatter.Level) error
	Parts func([]RoundPart) error
}

func (o RoundObserver) inner() method.RoundObserver {
	parts := func(inner []method.RoundPart) []RoundPart {
		public := make([]RoundPart, len(inner))
		for i, part := range inner {
			public[i] = RoundPart(part)
		}
		return public
	}
	return method.RoundObserver{
		Start: converting(o.Start, func(r method.Round) Round { return Round(r) }),
		Level: o.Level, Parts: converting(o.Parts, parts),
	}
}

// Round describes a round, which assigns every vertex that is less than twice
// Delta from a terminal.
type Round struct {
	// Number counts from 0.
	Number int
	// Delta bounds the weak diameter of the parts. For [Shortcut], 1.5 times it does.
	Delta float64
	// Vertices counts the vertices that it partitions.
	Vertices int
}

// RoundPart is a part of a round's partition.
type RoundPart struct {
	Vertices []int32
	// Cluster is the terminal that it joined, or graph.None if it waits for a later round.
	Cluster int32
	// Layer is 1 more than that of the part through which it joined, and 0 if it waits.
	Layer int
}
