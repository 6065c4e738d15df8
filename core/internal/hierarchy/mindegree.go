package hierarchy

import (
	"cmp"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// minimumDegree orders vertices by approximate minimum degree (Amestoy, Davis and
// Duff), in about linear time however much fill there is.
//
// It never writes the fill down. An eliminated vertex becomes an element, which
// stands for the clique on its members; the other vertices are variables.
// Variables with the same neighbours merge, and are eliminated together.
type minimumDegree struct {
	nodes []node
	// lists holds each variable's elements and then its neighbouring variables, and
	// each element's members. A variable's list never grows.
	lists []int32
	// byDegree holds the first variable of each degree. None is below lowest.
	byDegree []int32
	lowest   int32
	// lastByDegree, unless it is nil, holds the last of each degree. Variables then wait their turn.
	lastByDegree []int32
	// byHash holds the first member of the pivot with each hash of its list.
	byHash []int32
	// left counts the vertices that are not eliminated, hubs included.
	left int32
	// stamp is new for each pivot, and for each comparison of two lists.
	stamp int64
	work  int64
}

// node is a variable or an element.
type node struct {
	// The node's list is lists[start:end]. A variable's elements come before middle.
	start, middle, end int32
	// size counts the vertices merged into a variable. It is 0 for any other node.
	size int32
	// degree bounds from above how many vertices a variable is adjacent to. For an
	// element it counts the members' vertices, and is 0 once another absorbs it.
	degree int32
	// outside is how many of an element's vertices the pivot lacks, if its mark is
	// the pivot's stamp. A variable with that mark is a member of the pivot.
	outside int32
	mark    int64
	// previous and next link the variables of one degree, or of one hash.
	previous, next int32
	// follower links the vertices of a variable, of which last is the last.
	follower, last int32
	// A hub is never a pivot, and has no list: updating that at each of its
	// neighbours would take quadratic time.
	hub bool
}

// A hub has more neighbours than leastHubDegree, and than hubFactor times the mean.
// Lower values order faster, and leave more vertices in no good order.
const leastHubDegree, hubFactor = 64, 8

// newMinimumDegree takes the variable that was updated last among equals, which gives less fill,
// or with inTurn the one that has waited longest, which gives a lower tree.
func newMinimumDegree(g *graph.Graph, inTurn bool) *minimumDegree {
	n := int32(g.NumVertices())
	m := &minimumDegree{
		nodes: make([]node, n), lists: make([]int32, 0, 3*g.NumEdges()), left: n,
		byDegree: slices.Repeat([]int32{none}, int(n)+1), byHash: slices.Repeat([]int32{none}, int(n)),
	}
	if inTurn {
		m.lastByDegree = slices.Clone(m.byDegree)
	}
	hubDegree := max(leastHubDegree, hubFactor*2*g.NumEdges()/int(n))
	adjacency := g.Adjacency()
	for v := range n {
		m.stamp++
		start := int32(len(m.lists))
		for _, arc := range adjacency.Arcs(v) {
			if m.nodes[arc.To].mark != m.stamp {
				m.nodes[arc.To].mark = m.stamp
				m.lists = append(m.lists, arc.To)
			}
		}
		end := int32(len(m.lists))
		m.nodes[v] = node{start: start, middle: start, end: end, size: 1, degree: end - start, follower: none, last: v}
		m.nodes[v].hub = int(end-start) > hubDegree
		if !m.nodes[v].hub {
			m.enqueue(v)
		}
	}
	return m
}

func (m *minimumDegree) enqueue(v int32) {
	x := &m.nodes[v]
	x.previous, x.next = none, m.byDegree[x.degree]
	if m.lastByDegree != nil {
		x.previous, x.next, m.lastByDegree[x.degree] = m.lastByDegree[x.degree], none, v
	}
	if x.next != none {
		m.nodes[x.next].previous = v
	}
	if x.previous != none {
		m.nodes[x.previous].next = v
	} else {
		m.byDegree[x.degree] = v
	}
	m.lowest = min(m.lowest, x.degree)
}

func (m *minimumDegree) dequeue(v int32) {
	x := &m.nodes[v]
	if x.next != none {
		m.nodes[x.next].previous = x.previous
	} else if m.lastByDegree != nil {
		m.lastByDegree[x.degree] = x.previous
	}
	if x.previous != none {
		m.nodes[x.previous].next = x.next
	} else {
		m.byDegree[x.degree] = x.next
	}
}

// eliminateNext appends to order a variable of least degree, and all that go with
// it. It returns how many neighbours the last of them has, or none if only hubs
// are left.
func (m *minimumDegree) eliminateNext(order []int32) (longer []int32, degree int32) {
	for int(m.lowest) < len(m.byDegree) && m.byDegree[m.lowest] == none {
		m.lowest++
	}
	if int(m.lowest) == len(m.byDegree) {
		return order, none
	}
	pivot := m.byDegree[m.lowest]
	m.dequeue(pivot)
	members := m.formElement(pivot)
	m.countOutside(members)
	for _, v := range members {
		if !m.nodes[v].hub {
			m.updateList(v, pivot)
		}
	}
	m.mergeTwins(members)
	m.updateDegrees(pivot, members)
	for v := pivot; v != none; v = m.nodes[v].follower {
		order = append(order, v)
	}
	return order, m.nodes[pivot].degree
}

// formElement turns the pivot into the element of all its neighbours, which
// absorbs the elements that it was in.
func (m *minimumDegree) formElement(pivot int32) (members []int32) {
	p := &m.nodes[pivot]
	m.stamp++
	m.left -= p.size
	p.size, p.degree = 0, 0
	start := int32(len(m.lists))
	join := func(variables []int32) {
		m.work += int64(len(variables))
		for _, v := range variables {
			x := &m.nodes[v]
			if x.size == 0 || x.mark == m.stamp {
				continue
			}
			x.mark = m.stamp
			p.degree += x.size
			m.lists = append(m.lists, v)
			if !x.hub {
				m.dequeue(v)
			}
		}
	}
	for _, e := range m.lists[p.start:p.middle] {
		element := &m.nodes[e]
		if element.degree > 0 {
			join(m.lists[element.start:element.end])
			element.degree = 0
		}
	}
	join(m.lists[p.middle:p.end])
	p.start, p.end = start, int32(len(m.lists))
	return m.lists[start:]
}

// countOutside sets outside for each element that shares a member with the pivot.
func (m *minimumDegree) countOutside(members []int32) {
	for _, v := range members {
		x := &m.nodes[v]
		if x.hub {
			continue
		}
		for _, e := range m.lists[x.start:x.middle] {
			element := &m.nodes[e]
			if element.mark != m.stamp {
				element.mark, element.outside = m.stamp, element.degree
			}
			element.outside -= x.size
		}
	}
}

// updateList replaces in the list of v all that the pivot now stands for. If
// nothing else is left, v is eliminated with the pivot. Otherwise it gets the
// degree that it has outside the pivot, and is filed by its hash.
func (m *minimumDegree) updateList(v, pivot int32) {
	x := &m.nodes[v]
	m.work += int64(x.end - x.start)
	end, outside, hash := x.start, int64(0), int64(0)
	keep := func(entry, vertices int32) {
		m.lists[end] = entry
		end++
		outside += int64(vertices)
		hash += int64(entry)
	}
	for _, e := range m.lists[x.start:x.middle] {
		element := &m.nodes[e]
		if element.degree > 0 && element.outside > 0 {
			keep(e, element.outside)
		} else {
			element.degree = 0
		}
	}
	middle := end
	for _, u := range m.lists[x.middle:x.end] {
		other := &m.nodes[u]
		if other.size > 0 && other.mark != m.stamp {
			keep(u, other.size)
		}
	}
	if outside == 0 {
		m.left -= x.size
		m.nodes[pivot].degree -= x.size
		m.follow(pivot, v)
		return
	}
	// There is room: the list has lost the pivot, or an element that held it.
	m.lists[end] = m.lists[middle]
	m.lists[middle] = pivot
	x.middle, x.end = middle+1, end+1
	x.degree = int32(min(int64(x.degree), outside))
	x.previous = int32(hash % int64(len(m.byHash)))
	x.next = m.byHash[x.previous]
	m.byHash[x.previous] = v
}

// follow puts the vertices of v after those of leader, and ends v.
func (m *minimumDegree) follow(leader, v int32) {
	m.nodes[m.nodes[leader].last].follower = v
	m.nodes[leader].last = m.nodes[v].last
	m.nodes[v].size = 0
}

// mergeTwins merges the members that have the same list. Each holds its hash in previous.
func (m *minimumDegree) mergeTwins(members []int32) {
	for _, member := range members {
		if m.nodes[member].hub || m.nodes[member].size == 0 {
			continue
		}
		bucket := &m.byHash[m.nodes[member].previous]
		for v := *bucket; v != none && m.nodes[v].next != none; v = m.nodes[v].next {
			if m.nodes[v].size > 0 {
				m.mergeInto(v)
			}
		}
		*bucket = none
	}
}

// mergeInto gives v its twins among the variables after it in its bucket.
func (m *minimumDegree) mergeInto(v int32) {
	x := &m.nodes[v]
	m.stamp++
	for _, entry := range m.lists[x.start:x.end] {
		m.nodes[entry].mark = m.stamp
	}
	unmarked := func(entry int32) bool { return m.nodes[entry].mark != m.stamp }
	for u := x.next; u != none; u = m.nodes[u].next {
		other := &m.nodes[u]
		m.work++
		if other.size > 0 && other.end-other.start == x.end-x.start &&
			!slices.ContainsFunc(m.lists[other.start:other.end], unmarked) {
			x.size += other.size
			m.follow(v, u)
		}
	}
}

// updateDegrees adds the pivot's clique to its members' degrees, and drops from it
// those that have ended.
func (m *minimumDegree) updateDegrees(pivot int32, members []int32) {
	p := &m.nodes[pivot]
	p.end = p.start
	for _, v := range members {
		x := &m.nodes[v]
		if x.size == 0 {
			continue
		}
		m.lists[p.end] = v
		p.end++
		if !x.hub {
			x.degree = min(x.degree+p.degree, m.left) - x.size
			m.enqueue(v)
		}
	}
	m.lists = m.lists[:p.end]
}

// hubs lists the hubs, those of least degree first.
func (m *minimumDegree) hubs() (hubs []int32) {
	for v := range m.nodes {
		if m.nodes[v].hub {
			hubs = append(hubs, int32(v))
		}
	}
	slices.SortStableFunc(hubs, func(u, v int32) int { return cmp.Compare(m.nodes[u].degree, m.nodes[v].degree) })
	return hubs
}
