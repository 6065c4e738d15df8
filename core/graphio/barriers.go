package graphio

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/internal/message"
)

// reachBarriers lets trips reach a terminal at a barrier from every side. In an undirected graph
// each side is a vertex, so the terminal takes the edges of the others, and a warning says so.
func (in *Input) reachBarriers(terminals []int32, log *message.Log) error {
	g := in.Graph
	if g.Directed() {
		return nil
	}
	isTerminal := map[int32]bool{}
	for _, v := range terminals {
		isTerminal[v] = true
	}
	moved := map[int32]int32{}
	var opened []string
	for _, v := range terminals {
		sides := sidesOf(g, v)
		isOtherTerminal := func(side int32) bool { return side != v && isTerminal[side] }
		if len(sides) < 2 || slices.ContainsFunc(sides, isOtherTerminal) {
			continue
		}
		opened = append(opened, g.ID(v))
		for _, side := range sides {
			moved[side] = v
		}
	}
	if len(opened) == 0 {
		return nil
	}
	log.Warn(message.OpenedBarriers, message.Plural(len(opened), "terminal"), opened[0])
	return in.moveEnds(moved)
}

// sidesOf returns those of the barrier at v, or none.
func sidesOf(g *graph.Graph, v int32) (sides []int32) {
	barrier := draft.BarrierID(g.ID(v))
	for {
		side, ok := g.Vertex(draft.SideID(barrier, len(sides)+1))
		if !ok {
			break
		}
		sides = append(sides, side)
	}
	if !slices.Contains(sides, v) {
		return nil
	}
	return sides
}

// moveEnds replaces an undirected graph by one whose edges end at other vertices.
func (in *Input) moveEnds(moved map[int32]int32) error {
	n := in.model().Grow(0)
	for _, ends := range [...][]int32{n.Source, n.Target} {
		for e, v := range ends {
			if to, ok := moved[v]; ok {
				ends[e] = to
			}
		}
	}
	frozen, err := n.Freeze(nil)
	if err == nil {
		in.setModel(frozen)
	}
	return err
}
