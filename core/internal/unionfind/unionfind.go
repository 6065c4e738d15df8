// Package unionfind keeps disjoint sets of numbers. With path halving, m operations
// on n items take O(m log n) time, and next to linear time in practice.
package unionfind

import "slices"

// Forest holds each item's parent. No parent is above its child, so a set's root is
// its least item, and one pass in increasing order can label the sets.
type Forest []int32

// New returns a set for each item from 0.
func New(items int) Forest { return Forest(nil).Reset(items) }

// Reset is [New], in the memory of f if that is enough.
func (f Forest) Reset(items int) Forest {
	f = slices.Grow(f[:0], items)[:items]
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

// Root returns the least item in the set of i.
func (f Forest) Root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// Join merges the sets of two items, and reports whether they were apart.
func (f Forest) Join(i, j int32) bool {
	i, j = f.Root(i), f.Root(j)
	f[max(i, j)] = min(i, j)
	return i != j
}
