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

	"github.com/hammock/hammock/core/internal/bucket"
)

// Box is a rectangle with sides along the axes.
type Box struct{ MinX, MinY, MaxX, MaxY float64 }

// Around returns the box of one point.
func Around(x, y float64) Box { return Box{x, y, x, y} }

// Add widens the box to hold a point. It compares, since min and max also look for NaN, and are slower.
func (b *Box) Add(x, y float64) {
	if x < b.MinX {
		b.MinX = x
	}
	if x > b.MaxX {
		b.MaxX = x
	}
	if y < b.MinY {
		b.MinY = y
	}
	if y > b.MaxY {
		b.MaxY = y
	}
}

func (b *Box) join(c Box) {
	b.Add(c.MinX, c.MinY)
	b.Add(c.MaxX, c.MaxY)
}

// fanout trades the depth of the tree for the boxes tried at each node. It is a usual
// figure, and was not tuned. Prepared files depend on it.
const fanout = 8

// Tree has the items' boxes in levels[0]. Box i of any higher level holds those from
// fanout*i on in the level below, and the highest has at most fanout.
type Tree struct {
	levels [][]Box
	items  []int32
	count  int
	// boxOf, if set, stands in for levels[0] and items, in a tree that was restored.
	boxOf func(item int) Box
}

// New indexes the boxes of count items, in O(n log n) time.
func New(count int, boxOf func(item int) Box) *Tree {
	t := &Tree{count: count, items: Order(count, boxOf), levels: [][]Box{make([]Box, count)}}
	for i, item := range t.items {
		t.levels[0][i] = boxOf(int(item))
	}
	t.grow()
	return t
}

// grow adds levels until the highest is small.
func (t *Tree) grow() {
	for top := t.levels[len(t.levels)-1]; len(top) > fanout; {
		top = group(top)
		t.levels = append(t.levels, top)
	}
}

func group(level []Box) []Box {
	above := make([]Box, 0, len(level)/fanout+1)
	for children := range slices.Chunk(level, fanout) {
		box := children[0]
		for _, child := range children[1:] {
			box.join(child)
		}
		above = append(above, box)
	}
	return above
}

// Stored returns what a file keeps of a tree from [New]: its items in order, and the boxes of
// their groups.
func (t *Tree) Stored() (items []int32, groups []Box) { return t.items, group(t.levels[0]) }

// Fits reports whether so many items have these groups.
func Fits(count int, groups []Box) bool { return len(groups) == (count+fanout-1)/fanout }

// Restore returns a stored tree, whose groups must fit. Its items are their places in the stored
// order. It asks for their boxes only as it searches, so it takes far less time than [New].
func Restore(count int, groups []Box, boxOf func(item int) Box) *Tree {
	t := &Tree{count: count, boxOf: boxOf, levels: [][]Box{nil, groups}}
	t.grow()
	return t
}

// Order sorts items along the curve, by their centres. Queries in that order find
// their part of a tree in the cache. An item's number takes the low bits of its key.
func Order(count int, boxOf func(item int) Box) []int32 {
	all := Box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for item := range count {
		all.join(boxOf(item))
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
	items := make([]int32, count)
	for i, key := range sorted(keys) {
		items[i] = int32(key & mask)
	}
	return items
}

// sorted puts keys in about as many buckets as there are keys, by their top bits, and sorts each.
func sorted(keys []uint64) []uint64 {
	width := bits.Len(uint(len(keys) / 2))
	sorter := bucket.NewSorter(1 << width)
	for _, key := range keys {
		sorter.Count(int32(key >> (64 - width)))
	}
	placed := make([]uint64, sorter.LayOut())
	for _, key := range keys {
		placed[sorter.Place(int32(key>>(64-width)))] = key
	}
	starts := sorter.Starts()
	for i, end := range starts[1:] {
		if end-starts[i] > 1 {
			slices.Sort(placed[starts[i]:end])
		}
	}
	return placed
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

func (t *Tree) item(place int) int32 {
	if t.boxOf != nil {
		return int32(place)
	}
	return t.items[place]
}

func (t *Tree) children(level, first int, room *[fanout]Box) []Box {
	if level > 0 || t.boxOf == nil {
		return t.levels[level][first:min(first+fanout, len(t.levels[level]))]
	}
	boxes := room[:min(fanout, t.count-first)]
	for i := range boxes {
		boxes[i] = t.boxOf(first + i)
	}
	return boxes
}

// Query is a search round a point, in which differences of x are multiplied by Stretch.
type Query struct {
	X, Y, Stretch float64
	// Limit is the square of the distance up to which items are wanted.
	Limit float64
	// Gap, if set, measures that square to a box, in place of the point and the stretch.
	Gap func(Box) float64
}

// Search visits every item whose box is within the limit, which visit may lower. It
// tries near boxes first, and recurses O(log n) deep.
func (t *Tree) Search(q *Query, visit func(item int32)) {
	var room [fanout]Box
	t.search(q, visit, len(t.levels)-1, 0, &room)
}

func (t *Tree) search(q *Query, visit func(int32), level, first int, room *[fanout]Box) {
	type child struct {
		gap   float64
		place int
	}
	var near [fanout]child
	count := 0
	children := t.children(level, first, room)
	for i := range children {
		b := &children[i]
		dx, dy := outside(q.X, b.MinX, b.MaxX)*q.Stretch, outside(q.Y, b.MinY, b.MaxY)
		gap := float64(dx*dx) + float64(dy*dy)
		if q.Gap != nil {
			gap = q.Gap(*b)
		}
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
			visit(t.item(c.place))
		default:
			t.search(q, visit, level-1, c.place*fanout, room)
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
