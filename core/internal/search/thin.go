package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/unionfind"
)

// Thin drops the links that an allowance does not need, the heaviest first. It returns a
// solution within the allowance, of which no link can go alone. Those that stand for kept edges stay.
//
// A link stays only if a demand needs it. A scan then shows the pairs that were
// overlooked: they become demands, get their links back, and all links are tried again.
func Thin(ctx context.Context, meter *measure.Meter, start *Solution, allowance goal.Allowance) (*Solution, error) {
	t := &thinner{chain: newChain(meter, nil), allowance: allowance.Confirmed()}
	t.moveTo(start)
	t.goal, t.flatPenalty, t.slope = allowance.Aimed(), forbidden, 1
	if err := t.watchNeighbours(ctx); err != nil {
		return nil, err
	}
	for {
		if err := t.dropLinks(ctx); err != nil {
			return nil, err
		}
		thinned, err := t.snapshot(meter.Graph())
		if err != nil {
			return nil, err
		}
		if thinned, err = thinned.Rescan(ctx, meter, t.allowance.Ratio, measure.NoLimit); err != nil {
			return nil, err
		}
		pairs := thinned.Above()
		if len(pairs) == 0 {
			return thinned, nil
		}
		if !slices.ContainsFunc(pairs, t.overlooks) {
			return start, nil // only rounding can do that
		}
		if err := t.serve(ctx, pairs); err != nil {
			return nil, err
		}
	}
}

// thinner is a chain whose only move is to drop a link.
type thinner struct {
	*chain
	allowance goal.Allowance
	// dropped holds the links that have gone, as they were.
	dropped []link
}

// watchNeighbours watches near pairs, and enough others to keep each component in one piece.
func (t *thinner) watchNeighbours(ctx context.Context) error {
	if err := t.watchEach(ctx, t.k, unlimited, func(i int) { t.open(int32(i)) }); err != nil {
		return err
	}
	if t.meter.Graph().Directed() {
		return nil
	}
	joined, nearest := unionfind.New(t.k), t.meter.Nearest().Source
	source, target, _ := t.meter.Graph().Columns()
	return t.watchEach(ctx, len(source), unlimited, func(e int) {
		a, b := nearest[source[e]], nearest[target[e]]
		if a != b && joined.Join(a, b) && t.meter.Counts(a, b) {
			t.watchPair(measure.Pair{Source: a, Target: b})
		}
	})
}

// unlimited is more work than any job does.
const unlimited = math.MaxInt64 / 2

func (t *thinner) keptWeight(k link) float64 {
	return t.meter.KeptWeight(t.Centre[k.ends[0]], t.Centre[k.ends[1]])
}

func (t *thinner) dropLinks(ctx context.Context) error {
	var order []int32
	for id, k := range t.links {
		fixed := k.weight == t.keptWeight(k) || t.meter.Arrival(k.ends[0]) == k.ends[1]
		if k.contacts > 0 && !fixed {
			order = append(order, int32(id))
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(t.links[b].weight, t.links[a].weight) })
	return t.watchEach(ctx, len(order), unlimited, func(i int) {
		before := t.links[order[i]]
		if kept := t.keptWeight(before); kept < infinity {
			t.change(order[i]).weight = kept // the kept edge beside it stays
		} else {
			t.change(order[i]).contacts = 0
		}
		if t.judge(0) {
			t.dropped = append(t.dropped, before)
		}
	})
}

// serve watches some pairs, and gives back the links of their shortest paths.
func (t *thinner) serve(ctx context.Context, pairs []measure.Pair) error {
	restored := make([]int32, len(t.dropped))
	for i, k := range t.dropped {
		restored[i] = t.linkAt(k.ends[0], leaving, k.ends[1])
		t.links[restored[i]] = k
	}
	err := t.watchEach(ctx, len(pairs), unlimited, func(i int) { t.watchPair(pairs[i]) })
	t.dropped = t.dropped[:0]
	for _, id := range restored {
		if len(t.users[id]) == 0 && t.keptWeight(t.links[id]) == infinity {
			t.dropped = append(t.dropped, t.links[id])
			t.links[id].contacts = 0
			t.removeLink(id)
		}
	}
	return err
}
