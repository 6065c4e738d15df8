package solve

import (
	"reflect"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// TestRegionsDoNotDependOnTheCores has enough terminals for several regions, and some that are closed.
func TestRegionsDoNotDependOnTheCores(t *testing.T) {
	g, terminals, err := graphgen.Generate("grid", sized(1200, 260))
	g = testgraph.Must(streets(testgraph.Must(g, err), 0).AsDirected(terminals[:40]...))
	options := Options{Goal: within(1.1), Effort: 0.05}
	onAll := verified(t, g, terminals, options)
	options.Workers = 1
	if onOne := verified(t, g, terminals, options); !reflect.DeepEqual(onOne.Minor, onAll.Minor) {
		t.Errorf("one core keeps %d, and all %d", len(onOne.Minor.Vertices()), len(onAll.Minor.Vertices()))
	}
}

func TestASizeIsAboutAsGoodAsTheBudgetThatKeepsIt(t *testing.T) {
	const budget = 1.1
	g, terminals, err := graphgen.Generate("grid", sized(400, 30))
	g = testgraph.Must(g, err)
	budgeted := verified(t, g, terminals, Options{Goal: within(budget), Effort: 0.03})
	kept := len(budgeted.Minor.Vertices()) - len(terminals)
	fitted := verified(t, g, terminals, Options{Goal: goal.Goal{MaxNonTerminals: &kept}, Effort: 0.03})
	t.Logf("%d non-terminals give %g", kept, fitted.Measurement.Distortion)
	if fitted.Measurement.Distortion > 1.03*budget {
		t.Fail()
	}
}

// TestTheMiddleOfAChainIsKept has two junctions, for both of which a vertex between them can stand.
func TestTheMiddleOfAChainIsKept(t *testing.T) {
	source, target := []int32{0, 1, 4, 5, 2, 3}, []int32{4, 4, 5, 6, 6, 6}
	g := testgraph.Must(graph.New(7, source, target, []float64{10, 10, 1, 1, 10, 10}))
	for _, g := range []*graph.Graph{g, testgraph.BothWays(g), subdivided(g, 25)} {
		for _, wanted := range []goal.Goal{within(1.1), {MaxNonTerminals: new(1)}} {
			a := verified(t, g, []int32{0, 1, 2, 3}, Options{Goal: wanted, Effort: 0.2})
			if kept := a.Minor.Vertices(); len(kept) != 5 || a.Measurement.Distortion > 1.11 {
				t.Errorf("of %d vertices, %v give %g", g.NumVertices(), kept, a.Measurement.Distortion)
			}
		}
	}
}
