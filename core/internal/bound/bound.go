// Package bound proves that no terminal-only minor of a graph has less than some
// distortion. docs/proofs.md has the method, and why it is valid. Its terms:
//
//   - To refute a limit is to show that no minor's distortion is that or less.
//   - A region is a relaxation of the graph that is exact near one pair of terminals.
//   - A label is a cluster of a region, and a choice is a vertex that takes one.
//   - A contact is an edge between two clusters.
//   - A demand is a pair of labels whose stretch the solver watches.
//
// Work is counted, in about the time that a search takes to look at an arc.
package bound

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

var infinity = math.Inf(1)

// rounding is the relative error that a sum of a million lengths can have.
const rounding = 1e-10

// Inside, work is counted in steps, which are operations on sets of labels. The
// ratios are from a profile.
const (
	stepsPerWork, stepsPerArc, stepsPerSearchedArc = 3, 3, 6
	// stepsPerCheck is how often the context and the clock are looked at: twice a millisecond.
	stepsPerCheck = 1 << 18
)

// Problem is a graph without directions, whose first vertices are the terminals.
type Problem struct {
	Graph     *graph.Graph
	Terminals int
	// Parent is set if Graph is compressed, which rules some minors out. The bound is
	// then for Parent, in which the vertices of Graph are Origin.
	Parent *graph.Graph
	Origin []int32
	// Row, unless it is nil, returns the distances from a terminal to all of them.
	Row func(terminal int32) []float64
	// Deadline, unless it is zero, ends the work early.
	Deadline time.Time
}

// Minor is the best that is known. It only says where to look: no bound rests on it.
type Minor struct {
	Distortion float64
	// Cluster holds the terminal of each vertex, or graph.None.
	Cluster []int32
	// Pairs are connected terminals that it stretches, the worst first.
	Pairs [][2]int32
}

// Certificate is a distortion that no terminal-only minor beats.
type Certificate struct {
	AtLeast float64
	// Forcing lists terminals, in increasing order, of which every minor stretches
	// some pair that much. It is empty if nothing was refuted.
	Forcing []int32
}

// Prover raises a bound over several calls. Each is given the work that all of them
// together may have done by its end. It serves one goroutine.
type Prover struct {
	Problem
	// refuted is the highest limit so far, and certify finds what that rests on.
	refuted float64
	certify func() (atLeast float64, forcing []int32)
	attempt attempt
	// found is a labelling of a whole component, which is within the limit foundWithin.
	found       [][2]int32
	foundWithin float64

	// The current call ends at until steps, or once it is stopped.
	ctx                   context.Context
	steps, checked, until int64
	stopped               bool

	outline *graph.Graph
	search  *route.Search
	parent  []int32
}

// New returns a prover that has done no work.
func New(problem Problem) *Prover { return &Prover{Problem: problem, refuted: 1} }

// Work returns that of all calls so far.
func (p *Prover) Work() int64 { return p.steps / stepsPerWork }

// Meets reports whether it can prove that no minor beats this one. A later call with
// the same minor goes on where this one stopped. An error is that of ctx.
func (p *Prover) Meets(ctx context.Context, m Minor, work int64) (bool, error) {
	p.begin(ctx, work)
	if !p.meets(m) && len(m.Pairs) > 0 {
		p.tryToMeet(m)
	}
	return p.meets(m), ctx.Err()
}

// Certify returns the highest bound that it can prove, which is at most the minor's
// distortion, and equal to it if they differ only by rounding. An error is that of ctx.
func (p *Prover) Certify(ctx context.Context, m Minor, work int64) (Certificate, error) {
	// Of the work that is left, the first share is for the minor's own distortion, unless
	// that was tried. The last is kept for the forcing terminals.
	const meetShare, forcingShare = 4, 10
	left := work - p.Work()
	if p.attempt.distortion != m.Distortion {
		if _, err := p.Meets(ctx, m, p.Work()+left/meetShare); err != nil {
			return Certificate{}, err
		}
	}
	if !p.meets(m) && len(m.Pairs) > 0 {
		p.begin(ctx, work-left/forcingShare)
		p.raise(m)
	}
	c, proven := Certificate{AtLeast: 1}, p.refuted
	if p.certify != nil {
		p.begin(ctx, max(work, p.Work()+left/forcingShare))
		atLeast, forcing := p.certify()
		p.certify = func() (float64, []int32) { return atLeast, forcing }
		proven = max(proven, atLeast)
		c = Certificate{max(justBelow(proven), 1), slices.Sorted(slices.Values(forcing))}
	}
	if proven >= justBelow(m.Distortion) {
		c.AtLeast = m.Distortion
	}
	return c, ctx.Err()
}

// Better returns clusters that may beat a minor, if a failed refutation has found any.
// They differ from the minor's in one component.
func (p *Prover) Better(m Minor) []int32 {
	if p.found == nil || p.foundWithin > justBelow(m.Distortion) {
		return nil
	}
	cluster := slices.Clone(m.Cluster)
	for _, choice := range p.found {
		cluster[choice[0]] = choice[1]
	}
	return cluster
}

// justBelow returns the highest limit that a minor with this distortion is sure to miss.
func justBelow(distortion float64) float64 { return distortion * (1 - rounding) }

func (p *Prover) meets(m Minor) bool { return p.refuted >= justBelow(m.Distortion) }

func (p *Prover) raiseTo(limit float64, certify func() (float64, []int32)) {
	if limit > p.refuted {
		p.refuted, p.certify = limit, certify
	}
}

func (p *Prover) begin(ctx context.Context, work int64) {
	p.ctx, p.until = ctx, min(work, math.MaxInt64/stepsPerWork)*stepsPerWork
	p.check()
}

func (p *Prover) check() {
	cancelled := progress.Check(p.ctx, (p.steps-p.checked)/stepsPerWork) != nil
	p.stopped = cancelled || !p.Deadline.IsZero() && time.Now().After(p.Deadline)
	p.checked = p.steps
}

// spent reports whether the call must end.
func (p *Prover) spent() bool {
	if p.steps-p.checked >= stepsPerCheck {
		p.check()
	}
	return p.stopped || p.steps >= p.until
}

// left returns the steps that the call may still make.
func (p *Prover) left() int64 {
	if p.stopped {
		return 0
	}
	return p.until - p.steps
}

// within runs a task with at most so many of the steps that are left.
func (p *Prover) within(steps int64, task func()) {
	until := p.until
	p.until = min(until, p.steps+steps)
	task()
	p.until = until
}
