package hierarchy

import (
	"errors"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Stored is a [Kept] hierarchy as flat arrays, for a file.
type Stored struct {
	// Vertex holds that of each rank.
	Vertex []int32
	// Up[First[r]:First[r+1]] are the higher neighbours of rank r.
	First, Up []int32
	// Upward and Downward hold the two lengths of each item of Up.
	Upward, Downward []float64
}

// Stored returns the hierarchy's own arrays, which the caller must not change.
func (k *Kept) Stored() Stored {
	return Stored{k.vertex, k.first, k.up, k.length[upward], k.length[downward]}
}

// Restore returns the hierarchy that was stored for g, and keeps its arrays. It checks
// all that walks rely on to end. That the lengths are right is for a checksum to show.
func Restore(g *graph.Graph, s Stored, columns Columns) (*Kept, error) {
	o := newOrder()
	o.vertex, o.first, o.up, o.eliminated = s.Vertex, s.First, s.Up, int32(g.NumVertices())
	w := &Weights{Order: o, length: [2][]float64{s.Upward, s.Downward}, directions: 2}
	switch {
	case !o.restoreRanks():
		return nil, errors.New("its order does not list each vertex once")
	case !o.listsAreSorted():
		return nil, errors.New("its lists of neighbours are out of order")
	case !o.isPostorder() || !o.isChordal() || !o.covers(g):
		return nil, errors.New("its edges are no hierarchy of the network")
	case !w.lengthsAreDistances():
		return nil, errors.New("its lengths are missing or negative")
	}
	_, _, weight := g.Columns()
	return w.keep(g, weight, columns), nil
}

func (o *Order) restoreRanks() bool {
	o.rank = slices.Repeat([]int32{none}, int(o.eliminated))
	for r, v := range o.vertex {
		if v < 0 || v >= o.eliminated || o.rank[v] != none {
			return false
		}
		o.rank[v] = int32(r)
	}
	return len(o.vertex) == len(o.rank)
}

func (o *Order) listsAreSorted() bool {
	n := o.eliminated
	if len(o.first) != int(n)+1 || o.first[0] != 0 || int(o.first[n]) != len(o.up) || !slices.IsSorted(o.first) {
		return false
	}
	for r := range n {
		previous := r
		for _, higher := range o.higher(r) {
			if higher <= previous || higher >= n {
				return false
			}
			previous = higher
		}
	}
	return true
}

// isPostorder reports whether each subtree is a range of ranks.
func (o *Order) isPostorder() bool {
	// waiting holds the parents still to come, the lowest last.
	var waiting []int32
	for r := range o.eliminated {
		for len(waiting) > 0 && waiting[len(waiting)-1] == r {
			waiting = waiting[:len(waiting)-1]
		}
		parent := o.parent(r)
		if len(waiting) > 0 && (parent == none || parent > waiting[len(waiting)-1]) {
			return false
		}
		if parent != none {
			waiting = append(waiting, parent)
		}
	}
	return true
}

// isChordal reports whether each parent has its children's other higher neighbours.
func (o *Order) isChordal() bool {
	for r := range o.eliminated {
		own := o.higher(r)
		if len(own) < 2 {
			continue
		}
		parents := o.higher(own[0])
		for _, higher := range own[1:] {
			// Most lists are much as their parents', so the first item is often the one.
			at, found := 0, len(parents) > 0 && parents[0] == higher
			if !found {
				at, found = slices.BinarySearch(parents, higher)
			}
			if !found {
				return false
			}
			parents = parents[at+1:]
		}
	}
	return true
}

func (o *Order) covers(g *graph.Graph) bool {
	source, target, _ := g.Columns()
	for e, u := range source {
		a, b := o.rank[u], o.rank[target[e]]
		if _, found := slices.BinarySearch(o.higher(min(a, b)), max(a, b)); !found && a != b {
			return false
		}
	}
	return true
}

func (w *Weights) lengthsAreDistances() bool {
	// The bits of NaN, and of any number with a sign, are above those of +Inf.
	isNone := func(length float64) bool { return math.Float64bits(length) > math.Float64bits(infinity) }
	return !slices.ContainsFunc(w.length[:], func(lengths []float64) bool {
		return len(lengths) != len(w.up) || slices.ContainsFunc(lengths, isNone)
	})
}
