package network

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/junction"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/splice"
)

// cutNetwork is a network with a vertex at each of a call's places. It still has the closed edges.
type cutNetwork struct {
	*model.Network
	input *Network
	// ids is nil if no edge was cut.
	ids       *graph.IDs
	terminals []int32
	// weight holds the call's weights, and wholes the input's edge that each edge is a part of.
	weight []float64
	wholes []int32
	// splitter is nil without turns.
	splitter *junction.Splitter
}

func (m *Metric) cut(ctx context.Context, places []Place) (*cutNetwork, error) {
	n := m.network
	if len(places) == 0 {
		return nil, graph.Errorf("terminals", "there are no terminals")
	}
	c := &cutNetwork{Network: n.model, input: n, weight: m.inner.Weights(), wholes: upTo(n.graph.NumEdges())}
	var within []Place
	for i, p := range places {
		if err := n.checkPlace("terminals", i, p); err != nil {
			return nil, err
		}
		c.terminals = append(c.terminals, n.vertexAt(p))
		if c.terminals[i] == graph.None {
			within = append(within, p)
		}
	}
	if err := c.addVertices(within); err != nil || !n.details.ObeyTurns {
		return c, err
	}
	var err error
	c.splitter, err = junction.New(ctx, c.Graph, c.rules(), c.weight, c.terminals)
	return c, err
}

// vertexAt also knows a vertex as the very end of an edge.
func (n *Network) vertexAt(p Place) int32 {
	for _, position := range p.On {
		source, target, _ := n.graph.Edge(position.Edge)
		switch position.Along {
		case 0:
			return source
		case 1:
			return target
		}
	}
	return p.Vertex
}

// split returns a new vertex at each place.
func (c *cutNetwork) split(grown *splice.Network, places []Place) []int32 {
	var spots []splice.Spot
	cuts := make([]splice.Place, len(places))
	for i, p := range places {
		if s := p.snapped; s != nil && s.geometry == c.Geometry && s.first == p.On[0] {
			spots = append(spots, s.Spot)
		}
		for _, position := range p.On {
			cuts[i] = append(cuts[i], splice.Position(position))
		}
	}
	if len(spots) == len(places) {
		return grown.Split(spots)
	}
	return grown.Cut(cuts)
}

// addVertices gives a vertex to each terminal that has none.
func (c *cutNetwork) addVertices(places []Place) (err error) {
	if len(places) == 0 {
		return nil
	}
	grown := splice.Network{Growing: c.Grow(len(places))}
	for e, weight := range c.weight {
		if weight != closed {
			grown.Weight[e] = weight
		}
	}
	vertices := c.split(&grown, places)
	for i, v := range c.terminals {
		if v == graph.None {
			c.terminals[i], vertices = vertices[0], vertices[1:]
		}
	}
	c.wholes = append(c.wholes, grown.Wholes...)
	weight := make([]float64, len(c.wholes))
	for e, whole := range c.wholes {
		weight[e] = grown.Weight[e]
		if c.weight[whole] == closed {
			weight[e] = closed
		}
	}
	c.ids, c.weight = grown.IDs, weight
	c.Network, err = grown.Freeze(c.Graph.NoThrough())
	return err
}

// rules are those of the whole edges, so that a trip is legal here if it is in a table.
func (c *cutNetwork) rules() expand.Rules {
	source, target, _ := c.input.graph.Columns()
	_, ends, _ := c.Graph.Columns()
	rules := expand.Rules{Obey: true, Turns: c.Turns}
	// Once a loop or parallel edges are split, their junction could pass for the middle of a street.
	for _, whole := range c.wholes[len(source):] {
		for _, end := range [...]int32{source[whole], target[whole]} {
			if source[whole] == target[whole] || leadsTwiceToOne(c.input.graph, end) {
				rules.Junctions = append(rules.Junctions, end)
			}
		}
	}
	rules.TurnsRound = func(e, f int32) bool {
		if !c.input.graph.Has(ends[e]) {
			return c.wholes[e] != c.wholes[f]
		}
		return target[c.wholes[f]] == source[c.wholes[e]]
	}
	return rules
}

func leadsTwiceToOne(g *graph.Graph, v int32) bool {
	out := g.Outgoing().Arcs(v)
	return len(out) == 2 && out[0].To == out[1].To
}
