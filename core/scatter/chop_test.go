package scatter_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/hammock"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/scatter"
	"github.com/hammock/hammock/core/seriesparallel"
)

func ExampleChop() {
	g, _, err := graphgen.Generate("ladder", graphgen.Options{Vertices: 12, Weights: graphgen.Unit})
	if err != nil {
		log.Fatal(err)
	}
	c, err := scatter.Chop(context.Background(), g, 4, scatter.ChopOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("annuli", c.Annulus, "cut edges", c.CutEdges)
	// Output: annuli [0 0 0 0 0 1 1 1 1 1 1 1] cut edges [5 6 7]
}

// trapWidth is the width at which the families chop-fan and chop-staircase bite.
const trapWidth = 24000

func chop(t testing.TB, g *graph.Graph, width float64, roots ...int32) *scatter.Chopping {
	return testgraph.Must(scatter.Chop(t.Context(), g, width, scatter.ChopOptions{Roots: roots}))
}

// rule gives a vertex its annulus. owner is graph.None in T_0.
type rule func(depth float64, owner int32) int64

// ruleMaker returns the rule for a decomposition and a width.
type ruleMaker func(*hammock.Decomposition, float64) rule

func applyRule(t *testing.T, g *graph.Graph, width float64, root int32, makeRule ruleMaker) *scatter.Chopping {
	d := testgraph.Must(hammock.Decompose(t.Context(), g, hammock.Options{Roots: []int32{root}}))
	c := &scatter.Chopping{Width: width, Depth: d.Tree.Depth}
	annulus := makeRule(d, width)
	for v, depth := range d.Tree.Depth {
		c.Annulus = append(c.Annulus, annulus(depth, d.Owner[v]))
	}
	return c
}

// plainRule has no offset, and nor has printedRule.
func plainRule(_ *hammock.Decomposition, width float64) rule {
	return func(depth float64, _ int32) int64 { return int64(depth / width) }
}

// printedRule is the paper's, with c = 1/3 and H'_j read as H_j less its root.
func printedRule(d *hammock.Decomposition, width float64) rule {
	return func(depth float64, owner int32) int64 {
		root := d.Tree.Depth[d.Tree.Roots[0]]
		if owner != graph.None {
			root = d.Tree.Depth[d.Hammocks[owner].Root]
		}
		i := math.Floor(depth/width) + 1
		rim := i*width - width/3
		switch {
		case root >= rim && root < i*width && depth >= rim:
			i++
		case root < rim && depth <= (i-1)*width+width/3:
			i--
		}
		return int64(i)
	}
}

// repairedRule is the rule as the manual states it.
func repairedRule(lcaTest bool) ruleMaker {
	return func(d *hammock.Decomposition, width float64) rule {
		g := width / 4
		x := func(v int32) float64 { return d.Tree.Depth[v] + 1.5*g }
		moved := map[int32]float64{}
		for _, h := range d.Hammocks {
			i := math.Floor((x(h.Root) + g) / width)
			b := i * width
			if i > 0 && (x(h.LCA) < b || !lcaTest) && (x(h.Root) < b+g || x(h.Root) < b+2*g && moved[h.Parent] == i) {
				moved[h.Index] = i
			}
		}
		return func(depth float64, owner int32) int64 {
			i := math.Floor((depth + 1.5*g) / width)
			if i > 0 && moved[owner] == i && depth+1.5*g < i*width+3*g {
				i--
			}
			return int64(i)
		}
	}
}

func mostCuts(t *testing.T, g *graph.Graph, c *scatter.Chopping) int {
	return testgraph.Must(scatter.MeasureChop(t.Context(), g, c, scatter.MeasureOptions{ForceExact: true})).Cuts
}

func TestFanBreaksThePrintedRule(t *testing.T) {
	for _, rim := range []int{30, 300} {
		g := testgraph.Generate("chop-fan", graphgen.Options{Vertices: rim + 2})
		plain := mostCuts(t, g, chopBy(t, g, trapWidth, scatter.RulePlain, 0))
		printed := mostCuts(t, g, chopBy(t, g, trapWidth, scatter.RulePrinted, 0))
		repaired := mostCuts(t, g, chopBy(t, g, trapWidth, scatter.RuleRepaired, 0))
		t.Logf("a rim of %d edges is cut %d times by the plain chop, %d by the printed, %d by the repaired",
			rim, plain, printed, repaired)
		if min(plain, printed) < rim*2/3-2 || repaired > 0 {
			t.Fail()
		}
	}
}

func TestUnitFanBreaksThePrintedRule(t *testing.T) {
	for _, width := range []int{60, 240} {
		var b graph.Builder
		path := func(from, to string, edges int) {
			for i := range edges - 1 {
				next := fmt.Sprint(to, "/", edges, "/", i)
				b.AddEdge(from, next, 1)
				from = next
			}
			b.AddEdge(from, to, 1)
		}
		spokes := width / 3
		for i := range spokes {
			path("hub", fmt.Sprint(i), width-2)
			if i > 0 {
				path(fmt.Sprint(i-1), fmt.Sprint(i), 1+i%2*4)
			}
		}
		g := testgraph.Must(b.Build())
		// The rim is shorter than the width, and than any way through the hub.
		rimCuts := func(c *scatter.Chopping) (cuts int) {
			for i := range spokes - 1 {
				u, _ := g.Vertex(fmt.Sprint(i))
				v, _ := g.Vertex(fmt.Sprint(i + 1))
				if c.Annulus[u] != c.Annulus[v] {
					cuts++
				}
			}
			return cuts
		}
		printed := rimCuts(chopBy(t, g, float64(width), scatter.RulePrinted, 0))
		repaired := rimCuts(chop(t, g, float64(width)))
		if printed < spokes-3 || repaired > 0 {
			t.Errorf("between %d spokes, the printed rule cuts %d times, and the repaired %d",
				spokes, printed, repaired)
		}
	}
}

func TestStaircaseNeedsTheLCATest(t *testing.T) {
	g := testgraph.Generate("chop-staircase", graphgen.Options{Vertices: 602})
	without := mostCuts(t, g, applyRule(t, g, trapWidth, 0, repairedRule(false)))
	with := mostCuts(t, g, chop(t, g, trapWidth))
	t.Logf("200 steps are cut %d times without the lca test, and %d with it", without, with)
	if without < 100 || with > 2 {
		t.Fail()
	}
}

func TestChopFollowsTheStatedRule(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	moves := 0
	for range 3000 {
		// Whole numbers land on the thresholds, and round nowhere.
		whole := func(r *rand.Rand) float64 { return float64(1 + r.IntN(1+r.IntN(12))) }
		g := testgraph.SeriesParallel(r, 1+r.IntN(60), whole)
		width := float64(4 * (1 + r.IntN(6)))
		root := int32(r.IntN(g.NumVertices()))
		c := chop(t, g, width, root)
		want := applyRule(t, g, width, root, repairedRule(true))
		if !slices.Equal(c.Annulus, want.Annulus) {
			t.Fatalf("%v, not %v, at the width %g from %d in %s",
				c.Annulus, want.Annulus, width, root, testgraph.Format(g))
		}
		// The moves alone must explain the annuli.
		explained := applyRule(t, g, width, root, func(*hammock.Decomposition, float64) rule {
			return func(depth float64, owner int32) int64 {
				i := slices.IndexFunc(c.Moves, func(m scatter.Move) bool {
					return m.Hammock == owner && m.From <= depth && depth < m.To
				})
				if i >= 0 {
					return c.Moves[i].Boundary - 1
				}
				return int64(depth/width + scatter.Fuzz/2)
			}
		})
		moves += len(c.Moves)
		if !slices.Equal(c.Annulus, explained.Annulus) {
			t.Fatalf("%+v at the width %g from %d in %s", c.Moves, width, root, testgraph.Format(g))
		}
	}
	if moves < 3000 {
		t.Errorf("only %d moves", moves)
	}
}

// testedCuts is the most cuts that a test allows: far fewer than the proven MaxCuts.
const testedCuts = 8

// worstChop keeps the most cuts, and the widest annulus in widths.
type worstChop struct {
	cuts  int
	width float64
}

func (w *worstChop) check(t *testing.T, g *graph.Graph, width float64, root int32) {
	t.Helper()
	c := chop(t, g, width, root)
	m := testgraph.Must(scatter.MeasureChop(t.Context(), g, c, scatter.MeasureOptions{ForceExact: true}))
	w.cuts = max(w.cuts, m.Cuts)
	// Depths too large to tell a width apart say nothing of an annulus.
	if slices.Max(c.Depth) < width*1e12 {
		w.width = max(w.width, m.Diameter/width)
	}
	err := scatter.CheckChop(t.Context(), g, c, 0)
	if err != nil || w.cuts > testedCuts || w.width >= 2 || cutsZero(g, c.Annulus) {
		t.Fatalf("%v and %+v, at the width %g from %d in %s", err, m, width, root, testgraph.Format(g))
	}
}

// withStem hangs vertex 0 of g from a new vertex, which it returns too.
func withStem(g *graph.Graph, length float64) (*graph.Graph, int32) {
	source, target, weight := g.Columns()
	root := int32(g.NumVertices())
	source = append(slices.Clip(source), root)
	target = append(slices.Clip(target), 0)
	weight = append(slices.Clip(weight), length)
	return testgraph.Must(graph.New(int(root)+1, source, target, weight)), root
}

func TestFansAndStaircasesAtEveryDepth(t *testing.T) {
	for _, family := range []string{"chop-fan", "chop-staircase"} {
		var worst worstChop
		g := testgraph.Generate(family, graphgen.Options{Vertices: 62})
		// Both lie within a few units of a threshold when the stem is a multiple of
		// an eighth of the width.
		for eighth := 1.0; eighth <= 8; eighth++ {
			for _, offset := range []float64{-1500, -40, -25, -12, -11, -10, -9, -2, -1, 0, 1, 2} {
				deeper, root := withStem(g, eighth*trapWidth/8+offset)
				worst.check(t, deeper, trapWidth, root)
			}
		}
		t.Logf("%s: %+v", family, worst)
	}
}

func TestStoredChops(t *testing.T) {
	for _, name := range []string{"chop-fan", "chop-fan-inner", "chop-fan-outer", "chop-staircase"} {
		var worst worstChop
		g := testgraph.Read(t, name)
		root, _ := g.Vertex("0")
		worst.check(t, g, trapWidth, root)
		t.Logf("%s: %+v", name, worst)
	}
}

func TestNestedFans(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	var worst worstChop
	for seed := range uint64(400) {
		g := testgraph.Generate("fans", graphgen.Options{Vertices: 120, Seed: seed, Shuffle: true})
		worst.check(t, g, 2*math.Pow(0.01, r.Float64()), int32(r.IntN(120)))
	}
	t.Logf("%+v", worst)
}

func TestRandomChops(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	var worst worstChop
	for i := range 4000 {
		g := testgraph.SeriesParallel(r, 1+r.IntN(60), testgraph.Weights[i%len(testgraph.Weights)])
		worst.check(t, g, someLength(r, g), int32(r.IntN(g.NumVertices())))
	}
	t.Logf("%+v", worst)
}

func TestShortLengthsFarFromTheRoot(t *testing.T) {
	path := testgraph.Parse("a b 1e-9, b c 1e-9, c d 1e-9, d e 1e-9, e f 1e-9, f g 1e-9, g h 1e-9, h i 1e-9")
	for _, stem := range []float64{1, 1e9, 1e15, 1e300} {
		g, root := withStem(path, stem)
		c := chop(t, g, 2e-9, root)
		testgraph.WantFault(t, scatter.CheckChop(t.Context(), g, c, 2), "")
		annuli := c.Annulus[:root]
		if !slices.IsSorted(annuli) || annuli[8]-annuli[0] != 4 || c.Annulus[root] != 0 {
			t.Errorf("below a stem of %g the annuli are %v", stem, c.Annulus)
		}
	}
}

func TestExtremeWidths(t *testing.T) {
	g := testgraph.Parse("a b 1e15, b c 1, c d 0, a e 1e300, f g 1")
	const last = scatter.MaxAnnulus
	for width, want := range map[float64][]int64{
		5e-324:          {0, last + 4, last + 8, last + 8, last + 12, 0, last + 4},
		1.0 / 64:        {0, 64e15, 64e15 + 64, 64e15 + 64, last + 4, 0, 64},
		math.MaxFloat64: {0, 0, 0, 0, 0, 0, 0},
	} {
		c := chop(t, g, width)
		if err := scatter.CheckChop(t.Context(), g, c, 1); err != nil || !slices.Equal(c.Annulus, want) {
			t.Errorf("at the width %g the annuli are %v: %v", width, c.Annulus, err)
		}
	}
}

func TestChopRefusesAWidthBelowItsPrecision(t *testing.T) {
	g := testgraph.Must(graph.New(4, []int32{0, 1, 2}, []int32{1, 2, 3}, []float64{1e300, 1e150, 1}))
	_, err := scatter.Chop(t.Context(), g, 0.5, scatter.ChopOptions{})
	testgraph.WantFault(t, err, "weight 1 is lost")
	if _, err := scatter.Chop(t.Context(), g, 1e6, scatter.ChopOptions{}); err != nil {
		t.Error(err)
	}
}

func TestChopRefusesAK4Minor(t *testing.T) {
	g := testgraph.Generate("grid", graphgen.Options{Vertices: 9})
	_, err := scatter.Chop(t.Context(), g, 1, scatter.ChopOptions{})
	refusal, ok := errors.AsType[*seriesparallel.Error](err)
	if !ok || seriesparallel.CheckClawedCycle(g, refusal.Witness) != nil {
		t.Errorf("got %v", err)
	}
}

func BenchmarkChop(b *testing.B) {
	testgraph.Benchmark(b, func(g *graph.Graph) func(*graph.Graph) {
		if seriesparallel.Require(b.Context(), g) != nil {
			return nil
		}
		width := radius(b, g) / 10
		return func(g *graph.Graph) { chop(b, g, width) }
	})
}
