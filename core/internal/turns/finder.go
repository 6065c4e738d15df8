package turns

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/internal/message"
)

// Finder finds sequences of arcs by their ids. An id may name many arcs, as that of a
// two-way line does.
type Finder struct {
	Arcs
	named  map[string][]int32 // in the order of their sources
	onPath []bool
	work   Budget
}

// NewFinder takes an id for each arc.
func NewFinder(g Arcs, ids []string) *Finder {
	f := &Finder{Arcs: g, named: map[string][]int32{}, onPath: make([]bool, len(ids)), work: g.NewBudget()}
	for e, id := range ids {
		f.named[id] = append(f.named[id], int32(e))
	}
	for _, arcs := range f.named {
		slices.SortStableFunc(arcs, func(a, b int32) int { return cmp.Compare(g.Source[a], g.Source[b]) })
	}
	return f
}

// Has reports whether any arc has the id.
func (f *Finder) Has(id string) bool { return f.named[id] != nil }

// following returns the arcs with an id that start where e ends.
func (f *Finder) following(e int32, id string) []int32 {
	arcs := f.named[id]
	bySource := func(arc, v int32) int { return cmp.Compare(f.Source[arc], v) }
	first, _ := slices.BinarySearchFunc(arcs, f.Target[e], bySource)
	end, _ := slices.BinarySearchFunc(arcs, f.Target[e]+1, bySource)
	return arcs[first:end]
}

// branch is an arc that may come at a depth of the path, for the id at a stage.
type branch struct {
	arc          int32
	depth, stage int
}

// Find returns each path that takes one arc of the first id, runs along each id between,
// and takes one arc of the last. An id that follows itself means turning round. There
// must be two ids or more, and it is an error if there is no such path.
func (f *Finder) Find(ids []string) (paths [][]int32, err error) {
	for _, id := range ids {
		if !f.Has(id) {
			return nil, fmt.Errorf("no edge has the id %s", message.Quote(id))
		}
	}
	var open []branch
	for _, e := range slices.Backward(f.named[ids[0]]) {
		open = append(open, branch{arc: e})
	}
	var path []int32
	defer func() { f.retreat(path, 0) }()
	for len(open) > 0 {
		b := open[len(open)-1]
		open = open[:len(open)-1]
		path = append(f.retreat(path, b.depth), b.arc)
		steps := len(path)
		if b.stage == len(ids)-1 {
			paths = append(paths, slices.Clone(path))
		} else {
			f.onPath[b.arc] = true
			open, steps = f.addBranches(open, b, ids)
		}
		if err := f.work.Spend(1 + steps); err != nil {
			return nil, err
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("the edges %s are no path, in that order", message.QuoteAll(ids))
	}
	return paths, nil
}

// retreat cuts the path back to a depth.
func (f *Finder) retreat(path []int32, depth int) []int32 {
	for _, e := range path[depth:] {
		f.onPath[e] = false
	}
	return path[:depth]
}

// addBranches adds the ways on from b, and counts the arcs that it has looked at.
func (f *Finder) addBranches(open []branch, b branch, ids []string) (_ []branch, steps int) {
	this, next := ids[b.stage], ids[b.stage+1]
	for _, e := range f.following(b.arc, next) {
		steps++
		if next != this || f.turnsRound(b.arc, e) {
			open = append(open, branch{e, b.depth + 1, b.stage + 1})
		}
	}
	if b.stage == 0 {
		return open, steps
	}
	for _, e := range f.following(b.arc, this) {
		steps++
		if !f.turnsRound(b.arc, e) && !f.onPath[e] {
			open = append(open, branch{e, b.depth + 1, b.stage})
		}
	}
	return open, steps
}
