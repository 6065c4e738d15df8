package reduce

import (
	"testing"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// Verified reduces a graph, and has the checker confirm the result.
func Verified(t *testing.T, g *graph.Graph, terminals []int32, options Options) *Result {
	t.Helper()
	result := testgraph.Must(Reduce(t.Context(), g, terminals, options))
	claim := result.Minor.Claim()
	claim.Pairs = options.Pairs
	verdict := testgraph.Must(distortion.Verify(t.Context(), g, terminals, claim,
		distortion.Options{Slack: options.Slack}))
	if verdict.Fault != nil || !result.Exact || !testgraph.Close(verdict.Distortion, result.Distortion) {
		t.Fatalf("distortion %v, exact %v; the checker finds %v, %+v",
			result.Distortion, result.Exact, verdict.Distortion, verdict.Fault)
	}
	budget, kept := options.MaxDistortion, len(result.Minor.Vertices())
	needless := budget == 0 && !g.Directed() && kept != result.Terminals &&
		options.MaxNonTerminals == nil && options.KeepEdges == nil
	if budget != 0 && result.Distortion > budget*(1+distortion.Tolerance) || needless {
		t.Fatalf("distortion %v with %d vertices breaks the budget %v", result.Distortion, kept, budget)
	}
	for e, path := range result.Paths {
		edge := result.Minor.Edges[e]
		testgraph.CheckPath(t, g, path.Vertices, path.Edges, edge.Source, edge.Target, edge.Weight)
	}
	return result
}
