package dissect

import (
	"context"
	"slices"
)

// Each end of an axis holds 1/endShare of the vertices, so no side is over 3/4.
const endShare = 4

// cut is a separator, with the size of its smaller side.
type cut struct {
	separator []int32
	smaller   int
}

// beats prefers the cut that removes fewer vertices for each that it splits off.
func (c cut) beats(other cut) bool {
	return int64(len(c.separator))*int64(other.smaller+1) < int64(len(other.separator))*int64(c.smaller+1)
}

// flow holds paths from the sources to the sinks that share no vertex. In the residual
// graph a vertex v is two nodes: 2v, where paths enter it, and 2v+1, where they leave.
type flow struct {
	*piece
	sources []int32
	isSink  []bool
	// before holds the vertex before each on its path, or none, or start.
	before []int32
	// parent and root are by node, for the search under way. parent is none if it is unseen.
	parent, root []int32
	// served says, by source, that its tree has found a path in this search.
	served []bool
	queue  []int32
}

// start stands before the first vertex of a path, and above the root of a tree.
const start = -2

// minimumCut returns the fewest vertices that separate the two ends of an axis.
func (p *piece) minimumCut(ctx context.Context, along []int32, limit int64) (cut, error) {
	n, end := len(along), len(along)/endShare
	f := &flow{
		piece: p, sources: along[:end], isSink: make([]bool, n), before: slices.Repeat([]int32{none}, n),
		parent: make([]int32, 2*n), root: make([]int32, 2*n), served: make([]bool, end), queue: make([]int32, 0, 2*n),
	}
	for _, v := range along[n-end:] {
		f.isSink[v] = true
	}
	for p.work <= limit && ctx.Err() == nil && f.augment() {
		clear(f.served)
	}
	var c cut
	for v := range p.size() {
		if f.parent[2*v+1] != none {
			c.smaller++
		} else if f.parent[2*v] != none {
			c.separator = append(c.separator, v)
		}
	}
	c.smaller = min(c.smaller, n-c.smaller-len(c.separator))
	return c, ctx.Err()
}

// augment grows a tree from each source at once, and adds a path for each tree that
// meets a sink. The trees are disjoint, so one search finds many paths.
func (f *flow) augment() (found bool) {
	for node := range f.parent {
		f.parent[node] = none
	}
	f.queue = f.queue[:0]
	for i, source := range f.sources {
		f.reach(2*source, start, int32(i))
	}
	for i := 0; i < len(f.queue); i++ {
		node := f.queue[i]
		v, root := node/2, f.root[node]
		switch {
		case f.served[root]:
		case node%2 == 0 && f.before[v] == none:
			f.reach(node+1, node, root)
		case node%2 == 0:
			if f.before[v] != start {
				f.reach(2*f.before[v]+1, node, root)
			}
		case f.isSink[v]:
			f.addPath(node)
			f.served[root], found = true, true
		default:
			f.leave(v, root)
		}
	}
	f.work += int64(len(f.queue))
	return found
}

// leave goes on to the neighbours of v, and back through v if a path has it.
func (f *flow) leave(v, root int32) {
	neighbours := f.neighbours(v)
	for _, w := range neighbours {
		f.reach(2*w, 2*v+1, root)
	}
	if f.before[v] != none {
		f.reach(2*v, 2*v+1, root)
	}
	f.work += int64(len(neighbours))
}

func (f *flow) reach(node, parent, root int32) {
	if f.parent[node] == none {
		f.parent[node], f.root[node] = parent, root
		f.queue = append(f.queue, node)
	}
}

// addPath goes back from a sink. Entering and leaving nodes take turns on the way.
func (f *flow) addPath(leaving int32) {
	for leaving != start {
		entering := f.parent[leaving]
		leaving = f.parent[entering]
		switch v := entering / 2; {
		case leaving == start:
			f.before[v] = start
		case leaving/2 == v:
			f.before[v] = none
		default:
			f.before[v] = leaving / 2
		}
	}
}
