package kdtree

import (
	"math/rand/v2"
	"testing"

	gonum "gonum.org/v1/gonum/spatial/kdtree"
)

// BenchmarkSnap builds a tree of a million vertices, and snaps 100,000 points.
func BenchmarkSnap(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	points := func(count int) [][3]float64 {
		all := make([][3]float64, count)
		for i := range all {
			all[i] = [3]float64{random.Float64(), random.Float64()}
		}
		return all
	}
	vertices, queries := points(1e6), points(1e5)
	b.Run("kdtree", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			items := make([]Item, len(vertices))
			for v, at := range vertices {
				items[v] = Item{At: at, Index: int32(v)}
			}
			tree := New(items)
			for _, to := range queries {
				tree.Nearest(to)
			}
		}
	})
	b.Run("gonum", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			// Two dimensions spare it the splits on an axis that is flat.
			items := make(gonum.Points, len(vertices))
			for v := range vertices {
				items[v] = vertices[v][:2]
			}
			tree := gonum.New(items, false)
			for i := range queries {
				tree.Nearest(gonum.Point(queries[i][:2]))
			}
		}
	})
}
