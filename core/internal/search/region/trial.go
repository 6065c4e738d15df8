package region

import (
	"context"
	"math/rand/v2"

	"github.com/hammock/hammock/core/graph"
)

// These were tuned on a state's roads with 400 and 500 terminals, and on two cities, at a fixed work.
// No other value that was tried changed the roads' size by over 4%, but where a comment says so.
const (
	// A trial keeps the best of so many ways to dissolve its cluster, and to make another.
	takers, splits = 2, 3
	// It gives up at once if that leaves a penalty above a random limit, from leastLimit to 20 times that.
	leastLimit, limitSpread = 3, 0.95
	// A repair ends after patience moves in a row that leave more than leastProgress of the penalty.
	patience, leastProgress = 4, 0.98
	// A trial is of the least resistant of so many rivals.
	rivals = 3
	// At a resistance of halfStuck, a cluster counts as half stuck.
	halfStuck = 2
	// shaking is the chance of one more shake near a cluster that is wholly stuck. With
	// none, 6% more were kept, and with 0.93, 3% more. A shake may leave a penalty of shakeLimit to repair.
	shaking, shakeLimit = 0.75, 1.5
	// growth is the chance, at most, that a trial may put two clusters in the place of one.
	growth = 0.3
	// An overdue demand may get up to so many new clusters.
	overdueSplits = 2
	// A move costs moveWork beside what it counts. A search of the kernel costs queryFactor
	// times its own count, as it misses the cache.
	moveWork, queryFactor = 20, 2
)

// solver lowers the number of clusters of one region after another. Between trials it meets every demand.
type solver struct {
	mover
	source *rand.PCG
	plan   *Plan
	// resistance is by cluster. It grows with each trial that fails to remove that.
	resistance []float32
	// free lists the clusters that are neither fixed nor spare.
	free []int32
	// number holds the region's cluster for each of the whole minor's, or graph.None.
	number []int32
	// overdue lists the demands that came too long, with the length that each should have.
	overdue []change[float64]
	// spareArcs is scratch.
	spareArcs []arc
}

func (s *solver) spent() int64 { return s.work + queryFactor*s.charged }

// run tightens the overdue demands, and then makes trials, until it has done some work.
func (s *solver) run(ctx context.Context, work int64) error {
	until := s.spent() + work
	s.listFree()
	for _, o := range s.overdue {
		for added := 0; added <= overdueSplits && s.spent() < until; added++ {
			if s.tighten(o.at, o.value, added) {
				break
			}
		}
	}
	for s.spent() < until && len(s.free) > 0 {
		for pause := min(until, s.spent()+workBetweenChecks); s.spent() < pause && len(s.free) > 0; {
			s.trial(s.weakest())
		}
		if goOn, err := s.plan.check(ctx); !goOn {
			return err
		}
	}
	return nil
}

func (s *solver) listFree() {
	s.free = s.free[:0]
	for c := s.fixed; c < s.clusters(); c++ {
		if s.centre[c] != graph.None {
			s.free = append(s.free, c)
		}
	}
	s.work += int64(len(s.centre) / 4)
}

// weakest returns the least resistant of a few clusters.
func (s *solver) weakest() int32 {
	c := s.oneOf(s.free)
	for range rivals - 1 {
		if other := s.oneOf(s.free); s.resistance[other] < s.resistance[c] {
			c = other
		}
	}
	return c
}

// trial removes a cluster, and tries to meet the demands again. The more often that has
// failed, the likelier it is to shake the clusters round it first, and to settle for a swap.
func (s *solver) trial(c int32) {
	resistance := float64(s.resistance[c])
	stuck := resistance / (resistance + halfStuck)
	for s.plan.Shakes && s.chance(shaking*stuck) {
		s.shake(c)
	}
	s.resistance[c]++
	limit := leastLimit / (1 - float64(limitSpread*s.random.Float64()))
	if !s.keepBest(takers, limit, func() (int32, bool) { return graph.None, s.dissolve(c) }) {
		return
	}
	added := 0
	if s.plan.Swaps && s.chance(stuck) {
		added++
		if s.chance(growth * s.plan.Heat * stuck) {
			added++
		}
	}
	s.settle(added, s.resistance[c])
}

// shake makes a random move at a cluster or beside it, and keeps that if it can be repaired.
func (s *solver) shake(c int32) {
	const besideChance = 0.75
	if others := s.neighbours(c); len(others) > 0 && s.chance(besideChance) {
		c = s.oneOf(others)
	}
	if s.keepBest(1, shakeLimit, func() (int32, bool) { return graph.None, s.wander(c) }) {
		s.settle(0, 0)
	}
}

// tighten tries to bring a demand within a shorter length, with up to so many new clusters.
func (s *solver) tighten(i int32, longest float64, added int) bool {
	d := &s.demands[i]
	before := d.longest
	d.longest, s.taker, s.proposed = longest, d.path[0], s.proposed[:0]
	s.keep(s.propose(i, true))
	if s.settle(added, 0) {
		return true
	}
	d.longest = before
	return false
}

// settle meets the demands with up to so many new clusters, which get a resistance, and
// commits. If it cannot, it undoes all since the last commit.
func (s *solver) settle(added int, resistance float32) bool {
	for s.repair(); len(s.unmet) > 0; s.repair() {
		added--
		if added < 0 || !s.keepBest(splits, s.penalty, s.atSomeBend(s.split)) {
			s.rollBack()
			return false
		}
		s.resistance[s.taker] = resistance
	}
	s.commit()
	s.listFree()
	return true
}

// repair lowers the penalty, until some moves in a row have failed to.
func (s *solver) repair() {
	straighten, least := s.atSomeBend(s.straighten), s.penalty
	for failures := 0; s.plan.Repairs && len(s.unmet) > 0 && failures < patience; {
		failures++
		if s.keepBest(1, s.penalty, straighten) && s.penalty < least*leastProgress {
			failures, least = 0, s.penalty
		}
	}
}

// move makes a random move, and returns the demand that it is for, or graph.None.
type move func() (focus int32, made bool)

// atSomeBend aims a move at the path of a random unmet demand.
func (s *solver) atSomeBend(aimed func(bend) bool) move {
	return func() (int32, bool) {
		focus := s.oneOf(s.unmet)
		return focus, aimed(s.bendOf(s.demands[focus].path))
	}
}

// keepBest keeps the best of some moves, if its penalty is within a limit.
func (s *solver) keepBest(tries int, limit float64, m move) bool {
	var best rand.PCG
	found := false
	for try := range tries {
		before, start := *s.source, s.checkpoint()
		penalty := s.attempt(m, limit)
		if penalty == 0 || penalty <= limit && try == tries-1 {
			s.keep(penalty)
			return true
		}
		if penalty <= limit {
			best, limit, found = before, penalty, true
		}
		s.undoTo(start)
	}
	if found { // the same random numbers make the same move again
		after := *s.source
		*s.source = best
		s.keep(s.attempt(m, infinity))
		*s.source = after
	}
	return found
}

func (s *solver) attempt(m move, limit float64) (penalty float64) {
	s.work += moveWork
	focus, made := m()
	if !made {
		return infinity
	}
	s.endMove()
	return s.assess(focus, limit)
}
