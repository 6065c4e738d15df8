// Package splice finds the nearest place on a graph's edges, splits edges there, and
// joins the ends of lines to what they nearly touch.
//
// An edge lies as a GIS draws it: straight from bend to bend in its own coordinates,
// and the short way round the globe.
package splice

import (
	"math"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/geo/boxtree"
	"github.com/hammock/hammock/core/internal/model"
)

// Network is a graph that can grow. Its methods change what it points to.
type Network struct {
	*model.Growing
	// parts lists those of each edge that has been split, from its source on, if there are turns.
	parts map[int32][]int32
}

// Spot is a place on an edge.
type Spot struct {
	Edge int32
	At   geo.Point
	// Distance is from the point that was asked about.
	Distance float64
	// The place is this share of the way along that segment of the edge.
	segment int32
	along   float64
}

// segment has its ends as the geometry does, but within half a turn of 0 and of each other.
type segment struct {
	a, b        geo.Point
	edge, place int32
}

func (s *segment) box() boxtree.Box {
	box := boxtree.Box{MinX: s.a.X, MinY: s.a.Y, MaxX: s.b.X, MaxY: s.b.Y}
	if box.MinX > box.MaxX {
		box.MinX, box.MaxX = box.MaxX, box.MinX
	}
	if box.MinY > box.MaxY {
		box.MinY, box.MaxY = box.MaxY, box.MinY
	}
	return box
}

// Index finds the nearest place on some edges.
type Index struct {
	geometry *geo.Geometry
	segments []segment
	tree     *boxtree.Tree
}

// Disc is what lies within a distance of a point.
type Disc struct {
	Centre geo.Point
	Radius float64
}

// NewIndex indexes the edges that are wanted and whose ends have places. Unless discs
// is nil, it may leave out whatever lies in none of them.
func (n *Network) NewIndex(wanted func(e int32) bool, discs []Disc) *Index {
	g := n.Geometry
	x := &Index{geometry: g}
	var filter *boxtree.Tree
	if discs == nil {
		x.segments = make([]segment, 0, len(n.Source))
	} else {
		filter = newFilter(g, discs)
	}
	var line []geo.Point
	for e := range int32(len(n.Source)) {
		if !wanted(e) || !g.Points[n.Source[e]].Known() || !g.Points[n.Target[e]].Known() {
			continue
		}
		line = n.appendLine(line[:0], e)
		for i, b := range line[1:] {
			s := segment{line[i], b, e, int32(i)}
			if g.Degrees {
				s.a = geo.Wrap(s.a)
				s.b = geo.Beside(s.b, s.a)
			}
			if filter == nil || filter.Touches(s.box()) {
				x.segments = append(x.segments, s)
			}
		}
	}
	x.tree = boxtree.New(len(x.segments), func(i int) boxtree.Box { return x.segments[i].box() })
	return x
}

func (n *Network) appendLine(line []geo.Point, e int32) []geo.Point {
	g := n.Geometry
	line = append(line, g.Points[n.Source[e]])
	line = append(line, g.Bends[e]...)
	return append(line, g.Points[n.Target[e]])
}

// newFilter has each disc twice on the globe, since a segment may reach past 180.
func newFilter(g *geo.Geometry, discs []Disc) *boxtree.Tree {
	boxes := make([]boxtree.Box, 0, len(discs))
	for _, disc := range discs {
		q := newQuery(g, disc)
		high := math.Sqrt(q.Limit)
		wide := high / q.Stretch
		boxes = append(boxes, boxtree.Box{MinX: q.X - wide, MinY: q.Y - high, MaxX: q.X + wide, MaxY: q.Y + high})
	}
	own := boxtree.New(len(boxes), func(i int) boxtree.Box { return boxes[i] })
	if !g.Degrees || !reachesAntimeridian(g, own) {
		return own
	}
	for _, box := range boxes {
		shift := -math.Copysign(360, box.MinX+box.MaxX)
		box.MinX, box.MaxX = box.MinX+shift, box.MaxX+shift
		boxes = append(boxes, box)
	}
	return boxtree.New(len(boxes), func(i int) boxtree.Box { return boxes[i] })
}

// reachesAntimeridian is false for the usual map, which lies well within one hemisphere.
func reachesAntimeridian(g *geo.Geometry, discs *boxtree.Tree) bool {
	low, high := g.Bounds()
	return low.X < -170 || high.X > 170 || high.X-low.X > 170 ||
		discs.Touches(boxtree.Box{MinX: 180, MinY: -90, MaxX: math.Inf(1), MaxY: 90}) ||
		discs.Touches(boxtree.Box{MinX: math.Inf(-1), MinY: -90, MaxX: -180, MaxY: 90})
}

// minStretch keeps longitudes apart at a pole.
const minStretch = 1e-9

// newQuery flattens the globe round the centre, which is true enough for some hundreds
// of kilometres.
func newQuery(g *geo.Geometry, disc Disc) boxtree.Query {
	p, radius := disc.Centre, disc.Radius
	if !g.Degrees {
		return boxtree.Query{X: p.X, Y: p.Y, Stretch: 1, Limit: radius * radius}
	}
	radius /= geo.MetresPerDegree
	stretch := max(math.Cos(p.Y*math.Pi/180), minStretch)
	return boxtree.Query{X: geo.Wrap(p).X, Y: p.Y, Stretch: stretch, Limit: radius * radius}
}

// Nearest returns the nearest place in a disc, and that of the least edge among equals.
// It skips the edges that skip, which may be nil, is true of.
func (x *Index) Nearest(disc Disc, skip func(e int32) bool) (spot Spot, ok bool) {
	q := newQuery(x.geometry, disc)
	best, along := int32(-1), 0.0
	visit := func(i int32) {
		s := &x.segments[i]
		if skip != nil && skip(s.edge) {
			return
		}
		share, gap := s.project(&q)
		if gap < q.Limit || gap == q.Limit && (best < 0 || i < best) {
			best, along, q.Limit = i, share, gap
		}
	}
	x.tree.Search(&q, visit)
	if x.geometry.Degrees {
		q.X -= math.Copysign(360, q.X)
		x.tree.Search(&q, visit)
	}
	if best < 0 {
		return Spot{}, false
	}
	s := &x.segments[best]
	spot = Spot{Edge: s.edge, segment: s.place}
	spot.At, spot.along = s.pointAt(along, x.geometry.Degrees)
	spot.Distance = x.geometry.Distance(disc.Centre, spot.At)
	return spot, true
}

// project returns the share of the segment at which it is nearest, and the square of
// the distance there. It rounds each product, so that every processor gives one answer.
func (s *segment) project(q *boxtree.Query) (along, gap float64) {
	ax, ay := float64((s.a.X-q.X)*q.Stretch), s.a.Y-q.Y
	bx, by := float64((s.b.X-q.X)*q.Stretch), s.b.Y-q.Y
	dx, dy := bx-ax, by-ay
	along = -(float64(ax*dx) + float64(ay*dy)) / (float64(dx*dx) + float64(dy*dy))
	switch {
	case along >= 1:
		along, ax, ay = 1, bx, by
	case along > 0:
		ax, ay = ax+float64(along*dx), ay+float64(along*dy)
	default:
		along = 0
	}
	return along, float64(ax*ax) + float64(ay*ay)
}

// A new vertex's coordinates are rounded, so that its id is short: to this many decimals
// of a degree, about a millimetre, or on a plane to this many digits of its segment's length.
const (
	degreeDecimals = 8
	planeDigits    = 6
	maxDecimals    = 15
)

// pointAt moves a place that is within that rounding of an end to the end.
func (s *segment) pointAt(along float64, degrees bool) (geo.Point, float64) {
	dx, dy := s.b.X-s.a.X, s.b.Y-s.a.Y
	length := math.Hypot(dx, dy)
	decimals := float64(degreeDecimals)
	if !degrees {
		decimals = min(max(planeDigits-math.Floor(math.Log10(length)), 0), maxDecimals)
	}
	scale := math.Pow10(int(decimals))
	switch {
	case along*length*scale <= 1 && along <= 0.5 || along == 0:
		return s.a, 0
	case (1-along)*length*scale <= 1 || along == 1:
		return s.b, 1
	}
	round := func(x float64) float64 { return math.Round(x*scale)/scale + 0 }
	p := geo.Point{X: round(s.a.X + float64(along*dx)), Y: round(s.a.Y + float64(along*dy))}
	if degrees {
		p = geo.Wrap(p)
	}
	return p, along
}
