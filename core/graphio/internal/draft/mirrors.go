package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// Mirrors is a kind of file that may list a two-way street once, or once for each direction.
// Only the edges that are each other's reverse tell which.
type Mirrors uint8

// The kinds of such files.
const (
	NoMirrors Mirrors = iota
	// TwoWayRows are OSMnx's, which say that a street runs both ways in either export.
	TwoWayRows
	// NamedLines and JoinedLines state no directions. The first have ids at their ends.
	NamedLines
	JoinedLines
)

// settleMirrors makes an arc of each two-way edge whose reverse the file lists too, if most
// have one. A few may be parallel streets that were drawn from opposite ends.
func settleMirrors(d *Draft) {
	es := &d.Edges
	if d.Mirrors == NoMirrors || d.Options.IsMinor {
		return
	}
	mirrored, count, twoWay := findMirrored(d)
	if count == 0 {
		return
	}
	if 2*count <= twoWay && d.Mirrors != NamedLines {
		return
	}
	if len(es.Travel) == 0 {
		es.Travel = make([]Travel, es.Len())
	}
	for e, is := range mirrored {
		if is {
			es.Travel[e] = Forward
		}
	}
	d.Usual = cmp.Or(d.Usual, Both)
	single := twoWay - count
	switch {
	case d.Mirrors == TwoWayRows:
		return
	case d.Mirrors == NamedLines && count > single:
		d.Usual = Forward
	default: // the others keep both directions
		for e := range es.Travel {
			es.Travel[e] = d.travel(e)
		}
		d.Usual = Forward
	}
	if !d.Options.Directed {
		return
	}
	d.Log.Notef("%s have a reverse in the file, so each is one arc", message.Plural(count, "edge"))
	if 0 < single && single < count {
		meaning := map[Mirrors]string{NamedLines: "one way", JoinedLines: "both ways"}[d.Mirrors]
		d.Log.Warn(message.Unmirrored, message.Plural(single, "edge"), meaning)
	}
}

// maxParallel is how many edges between two vertices each is compared with, each way. It is a
// round number above real use.
const maxParallel = 8

// findMirrored marks and counts the two-way edges that have another for their reverse.
func findMirrored(d *Draft) (mirrored []bool, count, twoWay int) {
	es := &d.Edges
	mirrored = make([]bool, es.Len())
	higher := func(e int32) int32 { return max(es.Source[e], es.Target[e]) }
	first, order := es.GroupByLowerEnd(d.IDs.Len())
	for v := range int32(d.IDs.Len()) {
		group := slices.DeleteFunc(order[first[v]:first[v+1]], func(e int32) bool {
			return d.travel(int(e)) != Both || higher(e) == v
		})
		twoWay += len(group)
		// Between two vertices, those that lead up come first.
		slices.SortFunc(group, func(e, f int32) int {
			return cmp.Or(cmp.Compare(higher(e), higher(f)), cmp.Compare(es.Source[e], es.Source[f]), cmp.Compare(e, f))
		})
		for len(group) > 0 {
			ups, all := 0, 0
			for ; all < len(group) && higher(group[all]) == higher(group[0]); all++ {
				if es.Source[group[all]] == v {
					ups++
				}
			}
			count += markMirrored(d, group[:ups], group[ups:all], mirrored)
			count += markMirrored(d, group[ups:all], group[:ups], mirrored)
			group = group[all:]
		}
	}
	return mirrored, count, twoWay
}

func markMirrored(d *Draft, edges, reverses []int32, mirrored []bool) (count int) {
	for _, e := range edges {
		mirrored[e] = slices.ContainsFunc(reverses[:min(len(reverses), maxParallel)], func(f int32) bool {
			return d.Mirrors != NamedLines || d.shareCourse(e, f)
		})
		if mirrored[e] {
			count++
		}
	}
	return count
}

// courseSlack is how far apart the two sides of a street may be drawn, as a share of its
// length. The halves of a ring are six times as far apart. It was set by judgement.
const courseSlack = 0.07

// shareCourse compares the centres of two edges between the same vertices.
func (d *Draft) shareCourse(e, f int32) bool {
	if len(d.Geometry.Bends[e])+len(d.Geometry.Bends[f]) == 0 {
		return true
	}
	centre, length := d.course(e)
	other, _ := d.course(f)
	return !(math.Hypot(centre.X-other.X, centre.Y-other.Y) > courseSlack*length)
}

// maxBends is how many of an edge's bends are looked at, evenly spread. It bounds the work
// on an edge that is compared with many.
const maxBends = 256

// course returns the centre of mass and the length of an edge, as if it lay on a plane.
func (d *Draft) course(e int32) (centre geo.Point, length float64) {
	g := &d.Geometry
	last := g.Points[d.Edges.Source[e]]
	add := func(p geo.Point) {
		step := math.Hypot(p.X-last.X, p.Y-last.Y)
		centre.X += step * (p.X + last.X) / 2
		centre.Y += step * (p.Y + last.Y) / 2
		length += step
		last = p
	}
	bends := g.Bends[e]
	for i := 0; i < len(bends); i += 1 + len(bends)/maxBends {
		add(bends[i])
	}
	add(g.Points[d.Edges.Target[e]])
	return geo.Point{X: centre.X / length, Y: centre.Y / length}, length
}
