package method

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/route"
)

const (
	// treeMagnitude gives a distortion of at most 8 on a tree.
	treeMagnitude = 3
	// The first optional run has usualMagnitude, since those from 1.3 to 2 are
	// most often the best. The others draw theirs from 1.1 to 3.5, in tenths.
	usualMagnitude          = 1.5
	leastTenths, mostTenths = 11, 35
)

// relaxedRuns is Relaxed Voronoi, the method of Filtser, Krauthgamer and Trabelsi, with
// distances measured inside the cluster.
//
// It returns the run with random magnitudes, which carries the guarantee, and
// then runs with one magnitude and the terminals in order from a root.
func relaxedRuns(p *Problem) []Run {
	random := rand.New(rand.NewPCG(p.Seed, 0))
	k := len(p.Terminals)
	turns := randomTurns(k, random)
	assign := func(context.Context) (Assignment, error) {
		return Assignment{Cluster: growInTurn(p.Kernel.Graph, p.Nearest, turns)}, nil
	}
	runs := []Run{{Variant: "random magnitudes", Assign: assign}, rootedRun(p, 0, treeMagnitude)}
	for i := range p.OptionalRuns {
		magnitude := usualMagnitude
		if i > 0 {
			magnitude = float64(leastTenths+random.IntN(mostTenths-leastTenths+1)) / 10
		}
		run := rootedRun(p, random.Int32N(int32(k)), magnitude)
		run.Optional = true
		runs = append(runs, run)
	}
	return runs
}

func rootedRun(p *Problem, root int32, magnitude float64) Run {
	assign := func(ctx context.Context) (Assignment, error) {
		turns, err := turnsFrom(ctx, p.Kernel.Graph, len(p.Terminals), root, magnitude)
		if err != nil {
			return Assignment{}, err
		}
		return Assignment{Cluster: growInTurn(p.Kernel.Graph, p.Nearest, turns)}, nil
	}
	return Run{Variant: fmt.Sprintf("magnitude %g, from terminal number %d", magnitude, root+1), Assign: assign}
}

// turn is a terminal's turn.
type turn struct {
	terminal  int32
	magnitude float64
}

// growInTurn lets each terminal in turn grow a connected cluster over the free
// vertices v within magnitude·D(v) of it, where D is the distance to the nearest
// terminal. It takes O(m log n) time.
func growInTurn(g *graph.Graph, nearest *graph.Forest, turns []turn) []int32 {
	cluster := slices.Repeat([]int32{graph.None}, g.NumVertices())
	copy(cluster, oracle.Terminals(len(turns)))
	search := route.NewSearchInto(g.Adjacency(), route.Unreached(g.NumVertices()))
	var current turn
	search.Admit = func(_ int32, arc graph.Arc, distance float64) bool {
		v := arc.To
		if cluster[v] == graph.None && distance <= current.magnitude*nearest.Distance[v] {
			cluster[v] = current.terminal
		}
		return cluster[v] == current.terminal
	}
	for _, current = range turns {
		search.Reach(current.terminal, 0)
		search.Finish()
	}
	// Rounding can leave a vertex out. It follows its path to a terminal.
	for _, v := range nearest.Order {
		if cluster[v] == graph.None {
			a, b, _ := g.Edge(nearest.ParentEdge[v])
			cluster[v] = cluster[a^b^v]
		}
	}
	return cluster
}

// randomTurns draws each magnitude as (1+δ)^n, where δ = 1/(20 ln k) and n is
// geometric with p = 1/5. That gives O(log k) distortion with high probability.
func randomTurns(k int, random *rand.Rand) []turn {
	// Unlike math.Log, the number of bits is the same on all machines.
	growth := 1 + 1/(20*math.Ln2*float64(bits.Len(uint(k))))
	turns := make([]turn, k)
	for t := range turns {
		turns[t] = turn{int32(t), growth}
		for random.IntN(5) != 0 {
			turns[t].magnitude *= growth
		}
	}
	return turns
}

// turnsFrom orders the terminals by their distance from root, or in other
// components from the first terminal there.
func turnsFrom(ctx context.Context, g *graph.Graph, k int, root int32, magnitude float64) ([]turn, error) {
	component, count := g.Components()
	roots, rooted := []int32{root}, make([]bool, count)
	rooted[component[root]] = true
	turns := make([]turn, k)
	for t := range turns {
		turns[t] = turn{int32(t), magnitude}
		if !rooted[component[t]] {
			rooted[component[t]] = true
			roots = append(roots, int32(t))
		}
	}
	forest, err := g.ShortestPaths(ctx, roots...)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(turns, func(a, b turn) int {
		byDistance := cmp.Compare(forest.Distance[a.terminal], forest.Distance[b.terminal])
		return cmp.Or(byDistance, cmp.Compare(a.terminal, b.terminal))
	})
	return turns, nil
}
