package solve

import (
	"testing"

	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/testgraph"
)

func TestACostlyScanSkipsTheSearchOnlyIfItCanGiveUp(t *testing.T) {
	for _, c := range []struct {
		meter, family string
		terminals     int
		searches      bool
	}{{"separators", "random", 600, true}, {"a table", "grid", 50, true}, {"pruned searches", "grid", 10_000, false}} {
		options := graphgen.Options{Vertices: max(2500, 4*c.terminals), Terminals: c.terminals}
		g, terminals, err := graphgen.Generate(c.family, options)
		r := testgraph.Must(newJob(testgraph.Must(g, err), terminals, Options{Effort: 1e-4}))
		searched := false
		r.reporter.observer.Progress = func(p Progress) error {
			searched = searched || p.Stage == StageSearch
			return nil
		}
		testgraph.WantFault(t, inTurn(t.Context(), r.shrink, r.prepare, r.contest.run), "")
		r.incumbent.best.Work = r.effort.scanLimit() + 1 // as on a far larger graph
		if err := r.lower(t.Context()); err != nil || searched != c.searches {
			t.Errorf("with %s, searched is %v, and the error %v", c.meter, searched, err)
		}
	}
}
