package measure

import (
	"math"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/elimination"
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// trial is a random minor, with all distances by the slow way.
type trial struct {
	g                 *graph.Graph
	k                 int
	minor             Minor
	input, contracted [][]float64
}

func newTrial(seed uint64) trial {
	g, r := testgraph.Any(seed, 45)
	if seed%7 < 2 {
		g = testgraph.WithDirections(r, g)
	}
	k := len(testgraph.Terminals(r, g))
	centres := oracle.Terminals(min(k+r.IntN(3), g.NumVertices()))
	cluster, input := testgraph.Clusters(r, g, centres), testgraph.AllPairs(g)
	minor := testgraph.Contract(g, input, cluster)
	return trial{g, k, Minor{Graph: minor, Cluster: cluster}, input, testgraph.AllPairs(minor)}
}

func (c trial) stretches() []float64 {
	if c.g.Directed() {
		return testgraph.OrderedStretches(c.input, c.contracted, oracle.Terminals(c.k))
	}
	return testgraph.Stretches(c.input, c.contracted, oracle.Terminals(c.k))
}

func (c trial) isTrue(p Pair) bool {
	return testgraph.Close(p.InputDistance, c.input[p.Source][p.Target]) &&
		testgraph.Close(p.MinorDistance, c.contracted[p.Source][p.Target])
}

// meters returns one of each kind that the graph allows.
func (c trial) meters(t *testing.T) map[string]*Meter {
	nearest := testgraph.Must(c.g.ShortestPaths(t.Context(), oracle.Terminals(c.k)...))
	meter := func(o oracle.Oracle) *Meter { return &Meter{g: c.g, k: c.k, oracle: o, nearest: nearest} }
	meters := map[string]*Meter{
		"table":           meter(testgraph.Must(oracle.NewTable(t.Context(), c.g, c.k))),
		"pruned searches": meter(oracle.NewSearches(c.g, c.k, nearest)),
	}
	for name, limit := range map[string]int64{"sweeps": math.MaxInt64, "sweeps with a core": 0} {
		weights := testgraph.Must(testgraph.Must(hierarchy.NewOrder(t.Context(), c.g, limit)).Weigh(t.Context(), c.g))
		sweeps := func() *oracle.Sweeps { return oracle.NewSweeps(oracle.NewSearches(c.g, c.k, nearest), weights) }
		meters[name] = meter(sweeps())
		meters["table by "+name] = meter(testgraph.Must(sweeps().Tabulate(t.Context())))
	}
	if found := testgraph.Must(findPlateaus(c.g, c.k)); found != nil {
		for _, name := range []string{"pruned searches", "sweeps"} {
			flat := meter(meters[name].oracle)
			flat.plateaus, meters[name+", with plateaus"] = found, flat
		}
	}
	order := testgraph.Must(elimination.Eliminate(t.Context(), c.g, nil))
	if order.Complete() && !c.g.Directed() {
		meters["separators"] = meter(testgraph.Must(oracle.NewSeparators(t.Context(), c.g, c.k, order)))
	}
	return meters
}

func TestScanMatchesAllPairs(t *testing.T) {
	for seed := range uint64(5000) {
		c := newTrial(seed)
		want := testgraph.Distortion(c.input, c.contracted, oracle.Terminals(c.k))
		threshold := []float64{infinity, 1 + 1e-9, 1.3}[seed%3]
		for name, meter := range c.meters(t) {
			f := testgraph.Must(meter.Scan(t.Context(), c.minor, threshold, meter.Limit(false)))
			if !f.Exact || !testgraph.Close(f.Distortion(), want) {
				t.Fatalf("seed %d, %s: distortion %v, want %v", seed, name, f.Distortion(), want)
			}
			p := f.Worst
			if p.Source != graph.None && !math.IsInf(want, 1) && !c.isTrue(p) {
				t.Fatalf("seed %d, %s: the worst pair %v has wrong distances", seed, name, p)
			}
			has := len(c.stretches()) > 0
			if has != (f.Worst.Source != graph.None) {
				t.Fatalf("seed %d, %s: the worst pair is %v", seed, name, f.Worst)
			}
			for _, p := range f.Above() {
				if c.contracted[p.Source][p.Target] <= threshold*c.input[p.Source][p.Target]*(1-1e-11) {
					t.Fatalf("seed %d, %s: %v is not above %g", seed, name, p, threshold)
				}
			}
			if len(f.Above()) == 0 && want > threshold*(1+1e-11) {
				t.Fatalf("seed %d, %s: no pair is listed above %g", seed, name, threshold)
			}
		}
	}
}

func TestSummaryAndQueryMatchAllPairs(t *testing.T) {
	for seed := range uint64(600) {
		c := newTrial(seed)
		want := c.stretches()
		slices.Sort(want)
		for name, meter := range c.meters(t) {
			f := testgraph.Must(meter.Scan(t.Context(), c.minor, infinity, meter.Limit(false)))
			s := testgraph.Must(meter.Summarise(t.Context(), c.minor, f))
			if s.Sampled || s.Pairs != len(want) ||
				len(want) > 0 && !testgraph.Close(s.Percentiles[50], want[(len(want)-1)/2]) {
				t.Fatalf("seed %d, %s: %d pairs with median %g, want %v", seed, name, s.Pairs, s.Percentiles[50], want)
			}
			query := meter.NewQuery()
			for u := range int32(c.g.NumVertices()) {
				for v := range int32(c.g.NumVertices()) {
					if v == u || v > u && !c.g.Directed() {
						continue
					}
					d := query.Distance(u, v)
					if !testgraph.Close(d, c.input[u][v]) {
						t.Fatalf("seed %d, %s: %d is not %g from %d", seed, name, u, d, v)
					}
					if int(max(u, v)) < c.k && c.input[u][v] < infinity {
						s.Reachable--
					}
				}
			}
			for _, p := range query.Nearby(0, 5) {
				if !testgraph.Close(p.InputDistance, c.input[0][p.Target]) {
					t.Fatalf("seed %d, %s: the nearby pair %v is wrong", seed, name, p)
				}
			}
			if s.Reachable != 0 {
				t.Fatalf("seed %d, %s: the reachable pairs are out by %d", seed, name, s.Reachable)
			}
		}
	}
}

func TestShrunkMatchesAllPairs(t *testing.T) {
	for seed := range uint64(1000) {
		c := newTrial(seed)
		if c.minor.Graph.NumEdges() == 0 {
			continue
		}
		_, _, weight := c.minor.Graph.Columns()
		weight[int(seed)%len(weight)] *= float64(seed%4) / 4
		contracted, want := testgraph.AllPairs(c.minor.Graph), false
		for u := range c.k {
			for v := range c.k {
				want = want || c.input[u][v] > 1.001*contracted[u][v]
			}
		}
		for name, meter := range c.meters(t) {
			p, found, err := meter.Shrunk(t.Context(), c.minor, 1.001)
			if err != nil || found != want || found && c.input[p.Source][p.Target] <= contracted[p.Source][p.Target] {
				t.Fatalf("seed %d, %s: got %v, %v, %v; want %v", seed, name, p, found, err, want)
			}
		}
	}
}

func TestScanThatGivesUpSaysSo(t *testing.T) {
	g := testgraph.Generate("grid", graphgen.Options{Vertices: 400, Shuffle: true})
	c := trial{g: g, k: 60, input: testgraph.AllPairs(g)}
	meter := c.meters(t)["pruned searches"]
	minor := Minor{Graph: testgraph.Contract(g, c.input, meter.Nearest().Source), Cluster: meter.Nearest().Source}
	want := testgraph.Distortion(c.input, testgraph.AllPairs(minor.Graph), oracle.Terminals(c.k))
	f := testgraph.Must(meter.Scan(t.Context(), minor, infinity, 1))
	p := f.Worst
	if f.Exact || f.Distortion() > want*(1+oracle.Tie) ||
		!testgraph.Close(p.InputDistance, c.input[p.Source][p.Target]) {
		t.Errorf("got %+v, want a lower bound on %g", f, want)
	}
}

func TestLargeSummaryIsMarkedAsASample(t *testing.T) {
	for _, family := range []string{"ladder", "grid"} {
		g := testgraph.Generate(family, graphgen.Options{Vertices: 900, Shuffle: true})
		meter := testgraph.Must(NewMeter(t.Context(), g, 600, oracle.Plan{}))
		input, cluster := make([][]float64, 600), meter.Nearest().Source
		for u := range input {
			input[u] = testgraph.Must(g.ShortestPaths(t.Context(), int32(u))).Distance
		}
		minor, mean := Minor{Graph: testgraph.Contract(g, input, cluster), Cluster: cluster}, 0.0
		for u := range input {
			for v, d := range testgraph.Must(minor.Graph.ShortestPaths(t.Context(), int32(u))).Distance[:u] {
				mean += d / input[u][v] / float64(pairsOf(600, false))
			}
		}
		f := testgraph.Must(meter.Scan(t.Context(), minor, infinity, meter.Limit(false)))
		s := testgraph.Must(meter.Summarise(t.Context(), minor, f))
		if !s.Sampled || math.Abs(s.Mean-mean) > 0.2*(mean-1) {
			t.Errorf("%s: the mean is %g and sampled is %v; want near %g", family, s.Mean, s.Sampled, mean)
		}
	}
}
