// Package fewest proves that every minor within a budget keeps at least so many
// non-terminals. docs/proofs.md has the proof.
//
// The centre of a vertex is the kept vertex of its cluster. Each junction gets the set of
// vertices that could be its centre, and two rules narrow those sets. A set with no
// terminal needs a kept non-terminal, so the bound is the size of a packing of such sets.
package fewest

import (
	"context"
	"math"
	"time"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/progress"
)

// Problem says which minors the bound is about. Any of their vertices may be kept, and
// none of their edges weighs less than the distance between its ends.
type Problem struct {
	// Graph is the input, with its directions and closed vertices, or the input less some
	// dead ends. No other shrunk graph will do: a minor may keep the middle of a chain,
	// use a long or undrivable edge as a contact, or leave and enter one closed vertex's cluster.
	Graph *graph.Graph
	// Terminals are distinct. A vertex that must be kept for another reason may be
	// listed too, if it is in none of the Pairs.
	Terminals []int32
	// Pairs holds the pairs of terminals that count, as vertices. nil stands for all.
	Pairs [][2]int32
	// A pair at distance d may be Budget·d + Slack apart. Budget is at least 1, and +Inf asks only for a path.
	Budget, Slack float64
	// Deadline, unless it is zero, ends the work early.
	Deadline time.Time
}

// margin widens each allowance. It covers the relative 1e-9 by which a minor may miss its
// budget or have a light edge, and the rounding of sums.
const margin = 1 + 1e-8

// allowance is finite, so that a vertex with no path is never within it.
func (p Problem) allowance(distance float64) float64 {
	if math.IsInf(p.Budget, 1) {
		return math.MaxFloat64
	}
	return min((p.Budget*distance+p.Slack)*margin, math.MaxFloat64)
}

// firstPartners is how many of its nearest partners a terminal has in the first round.
// Near pairs are the cheapest, and narrow the most. A junction of three needs two.
const firstPartners = 2

// AtLeast returns a number of non-terminals that every such minor keeps. It takes linear
// time, and about work more steps, of which a search takes one for each vertex and arc.
// Less work gives a bound that is weaker, and still true: on the public networks of up to 3,400
// vertices, 4e6 gave all but 1% of what any amount did, and 1e6 gave 88%. Its error is that of ctx.
func AtLeast(ctx context.Context, p Problem, work int64) (int, error) {
	if work <= 0 {
		return 0, ctx.Err()
	}
	b := newProver(ctx, p, work)
	for partners := firstPartners; !b.spent(); partners = min(2*partners, len(p.Terminals)) {
		b.narrowed = false
		for _, source := range p.Terminals {
			b.narrowByTrips(source, partners)
		}
		b.narrowByConnection()
		if !b.narrowed && partners >= len(p.Terminals) {
			break
		}
	}
	if b.err != nil {
		return 0, b.err
	}
	return b.pack(), nil
}

// prover holds the sets of centres, and what narrowing them needs.
type prover struct {
	*shape
	problem Problem
	// centres holds, in increasing order, the vertices that could be each vertex's centre.
	// nil stands for all. Each vertex is in its own set, since the graph is its own minor.
	centres [][]int32
	// narrowed says that a set has shrunk in this round.
	narrowed bool

	trips  *trips
	bypass *bypass

	ctx context.Context
	err error
	// work is what has been done, and checked what had been at the last look at ctx.
	work, checked, limit int64
}

func newProver(ctx context.Context, p Problem, limit int64) *prover {
	b := &prover{shape: newShape(p.Graph, p.Terminals), problem: p, ctx: ctx, limit: limit}
	b.centres = make([][]int32, p.Graph.NumVertices())
	for _, t := range p.Terminals {
		b.centres[t] = []int32{t}
	}
	b.trips, b.bypass = newTrips(p, b.shape), newBypass(p.Graph.NumVertices())
	return b
}

// workPerCheck is how often the context is looked at: well under a millisecond of work.
const workPerCheck = 1 << 14

// spent reports whether the work must end.
func (b *prover) spent() bool {
	work := b.work + b.trips.work()
	if b.err == nil && (b.checked == 0 || work-b.checked >= workPerCheck) {
		b.err = progress.Check(b.ctx, work-b.checked)
		b.checked = work
		if deadline := b.problem.Deadline; !deadline.IsZero() && time.Now().After(deadline) {
			b.limit = 0
		}
	}
	return b.err != nil || work >= b.limit
}

// marks is a set of vertices that is emptied in constant time.
type marks struct {
	stamp []int64
	now   int64
}

func newMarks(vertices int) *marks { return &marks{stamp: make([]int64, vertices), now: 1} }

func (m *marks) clear()           { m.now++ }
func (m *marks) add(v int32)      { m.stamp[v] = m.now }
func (m *marks) has(v int32) bool { return m.stamp[v] == m.now }
