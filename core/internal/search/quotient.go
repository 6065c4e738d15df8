package search

import (
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
)

var infinity = math.Inf(1)

// quotient is a clustering with its minor, the quotient graph, which follows it
// through moves. A move is some calls of transfer and setCentre, then reweigh, and
// then keep or undo. It costs only what it changes.
type quotient struct {
	// Centre is graph.None for a spare cluster.
	Clustering
	linkage
	// adjacency is the kernel's with directions dropped, and arcs is by side.
	adjacency *graph.Adjacency
	arcs      []*graph.Adjacency
	meter     *measure.Meter
	query     *measure.Query
	// spareClusters have no vertices, and wait to be used again.
	spareClusters []int32

	// These say how to undo the move under way. Between moves they are empty.
	transfers []transfer
	recentred []recentring
	changes   []linkChange
}

type (
	transfer   struct{ vertex, from int32 }
	recentring struct{ cluster, from int32 }
	linkChange struct {
		link, contacts int32
		weight         float64
	}
)

func newQuotient(meter *measure.Meter, query *measure.Query, start *Solution) quotient {
	g := meter.Graph()
	q := quotient{
		Clustering: Clustering{slices.Clone(start.Cluster), slices.Clone(start.Centre)},
		linkage:    newLinkage(start.Minor), adjacency: g.Adjacency(), meter: meter, query: query,
	}
	q.arcs = []*graph.Adjacency{g.Outgoing(), g.Incoming()}[:q.sides]
	linkTo := make(map[[2]int32]int32, len(q.links))
	for id, k := range q.links {
		linkTo[k.ends] = int32(id)
	}
	source, target, _ := g.Columns()
	for e, u := range source {
		a, b := q.Cluster[u], q.Cluster[target[e]]
		if a == b {
			continue
		}
		ends := meter.Ends(meter.Departure(a), meter.Arrival(b))
		id, linked := linkTo[ends]
		if !linked { // no path leads from the one centre to the other
			id = q.addLink(ends[0], ends[1])
			linkTo[ends] = id
		}
		q.links[id].contacts++
	}
	return q
}

// copyTo copies the clustering, without its spare clusters.
func (q *quotient) copyTo(c *Clustering) {
	c.Cluster = append(c.Cluster[:0], q.Cluster...)
	c.Centre = append(c.Centre[:0], q.Centre...)
	q.work += int64(len(c.Cluster) / 16)
	if len(q.spareClusters) == 0 {
		return
	}
	c.Centre = slices.DeleteFunc(c.Centre, func(centre int32) bool { return centre == graph.None })
	number := make([]int32, len(q.Centre))
	for i, centre := range c.Centre {
		number[q.Cluster[centre]] = int32(i)
	}
	for v, cluster := range c.Cluster {
		if cluster != graph.None {
			c.Cluster[v] = number[cluster]
		}
	}
	q.work += int64(len(c.Cluster) / 2)
}

// snapshot returns the clustering and its minor, not yet scanned. g is the kernel.
func (q *quotient) snapshot(g *graph.Graph) (s *Solution, err error) {
	s = new(Solution)
	q.copyTo(&s.Clustering)
	edges := kernel.NewEdges(g, len(q.links))
	for _, k := range q.links {
		if k.contacts > 0 && k.weight < infinity {
			edges.Add(s.Cluster[q.Centre[k.ends[0]]], s.Cluster[q.Centre[k.ends[1]]], k.weight)
		}
	}
	s.Minor, err = edges.Graph(len(s.Centre))
	return s, err
}

// spareCluster returns a cluster with no centre. It stays spare until a move
// that gives it one is kept.
func (q *quotient) spareCluster() int32 {
	if len(q.spareClusters) == 0 {
		q.spareClusters = append(q.spareClusters, int32(len(q.Centre)))
		q.Centre = append(q.Centre, graph.None)
		q.addCluster()
	}
	return q.spareClusters[len(q.spareClusters)-1]
}

// linkAt returns the link of a contact on a side of a cluster, and makes it if there is none.
func (q *quotient) linkAt(cluster int32, side int, other int32) int32 {
	ends := [2]int32{cluster, other}
	a, b := q.meter.Departure(ends[side]), q.meter.Arrival(ends[1-side])
	if id, found := q.findLink(a, b); found {
		return id
	}
	return q.addLink(a, b)
}

func (q *quotient) transfer(v, to int32) {
	from := q.Cluster[v]
	q.transfers = append(q.transfers, transfer{v, from})
	q.Cluster[v] = to
	for side, adjacency := range q.arcs {
		arcs := adjacency.Arcs(v)
		q.work += int64(4 * len(arcs))
		for _, arc := range arcs {
			other := q.Cluster[arc.To]
			if other != from {
				q.change(q.linkAt(from, side, other)).contacts--
			}
			if other != to {
				q.change(q.linkAt(to, side, other)).contacts++
			}
		}
	}
}

// setCentre may be called once for a cluster in a move.
func (q *quotient) setCentre(cluster, centre int32) {
	q.recentred = append(q.recentred, recentring{cluster, q.Centre[cluster]})
	q.Centre[cluster] = centre
	for side := range q.sides {
		for _, s := range *q.neighbours(cluster, side) {
			q.change(s.link).weight = infinity
		}
	}
}

// change notes how a link was before the move.
func (q *quotient) change(id int32) *link {
	k := &q.links[id]
	if !k.changed {
		k.changed = true
		q.changes = append(q.changes, linkChange{id, k.contacts, k.weight})
	}
	return k
}

func (q *quotient) reweigh() {
	q.work += int64(2 * len(q.changes))
	for _, c := range q.changes {
		k := &q.links[c.link]
		if k.contacts == 0 {
			k.weight = infinity
		} else if k.weight == infinity {
			k.weight = q.query.Link(q.Centre[k.ends[0]], q.Centre[k.ends[1]])
		}
	}
}

func (q *quotient) keep() {
	for _, r := range q.recentred {
		if r.from == graph.None {
			q.spareClusters = q.spareClusters[:len(q.spareClusters)-1]
		}
	}
	for _, r := range q.recentred {
		if q.Centre[r.cluster] == graph.None {
			q.spareClusters = append(q.spareClusters, r.cluster)
		}
	}
	q.endMove()
}

func (q *quotient) undo() {
	for _, t := range slices.Backward(q.transfers) {
		q.Cluster[t.vertex] = t.from
	}
	for _, r := range q.recentred {
		q.Centre[r.cluster] = r.from
	}
	for _, c := range q.changes {
		q.links[c.link].contacts, q.links[c.link].weight = c.contacts, c.weight
	}
	q.endMove()
}

func (q *quotient) endMove() {
	for _, c := range slices.Backward(q.changes) {
		q.links[c.link].changed = false
		if q.links[c.link].contacts == 0 {
			q.removeLink(c.link)
		}
	}
	q.transfers, q.recentred, q.changes = q.transfers[:0], q.recentred[:0], q.changes[:0]
}
