package fewest

import (
	"cmp"
	"slices"
)

// pack returns a number of disjoint sets of centres that have no terminal.
func (b *prover) pack() int {
	type candidate struct {
		centres []int32
		top     int32
	}
	var sets []candidate
	for _, centres := range b.centres {
		if centres != nil && !slices.ContainsFunc(centres, func(c int32) bool { return b.terminal[c] }) {
			sets = append(sets, candidate{centres: centres})
		}
	}
	if len(sets) <= 1 {
		return len(sets)
	}
	depth := b.depths()
	byDepth := func(u, v int32) int { return cmp.Compare(depth[u], depth[v]) }
	for i, set := range sets {
		sets[i].top = depth[slices.MinFunc(set.centres, byDepth)]
	}
	smallestFirst := func(a, b candidate) int { return cmp.Compare(len(a.centres), len(b.centres)) }
	// This order gives the largest packing of subtrees of a tree.
	deepestFirst := func(a, b candidate) int { return cmp.Compare(b.top, a.top) }
	most, taken := 0, b.bypass.seen
	for _, order := range []func(a, b candidate) int{smallestFirst, deepestFirst} {
		slices.SortStableFunc(sets, order)
		taken.clear()
		count := 0
		for _, set := range sets {
			if slices.ContainsFunc(set.centres, taken.has) {
				continue
			}
			count++
			for _, c := range set.centres {
				taken.add(c)
			}
		}
		most = max(most, count)
	}
	return most
}
