package fewest

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
)

const plenty = 1 << 40

// meets reports whether the labelling is a minor within the problem's allowances.
func meets(p Problem, distance [][]float64, centre []int32) bool {
	reached := make([]bool, len(centre))
	for v, c := range centre {
		reached[v] = c == graph.None || int(c) == v
	}
	for range centre {
		for e := range int32(p.Graph.NumEdges()) {
			u, v, _ := p.Graph.Edge(e)
			if centre[u] == centre[v] && reached[u] != reached[v] {
				reached[u], reached[v] = true, true
			}
		}
	}
	if slices.Contains(reached, false) {
		return false
	}
	inMinor := testgraph.AllPairs(testgraph.Contract(p.Graph, distance, centre))
	for _, s := range p.Terminals {
		for _, t := range p.Terminals {
			counts := p.Pairs == nil || slices.Contains(p.Pairs, [2]int32{s, t})
			if counts && inMinor[s][t] > (p.Budget*distance[s][t]+p.Slack)*(1+1e-9) {
				return false
			}
		}
	}
	return true
}

// possible reports whether some minor meets the problem with at most so many
// non-terminals, by trying every labelling. The graph is connected.
func possible(p Problem, nonTerminals int) bool {
	n := int32(p.Graph.NumVertices())
	distance, centre := testgraph.AllPairs(p.Graph), make([]int32, n)
	var label func(v int32, kept []int32) bool
	label = func(v int32, kept []int32) bool {
		if v == n {
			return meets(p, distance, centre)
		}
		choices := kept
		if slices.Contains(kept, v) {
			choices = []int32{v}
		}
		return slices.ContainsFunc(choices, func(c int32) bool {
			centre[v] = c
			return label(v+1, kept)
		})
	}
	var keep func(from int32, kept []int32) bool
	keep = func(from int32, kept []int32) bool {
		if len(kept) > len(p.Terminals)+nonTerminals {
			return false
		}
		for v := from; v < n; v++ {
			if !slices.Contains(kept, v) && keep(v+1, append(slices.Clone(kept), v)) {
				return true
			}
		}
		return label(0, kept)
	}
	return keep(0, p.Terminals)
}

// tiny returns a tree of up to five vertices, with terminals on leaves and a few more edges.
func tiny(seed uint64) (Problem, *rand.Rand) {
	r := rand.New(rand.NewPCG(seed, 21))
	weight := testgraph.Weights[seed%uint64(len(testgraph.Weights))]
	inner, leaves := 1+r.IntN(5), 3+r.IntN(4)
	var source, target []int32
	var weights []float64
	var p Problem
	for v := 1; v < inner+leaves; v++ {
		source, target = append(source, int32(v)), append(target, int32(r.IntN(min(v, inner))))
		weights = append(weights, weight(r))
		if v >= inner || r.IntN(8) == 0 {
			p.Terminals = append(p.Terminals, int32(v))
		}
	}
	tree := testgraph.Must(graph.New(inner+leaves, source, target, weights))
	p.Graph = testgraph.WithEdges(r, tree, r.IntN(4), weight)
	if r.IntN(2) == 0 {
		p.Graph = testgraph.WithClosed(r, testgraph.WithDirections(r, p.Graph))
	}
	p.Budget = []float64{1, 1.02, 1.1, 1.5}[r.IntN(4)]
	if r.IntN(4) == 0 {
		p.Slack = weight(r) / 2
	}
	if r.IntN(4) == 0 {
		p.Pairs = [][2]int32{}
		for range r.IntN(16) {
			k := len(p.Terminals)
			p.Pairs = append(p.Pairs, [2]int32{p.Terminals[r.IntN(k)], p.Terminals[r.IntN(k)]})
		}
	}
	return p, r
}

func TestNoMinorBeatsTheBound(t *testing.T) {
	positive, tight := 0, 0
	for seed := range uint64(4000) {
		p, r := tiny(seed)
		bound := testgraph.Must(AtLeast(t.Context(), p, plenty))
		hurried := testgraph.Must(AtLeast(t.Context(), p, r.Int64N(1000)))
		most := max(bound, hurried)
		if most == 0 {
			continue
		}
		if possible(p, most-1) {
			t.Fatalf("seed %d: a minor keeps fewer than %d of %s: %+v", seed, most, testgraph.Format(p.Graph), p)
		}
		positive++
		if possible(p, bound) {
			tight++
		}
	}
	t.Logf("%d bounds above 0, of which %d are the optimum", positive, tight)
	if positive < 1000 || tight < positive*9/10 {
		t.Errorf("%d bounds are above 0, and %d of those are the optimum", positive, tight)
	}
}

func problem(edges string, budget float64, terminals ...string) Problem {
	p := Problem{Graph: testgraph.Parse(edges), Budget: budget}
	for _, id := range terminals {
		v, _ := p.Graph.Vertex(id)
		p.Terminals = append(p.Terminals, v)
	}
	return p
}

func TestKnownOptima(t *testing.T) {
	for name, c := range map[string]struct {
		problem Problem
		want    int
	}{
		"a star needs its centre": {problem("a v, b v, c v", 1.1, "a", "b", "c"), 1},
		// v is on every path within the budget, yet it need not be kept: it joins c, and the
		// long edge backs an edge from a to b that weighs 2. No smaller graph shows that.
		"long contact":     {problem("a v, b v, c v, a b 10", 1.1, "a", "b", "c"), 0},
		"blocked contact":  {problem("a v, b v, c v, a x 5, x b 5", 1.1, "a", "b", "c", "x"), 1},
		"mid-chain serves": {problem("a u 10, b u 10, u m, m v, c v 10, d v 10", 1.1, "a", "b", "c", "d"), 1},
		"two junctions":    {problem("a u 10, b u 10, u v 2, c v 10, d v 10", 1.1, "a", "b", "c", "d"), 2},
	} {
		got := testgraph.Must(AtLeast(t.Context(), c.problem, plenty))
		if got != c.want || !possible(c.problem, c.want) || possible(c.problem, c.want-1) {
			t.Errorf("%s: the bound is %d, want the optimum, %d", name, got, c.want)
		}
	}
}

// A contact may be made by a way that is too long to explore.
func TestAFarBypassCounts(t *testing.T) {
	const length = 10 * floodAtLeast
	source, target := []int32{0, 1, 2, 0}, []int32{3, 3, 3, 4}
	for v := int32(4); v < length; v++ {
		source, target = append(source, v), append(target, v+1)
	}
	source, target = append(source, length), append(target, 1)
	g := testgraph.Must(graph.New(length+1, source, target, slices.Repeat([]float64{1}, len(source))))
	p := Problem{Graph: g, Terminals: []int32{0, 1, 2}, Budget: 1.1}
	if got := testgraph.Must(AtLeast(t.Context(), p, plenty)); got != 0 {
		t.Errorf("the bound is %d, want 0", got)
	}
}

func TestNoBudgetKeepsPairsConnected(t *testing.T) {
	p := problem("a x, b x, x c, x d", math.Inf(1), "a", "b", "c", "d")
	p.Graph = testgraph.Must(p.Graph.AsDirected())
	if got := testgraph.Must(AtLeast(t.Context(), p, plenty)); got != 1 {
		t.Errorf("the bound is %d, want 1", got)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := AtLeast(ctx, problem("a v, b v, c v", 1.1, "a", "b", "c"), plenty)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The optima are a SAT solver's, within 1.1.
func TestPublicNetworks(t *testing.T) {
	want := map[string]struct{ atLeast, optimum int }{
		"real-backbone-bellsouth": {2, 2},
		"real-backbone-kdl":       {46, 48},
		"real-feeder-ieee8500":    {25, 25},
		"real-gas-schutterwald":   {73, 75},
		"real-grid-schutterwald":  {91, 100},
		"real-pace-2-014":         {25, 27},
		"real-water-ky24":         {6, 6},
	}
	for _, c := range testgraph.Stored(t) {
		limits, known := want[c.Name]
		if !known {
			continue
		}
		got := testgraph.Must(AtLeast(t.Context(), Problem{Graph: c.Graph, Terminals: c.Terminals, Budget: 1.1}, 4e6))
		if got < limits.atLeast || got > limits.optimum {
			t.Errorf("%s: the bound is %d, want %d to %d", c.Name, got, limits.atLeast, limits.optimum)
		}
	}
}
