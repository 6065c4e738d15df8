package expand

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Step is an edge, taken one way: its index from its source to its target, or the
// complement of that the other way. Only an undirected graph has the second kind.
type Step int32

// Edge returns the index of the step's edge.
func (s Step) Edge() int32 { return int32(max(s, ^s)) }

// Reversed reports whether the step leads from the edge's target to its source.
func (s Step) Reversed() bool { return s < 0 }

// longestLink bounds the steps of a link, and so the cost of a place on one. It was not tuned.
const longestLink = 64

// links are the runs of steps from one junction to the next. At any other vertex a
// trip can only go on or turn round. Each step has a slot, and a link's are in a row.
type links struct {
	g *graph.Graph
	// The steps of link l are steps[first[l]:first[l+1]].
	first []int32
	steps []Step
	// slot holds that of each edge's step, and then that of each reversed one.
	slot []int32
	// corners is by vertex.
	corners []corner
	// from and to hold the junctions at the ends of each link.
	from, to  []int32
	junctions int32
}

// corner is a vertex of the graph.
type corner struct {
	// junction is its number among those, or none.
	junction int32
	// out holds the steps that leave it, if it is no junction. They may be the same.
	out [2]Step
}

// ends returns the vertices that a step leads from and to.
func (l *links) ends(s Step) (tail, head int32) {
	tail, head, _ = l.g.Edge(s.Edge())
	if s.Reversed() {
		return head, tail
	}
	return tail, head
}

func (l *links) tail(s Step) int32 {
	tail, _ := l.ends(s)
	return tail
}

func (l *links) head(s Step) int32 {
	_, head := l.ends(s)
	return head
}

// stepAt is the inverse of index.
func (l *links) stepAt(i int) Step {
	if i < l.g.NumEdges() {
		return Step(i)
	}
	return ^Step(i - l.g.NumEdges())
}

// index returns where slot has a step.
func (l *links) index(s Step) int {
	if s.Reversed() {
		return l.g.NumEdges() + int(^s)
	}
	return int(s)
}

// linkAt returns the link that has a slot.
func (l *links) linkAt(slot int32) int32 {
	link, _ := slices.BinarySearch(l.first, slot+1)
	return int32(link - 1)
}

// findLinks takes linear time. The vertices of special are junctions. areTwins is as in [Rules].
func findLinks(g *graph.Graph, special []int32, areTwins func(e, f int32) bool) *links {
	count := g.NumEdges()
	if !g.Directed() {
		count *= 2
	}
	l := &links{
		g: g, first: []int32{0}, steps: make([]Step, 0, count), slot: slices.Repeat([]int32{none}, count),
		corners: make([]corner, g.NumVertices()),
	}
	l.findJunctions(special, areTwins)
	// The second pass finds the cycles that have no junction.
	for _, anywhere := range []bool{false, true} {
		for i := 0; i < count && len(l.steps) < count; i++ {
			if l.slot[i] == none && (anywhere || l.corners[l.tail(l.stepAt(i))].junction != none) {
				l.walkFrom(l.stepAt(i))
			}
		}
	}
	return l
}

// tally counts the steps at a vertex, up to tooMany, and holds those that enter.
type tally struct {
	outs, ins uint8
	in        [2]Step
}

// tooMany steps, in or out, make a junction.
const tooMany = 3

func (l *links) findJunctions(special []int32, areTwins func(e, f int32) bool) {
	tallies := make([]tally, len(l.corners))
	for i := range l.slot {
		step := l.stepAt(i)
		tail, head := l.ends(step)
		leaves, enters := &tallies[tail], &tallies[head]
		l.corners[tail].out[leaves.outs%2] = step
		leaves.outs = min(leaves.outs+1, tooMany)
		enters.in[enters.ins%2] = step
		enters.ins = min(enters.ins+1, tooMany)
		if tail == head {
			leaves.outs = tooMany
		}
	}
	for _, v := range special {
		tallies[v].outs = tooMany
	}
	for v, t := range tallies {
		c := &l.corners[v]
		c.junction = none
		if t.outs == 1 {
			c.out[1] = c.out[0]
		}
		if !l.passesThrough(t, c, areTwins) {
			l.addJunction(c)
		}
	}
}

// passesThrough reports whether a vertex is on one street, between two others.
func (l *links) passesThrough(t tally, c *corner, areTwins func(e, f int32) bool) bool {
	if t.outs != t.ins || t.outs == 0 || t.outs == tooMany {
		return false
	}
	a, b := l.head(c.out[0]), l.head(c.out[1])
	if t.outs == 1 {
		return a != l.tail(t.in[0])
	}
	fromA, fromB := t.in[0], t.in[1]
	if l.tail(fromA) != a {
		fromA, fromB = fromB, fromA
	}
	if a == b || l.tail(fromA) != a || l.tail(fromB) != b {
		return false
	}
	return areTwins == nil || areTwins(c.out[0].Edge(), fromA.Edge()) && areTwins(c.out[1].Edge(), fromB.Edge())
}

func (l *links) addJunction(c *corner) {
	c.junction = l.junctions
	l.junctions++
}

// walkFrom lists the link that starts with a step, and those that leave the junctions it makes.
func (l *links) walkFrom(start Step) {
	waiting := append(make([]Step, 0, 2), start)
	junctionAt := func(v int32) int32 {
		c := &l.corners[v]
		if c.junction == none {
			l.addJunction(c)
			waiting = append(waiting, c.out[:]...)
		}
		return c.junction
	}
	for len(waiting) > 0 {
		step := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if l.slot[l.index(step)] == none {
			l.from = append(l.from, junctionAt(l.tail(step)))
			l.to = append(l.to, junctionAt(l.walk(step)))
		}
	}
}

// walk lists one link, and returns the vertex at which it ends.
func (l *links) walk(step Step) int32 {
	for length := 1; ; length++ {
		l.slot[l.index(step)] = int32(len(l.steps))
		l.steps = append(l.steps, step)
		tail, head := l.ends(step)
		c := &l.corners[head]
		if c.junction != none || length == longestLink {
			l.first = append(l.first, int32(len(l.steps)))
			return head
		}
		step = c.out[0]
		if l.head(step) == tail {
			step = c.out[1]
		}
	}
}
