package client

import (
	"slices"
	"unicode/utf8"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// sendGraph sends g in pieces, with its ids unless it goes numbered. The first
// piece has the size, and a small graph has no other.
func sendGraph(g *graph.Graph, numbered bool, send func(piece *hammockv1.Graph) error) error {
	if g == nil {
		return status.Error(codes.InvalidArgument, "the graph is nil")
	}
	if err := wire.SendGraph(g, numbered, send); err != nil {
		return err
	}
	return sendNoThrough(g, numbered, send)
}

func sendIDs(what string, ids []string, send func(batch []string) error) error {
	if err := checkText(what, ids...); err != nil {
		return err
	}
	for batch := range wire.Texts(ids) {
		if err := send(batch); err != nil {
			return err
		}
	}
	return nil
}

// checkText names an id that protobuf would refuse without naming it.
func checkText(what string, ids ...string) error {
	for _, id := range ids {
		if !utf8.ValidString(id) {
			return status.Errorf(codes.InvalidArgument, "the %s %.100q is not UTF-8", what, id)
		}
	}
	return nil
}

// Claim is a minor made anywhere, for [Client.Verify] to judge.
type Claim struct {
	// Vertices[i] is in the cluster whose kept vertex is Clusters[i]. Both are
	// ids. A vertex may be in no cluster.
	Vertices, Clusters []string
	// Edges join kept vertices.
	Edges []*hammockv1.Edge
}

// sendClaim sends what it can by the indexes of g, unless that is nil.
func sendClaim(g *graph.Graph, claim Claim, send func(*hammockv1.VerifyRequest) error) error {
	if len(claim.Vertices) != len(claim.Clusters) {
		return status.Errorf(codes.InvalidArgument, "the claim has %d vertices, and clusters for %d",
			len(claim.Vertices), len(claim.Clusters))
	}
	index := g.Vertex
	if g == nil {
		index = func(string) (int32, bool) { return graph.None, false }
	}
	packed := &hammockv1.PackedMemberships{}
	var unknown []*hammockv1.Membership // these have no index, and the server must name them
	for i, id := range claim.Vertices {
		vertex, hasVertex := index(id)
		cluster, hasCluster := index(claim.Clusters[i])
		if hasVertex && hasCluster {
			packed.Vertices = append(packed.Vertices, vertex)
			packed.Clusters = append(packed.Clusters, cluster)
			continue
		}
		if err := checkText("claimed vertex", id, claim.Clusters[i]); err != nil {
			return err
		}
		unknown = append(unknown, &hammockv1.Membership{Vertex: id, Cluster: claim.Clusters[i]})
	}
	for _, edge := range claim.Edges {
		if err := checkText("claimed vertex", edge.GetSource(), edge.GetTarget()); err != nil {
			return err
		}
	}
	var requests []*hammockv1.VerifyRequest
	for vertices := range slices.Chunk(packed.Vertices, wire.PieceBytes/8) {
		piece := &hammockv1.PackedMemberships{Vertices: vertices, Clusters: packed.Clusters[:len(vertices)]}
		packed.Clusters = packed.Clusters[len(vertices):]
		requests = append(requests, &hammockv1.VerifyRequest{PackedAssignment: piece})
	}
	membershipBytes := func(m *hammockv1.Membership) int { return len(m.Vertex) + len(m.Cluster) }
	for batch := range wire.Batches(unknown, membershipBytes) {
		requests = append(requests, &hammockv1.VerifyRequest{Assignment: batch})
	}
	edgeBytes := func(e *hammockv1.Edge) int {
		return len(e.GetSource()) + len(e.GetTarget())
	}
	for batch := range wire.Batches(claim.Edges, edgeBytes) {
		requests = append(requests, &hammockv1.VerifyRequest{Minor: &hammockv1.Minor{Edges: batch}})
	}
	for _, request := range requests {
		if err := send(request); err != nil {
			return err
		}
	}
	return nil
}
