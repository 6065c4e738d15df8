package search

import (
	"slices"

	"github.com/hammock/hammock/core/internal/heap"
)

// minorPath is a path in the minor: the links from start to end in finder.arena.
type minorPath struct {
	start, end int32
	length     float64 // +Inf when there is none
}

// finder finds shortest paths in a quotient's minor. It cannot use package route,
// whose flat lists would have to be built again after each move: BenchmarkFinder
// shows what that would cost.
type finder struct {
	// arena holds the paths found since the caller last emptied it.
	arena []int32
	ends  [2]frontier
	// search counts the searches.
	search uint64
}

// frontier is the search from one end.
type frontier struct {
	visits []visit
	queue  heap.Min
}

// visit is the best path so far to a cluster.
type visit struct {
	// search is the one that set the rest. To any later one the cluster is unreached.
	search uint64
	// key is distance and a lower bound on the rest of the way.
	distance, key float64
	// via is the last link of the path.
	via int32
}

// find returns the shortest path no longer than bound. toTarget may hold
// distances in the kernel, from its first vertices. With those lower bounds the
// search is A*. Without them it runs from both ends, and so avoids hubs.
func (f *finder) find(q *quotient, source, target int32, bound float64, toTarget []float64) minorPath {
	start := len(f.arena)
	if source == target {
		return minorPath{int32(start), int32(start), 0}
	}
	f.search++
	clusters := [2]int32{source, target}
	for i := range f.ends {
		s := &f.ends[i]
		missing := len(q.Centre) - len(s.visits)
		if missing > 0 {
			s.visits = append(s.visits, make([]visit, missing)...)
		}
		s.visits[clusters[i]] = visit{search: f.search}
		s.queue.Reset()
		s.queue.Push(clusters[i], 0)
	}
	middle, length := f.meet(q, bound, toTarget)
	if middle < 0 {
		return minorPath{length: infinity}
	}
	for i, end := range clusters {
		visits := f.ends[i].visits
		for v := middle; v != end; v = q.links[visits[v].via].other(v) {
			f.arena = append(f.arena, visits[v].via)
		}
		if i == 0 {
			slices.Reverse(f.arena[start:])
		}
	}
	return minorPath{int32(start), int32(len(f.arena)), length}
}

// meet returns a cluster on the shortest path, or -1.
func (f *finder) meet(q *quotient, bound float64, toTarget []float64) (middle int32, length float64) {
	var spent [2]int
	for middle = -1; f.ends[0].queue.Len() > 0 && f.ends[1].queue.Len() > 0; {
		a, toA := f.ends[0].queue.Top()
		b, toB := f.ends[1].queue.Top()
		if toA+toB > bound || toA+toB == bound && middle >= 0 {
			break
		}
		turn := 0
		if toTarget == nil && spent[1]+len(*q.neighbours(b, entering)) < spent[0]+len(*q.neighbours(a, leaving)) {
			turn = 1
		}
		near, far := &f.ends[turn], f.ends[1-turn].visits
		u, key := near.queue.Pop()
		if key > near.visits[u].key {
			continue
		}
		toU := near.visits[u].distance
		neighbours := *q.neighbours(u, turn)
		spent[turn] += 6 + len(neighbours)
		for _, s := range neighbours {
			distance, v := toU+q.links[s.link].weight, &near.visits[s.to]
			if distance == infinity || v.search == f.search && distance >= v.distance {
				continue
			}
			key := distance
			centre := q.Centre[s.to]
			if int(centre) < len(toTarget) {
				key += toTarget[centre]
			}
			if key > bound || key == infinity {
				continue
			}
			*v = visit{f.search, distance, key, s.link}
			near.queue.Push(s.to, key)
			other := &far[s.to]
			through := distance + other.distance
			if other.search == f.search && (through < bound || through == bound && middle < 0) {
				middle, bound = s.to, through
			}
		}
	}
	q.work += int64(spent[0] + spent[1])
	return middle, bound
}
