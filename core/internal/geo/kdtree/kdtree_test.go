package kdtree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNearestMatchesAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		// A coarse grid makes ties, and a flat one is a plane.
		grid, flat := 1+random.IntN(30), random.IntN(2)
		point := func() [3]float64 {
			return [3]float64{float64(random.IntN(grid)), float64(random.IntN(grid)), float64(random.IntN(grid) * flat)}
		}
		items := make([]Item, 1+random.IntN(500))
		for i := range items {
			items[i] = Item{At: point(), Index: int32(i)}
		}
		tree := New(slices.Clone(items))
		for range 50 {
			to := point()
			to[0] += float64(random.IntN(2) * grid)
			want, least := int32(-1), math.Inf(1)
			for _, item := range items {
				x, y, z := item.At[0]-to[0], item.At[1]-to[1], item.At[2]-to[2]
				d := x*x + y*y + z*z
				if d < least {
					want, least = item.Index, d
				}
			}
			got := tree.Nearest(to)
			if got != want {
				t.Fatalf("nearest to %v: got %v, want %v", to, items[got], items[want])
			}
		}
	}
}
