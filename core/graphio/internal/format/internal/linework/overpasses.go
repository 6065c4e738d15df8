package linework

import (
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
)

// crossing is a vertex of a line that is not on the ground's layer.
type crossing struct {
	passages []passage
	// hasEnd is true if a line ends there, and hasStructure if one is a bridge or a tunnel.
	hasEnd, hasStructure bool
}

// passage is the lines of one layer at a vertex.
type passage struct {
	layer int8
	// neighbour is the first. The layer passes if it has another too.
	neighbour int32
	passes    bool
	// vertex is the layer's own, once layers are parted.
	vertex int32
}

func (c *crossing) on(layer int8) *passage {
	i := slices.IndexFunc(c.passages, func(p passage) bool { return p.layer == layer })
	if i < 0 {
		return nil
	}
	return &c.passages[i]
}

func (c *crossing) add(storey role.Storey, neighbour int32) {
	c.hasStructure = c.hasStructure || storey.Structure != 0
	if p := c.on(storey.Layer); p != nil {
		p.passes = p.passes || neighbour != p.neighbour
	} else {
		c.passages = append(c.passages, passage{layer: storey.Layer, neighbour: neighbour})
	}
}

// isOverpass reports whether lines pass on two layers. A ramp, or a bridge's end, only starts there.
func (c *crossing) isOverpass() bool {
	passing := 0
	for _, p := range c.passages {
		if p.passes {
			passing++
		}
	}
	return passing > 1
}

// partOverpasses gives a bridge or a tunnel a vertex of its own, where it shares a point in
// mid-line with a line on another layer. It warns where the file leaves doubt: lines may have been
// cut at every crossing, and in OpenStreetMap's own data a shared point is a junction.
func (n *Network) partOverpasses() {
	d := n.draft
	crossings := n.findCrossings()
	isOSM := records.FindAny(records.FoldAll(n.attributes.Names()), "osmid osmwayid fullid") >= 0 ||
		slices.Contains(n.attributes.Names(), "@id")
	var parted, joined []int32
	for v, c := range crossings {
		switch {
		case c == nil:
		case !c.isOverpass() || c.hasEnd && isOSM:
			crossings[v] = nil
		case c.hasEnd || isOSM || !c.hasStructure:
			joined, crossings[v] = append(joined, int32(v)), nil
		default:
			parted = append(parted, int32(v))
			n.part(int32(v), c)
		}
	}
	if len(joined) > 0 {
		d.Log.Warn(message.JoinedLayers, message.Plural(len(joined), "vertex"), d.IDs.ID(joined[0]))
	}
	if len(parted) == 0 {
		return
	}
	d.Log.Warnf("a bridge or a tunnel was kept apart from a line on another layer at %s that they share, first %s; "+
		"if that is a junction, end a line there", message.Plural(len(parted), "point"), d.IDs.ID(parted[0]))
	n.eachEnd(func(storey role.Storey, end *int32, _ int32) {
		if c := crossings[*end]; c != nil {
			*end = c.on(storey.Layer).vertex
		}
	})
}

// findCrossings returns them by vertex, or nothing if all is on one layer.
func (n *Network) findCrossings() []*crossing {
	if !slices.ContainsFunc(n.attributes.Storeys, func(s role.Storey) bool { return s.Layer != 0 }) {
		return nil
	}
	crossings := make([]*crossing, n.draft.IDs.Len())
	n.eachEnd(func(storey role.Storey, end *int32, _ int32) {
		if storey.Layer != 0 && crossings[*end] == nil {
			crossings[*end] = &crossing{}
		}
	})
	n.eachEnd(func(storey role.Storey, end *int32, other int32) {
		if c := crossings[*end]; c != nil {
			c.add(storey, other)
		}
	})
	for _, v := range n.draft.LineEnds {
		if c := crossings[v]; c != nil {
			c.hasEnd = true
		}
	}
	return crossings
}

func (n *Network) eachEnd(visit func(storey role.Storey, end *int32, other int32)) {
	es := &n.draft.Edges
	for i, storey := range n.attributes.Storeys {
		for e := n.firstEdge[i]; e < n.firstEdge[i+1]; e++ {
			visit(storey, &es.Source[e], es.Target[e])
			visit(storey, &es.Target[e], es.Source[e])
		}
	}
}

// part leaves v to the layer that is nearest to the ground.
func (n *Network) part(v int32, c *crossing) {
	d := n.draft
	slices.SortStableFunc(c.passages, func(p, q passage) int { return int(p.layer*p.layer - q.layer*q.layer) })
	c.passages[0].vertex = v
	for i := 1; i < len(c.passages); i++ {
		p := &c.passages[i]
		p.vertex = d.IDs.Add(fmt.Sprintf("%s@%d", d.IDs.ID(v), p.layer))
		d.Geometry.Place(p.vertex, d.Geometry.Points[v])
	}
}
