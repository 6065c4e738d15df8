package solve

import (
	"math"
	"testing"

	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/testgraph"
)

func TestReroutingBeatsTheSearchOnSomeGrids(t *testing.T) {
	const trials = 20
	beaten := 0
	for seed := range uint64(trials) {
		g, terminals, err := graphgen.Generate("grid", graphgen.Options{Vertices: 900, Terminals: 15, Seed: seed})
		r := testgraph.Must(newJob(testgraph.Must(g, err), terminals, Options{}))
		if err := inTurn(t.Context(), r.shrink, r.solveInTime); err != nil {
			t.Fatal(err)
		}
		if r.incumbent.best.Distortion() >= r.rerouter.bySearch {
			continue
		}
		beaten++
		last := math.Inf(1)
		falls := func(i goal.Score) error {
			if i.Distortion >= last {
				t.Errorf("seed %d: %g is no improvement on %g", seed, i.Distortion, last)
			}
			last = i.Distortion
			return nil
		}
		result := verified(t, g, terminals, Options{Observer: Observer{Improvement: falls}})
		if result.Measurement.Distortion != last || last > r.incumbent.best.Distortion() || !result.Improved {
			t.Errorf("seed %d: the answer has %g, and the last improvement %g",
				seed, result.Measurement.Distortion, last)
		}
	}
	t.Logf("rerouting beat the search on %d of %d grids", beaten, trials)
	if beaten < trials/10 {
		t.Fail()
	}
}
