package fewest

import (
	"slices"
)

// bypass holds the components of the usable vertices that are off a path. A vertex is
// usable if it could have its centre in the pair's ellipse.
type bypass struct {
	// seen marks the vertices that have a part. Each vertex of the path is a part of its own.
	seen *marks
	part []int32
	// first holds the first place on the path that each part touches.
	first []int32
	// reach holds, for each place, the farthest that a part leads to from there.
	reach []int32
	queue []int32
}

func newBypass(vertices int) *bypass {
	return &bypass{seen: newMarks(vertices), part: make([]int32, vertices)}
}

// A component is explored up to floodPerEllipse times the size of the ellipse, and
// floodAtLeast more. All larger ones count as one, which can only hide a bottleneck.
const (
	floodPerEllipse = 4
	floodAtLeast    = 256
)

const (
	unusable  int32 = -1
	largePart int32 = 0
	untouched int32 = -1
)

// bottlenecks returns the junctions that every way between the ends of path crosses, if it
// may use the usable vertices alone, in any direction. They last until the next call.
func (b *prover) bottlenecks(path []int32) []int32 {
	y := b.bypass
	y.seen.clear()
	y.first, y.reach = append(y.first[:0], untouched), y.reach[:0]
	for place, v := range path {
		y.seen.add(v)
		y.part[v] = int32(len(y.first))
		y.first, y.reach = append(y.first, int32(place)), append(y.reach, int32(place))
	}
	for place, v := range path {
		arcs := b.adjacency.Arcs(v)
		b.work += int64(len(arcs))
		for _, arc := range arcs {
			if !y.seen.has(arc.To) {
				b.flood(arc.To)
			}
			y.touch(y.part[arc.To], int32(place))
		}
	}
	found, covered := y.queue[:0], int32(0)
	for place, v := range path {
		if covered <= int32(place) && b.junction(v) {
			found = append(found, v)
		}
		covered = max(covered, y.reach[place])
	}
	return found
}

// touch notes that a part is beside a place on the path. Places come in order.
func (y *bypass) touch(part, place int32) {
	if part == unusable {
		return
	}
	if y.first[part] == untouched {
		y.first[part] = place
	}
	from := y.first[part]
	y.reach[from] = max(y.reach[from], place)
}

// flood gives a part to the component of start.
func (b *prover) flood(start int32) {
	y := b.bypass
	part := int32(len(y.first))
	y.first, y.queue = append(y.first, untouched), y.queue[:0]
	b.enter(start, part)
	most := floodAtLeast + floodPerEllipse*len(b.trips.ellipse)
	large := false
	for head := 0; head < len(y.queue) && !large; head++ {
		arcs := b.adjacency.Arcs(y.queue[head])
		b.work += int64(1 + len(arcs))
		for _, arc := range arcs {
			if !y.seen.has(arc.To) {
				b.enter(arc.To, part)
			} else if y.part[arc.To] == largePart {
				large = true
			}
		}
		large = large || len(y.queue) > most
	}
	if large {
		for _, v := range y.queue {
			y.part[v] = largePart
		}
	}
}

// enter adds v to the part that is being flooded, if it is usable.
func (b *prover) enter(v, part int32) {
	y := b.bypass
	y.seen.add(v)
	y.part[v] = unusable
	if b.usable(v) {
		y.part[v] = part
		y.queue = append(y.queue, v)
	}
}

func (b *prover) usable(v int32) bool {
	if b.dead[v] {
		return false
	}
	if b.centres[v] == nil || b.trips.inEllipse.has(v) {
		return true
	}
	b.work += int64(len(b.centres[v]))
	return slices.ContainsFunc(b.centres[v], b.trips.inEllipse.has)
}
