package fewest

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/route"
)

// trips finds, for one source at a time, its partners in order of distance, and each pair's
// ellipse: the vertices at which a trip within the pair's allowance can call.
type trips struct {
	*shape
	forward, backward *route.Search
	parent            []int32
	// listed holds each source's partners. It is nil if all pairs count.
	listed map[int32][]int32
	wanted *marks

	source int32
	// found lists the source's partners that the search has settled, nearest first.
	found     []int32
	allowance float64
	ellipse   []int32
	inEllipse *marks
}

func newTrips(p Problem, s *shape) *trips {
	n := p.Graph.NumVertices()
	t := &trips{
		shape:   s,
		forward: route.NewSearch(p.Graph.Outgoing()), backward: route.NewSearch(p.Graph.Incoming()),
		parent: make([]int32, n), wanted: newMarks(n), inEllipse: newMarks(n),
	}
	t.forward.Admit = func(from int32, arc route.Arc, _ float64) bool {
		t.parent[arc.To] = from
		return !s.dead[arc.To]
	}
	t.backward.Admit = func(_ int32, arc route.Arc, distance float64) bool {
		return !s.dead[arc.To] && !s.closed[arc.To] && t.forward.Distance[arc.To]+distance <= t.allowance
	}
	if p.Pairs != nil {
		t.listed = map[int32][]int32{}
		for _, pair := range p.Pairs {
			t.listed[pair[0]] = append(t.listed[pair[0]], pair[1])
		}
	}
	return t
}

func (t *trips) work() int64 { return t.forward.Work + t.backward.Work }

// start begins the search from a source, and returns the most partners that it can have.
func (t *trips) start(source int32, terminals int) int {
	t.source, t.found = source, t.found[:0]
	t.forward.Start(source)
	if t.listed == nil {
		return terminals - 1
	}
	t.wanted.clear()
	for _, v := range t.listed[source] {
		t.wanted.add(v)
	}
	t.forward.Work += int64(len(t.listed[source]))
	return len(t.listed[source])
}

// settleWhile goes on with the search from the source for as long as more holds of the next distance.
func (t *trips) settleWhile(more func(distance float64) bool) {
	for v, distance := t.forward.Next(); v != graph.None && more(distance); v, distance = t.forward.Next() {
		if v != t.source && t.terminal[v] && (t.listed == nil || t.wanted.has(v)) {
			t.found = append(t.found, v)
		}
		if t.closed[v] && v != t.source {
			t.forward.Prune()
		} else {
			t.forward.Settle()
		}
	}
}

// partner returns the source's partner of that rank, or None.
func (t *trips) partner(rank int) int32 {
	t.settleWhile(func(float64) bool { return len(t.found) <= rank })
	if len(t.found) <= rank {
		return graph.None
	}
	return t.found[rank]
}

// appendPath appends a shortest path to a partner, from that end.
func (t *trips) appendPath(path []int32, target int32) []int32 {
	for v := target; v != t.source; v = t.parent[v] {
		path = append(path, v)
	}
	return append(path, t.source)
}

// findEllipse sets the ellipse of the source and a partner.
func (t *trips) findEllipse(target int32, allowance float64) {
	t.allowance = allowance
	t.settleWhile(func(distance float64) bool { return distance <= allowance })
	t.backward.From(target)
	t.ellipse = append(t.ellipse[:0], t.backward.Reached()...)
	if t.closed[t.source] {
		t.ellipse = append(t.ellipse, t.source)
	}
	t.inEllipse.clear()
	for _, v := range t.ellipse {
		t.inEllipse.add(v)
	}
}

// narrowByTrips applies the rule of bottlenecks to a source and its nearest partners: a
// vertex whose cluster the trip cannot avoid has its centre in the pair's ellipse.
func (b *prover) narrowByTrips(source int32, partners int) {
	t := b.trips
	var path []int32
	partners = min(partners, t.start(source, len(b.problem.Terminals)))
	for rank := 0; rank < partners && !b.spent(); rank++ {
		target := t.partner(rank)
		if target == graph.None {
			return
		}
		path = t.appendPath(path[:0], target)
		b.work += int64(len(path))
		if !slices.ContainsFunc(path, b.junction) {
			continue
		}
		t.findEllipse(target, b.problem.allowance(t.forward.Distance[target]))
		for _, v := range b.bottlenecks(path) {
			b.confine(v)
		}
	}
}

// confine drops the centres of v that are outside the ellipse.
func (b *prover) confine(v int32) {
	if b.centres[v] != nil {
		b.drop(v, func(c int32) bool { return !b.trips.inEllipse.has(c) })
		return
	}
	// A long path may have as many junctions as its ellipse has vertices.
	if b.spent() {
		return
	}
	slices.Sort(b.trips.ellipse)
	b.centres[v], b.narrowed = slices.Clone(b.trips.ellipse), true
	b.work += workPerStoredCentre * int64(len(b.centres[v]))
}

// workPerStoredCentre pays for the later passes over a set, and keeps the sets' memory
// within a byte for each step of work.
const workPerStoredCentre = 4

// drop removes the centres of v that are ruled out.
func (b *prover) drop(v int32, ruledOut func(c int32) bool) {
	before := len(b.centres[v])
	b.centres[v] = slices.DeleteFunc(b.centres[v], ruledOut)
	b.narrowed = b.narrowed || len(b.centres[v]) < before
	b.work += int64(before)
}
