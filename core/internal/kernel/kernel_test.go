package kernel_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/elimination"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// checkKernel holds a kernel of parent against the promises of its type.
func checkKernel(t *testing.T, r *rand.Rand, parent *graph.Graph, kept []int32, k *kernel.Kernel) {
	t.Helper()
	if !slices.Equal(k.Origin[:len(kept)], kept) {
		t.Fatalf("the kernel starts with %v, want %v", k.Origin, kept)
	}
	before, after := testgraph.AllPairs(parent), testgraph.AllPairs(k.Graph)
	for i, u := range kept {
		for j, v := range kept {
			if !testgraph.Close(before[u][v], after[i][j]) {
				t.Fatalf("the distance from %d to %d went from %g to %g in %s",
					u, v, before[u][v], after[i][j], testgraph.Format(parent))
			}
		}
	}
	small := testgraph.Clusters(r, k.Graph, oracle.Terminals(len(kept)))
	depth := testgraph.Must(k.Graph.ShortestPaths(t.Context(), oracle.Terminals(len(kept))...)).Distance
	large := k.Lift(kernel.Clusters{Of: small, Depth: depth})
	if !slices.Equal(k.Restrict(large), small) ||
		!maps.Equal(testgraph.Contacts(parent, large), testgraph.Contacts(k.Graph, small)) {
		t.Fatalf("lifting %v gave %v in %s", small, large, testgraph.Format(parent))
	}
	source, target, weight := parent.Columns()
	inside := slices.Clone(target)
	for e, u := range source {
		if large[u] != large[target[e]] {
			inside[e] = u
		}
	}
	component, _ := testgraph.Must(graph.New(len(large), source, inside, weight)).Components()
	for v, c := range large {
		if c != graph.None && component[v] != component[kept[c]] {
			t.Fatalf("vertex %d is cut off from its cluster in %s", v, testgraph.Format(parent))
		}
	}
}

func compress(t *testing.T, g *graph.Graph, kept []int32) *kernel.Kernel {
	run := testgraph.Must(elimination.Start(t.Context(), g, kept))
	if err := run.Release(t.Context()); err != nil {
		t.Fatal(err)
	}
	return testgraph.Must(kernel.Compress(t.Context(), g, kept, run.Order(run.Left()), 1))
}

func TestKernelsKeepDistancesAndContacts(t *testing.T) {
	for seed := range uint64(1500) {
		g, r := testgraph.Any(seed, 50)
		kept := testgraph.Terminals(r, g)
		kept = kept[:(len(kept)+2)/3]
		trimmed := testgraph.Must(kernel.Trim(t.Context(), g, kept, 1))
		checkKernel(t, r, g, kept, trimmed)
		checkKernel(t, r, g, kept, testgraph.Must(kernel.Renumbered(trimmed, len(kept))))
		checkKernel(t, r, g, kept, compress(t, g, kept))
	}
}

func TestCompressLeavesFewVerticesForEachTerminal(t *testing.T) {
	for _, family := range []string{"ladder", "fans", "hub", "diamond", "random"} {
		for _, weights := range []graphgen.Weights{"", graphgen.Unit} {
			const k = 20
			g := testgraph.Generate(family, graphgen.Options{Vertices: 20000, Weights: weights, Shuffle: true})
			left := compress(t, g, oracle.Terminals(k)).Graph.NumVertices()
			if left > 10*k {
				t.Errorf("%s with %q weights keeps %d vertices for %d terminals", family, weights, left, k)
			}
		}
	}
}
