package upload

import (
	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/limit"
)

// Claim is the minor that a caller wants verified, as it comes: that may be before
// the ids that it names.
type Claim struct {
	vertices, clusters []int32
	memberships        []*hammockv1.Membership
	edges              []*hammockv1.Edge
}

// Add takes the part of the claim that one message has.
func (c *Claim) Add(r *Receiver, request *hammockv1.VerifyRequest) error {
	vertices := request.GetPackedAssignment().GetVertices()
	clusters := request.GetPackedAssignment().GetClusters()
	if len(vertices) != len(clusters) {
		return graph.Errorf("packed_assignment", "the columns differ in length: %d vertices and %d clusters",
			len(vertices), len(clusters))
	}
	c.vertices = append(c.vertices, vertices...)
	c.clusters = append(c.clusters, clusters...)
	const rowBytes = 3 * 8 // two indexes, in slices that grow by copying
	r.heldBytes += rowBytes * int64(len(vertices))
	for _, membership := range request.GetAssignment() {
		if err := r.hold(membership.GetVertex(), membership.GetCluster()); err != nil {
			return err
		}
	}
	c.memberships = append(c.memberships, request.GetAssignment()...)
	const edgeBytes = 130 // as an edge of the input takes
	for _, edge := range request.GetMinor().GetEdges() {
		if err := r.hold(edge.GetSource(), edge.GetTarget()); err != nil {
			return err
		}
		r.heldBytes += edgeBytes
	}
	c.edges = append(c.edges, request.GetMinor().GetEdges()...)
	if limit.Exceeds(len(c.edges), r.limits.Edges) {
		return limit.Past(limit.Edges, "the minor has more than %d edges", r.limits.Edges)
	}
	return nil
}

// Resolve returns the claim by index. An unknown id is a fault of the minor; an
// index out of range can only be one of the caller's program, and is an error.
func (c *Claim) Resolve(g *graph.Graph) (claim distortion.Claim, unknown *hammockv1.Fault, err error) {
	for i, v := range c.vertices {
		if !g.Has(v) || !g.Has(c.clusters[i]) {
			return claim, nil, convert.ItemErrorf("packed_assignment", i,
				"row %d puts vertex %d in cluster %d, but there are only %d vertices",
				i, v, c.clusters[i], g.NumVertices())
		}
	}
	find := func(where, id string) int32 {
		v, known := g.Vertex(id)
		if !known && unknown == nil {
			unknown = convert.UnknownVertex(where, id)
		}
		return v
	}
	claim = distortion.Claim{Vertices: c.vertices, Clusters: c.clusters, Edges: make([]distortion.Edge, len(c.edges))}
	for _, membership := range c.memberships {
		claim.Vertices = append(claim.Vertices, find("assignment", membership.GetVertex()))
		claim.Clusters = append(claim.Clusters, find("assignment", membership.GetCluster()))
	}
	for i, edge := range c.edges {
		claim.Edges[i] = distortion.Edge{
			Source: find("minor", edge.GetSource()),
			Target: find("minor", edge.GetTarget()),
			Weight: convert.Weight(edge),
		}
	}
	return claim, unknown, nil
}
