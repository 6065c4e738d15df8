package client

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// ErrUndirected takes the place of the summary when a server has answered a directed
// job as an undirected one. The events before it are wrong. Its code is UNIMPLEMENTED.
var ErrUndirected = status.Error(codes.Unimplemented,
	"the server ignored the graph's directions, so its answer would be wrong: it needs a newer version of Hammock")

// checkMode holds the mode in a summary against the graph that was sent.
func checkMode(g *graph.Graph, summary interface{ GetDirected() bool }) error {
	if g != nil && g.Directed() && !summary.GetDirected() {
		return ErrUndirected
	}
	return nil
}

// refuseDirected does not leave the refusal to the server, since an older one would
// drop the directions, and these summaries state no mode.
func refuseDirected(g *graph.Graph, result string) error {
	if g == nil || !g.Directed() {
		return nil
	}
	return status.Errorf(codes.InvalidArgument, "%s is defined only for an undirected graph", result)
}

// sendNoThrough sends the vertices that no path may cross.
func sendNoThrough(g *graph.Graph, numbered bool, send func(piece *hammockv1.Graph) error) error {
	ids := make([]string, len(g.NoThrough()))
	for i, v := range g.NoThrough() {
		ids[i] = g.ID(v)
	}
	_, ids = number(g, numbered, ids...)
	return sendIDs("vertex", ids, func(batch []string) error { return send(&hammockv1.Graph{NoThrough: batch}) })
}
