package region

import (
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/route"
)

var infinity = math.Inf(1)

// link is what joins one cluster to another.
type link struct {
	// weight is the distance between the centres, or unweighed. It is +Inf if there are no contacts.
	weight float64
	// contacts counts the arcs from the one to the other.
	contacts int32
	// move is the last that has put the link in the journal.
	move uint32
}

const unweighed = -1

// quotient is the clustering of a region, with its minor. A move gives vertices to one
// cluster, the taker, and may change centres. Journals let any number of moves be undone.
type quotient struct {
	metric
	ways
	// anchored marks the vertices at distance 0 from a terminal, which stay with it.
	anchored []bool

	// cluster is by vertex. centre is graph.None for a spare cluster. The first clusters
	// are fixed: they keep their centres.
	cluster, centre []int32
	fixed           int32
	// departure and arrival are as in package measure.
	departure, arrival []int32
	// links is a square matrix, by the cluster that a link leaves. out and in hold the
	// neighbours of each cluster, as they were at the end of the last move.
	links   []link
	out, in bitsets

	// move counts the moves. The last began at began, and had this taker.
	move  uint32
	began checkpoint
	taker int32

	transfers []change[int32]
	recentred []change[int32]
	relinked  []change[link]

	// flooded and border are the vertices of the last flood, and the edges that leave them.
	flooded []int32
	border  [][2]int32
	// marks is scratch. donor holds the cluster that a vertex has left, while contacts are counted.
	marks route.Marks
	donor []int32
	// work is that of all moves, without the query's.
	work int64
}

// change is a value at some place. In a journal it is the old one.
type change[T any] struct {
	at    int32
	value T
}

// checkpoint holds the lengths of the journals.
type checkpoint struct{ transfers, recentred, relinked int }

func (q *quotient) checkpoint() checkpoint {
	return checkpoint{len(q.transfers), len(q.recentred), len(q.relinked)}
}

func (q *quotient) clusters() int32 { return int32(len(q.centre)) }

func (q *quotient) isCentre(v int32) bool { return q.centre[q.cluster[v]] == v }

// movable reports whether v, which may be graph.None, can change its cluster.
func (q *quotient) movable(v int32) bool { return v != graph.None && !q.isCentre(v) && !q.anchored[v] }

// weight returns that of the link from a to b: +Inf if there is none, and 0 from a cluster to itself.
func (q *quotient) weight(a, b int32) float64 {
	l := &q.links[a*q.clusters()+b]
	if l.weight < 0 {
		l.weight = q.apart(a, b)
	}
	return l.weight
}

// apart returns the distance between the centres of two clusters.
func (q *quotient) apart(a, b int32) float64 {
	q.work += 2
	return q.distance(q.centre[a], q.centre[b])
}

func (q *quotient) beginMove(taker int32) {
	q.move++
	q.began, q.taker = q.checkpoint(), taker
}

// edit returns a link that the move may change.
func (q *quotient) edit(a, b int32) *link {
	at := a*q.clusters() + b
	l := &q.links[at]
	if l.move != q.move {
		q.relinked = append(q.relinked, change[link]{at, *l})
		l.move = q.move
	}
	return l
}

func (q *quotient) take(v int32) {
	if q.cluster[v] != q.taker {
		q.transfers = append(q.transfers, change[int32]{v, q.cluster[v]})
		q.cluster[v] = q.taker
	}
}

func (q *quotient) setCentre(c, v int32) {
	q.recentred = append(q.recentred, change[int32]{c, q.centre[c]})
	q.centre[c] = v
	for other := range q.out.of(c).all() {
		q.edit(c, other).weight = unweighed
	}
	for other := range q.in.of(c).all() {
		q.edit(other, c).weight = unweighed
	}
}

// flood marks and lists the vertices that start reaches inside its cluster.
func (q *quotient) flood(start int32) []int32 {
	c, flooded, border := q.cluster[start], q.flooded[:0], q.border[:0]
	flooded = append(flooded, start)
	q.marks.Add(start)
	for i := 0; i < len(flooded); i++ {
		for _, a := range q.arcsOf(flooded[i]) {
			if q.cluster[a.to] != c {
				border = append(border, [2]int32{flooded[i], a.to})
			} else if !q.marks.Has(a.to) {
				q.marks.Add(a.to)
				flooded = append(flooded, a.to)
			}
		}
	}
	q.work += int64(3*len(flooded) + len(border))
	q.flooded, q.border = flooded, border
	return flooded
}

// members returns those of a cluster, the nearest to its centre first.
func (q *quotient) members(c int32) []int32 {
	q.marks.Clear(len(q.cluster))
	return q.flood(q.centre[c])
}

// takeCutOff gives the taker whatever its move has cut off from another centre.
func (q *quotient) takeCutOff() {
	q.marks.Clear(len(q.cluster))
	for _, t := range q.transfers[q.began.transfers:] {
		centre := q.centre[t.value]
		if centre == graph.None {
			continue
		}
		for _, a := range q.arcsOf(t.at) {
			if q.cluster[a.to] == t.value && !q.marks.Has(centre) {
				q.flood(centre)
			}
			if q.cluster[a.to] == t.value && !q.marks.Has(a.to) {
				for _, v := range q.flood(a.to) {
					q.take(v)
				}
			}
		}
	}
}

// endMove makes the clusters connected again, and the links true of them.
func (q *quotient) endMove() {
	q.takeCutOff()
	q.countContacts()
	for _, c := range q.relinked[q.began.relinked:] {
		l := &q.links[c.at]
		if l.contacts == 0 {
			l.weight = infinity
		} else if c.value.contacts == 0 {
			l.weight = unweighed
		}
		q.listLink(c.at)
	}
}

func (q *quotient) countContacts() {
	moved := q.transfers[q.began.transfers:]
	q.marks.Clear(len(q.cluster))
	for _, t := range moved {
		q.marks.Add(t.at)
		q.donor[t.at] = t.value
	}
	for _, t := range moved {
		for _, a := range q.arcsOf(t.at) {
			if q.marks.Has(a.to) { // its other end counts the way back
				q.touch(t.value, q.donor[a.to], arc{leaves: a.leaves}, -1)
				continue
			}
			q.touch(t.value, q.cluster[a.to], a, -1)
			q.touch(q.taker, q.cluster[a.to], a, 1)
		}
	}
	q.work += int64(6 * len(moved))
}

// touch counts an arc from a vertex of the cluster near to one of far.
func (q *quotient) touch(near, far int32, a arc, count int32) {
	if near == far {
		return
	}
	if a.leaves {
		q.edit(q.departure[near], q.arrival[far]).contacts += count
	}
	if a.enters {
		q.edit(q.departure[far], q.arrival[near]).contacts += count
	}
	q.work += 2
}

func (q *quotient) ends(at int32) (a, b int32) { return at / q.clusters(), at % q.clusters() }

// listLink keeps out and in true of a link.
func (q *quotient) listLink(at int32) {
	a, b := q.ends(at)
	if q.links[at].contacts > 0 {
		q.out.of(a).add(b)
		q.in.of(b).add(a)
	} else {
		q.out.of(a).remove(b)
		q.in.of(b).remove(a)
	}
	q.work += 2
}

func (q *quotient) undoTo(c checkpoint) {
	for _, t := range slices.Backward(q.transfers[c.transfers:]) {
		q.cluster[t.at] = t.value
	}
	for _, r := range slices.Backward(q.recentred[c.recentred:]) {
		q.centre[r.at] = r.value
	}
	for _, l := range slices.Backward(q.relinked[c.relinked:]) {
		q.links[l.at] = l.value
		q.listLink(l.at)
	}
	q.cutJournals(c)
}

func (q *quotient) cutJournals(c checkpoint) {
	q.transfers, q.recentred, q.relinked = q.transfers[:c.transfers], q.recentred[:c.recentred], q.relinked[:c.relinked]
}
