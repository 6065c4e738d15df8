package search

import "context"

// Worker is a search that takes a step, and can go on later. It gives each better
// solution to [Settings.Offer].
type Worker interface {
	Step(ctx context.Context) error
	Pace() Pace
}

// finish takes all the steps of a worker.
func finish(ctx context.Context, w Worker) error {
	for !w.Pace().Finished {
		if err := w.Step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Pace says how far a worker has come.
type Pace struct {
	// Done of Steps are taken. A worker that has Finished takes no more, though it may have some left.
	Done, Steps int64
	Finished    bool
	// StepWork is about the work of a step, on all cores together.
	StepWork int64
	// Worked is what each of its chains has done.
	Worked int64
	// Idle is the share of its patience that the next step will have used. It is 0 while the
	// worker finds better minors, and others should leave it the work.
	Idle float64
}

// Part is a part of the search that can be turned off, so that tests can show what it earns.
type Part uint

// The parts.
const (
	// OptionalRuns are the methods' runs beyond their main ones.
	OptionalRuns Part = 1 << iota
	// Descent is the local search for a lower distortion.
	Descent
	// Priorities rise for the pairs that keep missing the goal.
	Priorities
	// Rerouting is package reroute.
	Rerouting
	// Repairs, Shakes and Swaps are as in [region.Plan].
	Repairs
	Shakes
	Swaps
	// Refining lets a minor keep vertices in the middle of chains.
	Refining
	// AllParts is the set of them.
	AllParts Part = 1<<iota - 1
)

// Has reports whether a set of parts has one.
func (set Part) Has(part Part) bool { return set&part != 0 }
