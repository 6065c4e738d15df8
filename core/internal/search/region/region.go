// Package region lowers the number of clusters of a minor, while some watched pairs of
// terminals stay within an allowance. Its terms are those of package search.
//
// A round divides the minor into regions, which are solved side by side. Each is small
// enough for the cache, and for a matrix of its links. The part of a pair's path that lies
// in a region is a leg, and there it becomes a demand. A trial removes a cluster, and
// then makes moves that are aimed at the demands which that leaves unmet.
package region

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
)

// Minor is a clustering of a kernel with its quotient graph, as in package search.
type Minor struct {
	Cluster, Centre []int32
	Graph           *graph.Graph
}

// Search holds what lasts from one round to the next.
type Search struct {
	meter  *measure.Meter
	ways   *ways
	random *rand.Rand
	// trips only grows, and watched holds their [measure.Meter.Ends].
	trips       []trip
	itineraries []itinerary
	watched     map[[2]int32]bool
	// resistance is that of each cluster, by its centre. A new one has none.
	resistance map[int32]float32
	solvers    *parallel.Pool[*solver]
}

// NewSearch returns a search that watches no pair yet. Its minors have about so many clusters.
func NewSearch(meter *measure.Meter, clusters int, random *rand.Rand) *Search {
	newSolver := func() *solver {
		s := &solver{source: new(rand.PCG)}
		s.random, s.metric = rand.New(s.source), newMetric(meter, clusters)
		return s
	}
	return &Search{
		meter: meter, ways: newWays(meter.Graph()), random: random, watched: map[[2]int32]bool{},
		solvers: parallel.NewPool(parallel.Workers(), newSolver),
	}
}

// Plan says what a round may do.
type Plan struct {
	Allowance goal.Allowance
	// Work is that of all regions together.
	Work int64
	// Repairs allows the moves that are aimed at unmet demands, and Shakes the random ones.
	// Swaps lets a trial put another cluster in the place of the one that it removes.
	Repairs, Shakes, Swaps bool
	// Heat, from 0 to 1, is how readily a trial may even put two there.
	Heat float64
	// Deadline, unless it is zero, ends the round early.
	Deadline time.Time
}

// Looking at the clock once a millisecond costs nothing that shows.
const workBetweenChecks = 1 << 17

func (p *Plan) check(ctx context.Context) (goOn bool, err error) {
	err = progress.Check(ctx, workBetweenChecks)
	return err == nil && (p.Deadline.IsZero() || time.Now().Before(p.Deadline)), err
}

// replicas is how often a minor of one region is solved, side by side. It is fixed, so that
// the answer does not depend on the cores.
const replicas = 2

// Round returns a minor that serves the watched pairs as well as m does, mostly with fewer clusters.
func (s *Search) Round(ctx context.Context, m *Minor, plan Plan) (*Minor, error) {
	if err := s.follow(ctx, m, plan.Allowance.Longest); err != nil {
		return nil, err
	}
	d, err := divide(s.meter, m, s.random)
	if err != nil {
		return nil, err
	}
	legs, copies, free := s.cut(d, plan.Allowance.Longest), 1, 0
	if len(d.regions) == 1 {
		copies = replicas
	}
	for r, clusters := range d.regions {
		free += copies * (len(clusters) - int(d.fixed[r]))
	}
	outcomes, seed := make([]*outcome, copies*len(d.regions)), s.random.Uint64()
	err = s.solvers.Each(ctx, len(outcomes), func(solver *solver, task int) error {
		r := int32(task / copies)
		solver.source.Seed(seed, uint64(task))
		solver.plan = &plan
		solver.load(d, s.ways, r, legs[r])
		for c, global := range d.regions[r] {
			solver.resistance[c] = s.resistance[m.Centre[global]]
		}
		share := float64(len(d.regions[r])-int(d.fixed[r])) / float64(max(free, 1))
		err := solver.run(ctx, int64(share*float64(plan.Work)))
		outcomes[task] = solver.unload()
		return err
	})
	if err != nil {
		return nil, err
	}
	if copies > 1 {
		outcomes = []*outcome{slices.MinFunc(outcomes, func(a, b *outcome) int { return len(a.free) - len(b.free) })}
	}
	s.join(d, outcomes)
	return s.assemble(d, outcomes)
}
