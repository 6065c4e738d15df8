package solve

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
	method int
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
	// assignment is set if the run is the only one, and was on the input itself.
	assignment []int32
}

// contest runs the methods, and ranks their minors.
type contest struct {
	workplace
	// entries are the runs of the methods, and ranking holds the best of them.
	entries []*entry
	ranking ranking
	// reserve is a costly method's minor. It is held back until the search has ended, so
	// whether that method was affordable never makes the answer worse.
	reserve contender

	// listed holds the candidates that the user hears of.
	listed []Candidate
	// guarantee is the best that the answer inherits from them.
	guarantee method.Guarantee
	// width is the largest that a run saw, if one hasWidth.
	width    int
	hasWidth bool
}

const (
	// Up to showOnInput vertices, a contest runs the paper's method on the input itself,
	// just as that method does alone, so that its rounds show the user's graph. On
	// a larger one that would be most of the job's time.
	showOnInput = 1 << 16
	// optionalShare is the share of a time limit after which optional runs are
	// skipped. The rest is left to the search, which gains more.
	optionalShare = 0.25
)

// listEntries returns the main run of the chosen method, or else all runs of all.
func (c *contest) listEntries() []*entry {
	// The methods know no directions.
	undirected := *c.kernel
	undirected.Graph = c.kernel.Graph.AsUndirected()
	problem := &method.Problem{
		Input: c.input.AsUndirected(), Terminals: c.terminals, SeriesParallel: c.seriesParallel,
		Kernel: &undirected, Nearest: c.meter.Nearest(),
		PreferInput: c.prefersInput(),
		Seed:        c.Seed, OptionalRuns: 1 + c.effort.optionalRuns(), Rounds: c.reporter.rounds(),
		Shortcut: c.reporter.shortcut(),
	}
	if c.allMethods() {
		problem.WorkLimit = c.effort.costlyRunWork()
	}
	if len(c.opened.Twins()) > 0 {
		// They would name vertices that the user's graph lacks.
		problem.Rounds, problem.Shortcut = method.RoundObserver{}, shortcut.Observer{}
	}
	var entries []*entry
	for _, row := range method.Table {
		if !c.allMethods() && c.Method != row.Number {
			continue
		}
		reserved := row.Costly && c.allMethods()
		if reserved && (c.Goal.MayKeepOthers() || c.input.Directed()) {
			continue // its guarantee would not apply
		}
		runs := row.Runs(problem)
		entries = append(entries, &entry{
			Run: runs[0], method: row.Number, guarantee: row.GuaranteeOn(problem), reserved: reserved,
		})
		if !c.allMethods() {
			break
		}
		for _, run := range runs[1:] {
			if run.Optional && c.Without.Has(search.OptionalRuns) {
				break
			}
			entries = append(entries, &entry{Run: run, method: row.Number})
		}
	}
	return entries
}

// prefersInput reports whether the methods whose steps are shown should run on the input itself.
func (c *contest) prefersInput() bool {
	return !c.compressed && !c.input.Directed() && (!c.searches() || c.input.NumVertices() <= showOnInput)
}

// run makes the best of the methods' minors the first answer.
func (c *contest) run(ctx context.Context) error {
	if err := c.reporter.begin(StageCandidates, 0); err != nil {
		return err
	}
	c.entries = c.listEntries()
	entries := c.entries
	if c.freeVertices() == 0 {
		entries = entries[:1] // there is only one minor
	}
	if err := c.reporter.advance(StageCandidates, 0, int64(len(entries)), c.effort.runWork()); err != nil {
		return err
	}
	var (
		mutex  sync.Mutex
		taken  int
		failed error
	)
	err := parallel.Each(ctx, parallel.Workers(), len(entries), func(_, i int) error {
		if err := c.runEntry(ctx, entries[i]); err != nil {
			return err
		}
		// Results are taken in the order of the entries, whichever ends first.
		mutex.Lock()
		defer mutex.Unlock()
		entries[i].done = true
		for ; failed == nil && taken < len(entries) && entries[taken].done; taken++ {
			failed = c.take(entries[taken], taken+1, len(entries))
		}
		return failed
	})
	if err != nil {
		return err
	}
	return c.chooseBest(ctx)
}

// runEntry makes and measures the minor of an entry, unless that is optional and late.
func (c *contest) runEntry(ctx context.Context, e *entry) error {
	if e.Optional && c.clock.used(optionalShare) {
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
		c.width, c.hasWidth = assignment.Width, true
	}
	if !c.allMethods() {
		e.assignment = assignment.OfInput
	}
	limit := c.effort.scanLimit()
	if !c.searches() {
		limit = c.meter.Limit(c.ForceExact)
	}
	clustering := search.OfTerminals(len(c.terminals), assignment.Cluster)
	if c.input.Directed() {
		e.solution, err = search.Connected(ctx, c.meter, clustering)
	} else {
		e.solution, err = search.Measure(ctx, c.meter, clustering, infinity, limit)
	}
	return err
}

// take ranks a candidate, and tells the observer of it.
func (c *contest) take(e *entry, done, entries int) error {
	s := e.solution
	e.solution = nil
	if s == nil {
		c.clock.timedOut = c.clock.timedOut || !e.unaffordable
		return nil
	}
	entrant := contender{s, e}
	if e.reserved {
		c.reserve = entrant
		return c.reporter.advance(StageCandidates, int64(done), int64(entries), c.effort.runWork())
	}
	first := c.ranking.add(entrant)
	if !first && e.Optional {
		return nil
	}
	if err := c.list(entrant, c.ranking[0] == entrant); err != nil {
		return err
	}
	return c.reporter.advance(StageCandidates, int64(done), int64(entries), c.effort.runWork())
}

// list puts a candidate in the result, once, and tells the observer.
func (c *contest) list(entrant contender, leads bool) error {
	e := entrant.entry
	if e.listed {
		return nil
	}
	e.listed, e.distortion = true, entrant.Distortion()
	candidate := Candidate{e.method, e.Variant, e.distortion, entrant.Exact}
	c.listed = append(c.listed, candidate)
	return c.reporter.candidate(candidate, c.score(entrant.Solution).NonTerminals, leads)
}

func (c *contest) chooseBest(ctx context.Context) error {
	if !c.Goal.HasBudget() { // a budget makes its own measurements
		limit := c.meter.Limit(c.ForceExact)
		if err := c.ranking.settle(limit, func(s *search.Solution) (*search.Solution, error) {
			return s.Rescan(ctx, c.meter, infinity, limit)
		}); err != nil {
			return err
		}
	}
	return c.takeFirst()
}

// takeFirst makes the first of the ranking the best so far.
func (c *contest) takeFirst() error {
	winner := c.ranking[0]
	c.incumbent.start(winner.Solution, origin{method: winner.entry.method, assignment: winner.entry.assignment})
	c.inheritGuarantee()
	// An optional entry may lead only now that others are measured in full.
	return c.list(winner, true)
}

// takeVoronoi makes the quickest minor of terminals alone, and hardly scans it.
func (c *contest) takeVoronoi(ctx context.Context) error {
	solution, err := search.HastyVoronoi(ctx, c.meter)
	if err != nil {
		return err
	}
	c.ranking = ranking{{solution, &entry{method: method.VoronoiNumber}}}
	c.entries = nil // and with them any guarantee
	return c.takeFirst()
}

// restart puts other solutions in the place of the candidates, for a search to start from.
func (c *contest) restart(starts []*search.Solution) {
	c.ranking = nil
	for _, s := range starts {
		c.ranking = append(c.ranking, contender{Solution: s})
	}
}

// takeReserve lists that candidate, and makes it the answer if it beats all that the
// search has found.
func (c *contest) takeReserve(context.Context) error {
	if c.reserve.Solution == nil {
		return nil
	}
	wins := c.incumbent.isBeatenBy(c.reserve.Solution)
	if wins {
		c.incumbent.start(c.reserve.Solution, origin{method: c.reserve.entry.method})
	}
	err := c.list(c.reserve, wins)
	c.inheritGuarantee()
	return err
}

// inheritGuarantee gives the answer that of a run if it is that run's minor, or is known
// to be no worse: an exact figure below even a lower bound will do.
func (c *contest) inheritGuarantee() {
	c.guarantee = method.Unproven
	if c.input.Directed() || len(c.keptEdges) > 0 {
		return // the proofs need each edge to weigh a distance that is the same both ways
	}
	best, onlyMinor := c.incumbent.best, len(c.entries) == 1 || c.freeVertices() == 0
	for _, e := range c.entries {
		noWorse := e.listed && best.Exact && best.Distortion()*(1-oracle.Tie) <= e.distortion
		if onlyMinor || noWorse {
			c.guarantee = max(c.guarantee, e.guarantee)
		}
	}
}
