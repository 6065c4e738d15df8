package splice

import (
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/geo/boxtree"
)

// A stored run is three numbers: its edge, its first segment or else straight, and its count.
const (
	runNumbers = 3
	straight   = -1
)

// Stored is for an index from [Lines.NewIndex].
func (x *Index) Stored() geo.StoredIndex {
	order, groups := x.tree.Stored()
	items := make([]int32, 0, runNumbers*len(order))
	for _, item := range order {
		r := x.runs[item]
		if !r.bent {
			r.first = straight
		}
		items = append(items, r.edge, r.first, int32(r.count))
	}
	return geo.StoredIndex{Items: items, Groups: groups}
}

// RestoreIndex returns nil if what was stored does not fit the lines.
func (l *Lines) RestoreIndex(stored geo.StoredIndex) *Index {
	x := &Index{lines: *l, runs: make([]run, 0, len(stored.Items)/runNumbers)}
	if len(stored.Items)%runNumbers != 0 || !boxtree.Fits(cap(x.runs), stored.Groups) {
		return nil
	}
	for numbers := range slices.Chunk(stored.Items, runNumbers) {
		edge, first, count := numbers[0], numbers[1], numbers[2]
		if edge < 0 || int(edge) >= len(l.Source) || first < straight || count < 1 || count > maxRun {
			return nil
		}
		left := len(l.Source) - int(edge)
		if first != straight {
			left = len(l.Geometry.Bends[edge]) + 1 - int(first)
		}
		if int(count) > left {
			return nil
		}
		x.runs = append(x.runs, run{edge, max(first, 0), uint8(count), first != straight})
	}
	x.tree = boxtree.Restore(len(x.runs), stored.Groups, x.boxOf)
	return x
}
