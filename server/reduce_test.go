package server

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// checkMinor holds a result against the library's checker, with no help from
// the server.
func checkMinor(t testing.TB, g *graph.Graph, terminals []string, result *client.ReduceResult) {
	t.Helper()
	minor := distortion.Minor{Assignment: result.Assignment}
	for _, edge := range result.Minor.GetEdges() {
		ends := indexesOf(g, edge.GetSource(), edge.GetTarget())
		minor.Edges = append(minor.Edges, distortion.Edge{Source: ends[0], Target: ends[1], Weight: edge.GetWeight()})
	}
	verdict, err := distortion.Verify(t.Context(), g, indexesOf(g, terminals...), minor.Claim(), distortion.Options{})
	if err != nil || verdict.Fault != nil || !near(verdict.Distortion, result.Report.GetDistortion()) {
		t.Errorf("the checker gives %+v, %v on the report %v", verdict, err, result.Report)
	}
	if !slices.Equal(indexesOf(g, result.Minor.GetVertices()...), minor.Vertices()) {
		t.Error("the minor's vertices are not the assignment's clusters")
	}
}

func indexesOf(g *graph.Graph, ids ...string) []int32 {
	indexes := make([]int32, len(ids))
	for i, id := range ids {
		indexes[i], _ = g.Vertex(id)
	}
	return indexes
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-9*min(a, b) }

func wantPath(t *testing.T, g *graph.Graph, vertices, edges []int32, source, target string, length float64) {
	t.Helper()
	if len(vertices) != len(edges)+1 || g.ID(vertices[0]) != source || g.ID(vertices[len(edges)]) != target {
		t.Fatalf("the path of %d vertices and %d edges has the wrong ends", len(vertices), len(edges))
	}
	sum := 0.0
	for i, edge := range edges {
		u, v, weight := g.Edge(edge)
		sum += weight
		if min(u, v) != min(vertices[i], vertices[i+1]) || max(u, v) != max(vertices[i], vertices[i+1]) {
			t.Fatalf("edge %d of the path does not join its vertices", i)
		}
	}
	if !near(sum, length) {
		t.Errorf("the path's length is %g, want %g", sum, length)
	}
}

func TestReduceEqualsTheLibrary(t *testing.T) {
	f := start(t, Config{})
	g, terminals := generate("random", 500, 25, 5)
	for json, options := range map[string]reduce.Options{
		`{"effort": 0.05, "seed": 7}`:                      {Effort: 0.05, Seed: 7},
		`{"effort": 0.05, "maxDistortion": 1.1}`:           {Effort: 0.05, MaxDistortion: 1.1},
		`{"method": "METHOD_HAMMOCK", "rounds": true}`:     {Method: reduce.Hammock},
		`{"method": "METHOD_RELAXED_VORONOI", "seed": 3}`:  {Method: reduce.RelaxedVoronoi, Seed: 3},
		`{"method": "METHOD_VORONOI", "forceExact": true}`: {Method: reduce.Voronoi},
		`{"method": "METHOD_SHORTCUT", "rounds": true}`:    {Method: reduce.Shortcut},
	} {
		want := must(reduce.Reduce(t.Context(), g, indexesOf(g, terminals...), options))
		got := must(f.Reduce(t.Context(), g, terminals, parse[hammockv1.ReduceOptions](json)))
		checkMinor(t, g, terminals, got)
		report := got.Report
		method := "METHOD_" + strings.ToUpper(strings.ReplaceAll(want.Method.String(), "-", "_"))
		if !slices.Equal(got.Assignment, want.Minor.Assignment) || report.GetDistortion() != want.Distortion ||
			report.GetMethod().String() != method || len(report.GetCandidates()) != len(want.Candidates) ||
			int(report.GetGuarantee()) != int(want.Guarantee)+1 ||
			report.GetStretch().GetP90() != want.Stretch.Percentiles[90] {
			t.Errorf("%s: the report is %v", json, report)
		}
		if report.GetOptimumAtLeast() != want.OptimumAtLeast || (report.Width != nil) != want.HasWidth ||
			!slices.Equal(indexesOf(g, report.GetForcingTerminals()...), want.Forcing) ||
			int(report.GetWidth()) != want.Width || (report.OptimumAtLeast == nil) != (options.MaxDistortion != 0) {
			t.Errorf("%s: the bound or the width is wrong in %v", json, report)
		}
		again := must(f.Reduce(t.Context(), g, terminals, parse[hammockv1.ReduceOptions](json)))
		if !proto.Equal(again.Report, report) {
			t.Errorf("%s: a second call gave the report %v, after %v", json, again.Report, report)
		}
	}
}

func TestReduceSendsWhatAPictureNeeds(t *testing.T) {
	g, terminals := generate("grid", 400, 20, 6)
	result := must(start(t, Config{}).Reduce(t.Context(), g, terminals,
		&hammockv1.ReduceOptions{Method: hammockv1.Method_METHOD_HAMMOCK, Paths: true, Rounds: true, Details: true}))
	weight := map[[2]string]float64{}
	for i, edge := range result.Minor.GetEdges() {
		wantPath(t, g, result.Paths[i].Vertices, result.Paths[i].Edges, edge.Source, edge.Target, edge.GetWeight())
		weight[[2]string{edge.Source, edge.Target}] = edge.GetWeight()
		weight[[2]string{edge.Target, edge.Source}] = edge.GetWeight()
	}
	worst, paths := result.Report.GetWorstPair(), result.WorstPaths
	wantPath(t, g, paths.InputVertices, paths.InputEdges, worst.Source, worst.Target, worst.InputDistance)
	at, length := worst.Source, 0.0
	for _, v := range paths.MinorVertices[1:] {
		at, length = g.ID(v), length+weight[[2]string{at, g.ID(v)}]
	}
	if at != worst.Target || !near(length, worst.MinorDistance) || len(result.Report.Stretch.Percentiles) != 101 {
		t.Errorf("the path in the minor reaches %s after %g; the report is %v", at, length, result.Report)
	}
	joined := 0
	for _, round := range result.Rounds {
		for i, cluster := range round.Parts.Clusters {
			v := round.Parts.Vertices[i]
			if cluster != graph.None && cluster != result.Assignment[v] {
				t.Fatalf("a round gave vertex %d to %d, and the assignment to %d", v, cluster, result.Assignment[v])
			} else if cluster != graph.None {
				joined++
			}
		}
	}
	if joined < g.NumVertices()/2 {
		t.Errorf("the rounds assigned only %d vertices", joined)
	}
}

// The fixture's connection refuses any message above 1 MiB.
func TestNoResponseExceedsOneMiB(t *testing.T) {
	f := start(t, Config{})
	line := func(vertices int, id func(int) string) *graph.Graph {
		var b graph.Builder
		for v := 1; v < vertices; v++ {
			b.AddEdge(id(v-1), id(v), 1)
		}
		return must(b.Build())
	}
	t.Run("long ids", func(t *testing.T) {
		id := func(v int) string { return fmt.Sprintf("%02d%s", v, strings.Repeat("\x00", MaxIDBytes-2)) }
		g := line(40, id)
		var terminals []string
		for v := 0; v < 40; v += 2 {
			terminals = append(terminals, id(v))
		}
		var result client.ReduceResult
		for _, event := range must(drain(f.StreamReduce(t.Context(), g, terminals, nil))) {
			result.Add(event)
		}
		checkMinor(t, g, terminals, &result)
		claim := result.Claim(g)
		claim.Edges[0].Weight = new(1.0)
		verdict := must(f.Verify(t.Context(), g, terminals, claim, nil))
		if len(verdict.GetFault().GetVertices()) != 2 {
			t.Errorf("the fault is of the kind %v", verdict.GetFault().GetKind())
		}
	})
	t.Run("long path", func(t *testing.T) {
		const last = 300_000
		g, terminals := line(last+1, func(v int) string { return fmt.Sprint(v) }), []string{"0", fmt.Sprint(last)}
		result := must(f.Reduce(t.Context(), g, terminals, &hammockv1.ReduceOptions{Paths: true, Details: true}))
		edge, worst := result.Minor.Edges[0], result.Report.WorstPair
		wantPath(t, g, result.Paths[0].Vertices, result.Paths[0].Edges, edge.Source, edge.Target, last)
		wantPath(t, g, result.WorstPaths.InputVertices, result.WorstPaths.InputEdges, worst.Source, worst.Target, last)
	})
}

func TestUnreachableTerminalsAreCountedAndWarnedOf(t *testing.T) {
	responses := must(start(t, Config{}).reduceJSON(t.Context(), smallJob,
		`{"graph": {"vertices": ["x"]}, "terminals": ["x"]}`))
	report := responses[len(responses)-1].GetSummary()
	if report.GetUnreachablePairs() != 2 || len(report.GetWarnings()) != 1 ||
		!strings.HasPrefix(report.GetWarnings()[0], "2 pairs") {
		t.Errorf("the report is %v", report)
	}
}

func TestVerifyNamesEachFault(t *testing.T) {
	f := start(t, Config{})
	var b graph.Builder
	for _, ends := range []string{"ab", "bc", "cd", "de"} {
		b.AddEdge(ends[:1], ends[1:], 1)
	}
	g, terminals := must(b.Build()), []string{"a", "c", "e"}
	// A claim is its vertices and their clusters, and edges such as "ac2".
	verify := func(vertices, clusters, edges string) (*hammockv1.Verdict, error) {
		claim := client.Claim{Vertices: strings.Split(vertices, ""), Clusters: strings.Split(clusters, "")}
		for _, edge := range strings.Fields(edges) {
			weight := map[byte]float64{'1': 1, '2': 2, '3': 3, '9': 9, '-': -1}[edge[2]]
			claim.Edges = append(claim.Edges, &hammockv1.Edge{Source: edge[:1], Target: edge[1:2], Weight: &weight})
		}
		return f.Verify(t.Context(), g, terminals, claim, nil)
	}
	valid := must(verify("abcde", "aacce", "ac2 ce3"))
	if !valid.GetValid() || valid.GetDistortion() != 1.5 || valid.GetWorstPair().GetMinorDistance() != 3 ||
		valid.GetMinor().GetVertices() != 3 {
		t.Errorf("the verdict is %v", valid)
	}
	for _, c := range []struct{ vertices, clusters, edges, kind, names string }{
		{"abcdex", "aaccee", "ac2 ce2", "UNKNOWN_VERTEX", "x"},
		{"abcde", "aacce", "ac2 cy2", "UNKNOWN_VERTEX", "y"},
		{"abcdeb", "aaccec", "ac2 ce2", "VERTEX_IN_TWO_CLUSTERS", "b"},
		{"abcde", "aaccc", "ac2", "TERMINAL_NOT_IN_OWN_CLUSTER", "e"},
		{"abcde", "aacbe", "ac2", "CLUSTER_LACKS_OWN_VERTEX", "b"},
		{"abcde", "aacae", "ac2 ce2", "CLUSTER_NOT_CONNECTED", "a"},
		{"abcde", "aacce", "ac2 de2", "EDGE_END_NOT_CLUSTER", "d"},
		{"abcde", "aacce", "ac- ce2", "BAD_WEIGHT", "a"},
		{"abcde", "aacce", "ac2 ce2 ae9", "EDGE_NOT_BACKED", "e"},
		{"abcde", "aacce", "ac2", "TERMINALS_DISCONNECTED", "e"},
		{"abcde", "aacce", "ac1 ce2", "DISTANCE_SHRUNK", "a"},
	} {
		verdict := must(verify(c.vertices, c.clusters, c.edges))
		fault := verdict.GetFault()
		if verdict.GetValid() || fault.GetKind().String() != "FAULT_KIND_"+c.kind ||
			!slices.Contains(fault.GetVertices(), c.names) || !strings.Contains(fault.GetReason(), `"`+c.names+`"`) {
			t.Errorf("%+v: the verdict is %v", c, verdict)
		}
	}
	_, err := verify("ab", "a", "")
	wantCode(t, err, codes.InvalidArgument, "2 vertices")
}
