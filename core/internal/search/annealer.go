package search

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
)

const (
	// watchWork is what it may cost, for each cluster and beyond the chain's work, to
	// take up demands. Far pairs have long paths, so watching them all could be
	// quadratic. One that is left out costs only quality, as the next scan sees it.
	watchWork = 2000
	// cheapToCopy is the size of a kernel whose clustering copies in a few moves' time.
	cheapToCopy = 1 << 13
	// Below quickScan, a whole scan costs little more than setting up any scan.
	quickScan = 1 << 22
	// forbidden is a penalty that no move can pay.
	forbidden = 1e6
	// Between two scans, promotion may do the work of leastPromotion and of some whole
	// searches: firstSearches, and addedSearches more each time, so that there are few.
	leastPromotion, firstSearches, addedSearches = 1 << 20, 8, 4
)

// annealer is a chain that lowers the number of clusters. Its moves keep all its
// demands met.
type annealer struct {
	*chain
	*Settings
	promoter *promoter
	budget   goal.Allowance
	// scanWork is that of the last whole scan.
	scanWork int64
	// smallest has the fewest clusters of this round, if that was cheap to note.
	smallest Clustering
}

func newAnnealer(meter *measure.Meter, s *Settings, budget goal.Allowance, stream int) *annealer {
	c := newChain(meter, s.newRandom(stream))
	c.goal, c.flatPenalty, c.slope = budget.Aimed(), forbidden, 1
	return &annealer{chain: c, Settings: s, promoter: newPromoter(c), budget: budget}
}

// begin starts from a solution, and meets the goal for terminals that are near each other.
func (a *annealer) begin(ctx context.Context, start *Solution) error {
	a.moveTo(start)
	if err := a.watchEach(ctx, a.k, a.watchLimit(), func(i int) { a.open(int32(i)) }); err != nil {
		return err
	}
	return a.promoter.meetPairs(ctx, nil, 0)
}

func (a *annealer) watchLimit() int64 { return a.Work + watchWork*int64(len(a.Centre)) }

// confirm promotes vertices until a whole scan finds every pair within the goal.
func (a *annealer) confirm(ctx context.Context) (*Solution, error) {
	var pairs []measure.Pair
	for searches := int64(firstSearches); ; searches += addedSearches {
		work := leastPromotion + searches*oracle.Size(a.meter.Graph())
		if err := a.promoter.meetPairs(ctx, pairs, work); err != nil {
			return nil, err
		}
		solution, err := a.scan(ctx, pairs)
		if err != nil {
			return nil, err
		}
		if solution.Exact {
			a.scanWork = solution.Work
		}
		pairs = solution.Above()
		if len(pairs) == 0 {
			return solution, nil
		}
		if !slices.ContainsFunc(pairs, a.overlooks) {
			return nil, errRounding
		}
	}
}

// scan looks first where the last one found pairs. If it finds none above the goal,
// it was a whole one.
func (a *annealer) scan(ctx context.Context, last []measure.Pair) (*Solution, error) {
	s, err := a.snapshot(a.meter.Graph())
	if err != nil {
		return nil, err
	}
	if a.scanWork < quickScan {
		last = nil
	}
	s.Findings, err = a.meter.Recheck(ctx, s.Subject(a.meter), a.budget.Confirmed().Ratio, last)
	if err != nil || s.Exact || len(s.Above()) > 0 {
		return s, err
	}
	return s.Rescan(ctx, a.meter, a.budget.Confirmed().Ratio, measure.NoLimit)
}

// runRound anneals at one temperature. It returns a solution within the goal, unless
// it found nothing with fewer clusters than record.
func (a *annealer) runRound(ctx context.Context, work int64, temperature float64, record int) (*Solution, error) {
	a.smallest.Centre, a.workLimit = nil, a.Style.searchLimit
	err := a.run(ctx, a.chain, a.spent()+work, func() bool {
		if a.size() > a.k {
			a.step(temperature)
		}
		return a.size() > a.k
	})
	a.workLimit = 0
	if err != nil {
		return nil, err
	}
	noted := len(a.smallest.Centre)
	if noted > 0 && noted < min(a.size(), record) {
		if err := a.returnToSmallest(ctx); err != nil {
			return nil, err
		}
	}
	if a.size() >= record {
		return nil, nil
	}
	return a.confirm(ctx)
}

func (a *annealer) noteSize() {
	if len(a.Cluster) < cheapToCopy && (a.smallest.Centre == nil || a.size() < len(a.smallest.Centre)) {
		a.copyTo(&a.smallest)
	}
}

func (a *annealer) returnToSmallest(ctx context.Context) error {
	minor, err := a.smallest.Contract(ctx, a.meter)
	if err != nil {
		return err
	}
	return a.restart(ctx, &Solution{Clustering: a.smallest, Minor: minor}, a.watchLimit())
}

func (a *annealer) step(temperature float64) {
	cluster := int32(a.k + a.random.IntN(len(a.Centre)-a.k))
	if a.Centre[cluster] == graph.None {
		return
	}
	allowance := a.randomAllowance(temperature)
	kind := a.random.Float64()
	switch {
	case kind < a.Style.dissolving:
		a.dissolve(cluster)
		a.judge(allowance + 1)
	case kind < a.Style.dissolving+a.Style.recentring:
		if a.recentre(cluster) {
			a.judge(allowance)
		}
	case allowance > 1:
		a.noteSize()
		if a.split(a.beside(cluster)) {
			a.judge(allowance - 1)
		}
	default:
		if a.random.IntN(3) == 0 {
			cluster = a.beside(cluster)
		}
		if a.shiftBorder(cluster) {
			a.judge(allowance)
		}
	}
}
