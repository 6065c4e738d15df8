package splice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
)

// street is the edges that have the same ends and the same shape, whichever way they
// run, as the two arcs of a two-way street do. They are split together.
type street struct {
	edges []int32
	cuts  []cut
}

// cut is a spot, as measured along the first edge of its street.
type cut struct {
	Spot
	index int // among the spots
}

// Split returns a vertex at each spot, and splits edges where there was none. A new
// vertex's id is its "x,y". The first part of an edge keeps its number.
func (n *Network) Split(spots []Spot) []int32 {
	vertices := slices.Repeat([]int32{graph.None}, len(spots))
	n.split(spots, vertices)
	return vertices
}

// split takes the vertex that a spot already has, if any, in place of a new one.
func (n *Network) split(spots []Spot, vertices []int32) {
	streetOf := make([]int32, len(n.Source)) // plus 1
	byKey := map[streetKey]int32{}
	isEnd := make([]bool, n.IDs.Len())
	var streets []street
	for i, spot := range spots {
		e := spot.Edge
		if end := n.lines().EndAt(spot); end != graph.None {
			vertices[i] = end
			continue
		}
		if streetOf[e] == 0 {
			key := n.lines().keyOf(e)
			if byKey[key] == 0 {
				streets = append(streets, street{edges: []int32{e}})
				byKey[key] = int32(len(streets))
			}
			streetOf[e] = byKey[key]
			isEnd[n.Source[e]], isEnd[n.Target[e]] = true, true
		}
		s := &streets[streetOf[e]-1]
		if n.lines().Opposed(e, s.edges[0]) {
			spot = spot.turned(len(n.Geometry.Bends[e]))
		}
		s.cuts = append(s.cuts, cut{spot, i})
	}
	for e := range int32(len(streetOf)) {
		if isEnd[n.Source[e]] && isEnd[n.Target[e]] {
			place := byKey[n.lines().keyOf(e)]
			if place > 0 && streets[place-1].edges[0] != e {
				streets[place-1].edges = append(streets[place-1].edges, e)
			}
		}
	}
	t := n.newTrace()
	for i := range streets {
		s := &streets[i]
		n.trace(t, s, vertices)
		turned := n.lines().isTurned(s.edges[0])
		for _, e := range s.edges {
			n.replace(e, t, n.lines().isTurned(e) != turned)
		}
	}
	n.splitTurns()
}

// trace is a street's line with its cuts in it. Its memory serves street after street.
type trace struct {
	line, points []geo.Point
	stops        []stop
	shares       []*[]float64
}

func (n *Network) newTrace() *trace { return &trace{shares: n.Shares()} }

// stop is a vertex on a trace, at one of its points.
type stop struct {
	vertex int32
	point  int
	length float64 // from the start
}

func (n *Network) trace(t *trace, s *street, vertices []int32) {
	slices.SortFunc(s.cuts, func(a, b cut) int {
		return cmp.Or(cmp.Compare(a.segment, b.segment), cmp.Compare(a.along, b.along), a.index-b.index)
	})
	e := s.edges[0]
	t.line = n.lines().appendLine(t.line[:0], e)
	t.points = append(t.points[:0], t.line[0])
	t.stops = append(t.stops[:0], stop{vertex: n.Source[e]})
	length := 0.0
	advance := func(p geo.Point) {
		last := t.points[len(t.points)-1]
		if p != last {
			length += n.Geometry.Distance(last, p)
			t.points = append(t.points, p)
		}
	}
	cuts := s.cuts
	for i, next := range t.line[1:] {
		for ; len(cuts) > 0 && int(cuts[0].segment) == i; cuts = cuts[1:] {
			c := &cuts[0]
			switch c.along {
			case 0:
			case 1:
				advance(next)
			default:
				advance(c.At)
			}
			last := len(t.points) - 1
			if t.stops[len(t.stops)-1].point != last {
				if vertices[c.index] == graph.None {
					vertices[c.index] = n.addVertex(t.points[last])
				}
				t.stops = append(t.stops, stop{vertices[c.index], last, length})
			}
			vertices[c.index] = t.stops[len(t.stops)-1].vertex
		}
		advance(next)
	}
	t.stops = append(t.stops, stop{n.Target[e], len(t.points) - 1, length})
}

// addVertex does not take a vertex that is at the same place: a line may pass over it.
func (n *Network) addVertex(p geo.Point) int32 { return n.addNamed(p.String(), p) }

// addNamed numbers an id that is taken.
func (n *Network) addNamed(name string, p geo.Point) int32 {
	v := int32(n.IDs.Len())
	id := name
	for twin := 2; n.IDs.Add(id) != v; twin++ {
		id = fmt.Sprintf("%s #%d", name, twin)
	}
	if n.Geometry != nil {
		n.Geometry.Pad(int(v) + 1)
		n.Geometry.Place(v, p)
	}
	return v
}

// replace puts the parts of a trace in place of an edge, which may run against it.
func (n *Network) replace(e int32, t *trace, turned bool) {
	parts := len(t.stops) - 1
	total := t.stops[parts].length
	if len(n.Turns) > 0 {
		if n.parts == nil {
			n.parts = map[int32][]int32{}
		}
		n.parts[e] = make([]int32, parts)
	}
	// The first part comes last, since the others copy the edge.
	for step := parts - 1; step >= 0; step-- {
		i := step
		if turned {
			i = parts - 1 - step
		}
		from, to := t.stops[i], t.stops[i+1]
		share := (to.length - from.length) / total
		if !(total > 0 && total <= math.MaxFloat64) {
			share = 1 / float64(parts)
		}
		bends := slices.Clone(t.points[min(from.point+1, to.point):to.point])
		if turned {
			from, to = to, from
			slices.Reverse(bends)
		}
		part := e
		if step > 0 {
			part, n.Wholes = n.CopyEdge(e), append(n.Wholes, e)
		}
		if n.parts != nil {
			n.parts[e][step] = part
		}
		n.Source[part], n.Target[part] = from.vertex, to.vertex
		for _, column := range t.shares {
			(*column)[part] *= share
		}
		if n.Geometry != nil {
			delete(n.Geometry.Bends, part)
			n.Geometry.Bend(part, bends)
		}
	}
}

// splitTurns restates the turns by the parts of their edges. A trip that starts or ends within
// an edge is bound by a turn as one over the whole edge is.
func (n *Network) splitTurns() {
	partsOf := func(e int32) []int32 {
		if parts, ok := n.parts[e]; ok {
			return parts
		}
		return []int32{e}
	}
	for i, turn := range n.Turns {
		if !slices.ContainsFunc(turn.Edges, func(e int32) bool { return n.parts[e] != nil }) {
			continue
		}
		first, last := partsOf(turn.Edges[0]), len(turn.Edges)-1
		edges := []int32{first[len(first)-1]}
		for _, e := range turn.Edges[1:last] {
			edges = append(edges, partsOf(e)...)
		}
		edges = append(edges, partsOf(turn.Edges[last])[0])
		n.Turns[i].Edges = edges
	}
	n.parts = nil
}
