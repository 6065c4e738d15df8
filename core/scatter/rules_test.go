package scatter_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/hammock"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/scatter"
)

var rules = []scatter.Rule{scatter.RulePlain, scatter.RulePrinted, scatter.RuleRepaired}

func chopBy(t *testing.T, g *graph.Graph, width float64, rule scatter.Rule, offset float64) *scatter.Chopping {
	return testgraph.Must(scatter.Chop(t.Context(), g, width, scatter.ChopOptions{Rule: rule, Offset: &offset}))
}

func TestEachRuleFollowsItsStatementAtAnyOffset(t *testing.T) {
	r := rand.New(rand.NewPCG(23, 1))
	twins := []ruleMaker{plainRule, printedRule, repairedRule(true)}
	for i := range 3000 {
		// Whole numbers land on the thresholds, and round nowhere.
		g := testgraph.SeriesParallel(r, 1+r.IntN(40), func(r *rand.Rand) float64 { return float64(1 + r.IntN(24)) })
		width, offset, rule := float64(24*(1+r.IntN(2))), float64(r.IntN(200)-100), rules[i%3]
		c := chopBy(t, g, width, rule, offset)
		// The twins take no offset, so they get deeper vertices, and none above 0.
		const lift = 10
		d := testgraph.Must(hammock.Decompose(t.Context(), g, hammock.Options{}))
		for v := range d.Tree.Depth {
			d.Tree.Depth[v] += lift*width + offset - rule.Offset(width)
		}
		twin := twins[i%3](d, width)
		for v, depth := range d.Tree.Depth {
			if want := twin(depth, d.Owner[v]) - lift; c.Annulus[v] != want {
				t.Fatalf("%v, width %g, offset %g: vertex %d is in annulus %d, not %d, in %s",
					rule, width, offset, v, c.Annulus[v], want, testgraph.Format(g))
			}
			if got := explain(c, d.Owner[v], c.Depth[v]); got != c.Annulus[v] {
				t.Fatalf("%v, width %g, offset %g: %+v put vertex %d in annulus %d, not %d",
					rule, width, offset, c.Moves, v, got, c.Annulus[v])
			}
		}
		testgraph.WantFault(t, scatter.CheckChop(t.Context(), g, c, 0), "")
	}
}

// explain returns the annulus that follows from the moves alone.
func explain(c *scatter.Chopping, owner int32, depth float64) int64 {
	printed := c.Rule == scatter.RulePrinted
	for _, m := range c.Moves {
		switch {
		case m.Hammock != owner:
		case m.From <= depth && (depth < m.To || printed && depth == m.To):
			return m.Boundary - 1
		case m.To <= depth && depth < m.From:
			return m.Boundary
		}
	}
	annulus := int64(math.Floor((depth + *c.Offset) / c.Width))
	if printed {
		annulus++
	}
	return annulus
}

// fewestCuts tries every simple path of at most the width, and returns for each pair the
// fewest cuts of a shortest one, or -1.
func fewestCuts(g *graph.Graph, c *scatter.Chopping) [][]int {
	distance := testgraph.AllPairs(g)
	fewest := make([][]int, g.NumVertices())
	var walk func(path []int32, length float64, cuts int)
	walk = func(path []int32, length float64, cuts int) {
		source, v := path[0], path[len(path)-1]
		if length > c.Width || length > distance[source][v] {
			return
		}
		if fewest[source][v] < 0 || cuts < fewest[source][v] {
			fewest[source][v] = cuts
		}
		for _, arc := range g.Adjacency().Arcs(v) {
			if !slices.Contains(path, arc.To) {
				walk(append(path, arc.To), length+arc.Weight, cuts+cutsOf(c, []int32{v, arc.To}))
			}
		}
	}
	for source := range fewest {
		fewest[source] = slices.Repeat([]int{-1}, len(fewest))
		walk([]int32{int32(source)}, 0, 0)
	}
	return fewest
}

func cutsOf(c *scatter.Chopping, path []int32) (cuts int) {
	for i, v := range path[1:] {
		if c.Annulus[v] != c.Annulus[path[i]] {
			cuts++
		}
	}
	return cuts
}

func TestWitnessAgreesWithEveryShortestPath(t *testing.T) {
	r := rand.New(rand.NewPCG(23, 2))
	seen := map[int]bool{}
	for i := range 3000 {
		g := testgraph.SeriesParallel(r, 1+r.IntN(16), func(r *rand.Rand) float64 { return float64(r.IntN(4)) })
		c := chopBy(t, g, float64(1+r.IntN(9)), rules[i%3], float64(r.IntN(9)))
		fewest := fewestCuts(g, c)
		want := slices.Max(slices.Concat(fewest...))
		w := testgraph.Must(scatter.FindWitness(t.Context(), g, c, scatter.MeasureOptions{}))
		source, target := w.Vertices[0], w.Vertices[len(w.Vertices)-1]
		if !w.Exact || w.Cuts != want || cutsOf(c, w.Vertices) != want || fewest[source][target] != want ||
			w.Length != testgraph.AllPairs(g)[source][target] || cutsZero(g, c.Annulus) {
			t.Fatalf("%v: got %+v, want %d cuts of %v in %s", c.Rule, w, want, c.Annulus, testgraph.Format(g))
		}
		testgraph.CheckPath(t, g, w.Vertices, w.Edges, source, target, w.Length)
		seen[want] = true
	}
	if !seen[0] || !seen[4] {
		t.Errorf("the graphs had only these cuts: %v", seen)
	}
}

func TestOneOffsetTellsTheRulesApart(t *testing.T) {
	for family, offset := range map[string]float64{"chop-fan": 0, "chop-rim": scatter.RuleRepaired.Offset(trapWidth)} {
		g := testgraph.Generate(family, graphgen.Options{Vertices: 302})
		for _, rule := range rules {
			c := chopBy(t, g, trapWidth, rule, offset)
			cuts := mostCuts(t, g, c)
			if rule == scatter.RuleRepaired && (cuts > 0 || len(c.Moves) < 100) ||
				rule != scatter.RuleRepaired && cuts < 199 {
				t.Errorf("%s, %v: %d cuts and %d moves", family, rule, cuts, len(c.Moves))
			}
		}
	}
}

func TestEachRuleTakesExtremeWidths(t *testing.T) {
	g := testgraph.Parse("a b 1e15, b c 1, c d 0, a e 1e300, f g 1, a c 1e15")
	for _, rule := range rules {
		for _, width := range []float64{5e-324, 1.0 / 64, math.MaxFloat64} {
			for _, share := range []float64{-1, -1e-30, 0, 0.9} {
				c := chopBy(t, g, width, rule, share*width)
				if err := scatter.CheckChop(t.Context(), g, c, 2); err != nil {
					t.Errorf("%v, width %g, offset of %g widths: %v", rule, width, share, err)
				}
			}
		}
	}
}

func TestChopNamesABadOption(t *testing.T) {
	for _, c := range []struct {
		field   string
		options scatter.ChopOptions
	}{
		{"rule", scatter.ChopOptions{Rule: 3}},
		{"offset", scatter.ChopOptions{Offset: new(math.NaN())}},
		{"offset", scatter.ChopOptions{Offset: new(-1e300)}},
	} {
		_, err := scatter.Chop(t.Context(), testgraph.Parse("a b"), 1, c.options)
		if refusal, ok := errors.AsType[*graph.InputError](err); !ok || refusal.Field != c.field {
			t.Errorf("%+v: got %v", c.options, err)
		}
	}
}
