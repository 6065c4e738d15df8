package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hammock/hammock/core/internal/testgraph"
)

// randomArcs gives each vertex arcs to earlier ones, with zeros and infinities.
func randomArcs(r *rand.Rand, vertices int32) (*Arcs, []Vector) {
	length := func() float64 { return []float64{0, 1, r.Float64(), 1e9 * r.Float64(), math.Inf(1)}[r.IntN(5)] }
	arcs, distance := &Arcs{First: []int32{0}}, make([]Vector, vertices)
	for v := range vertices {
		for range min(v, r.Int32N(12)) {
			arcs.Head = append(arcs.Head, r.Int32N(v))
			arcs.Weight = append(arcs.Weight, length())
		}
		arcs.First = append(arcs.First, int32(len(arcs.Head)))
		for lane := range Width {
			distance[v][lane] = length()
		}
	}
	return arcs, distance
}

func TestEveryLaneIsRelaxedAlone(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 1 + r.Int32N(30)
		arcs, want := randomArcs(r, n)
		got, inGo := slices.Clone(want), slices.Clone(want)
		start, last := r.Int32N(n), n-1
		for lane := range Width {
			for i := arcs.First[last]; i < arcs.First[n]; i++ {
				want[arcs.Head[i]][lane] = min(want[arcs.Head[i]][lane], want[last][lane]+arcs.Weight[i])
			}
			for v := start; v < n; v++ {
				for i := arcs.First[v]; i < arcs.First[v+1]; i++ {
					want[v][lane] = min(want[v][lane], want[arcs.Head[i]][lane]+arcs.Weight[i])
				}
			}
		}
		arcs.Push(got, last)
		arcs.Pull(got, start, n)
		pushInGo(inGo, &inGo[last], arcs.Head[arcs.First[last]:], arcs.Weight[arcs.First[last]:])
		pullInGo(inGo, inGo[start:], arcs.First[start:], arcs.Head, arcs.Weight)
		if !slices.Equal(got, want) || !slices.Equal(inGo, want) {
			t.Fatalf("seed %d: got %v, and in Go %v; want %v", seed, got, inGo, want)
		}
	}
}

func TestLargestRatios(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 1 + r.Int32N(30)
		_, a := randomArcs(r, n)
		_, b := randomArcs(r, n)
		aSlot, bSlot := testgraph.Shuffled(r, int(n)), testgraph.Shuffled(r, int(n))
		for lane, got := range LargestRatios(a, aSlot, b, bSlot) {
			want, largest := int32(-1), 0.0
			for i := range n {
				ratio := a[aSlot[i]][lane] / b[bSlot[i]][lane]
				if ratio > largest {
					want, largest = i, ratio
				}
			}
			if got != want {
				t.Fatalf("seed %d, lane %d: got %d, want %d", seed, lane, got, want)
			}
		}
		bound := Unreached
		bound[r.IntN(Width)] = 1
		if nextAbove(a, aSlot, b, bSlot, &bound) != nextAboveInGo(a, aSlot, b, bSlot, &bound) {
			t.Fatalf("seed %d: the loop in Go differs", seed)
		}
	}
}

// BenchmarkPull reports how many times as long the loop in Go takes.
func BenchmarkPull(b *testing.B) {
	const n = 4096
	arcs, distance := randomArcs(rand.New(rand.NewPCG(1, 1)), n)
	var ours, inGo time.Duration
	for b.Loop() {
		start := time.Now()
		arcs.Pull(distance, 0, n)
		ours += time.Since(start)
		start = time.Now()
		pullInGo(distance, distance, arcs.First, arcs.Head, arcs.Weight)
		inGo += time.Since(start)
	}
	b.ReportMetric(float64(inGo)/float64(ours), "go/ours")
	b.ReportMetric(float64(ours)/float64(b.N*len(arcs.Head)), "ns/arc")
}

func TestLowerTakesTheLesserOfEach(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for count := range 3 * Width {
		_, vectors := randomArcs(r, 6)
		distance := slices.Concat(vectors[0][:], vectors[1][:], vectors[2][:])
		from := slices.Concat(vectors[3][:], vectors[4][:], vectors[5][:])[:count]
		want, inGo, weight := slices.Clone(distance), slices.Clone(distance), r.Float64()
		for i, far := range from {
			want[i] = min(want[i], far+weight)
		}
		Lower(distance, from, weight)
		lowerInGo(inGo, from, weight)
		if !slices.Equal(distance, want) || !slices.Equal(inGo, want) {
			t.Fatalf("%d items: got %v, and %v in Go, want %v", count, distance, inGo, want)
		}
	}
}
