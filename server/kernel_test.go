package server

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// minorTable returns the distances between the terminals in the minor, from its events alone.
func minorTable(t *testing.T, result *client.ReduceResult) [][]float64 {
	var b graph.Builder
	var terminals, closed []int32
	for _, placement := range result.Placements {
		terminals = append(terminals, b.AddVertex(placement.GetVertex()))
	}
	for _, id := range result.Minor.GetNoThrough() {
		closed = append(closed, b.AddVertex(id))
	}
	for _, edge := range result.Minor.GetEdges() {
		b.AddEdge(edge.GetSource(), edge.GetTarget(), edge.GetWeight())
	}
	minor := must(must(b.Build()).AsDirected(closed...))
	rows := make([][]float64, len(terminals))
	for i, source := range terminals {
		distance := must(minor.ShortestPaths(t.Context(), source)).Distance
		for _, target := range terminals {
			rows[i] = append(rows[i], distance[target])
		}
	}
	return rows
}

func TestMinorsOfNetworksKeepTheirTablesAndAreVerified(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 2))
		n := randomTown(6, seed%2 == 1, random)
		f, _ := startTown(t, Config{Limits: DefaultLimits()}, n)
		job := randomJob(n, 5, random)
		options := &hammockv1.ReduceOptions{
			MaxDistortion: new(1.2), Effort: 0.05, Paths: true, Sums: []string{"length"},
		}
		if seed >= 4 {
			job.Pairs, options.Slack, options.FewestEdges = [][2]int{{0, 3}, {4, 2}, {6, 1}}, 5, true
		}
		result := must(f.ReduceJob(t.Context(), job, options))
		all := job
		all.Pairs = nil
		inMinor := minorTable(t, result)
		for i, row := range must(f.DistancesJob(t.Context(), all, nil)).Rows {
			for j, d := range row {
				counts := job.Pairs == nil || slices.Contains(job.Pairs, [2]int{i, j})
				if got := inMinor[i][j]; got < d*(1-1e-9) || counts && got > (1.2*d+options.Slack)*(1+1e-9) {
					t.Errorf("seed %d: from %d to %d is %g, and %g in the minor", seed, i, j, d, got)
				}
			}
		}
		for e, path := range result.Paths {
			edge := result.Minor.GetEdges()[e]
			source, _, _ := strings.Cut(edge.GetSource(), "#")
			if path.VertexIds[0] != source || len(path.InputEdges) != len(path.VertexIds)-1 ||
				slices.Contains(path.EdgeIds, "") || math.Abs(lineLength(path.X, path.Y)-path.Sums[0]) > 1e-6 {
				t.Errorf("seed %d: the edge %v has the path %v", seed, edge, path)
			}
		}
		report := result.Report
		if report.Digest != n.Digest() || report.Obeyed.Turns != (seed%2 == 1) || report.NonTerminalsAtLeast == nil ||
			int(report.Kernel.GetVertices()) != len(result.Vertices) ||
			len(result.Minor.X) != len(result.Minor.Vertices) ||
			strings.Contains(report.GuaranteeText, "no promise") != (job.Pairs != nil) {
			t.Errorf("seed %d: the report is %v", seed, report)
		}
		for _, again := range []client.Job{job, uploading(n, job)} {
			slack := &hammockv1.VerifyOptions{Slack: options.Slack}
			verdict := must(f.VerifyJob(t.Context(), again, result.Claim(nil), slack))
			if !verdict.GetValid() || !near(verdict.Distortion, report.Distortion) {
				t.Errorf("seed %d: the distortion is %g, and the verdict %v", seed, report.Distortion, verdict)
			}
		}
	}
}

func TestAMinorThatTakesAForbiddenTurnIsInvalid(t *testing.T) {
	w := block(10)
	job := uploading(w.network(), client.Job{Terminals: []string{"a", "c"}})
	f := start(t, Config{})
	claim := must(f.ReduceJob(t.Context(), job, nil)).Claim(job.Graph)
	job.Details.ObeyTurns, job.Details.Turns = true, []graph.Turn{{Edges: []int32{0, 2}, Cost: math.Inf(1)}}
	if verdict := must(f.VerifyJob(t.Context(), job, claim, nil)); verdict.GetValid() || !verdict.Obeyed.GetTurns() {
		t.Errorf("the verdict is %v", verdict)
	}
	// It turns round at the end of the lane.
	wantPrinted(t, minorTable(t, must(f.ReduceJob(t.Context(), job, nil))), "[[0 46] [30 0]]")
}

func TestTheKernelComesOnRequest(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	n := randomTown(6, true, random)
	f, _ := startTown(t, Config{}, n)
	job, options := randomJob(n, 5, random), &hammockv1.ReduceOptions{Effort: 0.05, Paths: true, SendKernel: true}
	result := must(f.ReduceJob(t.Context(), job, options))
	k := must(result.Kernel())
	var terminals []string
	for _, placement := range result.Placements {
		terminals = append(terminals, placement.GetVertex())
	}
	checkMinor(t, k.Graph, terminals, result)
	for e, path := range result.Paths {
		edge := result.Minor.GetEdges()[e]
		wantPath(t, k.Graph, path.Vertices, path.Edges, edge.GetSource(), edge.GetTarget(), edge.GetWeight())
	}
	for e, input := range k.InputEdges {
		if input != graph.None && k.Details.EdgeIDs[e] != n.Details().EdgeIDs[input] {
			t.Errorf("edge %d is %q, and not a part of edge %d", e, k.Details.EdgeIDs[e], input)
		}
	}
	for v, junction := range k.Junctions {
		if input := k.InputVertices[v]; input != graph.None && n.Graph().ID(input) != junction {
			t.Errorf("vertex %d stands for %q, and for vertex %d", v, junction, input)
		}
	}
	if len(k.Junctions) == 0 || len(result.Vertices) > 0 {
		t.Errorf("%d junctions are split, and %d ids came twice", len(k.Junctions), len(result.Vertices))
	}

	options.SendKernel, options.OmitAssignment, options.OmitVertices = false, true, true
	events := transcript(must(drain(f.StreamReduceJob(t.Context(), job, options))))
	if !strings.HasPrefix(events, "obeyed ") || !strings.Contains(events, "placements") ||
		strings.Contains(events, "assignment") || strings.Contains(events, "vertices") {
		t.Errorf("the events are %s", events)
	}
}

func TestKeptEdgesAndABoundOnTheSize(t *testing.T) {
	n := block(10).network()
	f, _ := startTown(t, Config{}, n)
	served := client.Job{Network: "town", Terminals: []string{"a", "e"}}
	for _, job := range []client.Job{served, uploading(n, served)} {
		options := &hammockv1.ReduceOptions{KeepEdgeIds: []string{"north"}, KeepEdges: []int32{6}, Paths: true}
		result := must(f.ReduceJob(t.Context(), job, options))
		var last []string
		for _, path := range result.Paths[len(result.Paths)-3:] {
			last = append(last, strings.Join(path.EdgeIds, " "))
		}
		wantPrinted(t, last, "[north north west]")
		options.MaxNonTerminals = new(int32(1))
		_, err := f.ReduceJob(t.Context(), job, options)
		wantCode(t, err, codes.InvalidArgument, "the 1 allowed")
		_, err = f.ReduceJob(t.Context(), job, &hammockv1.ReduceOptions{KeepEdgeIds: []string{"high"}})
		wantCode(t, err, codes.InvalidArgument, `"high"`)
	}
	g, terminals := generate("grid", 100, 10, 1)
	three := &hammockv1.ReduceOptions{MaxNonTerminals: new(int32(3)), Effort: 0.05}
	bounded := must(f.Reduce(t.Context(), g, terminals, three))
	checkMinor(t, g, terminals, bounded)
	if others := len(bounded.Minor.Vertices) - len(terminals); others < 1 || others > 3 {
		t.Errorf("the minor keeps %d other vertices", others)
	}
	for json, words := range map[string]string{
		`{"slack": 1}`: "budget", `{"fewest_edges": true}`: "budget", `{"sums": ["length"]}`: "paths",
		`{"max_non_terminals": 1, "max_distortion": 2}`: "does not combine",
	} {
		_, err := f.ReduceJob(t.Context(), served, parse[hammockv1.ReduceOptions](json))
		wantCode(t, err, codes.InvalidArgument, words)
	}
}
