// Package measure finds how far minors of one graph stretch the distances
// between its terminals, which are its first k vertices. It gets all distances
// from an [oracle.Oracle], and does not know of which kind that is.
package measure

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/oracle"
)

var infinity = math.Inf(1)

// Pair is two terminals, with their distance in each graph.
type Pair = oracle.Pair

// Minor is a minor of a meter's graph.
type Minor = oracle.Minor

// Meter holds what all measurements of a graph share. Goroutines may share it.
type Meter struct {
	// Scope and links may be set only before it is shared.
	Scope
	links

	g       *graph.Graph
	k       int
	oracle  oracle.Oracle
	nearest *graph.Forest
	// plateaus is nil unless scans are dear.
	plateaus plateaus
	// weighed holds distances that Weigh searched for, as minors share most edges.
	weighed sync.Map
}

// NewMeter prepares to measure minors of g, by the oracle that [oracle.Choose] takes.
func NewMeter(ctx context.Context, g *graph.Graph, k int, plan oracle.Plan) (*Meter, error) {
	chosen, nearest, err := oracle.Choose(ctx, g, k, plan)
	if err != nil {
		return nil, err
	}
	return newMeter(ctx, g, k, chosen, nearest)
}

// NewSearchingMeter returns the meter that is quickest to make, which only searches.
func NewSearchingMeter(ctx context.Context, g *graph.Graph, k int) (*Meter, error) {
	nearest, err := g.ShortestPaths(ctx, oracle.Terminals(k)...)
	if err != nil {
		return nil, err
	}
	return newMeter(ctx, g, k, oracle.NewSearches(g, k, nearest), nearest)
}

func newMeter(ctx context.Context, g *graph.Graph, k int, o oracle.Oracle, nearest *graph.Forest) (*Meter, error) {
	var err error
	if g.Directed() {
		nearest, err = g.AsUndirected().ShortestPaths(ctx, oracle.Terminals(k)...)
	}
	m := &Meter{g: g, k: k, oracle: o, nearest: nearest}
	if err == nil && m.isDear() {
		m.plateaus, err = findPlateaus(g, k)
	}
	return m, err
}

// Graph returns the graph that the meter measures against.
func (m *Meter) Graph() *graph.Graph { return m.g }

// NumTerminals returns k.
func (m *Meter) NumTerminals() int { return m.k }

// Nearest returns the shortest paths from the terminals, with any directions dropped.
func (m *Meter) Nearest() *graph.Forest { return m.nearest }

// Oracle returns the meter's source of distances.
func (m *Meter) Oracle() oracle.Oracle { return m.oracle }

// Ends returns the key of the pair from u to v. Without directions, the lower comes first.
func (m *Meter) Ends(u, v int32) [2]int32 {
	if v < u && !m.g.Directed() {
		return [2]int32{v, u}
	}
	return [2]int32{u, v}
}

// Prunes reports whether a scan can give up.
func (m *Meter) Prunes() bool { return m.oracle.Costs().Prunes && !m.pairByPair() }

const (
	// NoLimit lets a scan run to its end.
	NoLimit = math.MaxInt64
	// The scan of an answer gives up after baseLimit work, which is some seconds,
	// and limitSearches whole searches, which is five times what roads need.
	baseLimit, limitSearches = 1 << 29, 128
)

// Limit returns how much work the scan of an answer may do.
func (m *Meter) Limit(forceExact bool) int64 {
	if forceExact {
		return NoLimit
	}
	return baseLimit + limitSearches*oracle.Size(m.g)
}

// A scan lists pairs whose excess over 1 is at least this share of the worst
// pair's. A lower share shows a search more pairs, but prunes less.
const listedShare, listedShareWhenPruning = 0.5, 0.8

// WorthListing returns a threshold below stretch, down to which a scan can list
// pairs at little cost.
func (m *Meter) WorthListing(stretch float64) float64 {
	share := listedShare
	if m.Prunes() {
		share = listedShareWhenPruning
	}
	return 1 + float64((stretch-1)*share)
}

// Scan finds the worst pair of a minor, and lists pairs whose stretch is above
// a threshold, which may be +Inf. It heeds limit only if the meter prunes.
func (m *Meter) Scan(ctx context.Context, minor Minor, threshold float64, limit int64) (*Findings, error) {
	f, err := m.scanFrom(ctx, minor, oracle.Terminals(m.k), threshold, limit)
	if err != nil || f.Exact || f.Worst.Source == graph.None {
		return f, err
	}
	// A pruned search may have reached the target by a detour.
	f.Worst.InputDistance = m.oracle.NewRouter().Distance(f.Worst.Source, f.Worst.Target)
	f.Stretch = f.Worst.Stretch()
	return f, nil
}

// Recheck is a scan that may look only from the sources of some pairs, where
// that is cheaper. Its findings are then not exact.
func (m *Meter) Recheck(ctx context.Context, minor Minor, threshold float64, pairs []Pair) (*Findings, error) {
	if !m.oracle.Costs().BySource || len(pairs) == 0 || len(pairs) > m.k/2 {
		return m.Scan(ctx, minor, threshold, NoLimit)
	}
	sources := make([]int32, len(pairs))
	for i, p := range pairs {
		sources[i] = p.Source
	}
	slices.Sort(sources)
	f, err := m.scanFrom(ctx, minor, slices.Compact(sources), threshold, NoLimit)
	if err != nil {
		return nil, err
	}
	f.Exact = false
	return f, nil
}

func (m *Meter) scanFrom(
	ctx context.Context, minor Minor, sources []int32, threshold float64, limit int64,
) (*Findings, error) {
	f := m.newFindings(threshold)
	if minor.Lossless && m.isDear() {
		f.Exact = true
		return f, nil
	}
	if m.pairByPair() {
		add := func(p Pair) { f.Add(p.Source, p.Target, p.InputDistance, p.MinorDistance) }
		work, err := m.eachPair(ctx, minor, m.starsFrom(sources), add)
		f.Work, f.Exact = work, true
		return f, err
	}
	sources, err := m.distinctSources(minor, sources)
	if err != nil {
		return nil, err
	}
	comparison, err := m.oracle.Compare(ctx, minor)
	if err != nil {
		return nil, err
	}
	f.Work, f.Exact, err = comparison.Scan(ctx, sources, limit, f)
	return f, err
}

// Shrunk returns a pair of terminals whose distance in the graph is more than
// factor times that in the minor, if there is one. Without separators,
// that takes a sweep or a search from each terminal.
func (m *Meter) Shrunk(ctx context.Context, minor Minor, factor float64) (Pair, bool, error) {
	comparison, err := m.oracle.Compare(ctx, minor)
	if err != nil {
		return oracle.NoPair, false, err
	}
	return comparison.Shrunk(ctx, factor)
}
