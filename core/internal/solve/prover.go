package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/bound"
	"github.com/hammock/hammock/core/internal/fewest"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/search"
)

// The bound's work is a share of the job's, so that it adds under a fifth to its time.
const (
	// Any job has leastBoundWork, 1/boundRunDivisor of the work of a run of a method
	// up to mostRunShare, and that of one search of the input.
	leastBoundWork, boundRunDivisor, mostRunShare = 6e3, 3, 6e6
	// Of the work that a chain of the search has done, the bound gets finalShare, and
	// may use earlyShare to end the search.
	earlyShare, finalShare = 0.03, 0.1
	// Before the search has done advanceShare of its work, the bound gets its share of that
	// much. No search that finds nothing ends sooner, so the advance is always earned.
	advanceShare = 0.2
	// A scan to list stretched pairs may take 1/listingDivisor of the bound's work.
	listingDivisor = 8

	// The bound on the size gets sizeBoundWork, and no more than sizeBoundSearches whole
	// searches from each terminal. [fewest.AtLeast] says what that much gave.
	sizeBoundWork, sizeBoundSearches = 4e6, 64
	// Of a time limit it gets sizeBoundShare, since the search waits for it.
	sizeBoundShare = 0.05
	// Past mostBoundedVertices it would cost time and memory for next to nothing: on a
	// state's roads it proved 2 of 1,000.
	mostBoundedVertices = 1 << 17
)

// prover raises the lower bounds.
type prover struct {
	workplace
	// refuter is nil until the bound on the distortion is first wanted.
	refuter *bound.Prover
	// searched is the work that each chain of the search has done.
	searched int64
	// tried is the last minor that it tried to prove optimal, after the work triedFrom.
	tried     *search.Solution
	triedFrom int64
}

// boundSize proves how many non-terminals a budget needs.
func (p *prover) boundSize(ctx context.Context) error {
	if !p.Goal.HasBudget() {
		return nil
	}
	p.incumbent.boundSize(p.pinned)
	if int64(p.original.NumVertices()) > p.effort.atLeast(mostBoundedVertices) {
		return nil
	}
	work := min(sizeBoundWork, sizeBoundSearches*float64(len(p.userTerminals))*float64(oracle.Size(p.input)))
	atLeast, err := fewest.AtLeast(ctx, fewest.Problem{
		Graph: p.original, Terminals: p.userTerminals, Pairs: p.Goal.Pairs, Budget: p.Goal.Ratio, Slack: p.Goal.Slack,
		Deadline: p.clock.after(sizeBoundShare),
	}, p.effort.scaled(work))
	p.incumbent.boundSize(atLeast)
	return err
}

// work is how much the bound may have done by now, given a share of the search's work.
func (p *prover) work(share float64, searched int64) int64 {
	least := leastBoundWork + min(p.effort.runWork()/boundRunDivisor, mostRunShare) + oracle.Size(p.input)
	return p.effort.scaled(float64(least)) + int64(share*float64(searched))
}

func (p *prover) start() {
	if p.refuter != nil {
		return
	}
	problem := bound.Problem{Graph: p.kernel.Graph, Terminals: len(p.terminals), Deadline: p.clock.deadline()}
	if p.compressed {
		problem.Parent, problem.Origin = p.input, p.kernel.Origin
	}
	if p.meter.Oracle().Row(0) != nil {
		problem.Row = p.meter.Oracle().Row
	}
	p.refuter = bound.New(problem)
}

// target returns the best solution, with the pairs that a scan of it listed.
func (p *prover) target(scanned *measure.Findings) bound.Minor {
	best := p.incumbent.best
	m := bound.Minor{Distortion: best.Distortion(), Cluster: best.Cluster}
	if best.Worst.Source == graph.None {
		return m
	}
	pairs := scanned.Above()
	slices.SortStableFunc(pairs, func(a, b measure.Pair) int { return cmp.Compare(b.Stretch(), a.Stretch()) })
	m.Pairs = [][2]int32{{best.Worst.Source, best.Worst.Target}}
	for _, pair := range pairs {
		if pair != best.Worst {
			m.Pairs = append(m.Pairs, [2]int32{pair.Source, pair.Target})
		}
	}
	return m
}

// step tries to prove the best solution optimal.
func (p *prover) step(ctx context.Context, pace search.Pace) (optimal bool, err error) {
	p.start()
	best := p.incumbent.best
	p.searched = pace.Worked
	if p.tried != best {
		p.tried, p.triedFrom = best, p.refuter.Work()
	}
	// The search will often beat a minor, so one gets more the longer that it stands.
	allowed := p.work(earlyShare, max(pace.Worked, int64(advanceShare*float64(p.effort.searchWork()))))
	allowed = min(allowed, p.triedFrom+int64(float64(allowed)*pace.Idle))
	optimal, err = p.refuter.Meets(ctx, p.target(best.Findings), allowed)
	return optimal && best.Exact, err
}

// certify gives the incumbent the bound on the distortion.
func (p *prover) certify(ctx context.Context) error {
	if !p.isPlain() {
		return nil
	}
	p.start()
	work := p.work(finalShare, p.searched)
	scanned, err := p.listStretched(ctx, work/listingDivisor)
	if err != nil {
		return err
	}
	certificate, err := p.refuter.Certify(ctx, p.target(scanned), work)
	if err != nil {
		return err
	}
	improved, err := p.offerOwnMinor(ctx)
	if improved && err == nil {
		certificate, err = p.refuter.Certify(ctx, p.target(p.incumbent.best.Findings), p.refuter.Work()+work)
	}
	p.incumbent.boundDistortion(certificate)
	return err
}

// listStretched returns a scan of the best solution that lists pairs, if the bound
// needs one and that takes no more than some work.
func (p *prover) listStretched(ctx context.Context, work int64) (*measure.Findings, error) {
	best := p.incumbent.best
	optimal, err := p.refuter.Meets(ctx, p.target(best.Findings), 0)
	if optimal || err != nil || best.Threshold() < infinity || best.Work > work || !best.Exact || p.clock.used(1) {
		return best.Findings, err
	}
	listed, err := best.Rescan(ctx, p.meter, p.meter.WorthListing(best.Stretch), work)
	return listed.Findings, err
}

// offerOwnMinor reports whether the bound has come across a better minor than the search did.
func (p *prover) offerOwnMinor(ctx context.Context) (bool, error) {
	cluster := p.refuter.Better(p.target(p.incumbent.best.Findings))
	if cluster == nil || !p.allMethods() || p.effort.searchWork() == 0 || p.clock.used(1) {
		return false, nil
	}
	return p.offerClusters(ctx, cluster)
}

// offerClusters measures clusters of the terminals alone, and reports whether they are the new best.
func (w *workplace) offerClusters(ctx context.Context, cluster []int32) (bool, error) {
	found, err := search.Measure(ctx, w.meter, search.OfTerminals(len(w.terminals), cluster), infinity,
		w.effort.scanLimit())
	if err != nil {
		return false, err
	}
	err = w.incumbent.offer(found)
	return w.incumbent.best == found, err
}
