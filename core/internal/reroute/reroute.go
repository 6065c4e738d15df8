// Package reroute lowers the distortion of a terminal-only minor as a chip's wires
// are laid: by rip-up and reroute, with costs that rise where wires compete. Moving
// borders rarely makes two clusters touch by a long way round a third, and in a mesh
// that is often what the worst pair needs. docs/algorithm.md has the method. Its terms:
//
//   - A wire is a path between two terminals, first in one's cluster and then in the
//     other's. It stands for an edge of the minor.
//   - A cluster is the tree of its wires. Vertices on no wire are free.
//   - The goal is a distortion a little below the best so far.
package reroute

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/progress"
)

var infinity = math.Inf(1)

// The goal starts firstStep below the best. That halves, down to leastStep, each time
// that wiresPerStep wires for each terminal have not met it. None is a sharp optimum.
const firstStep, leastStep, wiresPerStep = 0.02, 0.002, 20

// Inside, work is counted in steps, each a vertex or an arc that is looked at.
const (
	// workPerStep is the time of one, in the units of the local search, from a profile.
	workPerStep = 6
	// stepsPerCheck is how often the context and the clock are looked at: under a millisecond.
	stepsPerCheck = 1 << 15
)

// Problem is a graph without directions, whose first vertices are the terminals.
type Problem struct {
	Graph *graph.Graph
	// Distance has a row for each terminal, which starts with its distances to them all.
	Distance [][]float64
	Seed     uint64
	// Deadline, unless it is zero, ends the work early.
	Deadline time.Time
}

// LeastWork is about what it takes to start from a minor of g, and to confirm one gain.
func LeastWork(g, minor *graph.Graph) int64 {
	size := func(g *graph.Graph) int64 { return int64(g.NumVertices() + 2*g.NumEdges()) }
	return workPerStep * 3 * (size(g) + int64(minor.NumVertices())*size(minor))
}

// Router improves one minor over several calls. It serves one goroutine.
type Router struct {
	Problem
	wiring
	maze
	pairs
	random *rand.Rand

	// best is the least distortion that is known, and goal is step below it.
	best, step, goal float64
	// laid counts the wires since the goal was set.
	laid int
	// stuck says that no single wire can bring some pair within the goal.
	stuck bool
	// found holds the owners that gave best, until Run hands them on.
	found []int32

	// checked is the steps at the last look at the context and the clock.
	checked int64
	stopped bool
}

// New starts from connected clusters, which have this distortion.
func New(problem Problem, cluster []int32, distortion float64) *Router {
	r := &Router{
		Problem: problem, best: infinity, random: rand.New(rand.NewPCG(problem.Seed, 0)),
		wiring: newWiring(problem.Graph.Adjacency(), len(problem.Distance), cluster),
		maze:   newMaze(len(cluster)), pairs: newPairs(len(problem.Distance)),
	}
	r.Beat(distortion)
	return r
}

// Beat aims below a distortion, if that is less than any so far.
func (r *Router) Beat(distortion float64) {
	if distortion >= r.best {
		return
	}
	r.best = distortion
	r.aim(firstStep)
	// The contests for the last goal say less about the next.
	for v := range r.history {
		r.history[v] /= 2
	}
}

func (r *Router) aim(step float64) {
	r.step, r.goal, r.laid, r.stuck = step, max(r.best*(1-step), 1), 0, false
	r.forgetChains()
}

// Work returns that of all calls so far.
func (r *Router) Work() int64 { return r.steps * workPerStep }

// Run goes on until all calls together have done some work. It returns clusters that
// beat all before them, or nil. An error is that of ctx.
func (r *Router) Run(ctx context.Context, work int64) ([]int32, error) {
	r.check(ctx)
	for r.Work() < work && !r.isDone() && !r.mustStop(ctx) {
		r.advance(ctx)
	}
	if r.found == nil || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	cluster := r.filled(r.found)
	r.found = nil
	return cluster, nil
}

func (r *Router) isDone() bool { return r.best <= 1+leastStep || r.stuck && r.step <= leastStep }

func (r *Router) check(ctx context.Context) {
	cancelled := progress.Check(ctx, workPerStep*(r.steps-r.checked)) != nil
	r.stopped = cancelled || !r.Deadline.IsZero() && time.Now().After(r.Deadline)
	r.checked = r.steps
}

func (r *Router) mustStop(ctx context.Context) bool {
	if r.steps-r.checked >= stepsPerCheck {
		r.check(ctx)
	}
	return r.stopped
}

// advance lays one wire, or finds the pairs that need one.
func (r *Router) advance(ctx context.Context) {
	switch {
	case r.step > leastStep && (r.stuck || r.laid > wiresPerStep*int(r.terminals)):
		r.aim(max(r.step/2, leastStep))
	case len(r.doubtful) > 0:
		i, last := r.random.IntN(len(r.doubtful)), len(r.doubtful)-1
		p := r.doubtful[i]
		r.doubtful[i], r.doubtful = r.doubtful[last], r.doubtful[:last]
		r.serve(p)
	case r.checkWatched():
		if distortion := r.scan(ctx); distortion < r.best*(1-leastGain) {
			r.found = append(r.found[:0], r.owner...)
			r.Beat(distortion)
		}
	}
}

// leastGain is the relative fall in distortion that is more than rounding.
const leastGain = 1e-9

// serve lays the cheapest wire that brings a pair within the goal, unless it is so.
func (r *Router) serve(p pair) {
	allowed := r.allowed(p)
	fromSource, fromTarget := r.lengths[0], r.lengths[1]
	if r.search(p[0], p[1], allowed, fromSource) {
		return
	}
	r.search(p[1], p[0], allowed, fromTarget)
	var cheapest, targets []int32
	cost := infinity
	for _, s := range fromSource.reached {
		targets = targets[:0]
		for _, t := range fromTarget.reached {
			// Only rounding can offer one cluster twice, or two that are wired.
			if fromSource.of[s]+r.Distance[s][t]+fromTarget.of[t] <= allowed && t != s && !r.areWired(s, t) {
				targets = append(targets, t)
			}
		}
		r.steps += int64(len(fromTarget.reached))
		if path, c := r.cheapestPath(s, targets, cost); path != nil {
			cheapest, cost = path, c
		}
	}
	if cheapest == nil {
		r.stuck = true
		return
	}
	r.laid++
	r.doubtful = append(r.doubtful, r.lay(cheapest, r.random.IntN(len(cheapest)-1))...)
}
