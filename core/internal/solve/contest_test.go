package solve

import (
	"cmp"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/testgraph"
)

func TestARunThatWinsOnlyAfterARescanIsListed(t *testing.T) {
	g, terminals, err := graphgen.Generate("random", graphgen.Options{Vertices: 900, Terminals: 40})
	r := testgraph.Must(newJob(testgraph.Must(g, err), terminals, Options{}))
	var told []Candidate
	r.reporter.observer.Candidate = func(c Candidate) error { told = append(told, c); return nil }
	testgraph.WantFault(t, inTurn(t.Context(), r.shrink, r.prepare), "")
	entries := r.contest.listEntries()
	for _, e := range entries {
		testgraph.WantFault(t, r.contest.runEntry(t.Context(), e), "")
	}
	byDistortion := func(a, b *entry) int { return cmp.Compare(a.solution.Distortion(), b.solution.Distortion()) }
	loser, winner := slices.MaxFunc(entries, byDistortion), slices.MinFunc(entries, byDistortion)
	loser.Optional, winner.Optional = false, true
	loser.solution.Findings = &measure.Findings{Stretch: 1} // its scan gave up, as on a far larger mesh
	want := []Candidate{
		{loser.method, loser.Variant, 1, false},
		{winner.method, winner.Variant, winner.solution.Distortion(), true},
	}

	testgraph.WantFault(t, r.contest.take(loser, 1, 2), "")
	testgraph.WantFault(t, r.contest.take(winner, 2, 2), "")
	testgraph.WantFault(t, r.contest.chooseBest(t.Context()), "")
	if !slices.Equal(told, want) || !slices.Equal(r.contest.listed, want) {
		t.Errorf("told of %v, and listed %v; want %v", told, r.contest.listed, want)
	}
}
