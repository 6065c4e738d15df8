package splice

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
)

// Position is a share of the way along an edge, from 0 at its source to 1 at its target.
type Position struct {
	Edge  int32
	Along float64
}

// Place is a vertex to be: its position on each edge that it splits.
type Place []Position

// Cut returns a new vertex at each place, and splits edges there. Equal places share one. Unlike
// [Network.Split], it shares weights by the positions, and needs no geometry.
func (n *Network) Cut(places []Place) []int32 {
	type mark struct {
		Position
		vertex int32
	}
	var marks []mark
	rulers := rulers{n, map[int32]Ruler{}}
	firstAt := map[Position]int{}
	vertices := make([]int32, len(places))
	for i, place := range places {
		if first, ok := firstAt[place[0]]; ok && slices.Equal(places[first], place) {
			vertices[i] = vertices[first]
			continue
		}
		firstAt[place[0]] = i
		vertices[i] = rulers.addPlace(place)
		for _, position := range place {
			marks = append(marks, mark{position, vertices[i]})
		}
	}
	slices.SortFunc(marks, func(a, b mark) int {
		return cmp.Or(cmp.Compare(a.Edge, b.Edge), cmp.Compare(a.Along, b.Along), cmp.Compare(a.vertex, b.vertex))
	})
	t := n.newTrace()
	for len(marks) > 0 {
		e := marks[0].Edge
		t.stops = append(t.stops[:0], stop{vertex: n.Source[e]})
		for ; len(marks) > 0 && marks[0].Edge == e; marks = marks[1:] {
			t.stops = append(t.stops, stop{vertex: marks[0].vertex, length: marks[0].Along})
		}
		t.stops = append(t.stops, stop{vertex: n.Target[e], length: 1})
		rulers.draw(t, e)
		n.replace(e, t, false)
	}
	n.splitTurns()
	return vertices
}

// rulers measures each edge once, before it is split.
type rulers struct {
	*Network
	byEdge map[int32]Ruler
}

// of returns false for an edge that has no line.
func (r rulers) of(e int32) (Ruler, bool) {
	g := r.Geometry
	if g == nil || !g.Points[r.Source[e]].Known() || !g.Points[r.Target[e]].Known() {
		return Ruler{}, false
	}
	ruler, ok := r.byEdge[e]
	if !ok {
		ruler = r.lines().NewRuler(e)
		r.byEdge[e] = ruler
	}
	return ruler, true
}

// addPlace names one that has no point by its edge's ends and its position, as in "a-b@0.25".
func (r rulers) addPlace(place Place) int32 {
	first := place[0]
	if ruler, ok := r.of(first.Edge); ok {
		return r.addVertex(ruler.pointAt(first.Along))
	}
	from, to := r.IDs.ID(r.Source[first.Edge]), r.IDs.ID(r.Target[first.Edge])
	return r.addNamed(fmt.Sprintf("%s-%s@%g", from, to, first.Along), geo.Nowhere())
}

// draw gives a trace, whose stops have their shares of edge e, the bends between them.
func (r rulers) draw(t *trace, e int32) {
	t.points = t.points[:0]
	if r.Geometry == nil || len(r.Geometry.Bends[e]) == 0 {
		return
	}
	ruler, ok := r.of(e)
	if !ok {
		return
	}
	bends, marks := r.Geometry.Bends[e], ruler.marks[1:]
	total := marks[len(bends)]
	for i := range t.stops {
		s := &t.stops[i]
		at := r.Geometry.Points[s.vertex]
		for i > 0 && len(bends) > 0 && (marks[0] <= s.length*total || bends[0] == at) {
			if bends[0] != at && bends[0] != t.points[len(t.points)-1] {
				t.points = append(t.points, bends[0])
			}
			bends, marks = bends[1:], marks[1:]
		}
		s.point = len(t.points)
		t.points = append(t.points, at)
	}
}

// pointAt returns the point that a share of the edge's length lies before.
func (r Ruler) pointAt(share float64) geo.Point {
	length := share * r.marks[len(r.marks)-1]
	place, _ := slices.BinarySearch(r.marks[1:len(r.marks)-1], length)
	along := (length - r.marks[place]) / (r.marks[place+1] - r.marks[place])
	if !(along > 0) {
		along = 0
	}
	s := r.lines.segment(r.edge, int32(place))
	p, _ := s.pointAt(min(along, 1), r.lines.Geometry.Degrees)
	return p
}
