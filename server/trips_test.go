package server

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

func wantPrinted(t *testing.T, got any, want string) {
	t.Helper()
	if printed := fmt.Sprintf("%.6v", got); printed != want {
		t.Errorf("got %s, want %s", printed, want)
	}
}

func TestATableWithPointsSumsAndAClosure(t *testing.T) {
	n := block(10).network()
	f, _ := startTown(t, Config{}, n)
	job := client.Job{
		Network: "town", Terminals: []string{"d"},
		Points: []*hammockv1.Point{point("shop", 25, -3), point("farm", 150, 2), point("hut", -90, 50)},
	}
	options := &hammockv1.DistancesOptions{Sources: []int32{1, 1, 0}, Targets: []int32{2, 1}, Sums: []string{"length"}}
	events := must(drain(f.StreamDistancesJob(t.Context(), job, options)))
	if got := strings.ReplaceAll(transcript(events), " progress", ""); got != "obeyed placements rows summary" {
		t.Errorf("the events are %s", got)
	}
	open := must(f.DistancesJob(t.Context(), job, options))
	wantPrinted(t, open.Rows, "[[11.5 0] [11.5 0] [54 42.5]]")
	wantPrinted(t, open.Sums, "[[[125 0] [125 0] [250 125]]]")
	shop, hut, summary := open.Placements[1], open.Placements[3], open.Summary
	wantPrinted(t, []any{shop.Name, shop.EdgeId, shop.GetX(), shop.GetY(), shop.Distance, shop.Far},
		"[shop south 25 0 3 false]")
	if !hut.Far || !slices.Equal(summary.Warnings, []string{hut.Warning}) || !strings.Contains(hut.Warning, `"hut"`) {
		t.Errorf("the far point has %v, and the summary %q", hut, summary.Warnings)
	}
	if summary.Digest != n.Digest() || summary.Rows != 3 || summary.Columns != 2 || summary.Obeyed.GetPoints() != 3 {
		t.Errorf("the summary is %v", summary)
	}

	job.Changes = []*hammockv1.Change{closing("lane")}
	closed := must(f.DistancesJob(t.Context(), job, options))
	wantPrinted(t, closed.Rows, "[[+Inf 0] [+Inf 0] [+Inf 42.5]]")
	farm := closed.Placements[2]
	if !farm.CutOff || farm.EdgeId != "lane" || closed.Placements[1].CutOff || closed.Summary.UnreachableCells != 3 ||
		!slices.Contains(closed.Summary.Warnings, `the closures cut off 1 terminal: "farm"`) {
		t.Errorf("the farm has %v, and the summary is %v", farm, closed.Summary)
	}
	job.Changes = nil
	wantPrinted(t, must(f.DistancesJob(t.Context(), job, options)).Rows, "[[11.5 0] [11.5 0] [54 42.5]]")
	options.Snap = &hammockv1.SnapOptions{ToVertices: true}
	if at := must(f.DistancesJob(t.Context(), job, options)).Placements[1]; at.GetVertex() != "a" || at.Edge != nil {
		t.Errorf("the shop went to %v", at)
	}
}

func TestRoutesHaveIDsSumsAndLines(t *testing.T) {
	f, _ := startTown(t, Config{}, block(10).network())
	job := client.Job{
		Network: "town", Terminals: []string{"c", "f"}, Points: []*hammockv1.Point{point("shop", 25, -3)},
		Pairs: [][2]int{{2, 0}, {0, 1}, {2, 2}},
	}
	options := &hammockv1.RoutesOptions{Sums: []string{"length"}, Edges: true}
	result := must(f.Routes(t.Context(), job, options))
	for i, want := range []string{
		"[27.5 [175] [south east] [0 2] [25 100 100] [0 0 100]]", "[+Inf [+Inf] [] [] [] []]", "[0 [0] [] [] [] []]",
	} {
		r := result.Routes[i]
		if got := fmt.Sprint([]any{r.Weight, r.Sums, r.EdgeIds, r.Edges, r.X, r.Y}); got != want {
			t.Errorf("route %d is %s, want %s", i, got, want)
		}
	}
	if result.Summary.Routes != 3 || result.Summary.UnreachablePairs != 1 {
		t.Errorf("the summary is %v", result.Summary)
	}
	bare := must(f.Routes(t.Context(), job, &hammockv1.RoutesOptions{OmitGeometry: true, OmitEdgeIds: true})).Routes[0]
	if !proto.Equal(bare, &hammockv1.Route{Source: 2, Weight: 27.5}) {
		t.Errorf("a bare route is %v", bare)
	}
}

func TestUploadsAndServedNetworksGiveTheSameTrips(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := randomTown(6, seed%2 == 1, random)
		f, _ := startTown(t, Config{Limits: DefaultLimits()}, n)
		job, options := randomJob(n, 10, random), &hammockv1.DistancesOptions{Sums: []string{"length"}}
		served := must(f.DistancesJob(t.Context(), job, options))
		uploaded := must(f.DistancesJob(t.Context(), uploading(n, job), options))
		if served.Summary.Obeyed.Turns != (seed%2 == 1) || uploaded.Summary.Obeyed.Turns != (seed%2 == 1) {
			t.Errorf("seed %d: the summaries are %v and %v", seed, served.Summary, uploaded.Summary)
		}
		for i, row := range served.Rows {
			if !slices.EqualFunc(row, uploaded.Rows[i], near) ||
				!proto.Equal(served.Placements[i], uploaded.Placements[i]) {
				t.Fatalf("seed %d: row %d is %v when served, and %v when uploaded", seed, i, row, uploaded.Rows[i])
			}
			for j := range row {
				job.Pairs = append(job.Pairs, [2]int{i, j})
			}
		}
		pairs := must(f.DistancesJob(t.Context(), job, options))
		routes := must(f.Routes(t.Context(), job, &hammockv1.RoutesOptions{Sums: options.Sums})).Routes
		for k, pair := range job.Pairs {
			weight, length := served.Rows[pair[0]][pair[1]], served.Sums[0][pair[0]][pair[1]]
			if !near(pairs.Pairs[k], weight) || !near(pairs.PairSums[0][k], length) ||
				!near(routes[k].Weight, weight) ||
				!math.IsInf(weight, 1) && !near(lineLength(routes[k].X, routes[k].Y), length) {
				t.Fatalf("seed %d: %v has %g and %g in the table, %g as a pair, and the route %v",
					seed, pair, weight, length, pairs.Pairs[k], routes[k])
			}
		}
	}
}

func lineLength(x, y []float64) (length float64) {
	for i := 1; i < len(x); i++ {
		length += math.Hypot(x[i]-x[i-1], y[i]-y[i-1])
	}
	return length
}

func (f *fixture) distancesJSON(t *testing.T, request string) ([]*hammockv1.DistancesResponse, error) {
	return exchange(must(f.raw.Distances(t.Context())), parse[hammockv1.DistancesRequest](request))
}

// The triangle has the arcs a-b, b-c and, much longer, a-c.
const triangle = `"directed": true, "details": {"edge_ids": ["ab", "bc", "ac"]}, "edges": [
	{"source": "a", "target": "b"}, {"source": "b", "target": "c"}, {"source": "a", "target": "c", "weight": 9}]`

func TestTurnsComeByIndexOrByID(t *testing.T) {
	f := start(t, Config{})
	for turn, want := range map[string]float64{
		`{"edges": [0, 1]}`: 9, `{"edge_ids": ["ab", "bc"]}`: 9, `{"edge_ids": ["ab", "bc"], "cost": 3}`: 5,
	} {
		events := must(f.distancesJSON(t, `{"graph": {`+triangle+`, "turns": [`+turn+`]}, "terminals": ["a", "c"]}`))
		var result client.DistancesResult
		for _, event := range events {
			result.Add(event)
		}
		if result.Rows[0][1] != want || !events[0].GetObeyed().GetTurns() {
			t.Errorf("%s gave %v", turn, events)
		}
	}
}

func TestBadJobsNameTheirField(t *testing.T) {
	f, _ := startTown(t, Config{}, block(10).network())
	const town, upload = `"network": "town", "terminals": ["a"], `, `"terminals": ["a"], "graph": {` + triangle
	for _, test := range [][3]string{
		{town + `"graph": {}`, "network", "both a network and a graph"},
		{`"network": "town"`, "terminals", "no terminal"},
		{`"network": "town", "terminals": ["a", "z"]`, "terminals[1]", `"z"`},
		{town + `"points": [{"name": "p", "x": "NaN"}]`, "points[0]", `"p"`},
		{town + `"changes": [{"edge_id": "high", "closed": true}]`, "changes[0]", `"high"`},
		{town + `"changes": [{"edge_id": "lane", "weight": -1}]`, "changes[0]", `"lane"`},
		{town + `"changes": [{"edge_id": "lane", "factor": "Infinity"}]`, "changes[0]", `"lane"`},
		{town + `"changes": [{"edge_id": "lane"}]`, "changes[0]", "needs one of"},
		{town + `"pairs": [{"target": 1}]`, "pairs[0]", "only 1"},
		{town + `"pairs": [{}], "options": {"sources": [0]}`, "pairs", "both"},
		{town + `"options": {"targets": [0, -1]}`, "options.targets[1]", "-1"},
		{town + `"options": {"sums": ["toll"]}`, "options.sums[0]", `"length"`},
		{town + `"options": {"sums": [` + strings.Repeat(`"length", `, 1000) + `"length"]}`, "options.sums", "at most"},
		{upload + `}, "points": [{}]`, "points", "coordinates"},
		{upload + `, "turns": [{"edge_ids": ["ab", "ac"]}]}`, "graph.turns[0]", "no path"},
		{upload + `, "turns": [{"edge_ids": ["ab"]}]}`, "graph.turns[0]", "two edges"},
		{upload + `, "turns": [{"edges": [0, 7]}]}`, "graph.turns", "turn 0 has edge 7"},
		{`"terminals": ["a"], "graph": {"vertices": ["a"], "details": {"edge_ids": ["x"]}}`, "graph.details", "0"},
	} {
		t.Run(test[1], func(t *testing.T) {
			events, err := f.distancesJSON(t, "{"+test[0]+"}")
			wantCode(t, err, codes.InvalidArgument, test[2])
			field := detail[errdetails.BadRequest](err).GetFieldViolations()[0].GetField()
			if !strings.HasPrefix(field, test[1]) || len(events) > 0 {
				t.Errorf("%v blames %s, after %v", err, field, events)
			}
		})
	}
	_, err := f.DistancesJob(t.Context(), client.Job{Network: "/etc/city", Terminals: []string{"a"}}, nil)
	wantCode(t, err, codes.NotFound, `has ["town"]`)
	_, err = f.Routes(t.Context(), client.Job{Network: "town", Terminals: []string{"a"}}, nil)
	wantCode(t, err, codes.InvalidArgument, "no pair")
}

// road is one line of so many segments.
func road(segments int) *network.Network {
	w := newTown()
	w.place("0", 0, 0)
	for v := 1; v <= segments; v++ {
		w.place(fmt.Sprint(v), float64(v), 0)
		w.arc(fmt.Sprint("segment ", v), fmt.Sprint(v-1), fmt.Sprint(v), 1, false)
	}
	return w.network()
}

func TestLongRoutesComeInPiecesAtTheReadersPace(t *testing.T) {
	const segments, pairs = 40_000, 100_000 // all routes would take 100 GB
	f, _ := startTown(t, Config{Limits: Limits{Memory: 128 << 20}}, road(segments))
	job := client.Job{
		Network: "town", Terminals: []string{"0", fmt.Sprint(segments)}, Pairs: slices.Repeat([][2]int{{0, 1}}, pairs),
	}
	var result client.RoutesResult
	for event, err := range f.StreamRoutes(t.Context(), job, &hammockv1.RoutesOptions{Edges: true}) {
		if result.Add(must(event, err)); len(result.Routes) > 2 {
			break
		}
	}
	for _, route := range result.Routes[:2] {
		if len(route.EdgeIds) != segments || len(route.Edges) != segments || lineLength(route.X, route.Y) != segments {
			t.Errorf("a route has %d ids, %d edges and %d points", len(route.EdgeIds), len(route.Edges), len(route.X))
		}
	}
	f.waitForLoad(t, 0, 0)
}
