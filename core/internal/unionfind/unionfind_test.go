package unionfind

import (
	"math/rand/v2"
	"testing"
)

func TestRootsMatchRelabelling(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var forest Forest
	for items := int32(40); items > 0; items-- {
		forest = forest.Reset(int(items))
		least := New(int(items))
		for range items {
			i, j := random.Int32N(items), random.Int32N(items)
			a, b := least[i], least[j]
			if forest.Join(i, j) != (a != b) {
				t.Fatalf("Join(%d, %d) is wrong about the sets %d and %d", i, j, a, b)
			}
			for k := range items {
				if least[k] == max(a, b) {
					least[k] = min(a, b)
				}
			}
			k := random.Int32N(items)
			if root := forest.Root(k); root != least[k] {
				t.Fatalf("the root of %d is %d, want %d", k, root, least[k])
			}
		}
	}
}
