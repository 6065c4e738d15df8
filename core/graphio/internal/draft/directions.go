package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/bucket"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

func (d *Draft) travel(e int) Travel {
	if len(d.Edges.Travel) == 0 {
		return d.Usual
	}
	return cmp.Or(d.Edges.Travel[e], d.Usual)
}

// makeArcs replaces each edge by an arc for each direction in which it is open.
func makeArcs(d *Draft) error {
	if d.Options.TurnTable {
		recordLeftOut(d)
	}
	es := &d.Edges
	var from []int32
	var turned []bool
	var count [Shifting + 1]int
	for e, weight := range es.Weight {
		travel := d.travel(e)
		count[travel]++
		forward, backward := travel.Opens()
		back := weight
		if len(es.Back) > 0 {
			back = es.Back[e]
		}
		if forward && weight != weights.Dropped {
			from, turned = append(from, int32(e)), append(turned, false)
		}
		if backward && back != weights.Dropped {
			from, turned = append(from, int32(e)), append(turned, true)
		}
	}
	keepEdges(d, from, turned)
	d.OneWay = count[Unstated] + count[Forward] + count[Backward]
	if count[Unstated] > 0 {
		d.Log.Notef("the file states no directions, so each edge is an arc from its source to its target")
	} else {
		d.Log.Notef("directed: %s one way, and %d both ways, as two arcs each",
			message.Plural(d.OneWay, "edge"), count[Both]+count[Uneven]+count[Shifting])
	}
	d.Log.Skipped(count[Neither], "edge", "closed both ways")
	if count[Shifting] > 0 {
		d.Log.Warnf("%s taken to run both ways, as the direction changes with the time of day",
			message.Plural(count[Shifting], "reversible edge"))
	}
	reportTurns(d)
	return makeTurns(d, from, turned)
}

// keepEdges makes edge i a copy of edge from[i], reversed if turned[i]. Only
// this and dropEdges renumber edges.
func keepEdges(d *Draft, from []int32, turned []bool) {
	es := &d.Edges
	es.Source, es.Target = model.Pick(es.Source, from), model.Pick(es.Target, from)
	es.Weight = model.Pick(es.Weight, from)
	es.Facts = es.Pick(from)
	if len(es.EdgeIDs) > 0 && slices.Contains(turned, true) { // only an id can name a line, and so its drawing
		es.Backward = turned
	}
	oldBends := d.Geometry.Bends
	if len(oldBends) > 0 {
		d.Geometry.Bends = make(map[int32][]geo.Point, len(oldBends))
	}
	for e, old := range from {
		bends := oldBends[old]
		if turned[e] {
			es.turn(e)
			bends = slices.Clone(bends)
			slices.Reverse(bends)
		}
		d.Geometry.Bend(int32(e), bends)
	}
	es.Travel, es.Back = nil, nil
}

func (es *Edges) turn(e int) {
	es.Source[e], es.Target[e] = es.Target[e], es.Source[e]
	if len(es.Back) > 0 {
		es.Weight[e] = es.Back[e]
	}
	for _, sum := range es.Sums {
		if len(sum.Back) > 0 {
			sum.Values[e] = sum.Back[e]
		}
	}
}

// warnIgnored says how many directions an undirected reading has lost.
func warnIgnored(d *Draft) {
	if d.Usual == Forward {
		d.Ignored += countUnmirrored(d)
	} else {
		for e, travel := range d.Edges.Travel {
			if travel != Unstated && travel != Both && travel != Shifting && d.Edges.Weight[e] != weights.Dropped {
				d.Ignored++
			}
		}
	}
	d.Edges.Travel = nil
	if d.Ignored > 0 {
		d.Log.Warn(message.IgnoredDirections, message.Plural(d.Ignored, "edge"))
	}
	if len(d.NoThrough) > 0 {
		d.Log.Warn(message.CrossedZones, message.Plural(len(d.NoThrough), cmp.Or(d.ClosedKind, "zone")))
	}
}

// mirrorSlack lets an arc's reverse differ by the rounding of a length that was
// added up from its other end.
const mirrorSlack = 1 + 1e-9

// countUnmirrored counts the arcs that have no reverse as light. A file that
// lists both arcs of every street loses nothing with its directions.
func countUnmirrored(d *Draft) (count int) {
	es := &d.Edges
	first, order := es.GroupByLowerEnd(d.IDs.Len())
	// For the present lower end, pairs[slot[w]] is about the edges that go to w.
	slot := make([]int32, d.IDs.Len())
	var pairs []vertexPair
	for v := range int32(len(slot)) {
		group := order[first[v]:first[v+1]]
		pairs = pairs[:0]
		for _, e := range group {
			w := max(es.Source[e], es.Target[e])
			if int(slot[w]) >= len(pairs) || pairs[slot[w]].higher != w {
				slot[w] = int32(len(pairs))
				pairs = append(pairs, vertexPair{w, math.Inf(1), math.Inf(1)})
			}
			up, down := d.travel(int(e)).Opens()
			if es.Source[e] == w {
				up, down = down, up
			}
			pairs[slot[w]].add(es.Weight[e], up, down)
		}
		for _, e := range group {
			p := &pairs[slot[max(es.Source[e], es.Target[e])]]
			limit := es.Weight[e] * mirrorSlack
			if p.higher != v && limit >= 0 && (p.up > limit || p.down > limit) {
				count++
			}
		}
	}
	return count
}

// vertexPair has the lightest arc up to the higher of two vertices, and down from it.
type vertexPair struct {
	higher   int32
	up, down float64
}

func (p *vertexPair) add(weight float64, up, down bool) {
	if up && weight != weights.Dropped && weight < p.up {
		p.up = weight
	}
	if down && weight != weights.Dropped && weight < p.down {
		p.down = weight
	}
}

// GroupByLowerEnd is a counting sort: the edges whose lower end is v are
// order[first[v]:first[v+1]].
func (es *Edges) GroupByLowerEnd(vertices int) (first, order []int32) {
	sorter := bucket.NewSorter(vertices)
	for e, u := range es.Source {
		sorter.Count(min(u, es.Target[e]))
	}
	order = make([]int32, sorter.LayOut())
	for e, u := range es.Source {
		order[sorter.Place(min(u, es.Target[e]))] = int32(e)
	}
	return sorter.Starts(), order
}
