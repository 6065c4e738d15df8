package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
)

const (
	// watchWork is what it may cost, for each terminal and beyond the search's work, to
	// take up demands. Far pairs have long paths, so watching them all could be
	// quadratic. One that is left out costs only quality, as the next scan sees it.
	watchWork = 2000
	// Each terminal starts with so many demands. With 12, roads kept 3% more, and with 30, 5% more again.
	firstWatched = 7
	// A scan's findings give each terminal at most pairsPerTerminal more.
	pairsPerTerminal = 3
	// Below quickScan, a whole scan costs little more than setting up any scan.
	quickScan = 1 << 22
	// forbidden is a penalty that no move can pay.
	forbidden = 1e6
	// Between two scans, promotion may do the work of leastPromotion and of some whole
	// searches: firstSearches, and addedSearches more each time, so that there are few.
	leastPromotion, firstSearches, addedSearches = 1 << 20, 8, 4
)

// confirmer brings a minor within a budget, by promotions and scans in turn.
type confirmer struct {
	*promoter
	budget goal.Allowance
	// scanWork is that of the last whole scan.
	scanWork int64
}

func newConfirmer(meter *measure.Meter, budget goal.Allowance) *confirmer {
	c := newChain(meter, nil)
	c.goal, c.flatPenalty, c.slope, c.neighbourhood = budget.Aimed(), forbidden, 1, firstWatched
	return &confirmer{promoter: newPromoter(c), budget: budget}
}

// begin starts from a solution, and meets the goal for terminals that are near each other.
func (c *confirmer) begin(ctx context.Context, start *Solution, work int64) error {
	c.moveTo(start)
	if err := c.watchEach(ctx, c.k, work+watchWork*int64(c.k), func(i int) { c.open(int32(i)) }); err != nil {
		return err
	}
	return c.meetPairs(ctx, nil, 0)
}

// confirm promotes vertices until a whole scan finds every pair within the goal. It starts with some pairs.
func (c *confirmer) confirm(ctx context.Context, pairs []measure.Pair) (*Solution, error) {
	for searches := int64(firstSearches); ; searches += addedSearches {
		work := leastPromotion + searches*oracle.Size(c.meter.Graph())
		if err := c.meetPairs(ctx, pairs, work); err != nil {
			return nil, err
		}
		solution, err := c.scan(ctx, pairs)
		if err != nil {
			return nil, err
		}
		if solution.Exact {
			c.scanWork = solution.Work
		}
		pairs = telling(solution.Above(), c.k)
		if len(pairs) == 0 {
			return solution, nil
		}
		if !slices.ContainsFunc(pairs, c.overlooks) {
			return nil, errRounding
		}
	}
}

// scan looks first where the last one found pairs. If it finds none above the goal,
// it was a whole one.
func (c *confirmer) scan(ctx context.Context, last []measure.Pair) (*Solution, error) {
	s, err := c.snapshot(c.meter.Graph())
	if err != nil {
		return nil, err
	}
	if c.scanWork < quickScan {
		last = nil
	}
	s.Findings, err = c.meter.Recheck(ctx, s.Subject(c.meter), c.budget.Confirmed().Ratio, last)
	if err != nil || s.Exact || len(s.Above()) > 0 {
		return s, err
	}
	return s.Rescan(ctx, c.meter, c.budget.Confirmed().Ratio, measure.NoLimit)
}

// telling returns the nearest few pairs of each terminal. One badly placed terminal can be the
// worst partner of hundreds, and mending a few of those pairs mends them all.
func telling(pairs []measure.Pair, terminals int) []measure.Pair {
	slices.SortStableFunc(pairs, func(a, b measure.Pair) int { return cmp.Compare(a.InputDistance, b.InputDistance) })
	count := make([]uint8, terminals)
	return slices.DeleteFunc(pairs, func(p measure.Pair) bool {
		if max(count[p.Source], count[p.Target]) == pairsPerTerminal {
			return true
		}
		count[p.Source]++
		count[p.Target]++
		return false
	})
}
