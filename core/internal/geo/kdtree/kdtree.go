// Package kdtree finds the nearest of many points in space (Bentley, 1975).
//
// BenchmarkSnap holds it against gonum's spatial/kdtree. Unlike that, it also
// breaks ties by index, so that its answers do not depend on random pivots.
package kdtree

import (
	"math"
	"math/rand/v2"
)

// Item is a point, and the index by which the caller knows it.
type Item struct {
	At    [3]float64
	Index int32
	axis  uint8 // on which it splits its range
}

// Tree keeps the median of each range in the middle of that range.
type Tree struct{ items []Item }

// leafSize trades the depth of the tree for the length of the scan at its
// leaves. It is a usual figure, and was not tuned.
const leafSize = 16

// New reorders items, of which there must be one, into a tree. It takes
// O(n log n) expected time, and recurses O(log n) deep.
func New(items []Item) *Tree {
	build(items)
	return &Tree{items}
}

func build(items []Item) {
	if len(items) <= leafSize {
		return
	}
	low, high := items[0].At, items[0].At
	for i := range items {
		for axis, x := range &items[i].At {
			if x < low[axis] {
				low[axis] = x
			} else if x > high[axis] {
				high[axis] = x
			}
		}
	}
	var widest uint8
	for axis := range uint8(3) {
		if high[axis]-low[axis] > high[widest]-low[widest] {
			widest = axis
		}
	}
	middle := len(items) / 2
	selectNth(items, middle, widest)
	items[middle].axis = widest
	build(items[:middle])
	build(items[middle+1:])
}

// selectNth is Hoare's selection. Its random pivots change no answer.
func selectNth(items []Item, n int, axis uint8) {
	for low, high := 0, len(items)-1; low < high; {
		pivot := items[low+rand.IntN(high-low+1)].At[axis]
		i, j := low, high
		for i <= j {
			for items[i].At[axis] < pivot {
				i++
			}
			for items[j].At[axis] > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n >= i:
			low = i
		case n <= j:
			high = j
		default: // between the two parts, all equal the pivot
			return
		}
	}
}

// Nearest returns the index of the nearest item, and the least among equals.
func (t *Tree) Nearest(to [3]float64) int32 {
	s := search{to: to, best: math.MaxInt32, least: math.Inf(1)}
	s.visit(t.items, [3]float64{})
	return s.best
}

type search struct {
	to    [3]float64
	best  int32
	least float64 // the squared distance of best
}

func (s *search) consider(item *Item) {
	d := squaredLength([3]float64{item.At[0] - s.to[0], item.At[1] - s.to[1], item.At[2] - s.to[2]})
	if d < s.least || d == s.least && item.Index < s.best {
		s.best, s.least = item.Index, d
	}
}

// visit searches a range that lies at least gap away along each axis.
func (s *search) visit(items []Item, gap [3]float64) {
	if len(items) <= leafSize {
		for i := range items {
			s.consider(&items[i])
		}
		return
	}
	middle := len(items) / 2
	split := &items[middle]
	near, far := items[:middle], items[middle+1:]
	offset := s.to[split.axis] - split.At[split.axis]
	if offset > 0 {
		near, far = far, near
	}
	s.consider(split)
	s.visit(near, gap)
	gap[split.axis] = offset
	if squaredLength(gap) <= s.least {
		s.visit(far, gap)
	}
}

// squaredLength rounds each product, so that every processor gives one answer.
func squaredLength(v [3]float64) float64 {
	return float64(v[0]*v[0]) + float64(v[1]*v[1]) + float64(v[2]*v[2])
}
