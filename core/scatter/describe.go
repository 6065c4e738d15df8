package scatter

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// describe adds the latest chop, which was of r, to a level.
func (c *chopper) describe(level *Level, r region, plain bool, annulus []int64) {
	t := &c.tree
	firstHammock := int32(len(level.Hammocks))
	level.Vertices = slices.Grow(level.Vertices, len(t.Vertex))
	for p, v := range t.Vertex {
		place := Placement{r.name(v), graph.None, graph.None, t.Depth[p].High, annulus[v]}
		if t.Edge[p] == graph.None {
			level.Pieces = append(level.Pieces, Piece{Root: place.Vertex, Plain: plain})
		} else {
			source, target, _ := r.g.Edge(t.Edge[p])
			place.Parent = r.name(source ^ target ^ v)
		}
		if !plain {
			place.Hammock = shifted(c.decomposition.Owner[t.Position(v)], firstHammock)
		}
		level.Pieces[len(level.Pieces)-1].Size++
		level.Vertices = append(level.Vertices, place)
	}
	source, target, _ := r.columns()
	for e, u := range source {
		v := target[e]
		if annulus[u] != annulus[v] {
			level.Cuts = append(level.Cuts, [2]int32{r.name(u), r.name(v)})
		}
	}
	if !plain {
		level.Hammocks = c.appendHammocks(level.Hammocks, r)
		level.Moves = c.appendMoves(level.Moves, r, level.Width, firstHammock)
	}
}

func (c *chopper) appendHammocks(hammocks []Hammock, r region) []Hammock {
	d := &c.decomposition
	first := int32(len(hammocks))
	source, target, _ := r.columns()
	hammocks = slices.Grow(hammocks, len(d.Hammocks))
	edges := make([][2]int32, 0, len(d.Cross))
	for i := range d.Hammocks {
		h := &d.Hammocks[i]
		start := len(edges)
		for _, edge := range d.CrossEdges(h) {
			near, far := source[edge.Edge], target[edge.Edge]
			if c.tree.Position(near) != edge.Ends[0] {
				near, far = far, near
			}
			edges = append(edges, [2]int32{r.name(near), r.name(far)})
		}
		hammocks = append(hammocks, Hammock{
			LCA: c.name(r, h.LCA), Near: c.name(r, h.Near), Far: c.name(r, h.Far), Root: c.name(r, h.Root),
			Parent: shifted(h.Parent, first), CrossEdges: slices.Clip(edges[start:]),
		})
	}
	return hammocks
}

func (c *chopper) appendMoves(moves []Move, r region, width float64, firstHammock int32) []Move {
	if c.rule == RulePrinted {
		return append(moves, c.printedMoves(r, width)...)
	}
	for i, boundary := range c.moved {
		if boundary == 0 {
			continue
		}
		move := c.newMove(r, int32(i), boundary, c.decomposition.Hammocks[i].Root, width)
		move.Hammock += firstHammock
		move.To = move.From + float64(Fuzz*width)
		if !c.hasRest && boundary <= MaxAnnulus {
			move.To = float64(float64(boundary)*width) + c.restOf(width) // with one rounding less
		}
		moves = append(moves, move)
	}
	return moves
}

// newMove returns a move without its To. The boundary lies near the vertex at a position.
func (c *chopper) newMove(r region, hammock int32, boundary int64, near int32, width float64) Move {
	move := Move{
		Hammock: hammock, LCA: graph.None, Root: graph.None, Far: graph.None,
		Boundary: boundary + c.firstNumber(), From: c.boundaryDepth(boundary, width),
	}
	if boundary > MaxAnnulus {
		// The number tells no depth, but a float cannot tell that vertex's apart.
		move.From = c.tree.Depth[near].High
	}
	if hammock != graph.None {
		h := &c.decomposition.Hammocks[hammock]
		move.LCA, move.Root, move.Far = c.name(r, h.LCA), c.name(r, h.Root), c.name(r, h.Far)
	}
	return move
}

// name returns the caller's vertex at a position.
func (c *chopper) name(r region, position int32) int32 { return r.name(c.tree.Vertex[position]) }

func shifted(hammock, by int32) int32 {
	if hammock == graph.None {
		return hammock
	}
	return hammock + by
}
