package geo

import (
	"math"
	"slices"

	"github.com/hammock/hammock/core/internal/geo/boxtree"
)

const radian = math.Pi / 180

// minStretch keeps longitudes apart at a pole.
const minStretch = 1e-9

// Query returns a search within a distance of a point. It flattens the globe round that point,
// which is true enough for some hundreds of kilometres.
func (g *Geometry) Query(p Point, within float64) boxtree.Query {
	if !g.Degrees {
		return boxtree.Query{X: p.X, Y: p.Y, Stretch: 1, Limit: within * within}
	}
	within /= MetresPerDegree
	stretch := max(math.Cos(p.Y*math.Pi/180), minStretch)
	return boxtree.Query{X: Wrap(p).X, Y: p.Y, Stretch: stretch, Limit: within * within}
}

// Search is that of the tree, and on the globe looks across the antimeridian too.
func (g *Geometry) Search(tree *boxtree.Tree, q *boxtree.Query, visit func(item int32)) {
	tree.Search(q, visit)
	if g.Degrees {
		q.X -= math.Copysign(turn, q.X)
		tree.Search(q, visit)
	}
}

// Index finds the nearest of some vertices.
type Index struct {
	geometry *Geometry
	vertices []int32
	tree     *boxtree.Tree
}

// NewIndex indexes the vertices that have a place and are wanted.
func NewIndex(g *Geometry, wanted func(v int32) bool) *Index {
	x := &Index{geometry: g, vertices: make([]int32, 0, len(g.Points))}
	for v, p := range g.Points {
		if p.Known() && wanted(int32(v)) {
			x.vertices = append(x.vertices, int32(v))
		}
	}
	x.tree = boxtree.New(len(x.vertices), x.boxOf)
	return x
}

func (x *Index) boxOf(item int) boxtree.Box {
	p := x.geometry.Points[x.vertices[item]]
	if x.geometry.Degrees {
		p = Wrap(p)
	}
	return boxtree.Around(p.X, p.Y)
}

// StoredIndex is what a file keeps of an index: its items in the tree's order, and their groups.
type StoredIndex struct {
	Items  []int32
	Groups []boxtree.Box
}

// Stored is for an index from [NewIndex]. Its items are vertices.
func (x *Index) Stored() StoredIndex {
	order, groups := x.tree.Stored()
	vertices := make([]int32, len(order))
	for i, item := range order {
		vertices[i] = x.vertices[item]
	}
	return StoredIndex{vertices, groups}
}

// RestoreIndex returns nil if what was stored does not fit the geometry.
func RestoreIndex(g *Geometry, stored StoredIndex) *Index {
	isNone := func(v int32) bool { return v < 0 || int(v) >= len(g.Points) }
	if !boxtree.Fits(len(stored.Items), stored.Groups) || slices.ContainsFunc(stored.Items, isNone) {
		return nil
	}
	x := &Index{geometry: g, vertices: stored.Items}
	x.tree = boxtree.Restore(len(x.vertices), stored.Groups, x.boxOf)
	return x
}

// Nearest returns the vertex nearest to p, the least among equals, if there is any. It may
// leave out those that are not within a distance, which may be infinite. It skips the vertices
// that skip, which may be nil, is true of.
func (x *Index) Nearest(p Point, within float64, skip func(v int32) bool) (v int32, distance float64, ok bool) {
	if x.geometry.Degrees {
		within /= earthRadius // an arc is longer than its chord
	}
	s := search{Index: x, from: x.geometry.embed(p), best: math.MaxInt32, least: within * within, skip: skip}
	if x.geometry.Degrees {
		s.onGlobe(p)
	} else {
		q := x.geometry.Query(p, within)
		x.tree.Search(&q, func(item int32) {
			s.consider(item)
			q.Limit = s.least
		})
	}
	if s.best == math.MaxInt32 {
		return 0, 0, false
	}
	return s.best, x.geometry.Distance(p, x.geometry.Points[s.best]), true
}

// search holds the nearest vertex so far, and the square of its distance in space.
type search struct {
	*Index
	from  [3]float64
	best  int32
	least float64
	skip  func(v int32) bool
}

// consider rounds each product, so that every processor gives one answer.
func (s *search) consider(item int32) {
	v := s.vertices[item]
	if s.skip != nil && s.skip(v) {
		return
	}
	at := s.geometry.embed(s.geometry.Points[v])
	x, y, z := at[0]-s.from[0], at[1]-s.from[1], at[2]-s.from[2]
	gap := float64(x*x) + float64(y*y) + float64(z*z)
	if gap < s.least || gap == s.least && v < s.best {
		s.best, s.least = v, gap
	}
}

const (
	// flatReach is how far the flattened globe is trusted, in radians of longitude at the point.
	// Within it, the square of a flat distance is at most flatError times that of the chord.
	flatReach = 0.01
	flatError = 1 + 2*flatReach
	// These are more than the rounding in the square of a short chord, and in [sphereGap].
	chordSlack = 1e-18
	boundSlack = 1e-14
)

// onGlobe searches the flattened globe, and then the true one if the point is far from all.
func (s *search) onGlobe(p Point) {
	q := s.geometry.Query(p, math.Inf(1))
	reach := flatReach * q.Stretch
	narrow := func() { q.Limit = (min(s.least, reach*reach)*flatError + chordSlack) / (radian * radian) }
	narrow()
	s.geometry.Search(s.tree, &q, func(item int32) {
		s.consider(item)
		narrow()
	})
	if s.least <= reach*reach {
		return
	}
	q = boxtree.Query{Gap: sphereGap(Wrap(p)), Limit: s.least + boundSlack}
	s.tree.Search(&q, func(item int32) {
		s.consider(item)
		q.Limit = s.least + boundSlack
	})
}

// sphereGap returns the square of the shortest chord from a point to a box.
func sphereGap(p Point) func(boxtree.Box) float64 {
	sinLat, cosLat := math.Sincos(p.Y * radian)
	return func(b boxtree.Box) float64 {
		// At any latitude, the box's nearest meridian is the same.
		cosLon := 1.0
		if p.X < b.MinX || p.X > b.MaxX {
			cosLon = max(math.Cos((p.X-b.MinX)*radian), math.Cos((p.X-b.MaxX)*radian))
		}
		cosine := func(latitude float64) float64 {
			sin, cos := math.Sincos(latitude * radian)
			return sinLat*sin + cosLat*cosLon*cos
		}
		foot := math.Atan2(sinLat, cosLat*cosLon) / radian
		if foot >= b.MinY && foot <= b.MaxY {
			return 2 - 2*cosine(foot)
		}
		return 2 - 2*max(cosine(b.MinY), cosine(b.MaxY))
	}
}

// embed maps a point to space, where the nearest is also nearest on the globe.
func (g *Geometry) embed(p Point) [3]float64 {
	if !g.Degrees {
		return [3]float64{p.X, p.Y}
	}
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	return [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
}
