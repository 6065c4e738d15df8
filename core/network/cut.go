package network

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/geo"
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
	var within []splice.Place
	for i, p := range places {
		if err := n.checkPlace("terminals", i, p); err != nil {
			return nil, err
		}
		c.terminals = append(c.terminals, n.vertexAt(p))
		if c.terminals[i] == graph.None {
			within = append(within, spliceOf(p))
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

func spliceOf(p Place) splice.Place {
	place := splice.Place{At: geo.Nowhere()}
	if p.snappedTo != nil {
		place.At = *p.snappedTo
	}
	for _, position := range p.On {
		place.On = append(place.On, splice.Position(position))
	}
	return place
}

// addVertices gives a vertex to each terminal that has none.
func (c *cutNetwork) addVertices(places []splice.Place) (err error) {
	if len(places) == 0 {
		return nil
	}
	grown := splice.Network{Growing: c.Grow(len(places))}
	for e, weight := range c.weight {
		if weight != closed {
			grown.Weight[e] = weight
		}
	}
	vertices, wholes := grown.Cut(places)
	for i, v := range c.terminals {
		if v == graph.None {
			c.terminals[i], vertices = vertices[0], vertices[1:]
		}
	}
	c.wholes = append(c.wholes, wholes...)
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
	for _, whole := range c.wholes[len(source):] {
		rules.Junctions = append(rules.Junctions, source[whole], target[whole])
	}
	rules.TurnsRound = func(e, f int32) bool {
		if !c.input.graph.Has(ends[e]) {
			return c.wholes[e] != c.wholes[f]
		}
		return target[c.wholes[f]] == source[c.wholes[e]]
	}
	return rules
}
