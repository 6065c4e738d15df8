package reduce_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/reduce"
)

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// smallSize is the most vertices of a graph on which optimum tries every minor.
const smallSize = 12

// optimum returns the least distortion of any minor that keeps just these
// vertices. It reaches every assignment to connected clusters, a vertex at a time.
func optimum(g *graph.Graph, distance [][]float64, terminals, kept []int32) float64 {
	var start [smallSize]int32
	for v := range start {
		start[v] = graph.None
	}
	for _, v := range kept {
		start[v] = v
	}
	best := math.Inf(1)
	seen := map[[smallSize]int32]bool{}
	for stack := [][smallSize]int32{start}; len(stack) > 0; {
		cluster := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		complete := true
		for e := range int32(g.NumEdges()) {
			u, v, _ := g.Edge(e)
			if min(cluster[u], cluster[v]) == graph.None && cluster[u] != cluster[v] {
				next := cluster
				c := max(cluster[u], cluster[v])
				next[u], next[v] = c, c
				complete = false
				if !seen[next] {
					seen[next] = true
					stack = append(stack, next)
				}
			}
		}
		if complete {
			minor := testgraph.Contract(g, distance, cluster[:g.NumVertices()])
			best = min(best, testgraph.Distortion(distance, testgraph.AllPairs(minor), terminals))
		}
	}
	return best
}

// smallGraph has at most smallSize vertices, and terminals that hang from the rest,
// which makes the choice of minor matter.
func smallGraph(seed uint64) (g *graph.Graph, terminals []int32) {
	r := newRandom(seed)
	weight := testgraph.Weights[seed%4]
	inner := 4 + r.IntN(4)
	g = testgraph.WithEdges(r, testgraph.SeriesParallel(r, inner, weight), r.IntN(3), weight)
	source, target, weights := g.Columns()
	n := g.NumVertices()
	for ; n < smallSize && len(terminals) < 7; n++ {
		source = append(source, int32(n))
		target = append(target, r.Int32N(int32(inner)))
		weights = append(weights, weight(r))
		terminals = append(terminals, int32(n))
	}
	return testgraph.Must(graph.New(n, source, target, weights)), terminals
}

func TestDefaultReachesTheOptimum(t *testing.T) {
	const trials = 300
	reached := 0
	reachedByVoronoi := 0
	worst := 1.0
	for seed := range uint64(trials) {
		g, terminals := smallGraph(seed)
		least := optimum(g, testgraph.AllPairs(g), terminals, terminals)
		ratio := verified(t, g, terminals, reduce.Options{}).Distortion / least
		if ratio < 1-1e-9 {
			t.Fatalf("seed %d: the default beats the optimum", seed)
		}
		worst = max(worst, ratio)
		if ratio < 1+1e-9 {
			reached++
		}
		if verified(t, g, terminals, reduce.Options{Method: reduce.Voronoi}).Distortion < least*(1+1e-9) {
			reachedByVoronoi++
		}
	}
	t.Logf("of %d optima the default reaches %d, and Voronoi %d; the default's worst ratio is %.4f",
		trials, reached, reachedByVoronoi, worst)
	if reachedByVoronoi >= trials*98/100 {
		t.Error("the graphs are too easy: Voronoi alone would pass")
	}
	if reached < trials*98/100 || worst > 1.1 {
		t.Fail()
	}
}

func TestBudgetKeepsTheFewest(t *testing.T) {
	const trials, budget = 100, 1.2
	reached, needMore := 0, 0
	for seed := range uint64(trials) {
		g, terminals := smallGraph(seed)
		distance := testgraph.AllPairs(g)
		inner := g.NumVertices() - len(terminals)
		found := len(verified(t, g, terminals, reduce.Options{MaxDistortion: budget}).Minor.Vertices())
		least := true
		if found > len(terminals) {
			needMore++
		}
		// Keeping a vertex more need not help, so every smaller set is tried.
		for subset := 0; subset < 1<<inner && least; subset++ {
			kept := slices.Clone(terminals)
			for v := range int32(inner) {
				if subset>>v&1 == 1 {
					kept = append(kept, v)
				}
			}
			least = len(kept) >= found || optimum(g, distance, terminals, kept) > budget
		}
		if least {
			reached++
		}
	}
	t.Logf("the budget keeps the fewest vertices possible in %d of %d graphs", reached, trials)
	if needMore < trials/4 {
		t.Errorf("only %d graphs keep more than their terminals, and the rest pass with any budget", needMore)
	}
	if reached < trials {
		t.Fail()
	}
}
