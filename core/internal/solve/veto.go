package solve

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/search"
)

// Veto says which edges a minor may not have, by their ends in the user's graph. It must allow
// each whose ends lie, in that order, on a shortest path between two terminals.
type Veto func(ctx context.Context, ends [][2]int32) (vetoed []bool, err error)

type vetoKey struct{}

// WithVeto returns a context under which [Solve] asks a veto about every edge of its answer but
// the kept ones. It travels so because it is no option of the public packages in between.
func WithVeto(ctx context.Context, veto Veto) context.Context {
	return context.WithValue(ctx, vetoKey{}, veto)
}

// obeyVeto drops the links that are vetoed, and keeps more vertices where they were needed. That
// makes new links, so it asks again. It ends, as each round bans a link that never comes back.
func (j *job) obeyVeto(ctx context.Context) error {
	veto, ok := ctx.Value(vetoKey{}).(Veto)
	for ok {
		rest, err := j.withoutVetoed(ctx, veto)
		if rest == nil || err != nil {
			return err
		}
		if err := j.mend(ctx, rest); err != nil {
			return err
		}
		if err := inTurn(ctx, j.checkSize, j.dropEdges); err != nil {
			return err
		}
	}
	return nil
}

// withoutVetoed bans some links of the best answer, and returns the rest of it. It is nil if all may stay.
func (j *job) withoutVetoed(ctx context.Context, veto Veto) (*search.Solution, error) {
	best := j.incumbent.best
	centres := j.centres(best)
	var ends [][2]int32
	var links []int32
	for e := range int32(best.Minor.NumEdges()) {
		a, b, weight := best.Minor.Edge(e)
		u, v := j.opened.Origin(centres[a]), j.opened.Origin(centres[b])
		if u != v && weight != j.meter.KeptWeight(best.Centre[a], best.Centre[b]) {
			ends, links = append(ends, [2]int32{u, v}), append(links, e)
		}
	}
	vetoed, err := veto(ctx, ends)
	if err != nil || !slices.Contains(vetoed, true) {
		return nil, err
	}
	edges := kernel.NewEdges(best.Minor, best.Minor.NumEdges())
	for e := range int32(best.Minor.NumEdges()) {
		a, b, weight := best.Minor.Edge(e)
		if i, asked := slices.BinarySearch(links, e); asked && vetoed[i] {
			j.meter.Ban(best.Centre[a], best.Centre[b])
			weight = j.meter.KeptWeight(best.Centre[a], best.Centre[b])
		}
		if weight < infinity {
			edges.Add(a, b, weight)
		}
	}
	rest := &search.Solution{Clustering: best.Clustering}
	if rest.Minor, err = edges.Graph(len(best.Centre)); err != nil {
		return nil, err
	}
	return rest.Rescan(ctx, j.meter, infinity, measure.NoLimit)
}

// mend makes a solution the best answer, once it meets the budget, or else joins every pair.
func (j *job) mend(ctx context.Context, s *search.Solution) error {
	allowance := goal.AnyPath
	if j.Goal.HasBudget() {
		allowance = j.allowance()
	}
	j.incumbent.restate(s)
	if s.Stretch <= allowance.Confirmed().Ratio && s.Stretch < infinity {
		return nil
	}
	settings := search.Settings{Offer: func(mended *search.Solution) error {
		j.incumbent.start(mended, origin{method: j.incumbent.method, improved: true})
		return nil
	}}
	return search.NewShrinking(j.meter, s, allowance, settings).Step(ctx)
}
