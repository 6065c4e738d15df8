package expand

import (
	"cmp"
	"iter"
	"slices"
)

// Place is a vertex, or else a point that lies along some edges.
type Place struct {
	Vertex int32
	On     []Position
}

// Position is a point of an edge: Along is 0 at its source, and 1 at its target.
type Position struct {
	Edge  int32
	Along float64
}

// Spot is a point of a link: so far along the step in a slot.
type Spot struct {
	Link, slot int32
	along      float64
}

// Compare orders the spots of a link as a trip passes them.
func (s Spot) Compare(other Spot) int {
	return cmp.Or(cmp.Compare(s.slot, other.slot), cmp.Compare(s.along, other.along))
}

// Leg is a part of a link. The zero value has no length.
type Leg struct{ From, To Spot }

// Access is a way between a place and a state.
type Access struct {
	State int32
	Leg   Leg
	// Cost is that of the turn into the leg.
	Cost float64
}

// End is a place, as the start or the end of trips.
type End struct {
	// Vertex is the place's, or None.
	Vertex int32
	// Spots are where it is on links. A trip between two spots of a link meets no state.
	Spots    []Spot
	Accesses []Access
}

func (x *Graph) start(link int32) Spot { return Spot{link, x.first[link], 0} }
func (x *Graph) end(link int32) Spot   { return Spot{link, x.first[link+1] - 1, 1} }
func (x *Graph) whole(link int32) Leg  { return Leg{x.start(link), x.end(link)} }

// LegOf returns the link that an arc of States travels.
func (x *Graph) LegOf(arc int32) Leg { return x.whole(x.link[arc]) }

// Departure returns a place as the start of trips. They may leave in any direction.
func (x *Graph) Departure(p Place) End {
	end, junction := x.locate(p)
	if junction != none && !x.obeys && !x.closed[junction] {
		end.Accesses = []Access{{State: junction}}
		return end
	}
	if junction != none {
		for _, link := range x.leaving.Of(junction) {
			end.Spots = append(end.Spots, x.start(link))
		}
	}
	for _, spot := range end.Spots {
		state := spot.Link
		if !x.obeys {
			state = x.to[spot.Link]
		}
		end.Accesses = append(end.Accesses, Access{State: state, Leg: Leg{spot, x.end(spot.Link)}})
	}
	return end
}

// Arrival returns a place as the end of trips. They may come from any direction.
func (x *Graph) Arrival(p Place) End {
	end, junction := x.locate(p)
	if junction != none && !x.obeys {
		end.Accesses = []Access{{State: junction}}
		return end
	}
	if junction != none {
		for _, link := range x.entering.Of(junction) {
			end.Spots = append(end.Spots, x.end(link))
		}
	}
	source, _, _ := x.States.Columns()
	for _, spot := range end.Spots {
		for _, arc := range x.arcs.Of(spot.Link) {
			end.Accesses = append(end.Accesses, Access{source[arc], Leg{x.start(spot.Link), spot}, x.costOf(arc)})
		}
	}
	return end
}

// AppendMissing adds the vertices that must be junctions before a place can be used. No link turns
// round, though a trip may have to for a place on just one arc of a two-way street.
func (x *Graph) AppendMissing(junctions []int32, p Place) []int32 {
	if x.obeys || !x.g.Directed() || x.vertexOf(p) != none {
		return junctions
	}
	for _, position := range p.On {
		tail, head := x.ends(Step(position.Edge))
		isOpposite := func(other Position) bool {
			from, to := x.ends(Step(other.Edge))
			return from == head && to == tail
		}
		for _, v := range [...]int32{tail, head} {
			if c := x.corners[v]; c.junction == none && c.out[0] != c.out[1] && !slices.ContainsFunc(p.On, isOpposite) {
				junctions = append(junctions, v)
			}
		}
	}
	return junctions
}

// locate returns a place's junction, or else its spots.
func (x *Graph) locate(p Place) (end End, junction int32) {
	end.Vertex = x.vertexOf(p)
	if end.Vertex == none {
		for _, position := range p.On {
			end.Spots = append(end.Spots, x.onEdge(position.Edge, position.Along)...)
		}
		return end, none
	}
	c := x.corners[end.Vertex]
	if c.junction == none {
		for _, step := range slices.Compact(c.out[:]) {
			end.Spots = append(end.Spots, x.spot(step, 0))
		}
	}
	return end, c.junction
}

// vertexOf also knows a vertex as the very end of an edge.
func (x *Graph) vertexOf(p Place) int32 {
	for _, position := range p.On {
		source, target, _ := x.g.Edge(position.Edge)
		switch position.Along {
		case 0:
			return source
		case 1:
			return target
		}
	}
	return p.Vertex
}

func (x *Graph) onEdge(e int32, along float64) []Spot {
	if x.g.Directed() {
		return []Spot{x.spot(Step(e), along)}
	}
	return []Spot{x.spot(Step(e), along), x.spot(^Step(e), 1-along)}
}

func (x *Graph) spot(step Step, along float64) Spot {
	slot := x.slot[x.index(step)]
	return Spot{x.linkAt(slot), slot, along}
}

// Piece is the part of a step between two shares of it.
type Piece struct {
	Step     Step
	From, To float64
}

// Pieces yields those of a leg, in order. None is empty.
func (x *Graph) Pieces(leg Leg) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for slot := leg.From.slot; slot <= leg.To.slot; slot++ {
			from, to := 0.0, 1.0
			if slot == leg.From.slot {
				from = leg.From.along
			}
			if slot == leg.To.slot {
				to = leg.To.along
			}
			if from < to && !yield(Piece{x.steps[slot], from, to}) {
				return
			}
		}
	}
}

// Total adds up a value of the edges along a leg. A part of an edge has its share.
func (x *Graph) Total(leg Leg, value func(edge int32) float64) (total float64) {
	for piece := range x.Pieces(leg) {
		total += float64((piece.To - piece.From) * value(piece.Step.Edge()))
	}
	return total
}
