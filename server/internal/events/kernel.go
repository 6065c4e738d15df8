package events

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// Kernel sends the whole of a call's own graph, and the way back to the input.
func (s *Sender) Kernel(k *network.Kernel) error {
	type chunk = hammockv1.Kernel
	g, details := k.Network.Graph(), k.Network.Details()
	send := func(piece *hammockv1.Graph) error { return s.Send("kernel", &chunk{Graph: piece}) }
	if err := wire.SendGraph(g, false, send); err != nil {
		return err
	}
	if err := wire.SendDetails(&details, send); err != nil {
		return err
	}
	for _, v := range g.NoThrough() {
		c := row[chunk](s, "kernel", idBytes(g.ID(v)))
		if c.Graph == nil {
			c.Graph = &hammockv1.Graph{}
		}
		c.Graph.NoThrough = append(c.Graph.NoThrough, g.ID(v))
	}
	column(s, "kernel", k.InputVertices, func(c *chunk) *[]int32 { return &c.InputVertices })
	column(s, "kernel", k.InputEdges, func(c *chunk) *[]int32 { return &c.InputEdges })
	for _, split := range k.Junctions {
		junction, bytes := junctionOf(g, split)
		c := row[chunk](s, "kernel", bytes)
		c.Junctions = append(c.Junctions, junction)
	}
	return s.Flush()
}

func junctionOf(kernel *graph.Graph, split network.Junction) (_ *hammockv1.Junction, bytes int) {
	vertex, junction := kernel.ID(split.Vertex), kernel.ID(split.Junction)
	return &hammockv1.Junction{Vertex: vertex, Junction: junction}, idBytes(vertex) + idBytes(junction) + idBytes("")
}
