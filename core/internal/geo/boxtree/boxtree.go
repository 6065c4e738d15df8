// Package boxtree is a static R-tree, packed along Hilbert's curve (Kamel and
// Faloutsos, 1993).
//
// It is ours because its callers stretch x anew for each query, as longitudes shrink
// towards the poles, and break ties by index.
package boxtree

import (
	"math"
	"math/bits"
	"slices"
)

// Box is a rectangle with sides along the axes.
type Box struct{ MinX, MinY, MaxX, MaxY float64 }

func (b Box) union(c Box) Box {
	return Box{min(b.MinX, c.MinX), min(b.MinY, c.MinY), max(b.MaxX, c.MaxX), max(b.MaxY, c.MaxY)}
}

func (b *Box) touches(c *Box) bool {
	return b.MinX <= c.MaxX && c.MinX <= b.MaxX && b.MinY <= c.MaxY && c.MinY <= b.MaxY
}

// fanout trades the depth of the tree for the boxes tried at each node. It is a usual
// figure, and was not tuned.
const fanout = 8

// Tree has the items' boxes in levels[0]. Box i of any higher level holds those from
// fanout*i on in the level below, and the highest has at most fanout.
type Tree struct {
	levels [][]Box
	items  []int32
}

// New indexes the boxes of count items, in O(n log n) time.
func New(count int, boxOf func(item int) Box) *Tree {
	t := &Tree{items: Order(count, boxOf)}
	level := make([]Box, count)
	for i, item := range t.items {
		level[i] = boxOf(int(item))
	}
	t.levels = append(t.levels, level)
	for len(level) > fanout {
		above := make([]Box, 0, len(level)/fanout+1)
		for children := range slices.Chunk(level, fanout) {
			box := children[0]
			for _, child := range children[1:] {
				box = box.union(child)
			}
			above = append(above, box)
		}
		level = above
		t.levels = append(t.levels, level)
	}
	return t
}

// Order sorts items along the curve, by their centres. Queries in that order find
// their part of a tree in the cache. An item's number takes the low bits of its key.
func Order(count int, boxOf func(item int) Box) []int32 {
	all := Box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for item := range count {
		all = all.union(boxOf(item))
	}
	scale := math.MaxInt32 / max(all.MaxX-all.MinX, all.MaxY-all.MinY, math.SmallestNonzeroFloat32)
	mask := uint64(1)<<bits.Len(uint(count)) - 1
	keys := make([]uint64, count)
	for item := range keys {
		b := boxOf(item)
		x := uint32((b.MinX + b.MaxX - 2*all.MinX) * scale)
		y := uint32((b.MinY + b.MaxY - 2*all.MinY) * scale)
		keys[item] = hilbert(x, y)&^mask | uint64(item)
	}
	slices.Sort(keys)
	items := make([]int32, count)
	for i, key := range keys {
		items[i] = int32(key & mask)
	}
	return items
}

// hilbertSteps has, for each of the curve's four orientations and then 4 bits of x and 4
// of y, the next 8 bits of the distance along it, below the next orientation.
var hilbertSteps = func() (steps [4 << 8]uint16) {
	const swapped, flipped = 1, 2
	for i := range steps {
		turn, distance := i>>8, 0
		for bit := 3; bit >= 0; bit-- {
			x, y := i>>(4+bit)&1, i>>bit&1
			if turn&flipped != 0 {
				x, y = 1-x, 1-y
			}
			if turn&swapped != 0 {
				x, y = y, x
			}
			distance = distance<<2 | (3*x ^ y)
			if y == 0 {
				turn ^= swapped | x*flipped
			}
		}
		steps[i] = uint16(turn<<8 | distance)
	}
	return steps
}()

func hilbert(x, y uint32) (distance uint64) {
	var step uint16
	for shift := 28; shift >= 0; shift -= 4 {
		step = hilbertSteps[step&^0xff|uint16(x>>shift&15<<4|y>>shift&15)]
		distance = distance<<8 | uint64(step&0xff)
	}
	return distance
}

func (t *Tree) children(level, first int) []Box {
	return t.levels[level][first:min(first+fanout, len(t.levels[level]))]
}

// Touches reports whether any item's box has a point in common with this one.
func (t *Tree) Touches(box Box) bool { return t.touches(&box, len(t.levels)-1, 0) }

func (t *Tree) touches(box *Box, level, first int) bool {
	children := t.children(level, first)
	for i := range children {
		if children[i].touches(box) && (level == 0 || t.touches(box, level-1, (first+i)*fanout)) {
			return true
		}
	}
	return false
}

// Query is a search round a point, in which differences of x are multiplied by Stretch.
type Query struct {
	X, Y, Stretch float64
	// Limit is the square of the distance up to which items are wanted.
	Limit float64
}

// Search visits every item whose box is within the limit, which visit may lower. It
// tries near boxes first, and recurses O(log n) deep.
func (t *Tree) Search(q *Query, visit func(item int32)) { t.search(q, visit, len(t.levels)-1, 0) }

func (t *Tree) search(q *Query, visit func(int32), level, first int) {
	type child struct {
		gap   float64
		place int
	}
	var near [fanout]child
	count := 0
	children := t.children(level, first)
	for i := range children {
		b := &children[i]
		dx, dy := outside(q.X, b.MinX, b.MaxX)*q.Stretch, outside(q.Y, b.MinY, b.MaxY)
		gap := float64(dx*dx) + float64(dy*dy)
		if gap > q.Limit {
			continue
		}
		j := count
		for ; j > 0 && near[j-1].gap > gap; j-- {
			near[j] = near[j-1]
		}
		near[j] = child{gap, first + i}
		count++
	}
	for _, c := range near[:count] {
		switch {
		case c.gap > q.Limit:
			return
		case level == 0:
			visit(t.items[c.place])
		default:
			t.search(q, visit, level-1, c.place*fanout)
		}
	}
}

func outside(x, low, high float64) float64 {
	switch {
	case x < low:
		return low - x
	case x > high:
		return x - high
	}
	return 0
}
