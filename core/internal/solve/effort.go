package solve

import (
	"math"

	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/search"
)

var infinity = math.Inf(1)

// Work is counted in about the time that a search takes to look at an arc, so
// that the answer depends on no clock: 1e8 is about a second. Each amount below
// trades time for quality. They were set by hand, so that the quality benchmark
// gains little from twenty times the effort; none is a sharp optimum.
const (
	// A chain that lowers the distortion gets the least of four amounts, for f free
	// vertices and k terminals. The first, leastSearchWork + tinyJobWork·f²k, keeps a
	// job of a few vertices to a millisecond.
	leastSearchWork, tinyJobWork = 2e4, 25
	// The second, workPerChoice·fk, tries each vertex in each cluster many times.
	workPerChoice = 1500
	// The third, workPerPair·k², bounds a job with few terminals in a large graph.
	workPerPair = 4e4
	// The fourth is fixed.
	mostSearchWork = 1.6e8

	// A job is large past manyTerminals, or past kernel.Large free vertices. It gets
	// largeSearchWork, for each terminalsPerShare terminals or fewer.
	manyTerminals, largeSearchWork, terminalsPerShare = 500, 6e7, 1e4
	// A search gets at least the work of fewestScans, to confirm what it finds.
	fewestScans = 3
	// A search ends once it has found nothing for this share of its work.
	usualPatience, patienceWhenLarge = 0.5, 0.2
	// Under a budget, or among many connectors, the search matters less, and its work is divided by this.
	budgetSearchDivisor = 3

	// The search for few non-terminals gets leastBudgetWork + tinyBudgetWork·f²k, up to usualBudgetWork.
	// Directions double the links, and add a quarter to that. Cities then take about as long as with no budget.
	leastBudgetWork, tinyBudgetWork, usualBudgetWork, directedFactor = 1e5, 200, 1.6e8, 1.25
	// With no budget, many connectors get less. That holds a one-way grid of 10,000 vertices to 3 s of CPU.
	scatteredDivisor = 3
	// Past fullWorkTerminals, that falls in proportion, since measuring takes ever more of the
	// time. But it gets workPerCluster for each non-terminal that it starts with.
	// That rises to manyFactor times as much, in a step for each fullWorkTerminals. A state's
	// roads with 1,000 terminals then take 2 to 3 s of CPU.
	fullWorkTerminals, workPerCluster, manyFactor, fullFactorSteps = 200, 3.5e4, 1.6, 4
	// The search among the vertices of chains gets refiningShare of that work. It saved up to 11% on gas
	// and power networks. On an input of over mostRefinedVertices, its kernel would add to the peak of memory.
	refiningShare, mostRefinedVertices = 0.4, 1 << 17

	// Optional runs of the methods may take 1/optionalDivisor of a search's work.
	// There are up to usualOptionalRuns times the effort, and mostOptionalRuns.
	optionalDivisor, usualOptionalRuns, mostOptionalRuns = 8, 32, 512
	// A run and its scan cost about searchesPerRun whole searches, and
	// workPerScannedPair for each terminal's nearest scannedPartners.
	searchesPerRun, workPerScannedPair, scannedPartners = 12, 40, 100

	// Shrinking a graph and summarising an answer take about so many whole searches.
	// These only pace the progress that is shown.
	shrinkSearches, summarySearches = 16, 16

	// A costly method may take 1/costlyDivisor of a search's work, and at least
	// leastCostlyWork, which is under a millisecond. On grids that is up to 4% of the job.
	costlyDivisor, leastCostlyWork = 60, 2e4

	// A job makes about so many scans, on roads.
	scansToLower, scansForBudget = 10, 40
	// usualBudget stands in for the distortion that a given size will allow. It only guides the choice of oracle.
	usualBudget = 1.1
	// A minor that may not be the answer gets 1/candidateLimitDivisor of the
	// answer's limit, times the effort.
	candidateLimitDivisor = 8
)

// effort says how much work each part of a job may do.
type effort struct {
	*problem
	incumbent *incumbent
}

// isLarge is true where some pair that no move can help is soon the worst, or
// where moves miss the cache. The search then does less, and gives up sooner.
func (e effort) isLarge() bool {
	return len(e.terminals) > manyTerminals || e.freeVertices() > kernel.Large
}

func (e effort) patience() float64 {
	if e.isLarge() {
		return patienceWhenLarge
	}
	return usualPatience
}

func (e effort) scaled(work float64) int64 {
	if e.Effort != 0 {
		work *= e.Effort
	}
	return int64(work)
}

// searchWork is the work of each chain that lowers the distortion.
func (e effort) searchWork() int64 {
	free, k := float64(e.freeVertices()), float64(len(e.terminals))
	tiny := float64(tinyJobWork*free*free*k) + leastSearchWork
	work := min(tiny, float64(workPerChoice*free*k), workPerPair*k*k, mostSearchWork)
	if e.isLarge() {
		work = min(work, largeSearchWork) * max(1, k/terminalsPerShare)
	}
	if e.incumbent.best != nil {
		work = max(work, fewestScans*float64(e.incumbent.best.Work))
	}
	return e.scaled(work)
}

// budgetWork is the work of the search for few non-terminals.
func (e effort) budgetWork() int64 { return e.budgetShare(1) }

// budgetShare is that work, with only a share of the most that any job gets.
func (e effort) budgetShare(share float64) int64 {
	free, k := float64(e.freeVertices()), float64(len(e.terminals))
	tiny := float64(tinyBudgetWork*free*free*k) + leastBudgetWork
	most := share * usualBudgetWork * min(1, fullWorkTerminals/k)
	switch {
	case e.scattered && !e.Goal.MayKeepOthers():
		most /= scatteredDivisor
	case e.input.Directed():
		most *= directedFactor
	}
	return e.scaled(min(tiny, most))
}

// clusterWork is a share of the work for each non-terminal that the search starts with.
func (e effort) clusterWork(share float64) int64 {
	steps := min(len(e.terminals)/fullWorkTerminals, fullFactorSteps)
	factor := 1 + float64((manyFactor-1)*float64(steps))/fullFactorSteps
	return e.scaled(share * factor * workPerCluster)
}

// refines reports whether a second kernel, with vertices of the chains, is worth its cost.
func (e effort) refines() bool {
	meterWork := int64(len(e.terminals)) * oracle.Size(e.kernel.Graph)
	return !e.Without.Has(search.Refining) && e.input.NumVertices() > e.kernel.Graph.NumVertices() &&
		int64(e.input.NumVertices()) <= e.atLeast(mostRefinedVertices) && meterWork <= e.atLeast(oracle.QuickWork)
}

// atLeast scales an amount by an effort of at least 1.
func (e effort) atLeast(amount int64) int64 { return max(amount, e.scaled(float64(amount))) }

// optionalRuns is how many optional runs a method may add to its first.
func (e effort) optionalRuns() int {
	if e.scattered {
		return 0 // each would have to be connected, at many times its cost
	}
	affordable := e.searchWork() / optionalDivisor / e.runWork()
	return int(min(affordable, e.scaled(usualOptionalRuns), mostOptionalRuns))
}

// runWork is about that of a run of a method, with its scan.
func (e effort) runWork() int64 {
	k := int64(len(e.terminals))
	return searchesPerRun*oracle.Size(e.meter.Graph()) + workPerScannedPair*k*min(k, scannedPartners)
}

// costlyRunWork is what a contest lets a costly method spend.
func (e effort) costlyRunWork() int64 { return max(e.searchWork()/costlyDivisor, leastCostlyWork) }

// plan says what the job will ask of its oracle.
func (e effort) plan() oracle.Plan {
	switch {
	case e.Goal.Slack > 0 || e.scope.Listed != nil:
		return oracle.Plan{Scans: scansForBudget, Budget: 1} // such scans prune nothing
	case e.Goal.HasBudget():
		return oracle.Plan{Scans: scansForBudget, Budget: e.Goal.Ratio}
	case e.Goal.MayKeepOthers() || e.scattered:
		return oracle.Plan{Scans: scansForBudget, Budget: usualBudget}
	case e.searches():
		return oracle.Plan{Scans: scansToLower}
	}
	return oracle.Plan{Scans: 1}
}

// scanLimit is the limit for measuring minors that may not be the answer.
func (e effort) scanLimit() int64 {
	if e.input.Directed() {
		return measure.NoLimit
	}
	limit := e.meter.Limit(false)
	return int64(float64(limit) * min(max(e.Effort, 1)/candidateLimitDivisor, 1))
}
