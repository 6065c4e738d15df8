package draft

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

// An undirected graph has no closed vertices. So there a barrier is a vertex for each of its
// edges: the first has its id, and the others have ids such as "17 (side 2)".
const sideMark = " (side "

// sideID returns the id of a barrier's side, which counts from 1.
func sideID(barrier string, side int) string {
	if side == 1 {
		return barrier
	}
	return barrier + sideMark + strconv.Itoa(side) + ")"
}

// barrierID undoes [sideID]. It returns any other id as it is.
func barrierID(side string) string {
	barrier, _, _ := strings.Cut(side, sideMark)
	return barrier
}

// shutBarriers keeps paths from passing the barriers. It comes last, so that nothing joins their sides.
func shutBarriers(d *Draft) {
	if d.Options.Directed || len(d.Barriers) == 0 {
		d.NoThrough = append(d.NoThrough, d.Barriers...)
		return
	}
	sides := make([]int32, d.IDs.Len()) // the next of each barrier
	for _, v := range d.Barriers {
		sides[v] = 1
	}
	for e := range d.Edges.Len() {
		for _, end := range [...]*int32{&d.Edges.Source[e], &d.Edges.Target[e]} {
			if v := *end; sides[v] > 0 {
				*end = d.IDs.Add(sideID(d.IDs.ID(v), int(sides[v])))
				d.Geometry.Place(*end, d.Geometry.Points[v])
				sides[v]++
			}
		}
	}
}

// ReachBarriers lets trips reach a terminal at a barrier from every side. In an undirected graph
// each side is a vertex, so the terminal takes the edges of the others, and a warning says so.
// It returns nil if that changes nothing.
func ReachBarriers(n *model.Network, terminals []int32, log *message.Log) (*model.Network, error) {
	g := n.Graph
	if g.Directed() || len(terminals) == 0 {
		return nil, nil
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
		return nil, nil
	}
	log.Warn(message.OpenedBarriers, message.Plural(len(opened), "terminal"), opened[0])
	return moveEnds(n.Grow(0), moved)
}

// sidesOf returns those of the barrier at v, or none.
func sidesOf(g *graph.Graph, v int32) (sides []int32) {
	barrier := barrierID(g.ID(v))
	for {
		side, ok := g.Vertex(sideID(barrier, len(sides)+1))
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

// moveEnds returns an undirected graph whose edges end at other vertices.
func moveEnds(n *model.Growing, moved map[int32]int32) (*model.Network, error) {
	for _, ends := range [...][]int32{n.Source, n.Target} {
		for e, v := range ends {
			if to, ok := moved[v]; ok {
				ends[e] = to
			}
		}
	}
	return n.Freeze(nil)
}
