package solve

import (
	"context"

	"github.com/hammock/hammock/core/internal/reroute"
	"github.com/hammock/hammock/core/internal/search"
)

// Rerouting mostly gains much or nothing. So it is tried briefly while the search finds
// nothing, and takes the search's place only if it gains much.
const (
	// The trial gets trialShare of the work that the search has done.
	trialShare = 0.06
	// After a gain it has up to extraTurns, each 1/turnsPerChain of a chain's work.
	extraTurns, turnsPerChain = 3, 32
	// It takes the search's place once it is decisiveGain below all that the search has found.
	decisiveGain = 0.08
)

// rerouter is the helper that reroutes.
type rerouter struct {
	workplace
	prover *prover
	// router is nil until the search has paid for its start.
	router *reroute.Router
	// bySearch is the least distortion that the search, or a candidate, has had.
	bySearch float64
	// chainWork is all that a chain of the search may do.
	chainWork int64
}

// rival makes it follow a search, which it may then replace.
func (r *rerouter) rival(s *search.Settings) {
	r.bySearch, r.chainWork = r.incumbent.best.Distortion(), s.Work
	offer := s.Offer
	s.Offer = func(found *search.Solution) error {
		r.bySearch = min(r.bySearch, found.Distortion())
		return offer(found)
	}
}

func (r *rerouter) step(ctx context.Context, pace search.Pace) (end bool, err error) {
	trial := int64(trialShare * search.Chains * float64(pace.Worked))
	if r.router == nil && !r.start(trial) {
		return false, nil
	}
	gained, err := r.runUntil(ctx, trial)
	for turn := 0; turn < extraTurns && gained && err == nil; turn++ {
		gained, err = r.runUntil(ctx, r.router.Work()+r.chainWork/turnsPerChain)
	}
	if err != nil || r.incumbent.best.Distortion() > r.bySearch*(1-decisiveGain) {
		return false, err
	}
	// It gets the work that a chain would still have done in vain, and the bound its share of that.
	left := int64((1 - pace.Idle) * r.effort.patience() * float64(r.chainWork))
	pace.Worked += left
	optimal, err := r.prover.step(ctx, pace)
	if !optimal && err == nil {
		_, err = r.runUntil(ctx, r.router.Work()+left)
	}
	return true, err
}

// start reports whether a router could be of use with so much work.
func (r *rerouter) start(work int64) bool {
	best, rows := r.incumbent.best, r.meter.Oracle().Row
	// A series-parallel graph has too few ways round.
	if r.seriesParallel || !best.Exact || rows(0) == nil || work < reroute.LeastWork(r.kernel.Graph, best.Minor) ||
		r.Without.Has(search.Rerouting) {
		return false
	}
	problem := reroute.Problem{Graph: r.kernel.Graph, Seed: r.Seed, Deadline: r.clock.deadline()}
	for t := range int32(len(r.terminals)) {
		problem.Distance = append(problem.Distance, rows(t))
	}
	r.router = reroute.New(problem, best.Cluster, best.Distortion())
	return true
}

// runUntil reports whether it has a new best by the time that it has done some work.
func (r *rerouter) runUntil(ctx context.Context, work int64) (bool, error) {
	r.router.Beat(r.incumbent.best.Distortion())
	cluster, err := r.router.Run(ctx, work)
	if cluster == nil {
		return false, err
	}
	return r.offerClusters(ctx, cluster)
}
