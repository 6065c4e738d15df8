package convert

import (
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/store"
)

// Network describes a served network.
func Network(name string, lease *store.Lease) *hammockv1.Network {
	n := lease.Network
	g, details := n.Graph(), n.Details()
	described := &hammockv1.Network{
		Name: name, Digest: n.Digest(), Size: Size(g), Directed: g.Directed(), Weight: details.Weight,
		Unit: details.Unit, Turns: details.ObeyTurns, EdgeIds: len(details.EdgeIDs) > 0, MemoryBytes: lease.Bytes,
	}
	for _, sum := range details.Sums {
		described.Sums = append(described.Sums, sum.Name)
	}
	if low, high, known := n.Bounds(); known {
		described.Bounds = &hammockv1.Bounds{MinX: low.X, MinY: low.Y, MaxX: high.X, MaxY: high.Y}
		described.Degrees, described.Crs = details.Geometry.Degrees, details.Geometry.CRS
	}
	return described
}

// mostFoundBytes keeps the answer of FindEdges well within the size of a message.
const mostFoundBytes = 512 << 10

// FoundEdges returns as many of the edges as fit in a message.
func FoundEdges(edges []network.NamedEdge) *hammockv1.FindEdgesResponse {
	const tagBytes = 12
	found, bytes := &hammockv1.FindEdgesResponse{}, 0
	for _, edge := range edges {
		bytes += len(edge.ID) + len(edge.Name) + tagBytes
		if bytes > mostFoundBytes {
			found.LeftOut++
			continue
		}
		found.Edges = append(found.Edges, &hammockv1.NamedEdge{EdgeId: edge.ID, Name: edge.Name})
	}
	return found
}
