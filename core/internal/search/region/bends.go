package region

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// These moves are aimed at the path of an unmet demand.

// bend is a part of a path that is longer than the distance between its ends.
type bend struct {
	before, after int32
	// inner are the clusters between those, and at is one of them. If they are none, the
	// bend is a gap, and at is graph.None.
	inner []int32
	at    int32
}

// bendOf draws a bend of a path, the more likely the more it adds.
func (m *mover) bendOf(path []int32) bend {
	m.excess = m.excess[:0]
	total := 0.0
	for i := 1; i < len(path); i++ {
		if m.weight(path[i-1], path[i]) == infinity {
			return bend{before: path[i-1], after: path[i], at: graph.None}
		}
		if i > 1 {
			if excess := m.length(path[i-2:i+1]) - m.apart(path[i-2], path[i]); excess > 0 {
				total += excess
			}
			m.excess = append(m.excess, total)
		}
	}
	if len(m.excess) == 0 {
		return bend{before: path[0], after: path[len(path)-1], at: graph.None}
	}
	at, _ := slices.BinarySearch(m.excess, m.random.Float64()*total)
	first, last := at, at+2
	for first > 0 && m.chance(widening) {
		first--
	}
	for last < len(path)-1 && m.chance(widening) {
		last++
	}
	return bend{path[first], path[last], path[first+1 : last], path[at+1]}
}

func (m *mover) lengthOf(b bend) float64 {
	return m.weight(b.before, b.inner[0]) + m.length(b.inner) + m.weight(b.inner[len(b.inner)-1], b.after)
}

// chord returns a shortest path between the ends of a bend.
func (m *mover) chord(b bend) []int32 { return m.path(m.centre[b.before], m.centre[b.after]) }

// approach returns a shortest path between a cluster's centre and an end of a bend, from that
// centre up to where it meets the chord, and that place in the chord. It is nil if there is none.
func (m *mover) approach(c int32, b bend, chord []int32) (path []int32, place int) {
	path = m.choices[:0]
	if m.chance(0.5) {
		path = append(path, m.path(m.centre[c], m.centre[b.after])...)
	} else {
		path = append(path, m.path(m.centre[b.before], m.centre[c])...)
		slices.Reverse(path)
	}
	m.choices = path
	m.work += int64(10 + len(chord) + len(path))
	m.marks.Clear(len(m.cluster))
	for _, v := range chord {
		if v != graph.None {
			m.marks.Add(v)
		}
	}
	for i, v := range path {
		if v != graph.None && m.marks.Has(v) {
			return path[:i+1], slices.Index(chord, v)
		}
	}
	return nil, 0
}

// slide moves the centre of a cluster that is not fixed towards the chord of a bend.
func (m *mover) slide(c int32, b bend) bool {
	chord := m.chord(b)
	path, place := m.approach(c, b, chord)
	if len(path) == 0 {
		return false
	}
	m.beginMove(c)
	if len(path) > 2 && m.chance(partWay) {
		return m.slideAlong(path[:2+m.random.IntN(len(path)-2)])
	}
	m.slideAlong(path)
	if m.centre[c] == chord[place] && (c != b.at || len(b.inner) > 1) {
		m.span(chord, place, b)
	}
	return m.hasMoved()
}

// span has the taker, which holds a place of a chord, take it as far as the clusters at its ends.
func (m *mover) span(chord []int32, place int, b bend) {
	for i := place - 1; i > 0 && m.movable(chord[i]) && m.cluster[chord[i]] != b.before; i-- {
		m.take(chord[i])
	}
	for i := place + 1; i < len(chord) && m.movable(chord[i]) && m.cluster[chord[i]] != b.after; i++ {
		m.take(chord[i])
	}
}

// split makes a new cluster on the chord of a bend.
func (m *mover) split(b bend) bool {
	chord, spare := m.chord(b), int32(slices.Index(m.centre, graph.None))
	if len(chord) < 3 || spare < 0 {
		return false
	}
	place := 1 + m.random.IntN(len(chord)-2)
	if b.at != graph.None && !m.chance(anywhere) {
		if path, joint := m.approach(b.at, b, chord); path != nil {
			place = joint
		}
	}
	if !m.movable(chord[place]) {
		return false
	}
	m.beginMove(spare)
	m.take(chord[place])
	m.setCentre(spare, chord[place])
	m.span(chord, place, b)
	return true
}

// bypass makes the ends of a bend touch, or one of them and a neighbour of the other.
func (m *mover) bypass(b bend) bool {
	from, to, crossed, forward := b.before, b.after, b.inner[0], m.chance(0.5)
	if !forward {
		from, to, crossed = to, from, b.inner[len(b.inner)-1]
	}
	if m.chance(aside) {
		to = m.shortcutBeside(from, to, b, forward)
	}
	m.members(crossed)
	starts := m.choices[:0]
	for _, edge := range m.border {
		if m.cluster[edge[1]] == from && m.movable(edge[0]) {
			starts = append(starts, edge[0])
		}
	}
	if m.choices = starts; len(starts) == 0 {
		return false
	}
	v := m.wire(m.oneOf(starts), to, forward, b.inner)
	m.beginMove(from)
	for ; v != graph.None; v = m.parent[v] {
		m.take(v)
	}
	return m.hasMoved()
}

// shortcutBeside draws a neighbour of to, and returns it if a link with from would shorten the bend.
func (m *mover) shortcutBeside(from, to int32, b bend, forward bool) int32 {
	other := m.oneOf(m.neighbours(to))
	if other == from || slices.Contains(b.inner, other) {
		return to
	}
	length := m.lengthOf(b)
	if forward && m.apart(from, other)+m.weight(other, to) < length ||
		!forward && m.weight(to, other)+m.apart(other, from) < length {
		return other
	}
	return to
}

// wire searches breadth first for a contact with a cluster, mostly inside some others. It returns
// the last vertex before that, or graph.None. parent leads back to start.
func (m *mover) wire(start, to int32, forward bool, inside []int32) int32 {
	roams, most := m.chance(roaming), 3*len(m.flooded)*len(inside)+8
	m.flooded = append(m.flooded[:0], start)
	queue := m.flooded
	defer func() { m.flooded, m.work = queue, m.work+int64(4*len(queue)) }()
	m.marks.Clear(len(m.cluster))
	m.marks.Add(start)
	m.parent[start] = graph.None
	for i := 0; i < len(queue) && i < most; i++ {
		for _, a := range m.arcsOf(queue[i]) {
			c := m.cluster[a.to]
			if forward && a.leaves && m.arrival[c] == to || !forward && a.enters && m.departure[c] == to {
				return queue[i]
			}
			if !m.marks.Has(a.to) && m.movable(a.to) && (roams && c != to || slices.Contains(inside, c)) {
				m.marks.Add(a.to)
				m.parent[a.to] = queue[i]
				queue = append(queue, a.to)
			}
		}
	}
	return graph.None
}

// straighten makes some move that may shorten a bend, with no new cluster.
func (m *mover) straighten(b bend) bool {
	if b.at == graph.None || m.chance(pulling) {
		near := [...]int32{b.before, b.after, b.at}[m.random.IntN(2+min(len(b.inner), 1))]
		others := slices.DeleteFunc(m.neighbours(near), func(c int32) bool {
			return c < m.fixed || c == b.before || c == b.after
		})
		return len(others) > 0 && m.slide(m.oneOf(others), b)
	}
	if b.at >= m.fixed && m.chance(sliding) {
		return m.slide(b.at, b)
	}
	return m.bypass(b)
}
