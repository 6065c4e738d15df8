package splice

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
)

// Lines are a graph's edges as they are drawn.
type Lines struct {
	Source, Target []int32
	Geometry       *geo.Geometry
}

func (n *Network) lines() *Lines { return &Lines{n.Source, n.Target, n.Geometry} }

func (l *Lines) meet(e, f int32) bool {
	u, v := l.Source[e], l.Target[e]
	return l.Source[f] == v || l.Source[f] == u || l.Target[f] == v || l.Target[f] == u
}

func (l *Lines) appendLine(line []geo.Point, e int32) []geo.Point {
	g := l.Geometry
	line = append(line, g.Points[l.Source[e]])
	line = append(line, g.Bends[e]...)
	return append(line, g.Points[l.Target[e]])
}

// corners returns the ends of a segment of edge e, which has these bends.
func (l *Lines) corners(e, place int32, bends []geo.Point) (a, b geo.Point) {
	a, b = l.Geometry.Points[l.Source[e]], l.Geometry.Points[l.Target[e]]
	if place > 0 {
		a = bends[place-1]
	}
	if int(place) < len(bends) {
		b = bends[place]
	}
	return a, b
}

func (l *Lines) segment(e, place int32) (s segment) {
	s.a, s.b = l.corners(e, place, l.Geometry.Bends[e])
	if l.Geometry.Degrees {
		s.wrap()
	}
	return s
}

// EndAt returns the end of its edge that a spot is at, or graph.None.
func (l *Lines) EndAt(spot Spot) int32 {
	switch {
	case spot.along == 0 && spot.segment == 0:
		return l.Source[spot.Edge]
	case spot.along == 1 && int(spot.segment) == len(l.Geometry.Bends[spot.Edge]):
		return l.Target[spot.Edge]
	}
	return graph.None
}

// Opposed reports whether two edges of one shape run against each other.
func (l *Lines) Opposed(e, f int32) bool { return l.isTurned(e) != l.isTurned(f) }

// AreTwins reports whether two edges between the same ends have one shape.
func (l *Lines) AreTwins(e, f int32) bool { return l.keyOf(e) == l.keyOf(f) }

// Ruler measures along an edge.
type Ruler struct {
	lines *Lines
	edge  int32
	// marks has the length from the source to each bend, between 0 and the whole length.
	marks []float64
}

// NewRuler takes time linear in the edge's bends.
func (l *Lines) NewRuler(e int32) Ruler {
	bends := l.Geometry.Bends[e]
	marks := make([]float64, len(bends)+2)
	for i := range int32(len(bends) + 1) {
		marks[i+1] = marks[i] + l.Geometry.Distance(l.corners(e, i, bends))
	}
	return Ruler{l, e, marks}
}

// Share returns how much of the edge's length lies before a spot, which may be on a twin of it.
// It measures through the spot's point, as [Network.Split] does.
func (r Ruler) Share(spot Spot) float64 {
	g := r.lines.Geometry
	bends := g.Bends[r.edge]
	if r.lines.Opposed(r.edge, spot.Edge) {
		spot = spot.turned(len(bends))
	}
	total := r.marks[len(r.marks)-1]
	before := r.marks[spot.segment]
	switch spot.along {
	case 0:
	case 1:
		before = r.marks[spot.segment+1]
	default:
		a, b := r.lines.corners(r.edge, spot.segment, bends)
		before += g.Distance(a, spot.At)
		total = before + g.Distance(spot.At, b) + (total - r.marks[spot.segment+1])
	}
	if !(total > 0 && total <= math.MaxFloat64) {
		return 0.5
	}
	return before / total
}

// turned returns the spot as on an edge with so many bends that runs the other way.
func (s Spot) turned(bends int) Spot {
	s.segment, s.along = int32(bends)-s.segment, 1-s.along
	return s
}

type streetKey struct {
	low, high int32
	bends     string
}

// isTurned reports whether an edge runs against the order in which its key has it.
func (l *Lines) isTurned(e int32) bool {
	if l.Source[e] != l.Target[e] {
		return l.Source[e] > l.Target[e]
	}
	bends := l.Geometry.Bends[e]
	if len(bends) == 0 {
		return false
	}
	first, last := bends[0], bends[len(bends)-1]
	return cmp.Or(cmp.Compare(first.X, last.X), cmp.Compare(first.Y, last.Y)) > 0
}

func (l *Lines) keyOf(e int32) streetKey {
	bends, turned := l.Geometry.Bends[e], l.isTurned(e)
	var text []byte
	for i, p := range bends {
		if turned {
			p = bends[len(bends)-1-i]
		}
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(p.X))
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(p.Y))
	}
	return streetKey{min(l.Source[e], l.Target[e]), max(l.Source[e], l.Target[e]), string(text)}
}
