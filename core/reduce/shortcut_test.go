package reduce

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/method"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/shortcut"
)

func TestShortcutIsConstantOnPlanarGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, family := range testgraph.PlanarFamilies {
		g := testgraph.Planar(random, family, 100, testgraph.Weights[1])
		g, terminals := testgraph.WithLeaves(g, testgraph.Shuffled(random, g.NumVertices())[:10], 300)
		for _, chosen := range []Method{Shortcut, Best} {
			heard := 0
			observer := Observer{Shortcut: shortcut.Observer{Part: func(shortcut.Part) error { heard++; return nil }}}
			result := testgraph.Must(Reduce(t.Context(), g, terminals, Options{Method: chosen, Observer: observer}))
			if result.Guarantee != GuaranteeConstant || !result.HasWidth || result.Width > 3 ||
				len(result.Minor.Vertices()) != len(terminals) || (heard > 0) != (chosen == Shortcut) {
				t.Errorf("%v on a %s: %d parts were heard of, and the result is %+v", chosen, family, heard, result)
			}
		}
	}
}

func TestShortcutClaimsNothingAtALargeWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	unit := testgraph.Weights[0]
	g := testgraph.WithEdges(random, testgraph.Planar(random, "grid", 2500, unit), 1000, unit)
	g, terminals := testgraph.WithLeaves(g, []int32{0, 1000, 2000}, 2)
	result := testgraph.Must(Reduce(t.Context(), g, terminals, Options{Method: Shortcut}))
	if result.Width <= 8 || result.Guarantee != GuaranteeNone {
		t.Errorf("the width %d has the guarantee %v", result.Width, result.Guarantee)
	}
}

func TestBestClaimsNothingOfAShortcutThatItSkips(t *testing.T) {
	g := testgraph.Planar(rand.New(rand.NewPCG(1, 1)), "grid", 2500, testgraph.Weights[1])
	result := testgraph.Must(Reduce(t.Context(), g, []int32{0, 1000, 2000}, Options{}))
	ran := slices.ContainsFunc(result.Candidates, func(c Candidate) bool { return c.Method == Shortcut })
	if ran || result.HasWidth || result.TimedOut || result.Guarantee == GuaranteeConstant {
		t.Errorf("got %+v", result.Candidates)
	}
}

func TestBestTakesTheShortcutOnlyIfNothingBeatsIt(t *testing.T) {
	// without runs Best as if the method were never affordable.
	without := func(g *graph.Graph, terminals []int32, options Options) *Result {
		defer func(all []method.Method) { method.Table = all }(method.Table)
		method.Table = slices.DeleteFunc(slices.Clone(method.Table), func(row method.Method) bool { return row.Costly })
		return testgraph.Must(Reduce(t.Context(), g, terminals, options))
	}
	won, overtaken := 0, 0
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 1))
		g := testgraph.Planar(random, "grid", 49, testgraph.Weights[0])
		g, terminals := testgraph.WithLeaves(g, testgraph.Shuffled(random, g.NumVertices())[:10], 5)
		options := Options{Effort: []float64{0.02, 0.1}[seed%2]}
		want := without(g, terminals, options)
		last := math.Inf(1)
		options.Observer.Candidate = func(c Candidate) error { last = min(last, c.Distortion); return nil }
		options.Observer.Improvement = func(i Improvement) error {
			if i.Distortion >= last {
				t.Errorf("seed %d: %g is no improvement on %g", seed, i.Distortion, last)
			}
			last = i.Distortion
			return nil
		}
		got := testgraph.Must(Reduce(t.Context(), g, terminals, options))
		if got.Distortion > want.Distortion || got.Distortion != last || got.Guarantee != GuaranteeConstant {
			t.Errorf("seed %d: got %g (%v), and %g without it", seed, got.Distortion, got.Guarantee, want.Distortion)
		}
		best := slices.MinFunc(got.Candidates, func(a, b Candidate) int {
			return cmp.Compare(a.Distortion, b.Distortion)
		})
		if got.Method == Shortcut {
			won++
		} else if best.Method == Shortcut {
			overtaken++
		}
	}
	if won == 0 || overtaken == 0 {
		t.Errorf("its minor was the answer %d times, and lost only to the search %d times", won, overtaken)
	}
}

func TestShortcutBesideTheOtherMethods(t *testing.T) {
	for _, c := range testgraph.Stored(t) {
		alone := func(chosen Method) *Result {
			return testgraph.Must(Reduce(t.Context(), c.Graph, c.Terminals, Options{Method: chosen}))
		}
		result := alone(Shortcut)
		t.Logf("%-24s width %d: shortcut %.2f, hammock %.2f, voronoi %.2f, relaxed-voronoi %.2f", c.Name, result.Width,
			result.Distortion, alone(Hammock).Distortion, alone(Voronoi).Distortion, alone(RelaxedVoronoi).Distortion)
		if result.Guarantee != GuaranteeConstant || result.Distortion > 8 {
			t.Errorf("%s has the distortion %g, at the width %d", c.Name, result.Distortion, result.Width)
		}
	}
}

// BenchmarkShortcutOnLongLeaves reports the distortion on the hardest planar inputs
// that we know: many terminals, on leaves that are long but shorter than the graph.
func BenchmarkShortcutOnLongLeaves(b *testing.B) {
	for _, family := range testgraph.PlanarFamilies {
		b.Run(family, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 1))
			g := testgraph.Planar(random, family, 62500, testgraph.Weights[0])
			g, terminals := testgraph.WithLeaves(g, testgraph.Shuffled(random, g.NumVertices())[:2000], 60)
			for b.Loop() {
				result := testgraph.Must(Reduce(b.Context(), g, terminals, Options{Method: Shortcut, ForceExact: true}))
				b.ReportMetric(result.Distortion, "distortion")
				b.ReportMetric(float64(result.Width), "width")
			}
		})
	}
}
