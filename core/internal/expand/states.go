package expand

import (
	"iter"
	"slices"
)

// NumLinks counts the links. With turns, state l is link l with no listed past.
func (x *Graph) NumLinks() int32 { return int32(len(x.from)) }

// NumJunctions counts the vertices at which links end.
func (x *Graph) NumJunctions() int32 { return x.junctions }

// JunctionAt returns the number of a vertex among the junctions, or None.
func (x *Graph) JunctionAt(v int32) int32 { return x.corners[v].junction }

// IsClosed reports whether no trip may cross a junction.
func (x *Graph) IsClosed(junction int32) bool { return x.closed[junction] }

// Link returns the junctions at the ends of a link, and its steps, which the caller must not change.
func (x *Graph) Link(link int32) (from, to int32, steps []Step) {
	return x.from[link], x.to[link], x.steps[x.first[link]:x.first[link+1]]
}

// LastLink returns the one that a trip in some state has just taken. It needs turns to be obeyed.
func (x *Graph) LastLink(state int32) int32 { return x.last[state] }

// WaysOn returns the links that leave the end of a state, legal or not. It needs turns to be obeyed.
func (x *Graph) WaysOn(state int32) []int32 {
	junction := x.to[x.last[state]]
	if x.closed[junction] {
		return nil
	}
	return x.leaving.Of(junction)
}

// Moves yields each state that may follow one, with the cost of that turn. It needs turns to be obeyed.
func (x *Graph) Moves(state int32) iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		source, target, _ := x.States.Columns()
		arc, _ := slices.BinarySearch(source, state)
		for ; arc < len(source) && source[arc] == state; arc++ {
			if !yield(target[arc], x.cost[arc]) {
				return
			}
		}
	}
}
