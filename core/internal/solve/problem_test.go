package solve

import (
	"slices"
	"testing"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// TestLargeGraphs holds the answers on large kernels against the checker, once it
// has seen that each graph gets the kernel that it stands for.
func TestLargeGraphs(t *testing.T) {
	for _, c := range []struct {
		family     string
		terminals  int
		k4         bool
		compressed bool
	}{
		{"ladder", 600, false, true},
		{"ladder", 600, true, true},
		{"grid", 30, true, false},
	} {
		options := graphgen.Options{Vertices: 36000, Terminals: c.terminals, Shuffle: true}
		g, terminals, err := graphgen.Generate(c.family, options)
		g = testgraph.Must(g, err)
		if c.k4 {
			g = withNeighboursJoined(g, terminals[0])
		}
		r := testgraph.Must(newJob(g, terminals, Options{}))
		testgraph.WantFault(t, r.shrink(t.Context()), "")
		renumbered := !slices.IsSorted(r.kernel.Origin[len(terminals):])
		if r.compressed != c.compressed || !r.compressed && !renumbered || r.seriesParallel == c.k4 {
			t.Fatalf("%+v: compressed is %v, renumbered %v and series-parallel %v",
				c, r.compressed, renumbered, r.seriesParallel)
		}
		for _, budget := range []float64{0, 1.4, 1.05} {
			verified(t, g, terminals, Options{Goal: within(budget), Effort: 0.02})
		}
	}
}

// withNeighboursJoined makes a clique of v and its neighbours.
func withNeighboursJoined(g *graph.Graph, v int32) *graph.Graph {
	source, target, weight := g.Columns()
	source, target, weight = slices.Clone(source), slices.Clone(target), slices.Clone(weight)
	arcs := g.Adjacency().Arcs(v)
	for i, a := range arcs {
		for _, b := range arcs[:i] {
			source = append(source, a.To)
			target = append(target, b.To)
			weight = append(weight, a.Weight+b.Weight)
		}
	}
	return testgraph.Must(graph.New(g.NumVertices(), source, target, weight))
}

func within(budget float64) goal.Goal { return goal.Goal{Allowance: goal.Allowance{Ratio: budget}} }

// verified solves a problem, and has the checker confirm the answer.
func verified(t *testing.T, g *graph.Graph, terminals []int32, options Options) *Answer {
	t.Helper()
	a := testgraph.Must(Solve(t.Context(), g, terminals, options))
	verdict := testgraph.Must(distortion.Verify(t.Context(), g, terminals, a.Minor.Claim(), distortion.Options{}))
	got := goal.Score{
		NonTerminals: len(a.Minor.Vertices()) - a.Measurement.Terminals,
		Distortion:   a.Measurement.Distortion, Exact: a.Measurement.Exact,
	}
	needless := got.NonTerminals > 0 && !options.Goal.MayKeepOthers() && !g.Directed()
	if verdict.Fault != nil || !got.Exact || !testgraph.Close(verdict.Distortion, got.Distortion) ||
		!options.Goal.Meets(got) || needless {
		t.Fatalf("got %+v; the checker finds %v, %+v", got, verdict.Distortion, verdict.Fault)
	}
	if len(g.NoThrough()) == 0 {
		router := oracle.NewBidirectional(g)
		for _, e := range a.Minor.Edges {
			if want := router.Distance(e.Source, e.Target); !testgraph.Close(e.Weight, want) {
				t.Fatalf("the edge %+v should weigh %g", e, want)
			}
		}
	}
	return a
}
