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
	// Wholes holds, for each edge that splitting has added, the one that it was a part of.
	Wholes []int32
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
type segment struct{ a, b geo.Point }

// run is an item of the index: some segments that follow one another. They are either count
// straight edges from edge on, or count segments of that one edge, from the first on.
type run struct {
	edge, first int32
	count       uint8
	bent        bool
}

// maxRun trades the size of the index, and the time to build it, for the segments tried by a
// search. It is the tree's own fanout, and was not tuned. Prepared files have runs this long.
const maxRun = 8

// Index finds the nearest place on some edges. It refers to their columns, and copies none.
type Index struct {
	lines Lines
	runs  []run
	tree  *boxtree.Tree
}

// Disc is what lies within a distance of a point.
type Disc struct {
	Centre geo.Point
	Radius float64
}

// NewIndex indexes the edges that are wanted and whose ends have places.
func (l *Lines) NewIndex(wanted func(e int32) bool) *Index {
	g := l.Geometry
	x := &Index{lines: *l}
	for e := range int32(len(l.Source)) {
		if !wanted(e) || !g.Points[l.Source[e]].Known() || !g.Points[l.Target[e]].Known() {
			continue
		}
		segments := int32(len(g.Bends[e]) + 1)
		if segments == 1 {
			x.addStraight(e)
			continue
		}
		for first := int32(0); first < segments; first += maxRun {
			x.runs = append(x.runs, run{e, first, uint8(min(maxRun, segments-first)), true})
		}
	}
	boxes := make([]boxtree.Box, len(x.runs))
	for i := range boxes {
		boxes[i] = x.boxOf(i)
	}
	x.tree = boxtree.New(len(boxes), func(i int) boxtree.Box { return boxes[i] })
	return x
}

func (x *Index) boxOf(item int) boxtree.Box {
	var room [maxRun]segment
	segments := x.segments(x.runs[item], &room)
	box := boxtree.Around(segments[0].a.X, segments[0].a.Y)
	for _, s := range segments {
		box.Add(s.a.X, s.a.Y)
		box.Add(s.b.X, s.b.Y)
	}
	return box
}

// addStraight lets an edge join the last run only if it meets the edge before it, so that a run is
// compact whatever the order of the edges.
func (x *Index) addStraight(e int32) {
	if len(x.runs) > 0 {
		last := &x.runs[len(x.runs)-1]
		if !last.bent && last.count < maxRun && last.edge+int32(last.count) == e && x.lines.meet(e-1, e) {
			last.count++
			return
		}
	}
	x.runs = append(x.runs, run{edge: e, count: 1})
}

// at returns the edge of a run's ith segment, and the segment's place in that edge.
func (r run) at(i int) (edge, place int32) {
	if r.bent {
		return r.edge, r.first + int32(i)
	}
	return r.edge + int32(i), 0
}

func (x *Index) segments(r run, room *[maxRun]segment) []segment {
	l, segments := &x.lines, room[:r.count]
	var bends []geo.Point
	if r.bent {
		bends = l.Geometry.Bends[r.edge]
	}
	for i := range segments {
		e, place := r.at(i)
		s := &segments[i]
		s.a, s.b = l.corners(e, place, bends)
		if l.Geometry.Degrees && s.needsWrap() {
			s.wrap()
		}
	}
	return segments
}

func (s *segment) needsWrap() bool { return math.Abs(s.a.X) >= 180 || math.Abs(s.a.X-s.b.X) > 180 }

func (s *segment) wrap() {
	s.a = geo.Wrap(s.a)
	s.b = geo.Beside(s.b, s.a)
}

// Nearest returns the nearest place in a disc, and that of the least edge among equals.
// It skips the edges that skip, which may be nil, is true of.
func (x *Index) Nearest(disc Disc, skip func(e int32) bool) (spot Spot, ok bool) {
	var tried int
	return x.nearest(disc, skip, &tried)
}

// nearest adds to the count of the segments that have been tried.
func (x *Index) nearest(disc Disc, skip func(e int32) bool, tried *int) (spot Spot, ok bool) {
	g := x.lines.Geometry
	q := g.Query(disc.Centre, disc.Radius)
	var best segment
	var room [maxRun]segment
	g.Search(x.tree, &q, func(item int32) {
		r := x.runs[item]
		segments := x.segments(r, &room)
		*tried += len(segments)
		for i := range segments {
			along, gap := segments[i].project(&q)
			if !(gap <= q.Limit) {
				continue
			}
			e, place := r.at(i)
			isLater := e > spot.Edge || e == spot.Edge && place > spot.segment
			if ok && gap == q.Limit && isLater || skip != nil && skip(e) {
				continue
			}
			spot, best, ok, q.Limit = Spot{Edge: e, segment: place, along: along}, segments[i], true, gap
		}
	})
	if !ok {
		return Spot{}, false
	}
	spot.At, spot.along = best.pointAt(spot.along, g.Degrees)
	spot.Distance = g.Distance(disc.Centre, spot.At)
	return spot, true
}

// twinReach, in metres, is more than a point moves when it is wrapped round the globe.
const twinReach = 0.01

// AppendTwins adds the edges with the same ends and the same shape as e, whichever way they run.
// It may add one twice, and adds e if that is in the index.
func (x *Index) AppendTwins(twins []int32, e int32) []int32 {
	l, g := &x.lines, x.lines.Geometry
	s := l.segment(e, 0)
	reach := 0.0
	if g.Degrees {
		reach = twinReach
	}
	q := g.Query(geo.Point{X: s.a.X + (s.b.X-s.a.X)/2, Y: s.a.Y + (s.b.Y-s.a.Y)/2}, reach)
	key := l.keyOf(e)
	g.Search(x.tree, &q, func(item int32) {
		r := x.runs[item]
		last, _ := r.at(int(r.count) - 1)
		for other := r.edge; other <= last; other++ {
			u, v := l.Source[other], l.Target[other]
			if min(u, v) == key.low && max(u, v) == key.high && (other == e || l.keyOf(other) == key) {
				twins = append(twins, other)
			}
		}
	})
	return twins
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
