package region

import (
	"math/rand/v2"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// These are the chances of the moves' variants. They are first guesses: on roads, no change that
// was tried gained more than a seed does. With roaming and aside at 0, a city kept a tenth more.
const (
	// A taker's centre comes to meet that of a dissolved cluster. A slide stops partWay.
	meeting, partWay = 0.4, 0.5
	// A bend takes in one more cluster. A new centre lies anywhere on its chord.
	widening, anywhere = 0.25, 0.3
	// A bend is straightened by pulling a neighbour to it, or else by sliding its own cluster.
	pulling, sliding = 0.2, 0.55
	// A bypass ends at a cluster aside of the path, or is roaming through clusters off it.
	aside, roaming = 0.25, 0.3
	// A shake is shifting a border, and not a centre. Its walk goes onward by one more step.
	shifting, onward = 0.3, 0.55
)

// mover makes the moves. One that returns true is ready for endMove. One that
// returns false may have begun, and must be undone.
type mover struct {
	judge
	random *rand.Rand

	// The rest is scratch.
	choices []int32
	excess  []float64
	parent  []int32
}

func (m *mover) chance(p float64) bool { return m.random.Float64() < p }

func (m *mover) oneOf(list []int32) int32 { return list[m.random.IntN(len(list))] }

// neighbours lists the clusters that touch one, until the next call.
func (m *mover) neighbours(c int32) []int32 {
	m.choices = slices.AppendSeq(m.choices[:0], m.out.of(c).all())
	if m.directed {
		m.choices = slices.AppendSeq(m.choices, m.in.of(c).all())
	}
	m.work += int64(len(m.choices))
	return m.choices
}

// someContact returns an edge that leaves the last flood.
func (m *mover) someContact() [2]int32 { return m.border[m.random.IntN(len(m.border))] }

// dissolve gives a cluster to the nearer of two neighbours, whose centre may come some way to meet it.
func (m *mover) dissolve(c int32) bool {
	members, centre := m.members(c), m.centre[c]
	if len(m.border) == 0 {
		return false
	}
	taker, other := m.cluster[m.someContact()[1]], m.cluster[m.someContact()[1]]
	if m.nearness(c, other) < m.nearness(c, taker) {
		taker = other
	}
	m.beginMove(taker)
	for _, v := range members {
		m.take(v)
	}
	m.setCentre(c, graph.None)
	if taker >= m.fixed && m.chance(meeting) {
		if path := m.path(m.centre[taker], centre); len(path) > 2 {
			m.slideAlong(path[:2+m.random.IntN(len(path)-2)])
		}
	}
	return true
}

func (m *mover) nearness(a, b int32) float64 {
	return min(m.weight(a, m.arrival[b]), m.weight(m.departure[b], a))
}

// slideAlong moves the taker's centre along a path from it, as far as it can take the vertices.
func (m *mover) slideAlong(path []int32) bool {
	end := 1
	for ; end < len(path) && m.movable(path[end]); end++ {
		m.take(path[end])
	}
	if end > 1 {
		m.setCentre(m.taker, path[end-1])
	}
	return end > 1
}

// wander moves the centre of a cluster along a short random walk, or gives such a walk across its border.
func (m *mover) wander(c int32) bool {
	if c >= m.fixed && !m.chance(shifting) {
		m.beginMove(c)
		return m.slideAlong(m.walk(m.centre[c], 2))
	}
	if m.members(c); len(m.border) == 0 {
		return false
	}
	contact, side := m.someContact(), m.random.IntN(2)
	m.beginMove(m.cluster[contact[1-side]])
	for _, v := range m.walk(contact[side], 1) {
		if !m.movable(v) {
			break
		}
		m.take(v)
	}
	return m.hasMoved()
}

// walk returns a random one from v, mostly of at least so many vertices, until the next call.
func (m *mover) walk(v int32, least int) []int32 {
	m.choices = append(m.choices[:0], v)
	for len(m.arcsOf(v)) > 0 && (len(m.choices) < least || m.chance(onward)) {
		v = m.arcsOf(v)[m.random.IntN(len(m.arcsOf(v)))].to
		m.choices = append(m.choices, v)
	}
	return m.choices
}

func (m *mover) hasMoved() bool { return m.checkpoint() != m.began }
