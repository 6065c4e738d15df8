package reduce_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/reduce"
)

// anyProblem returns a small graph, with directions and closed vertices for two seeds in three.
func anyProblem(seed uint64) (*graph.Graph, []int32, *rand.Rand) {
	g, r := testgraph.Any(seed, 30)
	switch r.IntN(3) {
	case 1:
		g = testgraph.WithDirections(r, g)
	case 2:
		g = testgraph.WithClosed(r, testgraph.WithDirections(r, g))
	}
	return g, testgraph.Terminals(r, g), r
}

func allPairsOf(g *graph.Graph, terminals []int32) (pairs [][2]int32) {
	for _, u := range terminals {
		for _, v := range terminals {
			if u < v || u > v && g.Directed() {
				pairs = append(pairs, [2]int32{u, v})
			}
		}
	}
	return pairs
}

// anyGoal draws a valid combination of the goals.
func anyGoal(r *rand.Rand, g *graph.Graph, terminals []int32) reduce.Options {
	o := reduce.Options{Effort: 0.1, Seed: r.Uint64(), Paths: true, Method: reduce.Method(r.IntN(4) * r.IntN(2))}
	for range r.IntN(2) * (1 + r.IntN(2*len(terminals))) {
		o.Pairs = append(o.Pairs, [2]int32{terminals[r.IntN(len(terminals))], terminals[r.IntN(len(terminals))]})
	}
	for range r.IntN(2) * min(1+r.IntN(3), g.NumEdges()) {
		o.KeepEdges = append(o.KeepEdges, r.Int32N(int32(g.NumEdges())))
	}
	switch r.IntN(5) {
	case 0:
	case 1:
		o.MaxNonTerminals = new(2*len(o.KeepEdges) + r.IntN(4))
	default:
		o.MaxDistortion, o.FewestEdges = []float64{1, 1.1, 1.5}[r.IntN(3)], r.IntN(2) == 0
		if r.IntN(2) == 0 && g.NumEdges() > 0 {
			_, _, o.Slack = g.Edge(r.Int32N(int32(g.NumEdges())))
		}
	}
	return o
}

// distancesBy returns all distances over some edges, on the vertices of g and by its rules.
func distancesBy(g *graph.Graph, edges []distortion.Edge) [][]float64 {
	minor := minorOf(g, &reduce.Result{Minor: distortion.Minor{Edges: edges}})
	if !g.Directed() {
		minor = minor.AsUndirected()
	}
	return testgraph.AllPairs(minor)
}

// leastRatio is the definition: the least λ, from 1 up, at which each pair is within λd + slack.
func leastRatio(input, minor [][]float64, pairs [][2]int32, slack float64) float64 {
	least := 1.0
	for _, p := range pairs {
		before, after := input[p[0]][p[1]], minor[p[0]][p[1]]
		if after > (before+slack)*(1+1e-13) {
			least = max(least, (after-slack)/before)
		}
	}
	return least
}

func TestGoalsMatchAllPairs(t *testing.T) {
	refused := 0
	for seed := range uint64(2500) {
		g, terminals, r := anyProblem(seed)
		o := anyGoal(r, g, terminals)
		result, err := reduce.Reduce(t.Context(), g, terminals, o)
		fault, isFault := errors.AsType[*graph.InputError](err)
		if isFault && fault.Field == "max_non_terminals" && g.Directed() {
			refused++
			continue
		}
		if err == nil {
			err = cmp.Or(checkGoal(t, g, terminals, o, result), checkKeptEdges(t, g, o, result))
		}
		if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, o, err)
		}
	}
	if refused > 50 {
		t.Errorf("%d sizes were refused", refused)
	}
}

func checkGoal(t *testing.T, g *graph.Graph, terminals []int32, o reduce.Options, result *reduce.Result) error {
	pairs, input, edges := o.Pairs, testgraph.AllPairs(g), result.Minor.Edges
	if pairs == nil {
		pairs = allPairsOf(g, terminals)
	}
	claim := result.Minor.Claim()
	claim.Pairs = o.Pairs
	verdict := testgraph.Must(distortion.Verify(t.Context(), g, terminals, claim, distortion.Options{Slack: o.Slack}))
	want, kept := leastRatio(input, distancesBy(g, edges), pairs, o.Slack), len(result.Minor.Vertices())-len(terminals)
	// A slack far above a distance magnifies the rounding of its stretch.
	agree := o.Slack > 0 &&
		max(want, result.Distortion, verdict.Distortion) <= o.MaxDistortion*(1+distortion.Tolerance) &&
		math.Abs(result.Distortion-want) < 1e-2 ||
		testgraph.Close(result.Distortion, want) && testgraph.Close(verdict.Distortion, want)
	switch {
	case verdict.Fault != nil:
		return errors.New(verdict.Fault.Reason)
	case !agree || !result.Exact || math.IsInf(want, 1) && g.Directed():
		return fmt.Errorf("the distortion is %v, and by the checker %v; want %v",
			result.Distortion, verdict.Distortion, want)
	case verdict.UnreachablePairs != result.UnreachablePairs || verdict.Stretch.Pairs != result.Stretch.Pairs:
		return fmt.Errorf("the pairs are %+v, and by the checker %+v", result.Measurement, verdict.Measurement)
	case o.MaxDistortion != 0 && want > o.MaxDistortion*(1+distortion.Tolerance):
		return fmt.Errorf("the distortion %v breaks the budget", want)
	case o.MaxNonTerminals != nil && kept > *o.MaxNonTerminals || kept < result.NonTerminalsAtLeast:
		return fmt.Errorf("%d non-terminals are kept, and the bound is %d", kept, result.NonTerminalsAtLeast)
	}
	for e := 0; e < len(edges)-len(distinct(o.KeepEdges)) && o.FewestEdges; e++ {
		without := distancesBy(g, slices.Delete(slices.Clone(edges), e, e+1))
		if leastRatio(input, without, pairs, o.Slack*(1-1e-9)) < o.MaxDistortion*(1-1e-9) {
			return fmt.Errorf("the edge %+v is needless", edges[e])
		}
	}
	return nil
}

func distinct(list []int32) []int32 { return slices.Compact(slices.Sorted(slices.Values(list))) }

func checkKeptEdges(t *testing.T, g *graph.Graph, o reduce.Options, result *reduce.Result) error {
	var carried []int32
	for e, path := range result.Paths {
		edge := result.Minor.Edges[e]
		if len(path.Edges) == 1 && slices.Contains(o.KeepEdges, path.Edges[0]) {
			carried = append(carried, path.Edges[0])
			if u, v, weight := g.Edge(path.Edges[0]); edge != (distortion.Edge{Source: u, Target: v, Weight: weight}) {
				return fmt.Errorf("the kept edge %d has become %+v", path.Edges[0], edge)
			}
			continue
		}
		testgraph.CheckPath(t, g, path.Vertices, path.Edges, edge.Source, edge.Target, edge.Weight)
		if slices.ContainsFunc(path.Edges, func(e int32) bool { return slices.Contains(o.KeepEdges, e) }) {
			return fmt.Errorf("the path of %+v crosses a kept edge", edge)
		}
	}
	if !slices.Equal(carried, distinct(o.KeepEdges)) {
		return fmt.Errorf("the minor has the kept edges %v", carried)
	}
	return nil
}

func TestGoalsWithNoMeaningAreRefused(t *testing.T) {
	g := testgraph.Must(testgraph.Parse("a x, b x, x y, y c, y d").AsDirected())
	terminals := []int32{0, 2, 4, 5}
	for want, options := range map[string][]reduce.Options{
		"slack -1":        {{Slack: 1}, {MaxDistortion: 2, Slack: -1}, {MaxDistortion: 2, Slack: math.NaN()}},
		"fewest_edges -1": {{FewestEdges: true}, {FewestEdges: true, MaxNonTerminals: new(1)}},
		"max_non_terminals -1": {
			{MaxNonTerminals: new(-1)}, {MaxNonTerminals: new(1), MaxDistortion: 2},
			{MaxNonTerminals: new(0)}, {MaxNonTerminals: new(1), KeepEdges: []int32{2}},
		},
		"pairs -1":     {{Pairs: [][2]int32{}}},
		"pairs 1":      {{Pairs: [][2]int32{{0, 4}, {0, 1}}}, {Pairs: [][2]int32{{0, 4}, {9, 0}}}},
		"keep_edges 0": {{KeepEdges: []int32{5}}},
		"workers -1":   {{Workers: -1}},
	} {
		for _, o := range options {
			_, err := reduce.Reduce(t.Context(), g, terminals, o)
			fault, ok := errors.AsType[*graph.InputError](err)
			if !ok || fmt.Sprint(fault.Field, " ", fault.Index) != want {
				t.Errorf("%+v: got %v, want a fault in %s", o, err, want)
			}
		}
	}
}

func TestOnlyListedPairsMustStayConnected(t *testing.T) {
	g, terminals := testgraph.Parse("a b, b c"), []int32{0, 1, 2}
	edges := []distortion.Edge{{Target: 1, Weight: 3}}
	claim := distortion.Claim{Vertices: terminals, Clusters: terminals, Edges: edges}
	verify := func(slack float64, pairs ...[2]int32) *distortion.Verdict {
		claim.Pairs = pairs
		return testgraph.Must(distortion.Verify(t.Context(), g, terminals, claim, distortion.Options{Slack: slack}))
	}
	if v := verify(0.5, [2]int32{1, 0}); v.Fault != nil || v.Distortion != 2.5 {
		t.Errorf("got the distortion %v, and the fault %v", v.Distortion, v.Fault)
	}
	v := verify(0, [2]int32{1, 0}, [2]int32{2, 0})
	if v.Fault == nil || v.Fault.Kind != distortion.FaultTerminalsDisconnected {
		t.Errorf("got the fault %v", v.Fault)
	}
}

// A minor with every vertex has the graph's own distances only if it has every edge too.
func TestDroppedEdgesAreMeasuredWhenAllVerticesStay(t *testing.T) {
	const size = 6000 // too many for a table
	g, terminals, err := graphgen.Generate("ladder", graphgen.Options{Vertices: size, Terminals: size})
	g = testgraph.Must(g, err)
	result := reduce.Verified(t, g, terminals, reduce.Options{MaxDistortion: 1.5, FewestEdges: true})
	if len(result.Minor.Edges) >= g.NumEdges() || result.Distortion == 1 {
		t.Errorf("%d of %d edges give %g", len(result.Minor.Edges), g.NumEdges(), result.Distortion)
	}
}

// So many terminals are connected without a scan, if that can be done.
func TestEachHubBetweenManySourcesAndSinksIsKept(t *testing.T) {
	const k = 2100
	for hubs := int32(1); hubs <= 2; hubs++ {
		var source, target, terminals []int32
		for v := range int32(k) {
			from, to := v, k+v%hubs
			if v >= k/2 {
				from, to = to, from
			}
			source, target, terminals = append(source, from), append(target, to), append(terminals, v)
		}
		g := testgraph.Must(graph.New(k+int(hubs), source, target, slices.Repeat([]float64{1}, k)))
		result := reduce.Verified(t, testgraph.Must(g.AsDirected()), terminals, reduce.Options{Effort: 0.01})
		if kept := len(result.Minor.Vertices()) - k; kept != int(hubs) || result.Distortion != 1 {
			t.Errorf("%d of %d hubs give %g", kept, hubs, result.Distortion)
		}
	}
}

func TestZonesOnOneRoadNeedNoOtherVertex(t *testing.T) {
	g := testgraph.Must(testgraph.Parse("a x 2, x a 2, b y 3, y b 3, x y 10, y x 13").AsDirected(0, 2))
	for _, budget := range []float64{0, 1} {
		result := verified(t, g, []int32{0, 2}, reduce.Options{MaxDistortion: budget})
		if len(result.Minor.Vertices()) != 2 || len(result.Minor.Edges) != 2 {
			t.Errorf("budget %g: the minor is %+v", budget, result.Minor)
		}
	}
}
