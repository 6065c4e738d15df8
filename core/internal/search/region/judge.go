package region

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// demand is a pair of fixed clusters that must stay within some length.
type demand struct {
	longest float64
	service
}

// service is how the minor serves a demand.
type service struct {
	// path need not be a shortest one. If the demand is unmet, it may even have gaps.
	path []int32
	// penalty is 0 if the demand is met.
	penalty float64
}

// judge keeps a path for each demand, so that a move is judged by the paths that it breaks.
type judge struct {
	finder
	demands []demand
	// users holds the demands whose paths have each cluster.
	users bitsets
	// unmet lists the demands that have a penalty, and penalty is the sum of those.
	unmet   []int32
	penalty float64

	// proposed holds the services that the last move needs, until it is kept. served is their journal.
	proposed, served []change[service]
	// arena holds the paths of both.
	arena    []int32
	suspects bitset
}

// An unmet demand costs flatPenalty, and up to 1 more for its excess: half of that at a
// relative excess of halfExcess. With a flatPenalty of 0.2, roads kept 4% more.
const flatPenalty, halfExcess = 1, 0.1

func (d *demand) penaltyAt(length float64) float64 {
	switch {
	case length <= d.longest:
		return 0
	case length == infinity:
		return flatPenalty + 1
	}
	excess := length - d.longest
	return flatPenalty + excess/(excess+float64(halfExcess*d.longest))
}

// assess returns the penalty after a move that has ended. It gives up with +Inf once that
// is above limit, or if the demand in focus, unless that is graph.None, has not gained.
func (j *judge) assess(focus int32, limit float64) (penalty float64) {
	j.proposed = j.proposed[:0]
	if focus != graph.None {
		if penalty = j.propose(focus, true); penalty >= j.demands[focus].penalty {
			return infinity
		}
	}
	j.findSuspects()
	for _, i := range j.unmet {
		j.suspects.remove(i)
		if i != focus {
			if penalty += j.propose(i, false); penalty > limit {
				return infinity
			}
		}
	}
	for i := range j.suspects.all() {
		if d := &j.demands[i]; j.length(d.path) > d.longest {
			if penalty += j.propose(i, true); penalty > limit {
				return infinity
			}
		}
	}
	return penalty
}

// findSuspects finds the demands whose paths have both ends of a link that has gone, or may have grown.
func (j *judge) findSuspects() {
	clear(j.suspects)
	for _, c := range j.relinked[j.began.relinked:] {
		if c.value.contacts == 0 || j.links[c.at].weight == c.value.weight && c.value.weight != unweighed {
			continue
		}
		a, b := j.ends(c.at)
		ofA, ofB := j.users.of(a), j.users.of(b)
		for i := range j.suspects {
			j.suspects[i] |= ofA[i] & ofB[i]
		}
		j.work += int64(len(ofA) / 8)
	}
}

// propose finds a new path for a demand, and returns its penalty. If it is thorough, it
// searches where a patch will not do.
func (j *judge) propose(i int32, thorough bool) float64 {
	d := &j.demands[i]
	path, length := j.patch(d.path)
	s := service{j.store(path), d.penaltyAt(length)}
	if s.penalty > 0 && thorough {
		if path, found := j.search(path[0], path[len(path)-1], d.longest); found {
			s = service{path: j.store(path)}
		}
	}
	j.proposed = append(j.proposed, change[service]{i, s})
	return s.penalty
}

func (j *judge) store(path []int32) []int32 {
	j.arena = append(j.arena, path...)
	return slices.Clip(j.arena[len(j.arena)-len(path):])
}

// keep ends a move that has been assessed in full.
func (j *judge) keep(penalty float64) {
	j.unmet, j.penalty = j.unmet[:0], penalty
	for _, p := range j.proposed {
		j.served = append(j.served, change[service]{p.at, j.demands[p.at].service})
		j.serve(p.at, p.value)
		if p.value.penalty > 0 {
			j.unmet = append(j.unmet, p.at)
		}
	}
}

func (j *judge) serve(i int32, s service) {
	for _, c := range j.demands[i].path {
		j.users.of(c).remove(i)
	}
	for _, c := range s.path {
		j.users.of(c).add(i)
	}
	j.demands[i].service = s
	j.work += int64(2 + len(s.path))
}

// commit makes the moves that were kept final. They must leave no demand unmet.
func (j *judge) commit() {
	clear(j.suspects)
	for _, s := range j.served {
		if d := &j.demands[s.at]; !j.suspects.has(s.at) {
			j.suspects.add(s.at)
			d.path = append(s.value.path[:0], d.path...) // out of the arena
		}
	}
	for _, r := range j.recentred {
		if j.centre[r.at] != graph.None {
			j.estimate(r.at)
		}
	}
	j.cutJournals(checkpoint{})
	j.served, j.arena = j.served[:0], j.arena[:0]
}

// rollBack undoes all moves since the last commit.
func (j *judge) rollBack() {
	for _, s := range slices.Backward(j.served) {
		j.serve(s.at, s.value)
	}
	j.undoTo(checkpoint{})
	j.served, j.arena, j.unmet, j.penalty = j.served[:0], j.arena[:0], j.unmet[:0], 0
}
