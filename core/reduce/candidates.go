package reduce

import (
	"context"
	"errors"
	"sync"

	"github.com/hammock/hammock/core/internal/method"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/search"
	"github.com/hammock/hammock/core/shortcut"
)

// entry is a run of a method, and in time its result.
type entry struct {
	method.Run
	method Method
	// guarantee is what is proven of this run on this input.
	guarantee method.Guarantee
	// reserved says that its minor is kept out of the ranking.
	reserved bool

	// done says that the run has ended or was skipped, and listed that the result
	// has it as a candidate, with this distortion.
	done, listed bool
	distortion   float64
	// unaffordable says that the run gave up, for its limit on work.
	unaffordable bool
	// solution is set from the end of the run until it is ranked.
	solution *search.Solution
}

const (
	// Up to showOnInput vertices, Best runs the paper's method on the input itself,
	// just as the method Hammock does, so that its rounds show the user's graph. On
	// a larger one that would be most of the job's time.
	showOnInput = 1 << 16
	// optionalShare is the share of a time limit after which optional runs are
	// skipped. The rest is left to the search, which gains more.
	optionalShare = 0.25
)

// listEntries returns the main run of the chosen method, or for Best all runs of all.
func (r *reduction) listEntries() []*entry {
	// The methods know no directions.
	undirected := *r.kernel
	undirected.Graph = r.kernel.Graph.AsUndirected()
	problem := &method.Problem{
		Input: r.input.AsUndirected(), Terminals: r.terminals, SeriesParallel: r.result.SeriesParallel,
		Kernel: &undirected, Nearest: r.meter.Nearest(),
		PreferInput: !r.compressed && !r.input.Directed() && (!r.searches() || r.input.NumVertices() <= showOnInput),
		Seed:        r.Seed, OptionalRuns: 1 + r.optionalRuns(), Rounds: r.rounds(),
		Shortcut: r.shortcut(),
	}
	if r.Method == Best {
		problem.WorkLimit = r.costlyRunWork()
	}
	if len(r.opened.Twins()) > 0 {
		// They would name vertices that the user's graph lacks.
		problem.Rounds, problem.Shortcut = RoundObserver{}, shortcut.Observer{}
	}
	var entries []*entry
	for _, row := range method.Table {
		if r.Method != Best && r.Method != Method(row.Number) {
			continue
		}
		reserved := row.Costly && r.Method == Best
		if reserved && (r.MaxDistortion != 0 || r.input.Directed()) {
			continue // its guarantee would not apply
		}
		runs := row.Runs(problem)
		entries = append(entries, &entry{
			Run: runs[0], method: Method(row.Number), guarantee: row.GuaranteeOn(problem), reserved: reserved,
		})
		if r.Method != Best {
			break
		}
		for _, run := range runs[1:] {
			entries = append(entries, &entry{Run: run, method: Method(row.Number)})
		}
	}
	return entries
}

func (r *reduction) runCandidates(ctx context.Context) error {
	if err := r.begin(StageCandidates, 0); err != nil {
		return err
	}
	r.entries = r.listEntries()
	entries := r.entries
	if r.freeVertices() == 0 {
		entries = entries[:1] // there is only one minor
	}
	if err := r.advance(StageCandidates, 0, int64(len(entries)), r.runWork()); err != nil {
		return err
	}
	var (
		mutex  sync.Mutex
		taken  int
		failed error
	)
	err := parallel.Each(ctx, parallel.Workers(), len(entries), func(_, i int) error {
		if err := r.run(ctx, entries[i]); err != nil {
			return err
		}
		// Results are taken in the order of the entries, whichever ends first.
		mutex.Lock()
		defer mutex.Unlock()
		entries[i].done = true
		for ; failed == nil && taken < len(entries) && entries[taken].done; taken++ {
			failed = r.take(entries[taken], taken+1, len(entries))
		}
		return failed
	})
	if err != nil {
		return err
	}
	return r.chooseBest(ctx)
}

// run makes and measures the minor of an entry, unless that is optional and late.
func (r *reduction) run(ctx context.Context, e *entry) error {
	if e.Optional && r.usedTime(optionalShare) {
		return nil
	}
	assignment, err := e.Assign(ctx)
	if errors.Is(err, method.ErrUnaffordable) {
		e.unaffordable = true
		return nil
	}
	if err != nil {
		return err
	}
	e.guarantee = max(e.guarantee, assignment.Guarantee)
	if assignment.HasWidth {
		r.result.Width, r.result.HasWidth = assignment.Width, true
	}
	if r.Method != Best {
		r.assignment = assignment.OfInput
	}
	limit := r.scanLimit()
	if !r.searches() {
		limit = r.meter.Limit(r.ForceExact)
	}
	clustering := search.OfTerminals(len(r.terminals), assignment.Cluster)
	if r.input.Directed() {
		e.solution, err = search.Connected(ctx, r.meter, clustering)
	} else {
		e.solution, err = search.Measure(ctx, r.meter, clustering, infinity, limit)
	}
	return err
}

// take ranks a candidate, and tells the observer of it.
func (r *reduction) take(e *entry, done, entries int) error {
	s := e.solution
	e.solution = nil
	if s == nil {
		r.result.TimedOut = r.result.TimedOut || !e.unaffordable
		return nil
	}
	c := contender{s, e}
	if e.reserved {
		r.reserve = c
		return r.advance(StageCandidates, int64(done), int64(entries), r.runWork())
	}
	first := r.ranking.add(c)
	if !first && e.Optional {
		return nil
	}
	if err := r.list(c, r.ranking[0] == c); err != nil {
		return err
	}
	return r.advance(StageCandidates, int64(done), int64(entries), r.runWork())
}

// list puts a candidate in the result, once, and tells the observer.
func (r *reduction) list(c contender, leads bool) error {
	if c.entry.listed {
		return nil
	}
	c.entry.listed, c.entry.distortion = true, c.Distortion()
	candidate := Candidate{c.entry.method, c.entry.Variant, c.Distortion(), c.Exact}
	r.result.Candidates = append(r.result.Candidates, candidate)
	return r.candidate(candidate, r.nonTerminals(c.Solution), leads)
}

func (r *reduction) chooseBest(ctx context.Context) error {
	if r.MaxDistortion == 0 { // a budget makes its own measurements
		limit := r.meter.Limit(r.ForceExact)
		if err := r.ranking.settle(limit, func(s *search.Solution) (*search.Solution, error) {
			return s.Rescan(ctx, r.meter, infinity, limit)
		}); err != nil {
			return err
		}
	}
	return r.takeFirst()
}

// takeFirst makes the first of the ranking the best so far.
func (r *reduction) takeFirst() error {
	winner := r.ranking[0]
	r.best, r.result.Method = winner.Solution, winner.entry.method
	r.result.Guarantee = r.guarantee()
	// An optional entry may lead only now that others are measured in full.
	return r.list(winner, true)
}

// takeReserve lists that candidate, and makes it the answer if it beats all that the
// search has found.
func (r *reduction) takeReserve(context.Context) error {
	if r.reserve.Solution == nil {
		return nil
	}
	wins := r.reserve.Exact && r.reserve.Distortion() < r.best.Distortion()*(1-oracle.Tie)
	if wins {
		r.best, r.result.Method, r.result.Improved = r.reserve.Solution, r.reserve.entry.method, false
	}
	err := r.list(r.reserve, wins)
	r.result.Guarantee = r.guarantee()
	return err
}

// guarantee returns the best that the answer inherits. It has that of a run if it
// is that run's minor, or is known to be no worse: an exact figure below even a
// lower bound will do.
func (r *reduction) guarantee() Guarantee {
	if r.input.Directed() {
		return GuaranteeNone
	}
	onlyMinor := len(r.entries) == 1 || r.freeVertices() == 0
	best := method.Unproven
	for _, e := range r.entries {
		noWorse := e.listed && r.best.Exact && r.best.Distortion()*(1-oracle.Tie) <= e.distortion
		if onlyMinor || noWorse {
			best = max(best, e.guarantee)
		}
	}
	return Guarantee(best)
}
