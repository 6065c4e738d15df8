package geo

import (
	"math"

	"github.com/hammock/hammock/core/internal/geo/kdtree"
)

// Index finds the nearest of some vertices.
type Index struct {
	geometry *Geometry
	tree     *kdtree.Tree
}

// NewIndex indexes the vertices that have a place and are wanted. It returns
// nil if there is none.
func NewIndex(g *Geometry, wanted func(v int32) bool) *Index {
	var items []kdtree.Item
	for v, p := range g.Points {
		if p.Known() && wanted(int32(v)) {
			items = append(items, kdtree.Item{At: g.embed(p), Index: int32(v)})
		}
	}
	if len(items) == 0 {
		return nil
	}
	return &Index{g, kdtree.New(items)}
}

// Nearest returns the vertex nearest to p, the least among equals.
func (x *Index) Nearest(p Point) (v int32, distance float64) {
	v = x.tree.Nearest(x.geometry.embed(p))
	return v, x.geometry.Distance(p, x.geometry.Points[v])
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
