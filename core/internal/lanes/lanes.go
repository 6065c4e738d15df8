// Package lanes relaxes arcs for many sources at once, each in a lane of its own.
// These are the inner loops of a sweep.
//
// Go does not vectorise them, so on amd64 they are in assembly; BenchmarkPull shows
// the gain. Sums and minima are exact to the bit, so both give the same results.
package lanes

import (
	"math"
	"slices"
)

// Width is how many sources share a sweep: four AVX registers. With 8 the arcs are
// read twice as often, and with 32 the distances crowd the cache.
const Width = 16

// Vector holds a distance for each lane. None is negative or NaN.
type Vector [Width]float64

// Unreached has +Inf in each lane.
var Unreached = Vector(slices.Repeat([]float64{math.Inf(1)}, Width))

// Arcs is a list of arcs for each of some vertices. Each head is an index into the
// distances that the arcs are used with: the assembly does not check that.
type Arcs struct {
	// The arcs of v are those from First[v] up to First[v+1].
	First  []int32
	Head   []int32
	Weight []float64
}

// NewArcs returns empty lists, with room for so many slots and arcs.
func NewArcs(slots, arcs int) Arcs {
	return Arcs{First: make([]int32, 1, slots+1), Head: make([]int32, 0, arcs), Weight: make([]float64, 0, arcs)}
}

// Add adds an arc to the slot that is being listed.
func (a *Arcs) Add(head int32, weight float64) {
	a.Head = append(a.Head, head)
	a.Weight = append(a.Weight, weight)
}

// EndSlot goes on to the next slot.
func (a *Arcs) EndSlot() { a.First = append(a.First, int32(len(a.Head))) }

// Push lowers the distance of each head of v to that by way of v.
func (a *Arcs) Push(distance []Vector, v int32) {
	first, end := a.First[v], a.First[v+1]
	push(distance, &distance[v], a.Head[first:end], a.Weight[first:end])
}

// Pull lowers the distance of each vertex from start up to end, in turn, to that
// by way of its heads.
func (a *Arcs) Pull(distance []Vector, start, end int32) {
	pull(distance, distance[start:end], a.First[start:end+1], a.Head, a.Weight)
}

func pushInGo(distance []Vector, from *Vector, head []int32, weight []float64) {
	for i, to := range head {
		distance[to].lower(from, weight[i])
	}
}

func pullInGo(distance, own []Vector, first, head []int32, weight []float64) {
	for v := range own {
		for i := first[v]; i < first[v+1]; i++ {
			own[v].lower(&distance[head[i]], weight[i])
		}
	}
}

func (v *Vector) lower(from *Vector, weight float64) {
	for lane := range v {
		v[lane] = Least(v[lane], from[lane]+weight)
	}
}

// Lower sets each distance to the lesser of itself and weight more than its item of from.
func Lower(distance, from []float64, weight float64) { lower(distance[:len(from)], from, weight) }

func lowerInGo(distance, from []float64, weight float64) {
	for i, far := range from {
		distance[i] = Least(distance[i], far+weight)
	}
}

// Least is min for numbers that are neither negative nor NaN. Those are in the
// order of their bits, which compare without a branch.
func Least(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

// LargestRatios returns, for each lane, the first i with the largest positive
// ratio of a[aSlot[i]] to b[bSlot[i]], or -1. 0/0 and Inf/Inf are no ratios.
func LargestRatios(a []Vector, aSlot []int32, b []Vector, bSlot []int32) (where [Width]int32) {
	var largest Vector
	for lane := range where {
		where[lane] = -1
	}
	for i := 0; i < len(aSlot); i++ {
		i += nextAbove(a, aSlot[i:], b, bSlot[i:len(aSlot)], &largest)
		if i == len(aSlot) {
			break
		}
		for lane := range largest {
			ratio := a[aSlot[i]][lane] / b[bSlot[i]][lane]
			if ratio > largest[lane] {
				largest[lane], where[lane] = ratio, int32(i)
			}
		}
	}
	return where
}

// nextAboveInGo returns the first i whose ratio is above bound in some lane, or len(aSlot).
func nextAboveInGo(a []Vector, aSlot []int32, b []Vector, bSlot []int32, bound *Vector) int {
	for i, slot := range aSlot {
		over, under := &a[slot], &b[bSlot[i]]
		for lane := range bound {
			if over[lane]/under[lane] > bound[lane] {
				return i
			}
		}
	}
	return len(aSlot)
}
