package measure

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/progress"
)

// Scope says which pairs a meter measures, and how. The zero value is all pairs, by their plain stretch.
type Scope struct {
	// Listed, unless it is nil, holds the only pairs that count. Its sources increase, and so
	// do the targets of each. Without directions a target is above its source.
	Listed []oracle.Star
	// Slack is taken off each distance in a minor.
	Slack float64
}

// ListPairs returns valid pairs of the user's terminals as [Scope.Listed] wants them, without
// repeats. The meter's terminals are the first vertices that opened keeps.
func ListPairs(opened *kernel.Opened, pairs [][2]int32) []oracle.Star {
	if pairs == nil {
		return nil
	}
	place, targets := opened.Places(), make([][]int32, len(opened.Kept))
	for _, pair := range pairs {
		source, target := place[pair[0]], place[opened.Arrival(pair[1])]
		if !opened.Graph.Directed() {
			source, target = min(source, target), max(source, target)
		}
		if pair[0] != pair[1] {
			targets[source] = append(targets[source], target)
		}
	}
	stars := []oracle.Star{}
	for source, list := range targets {
		if len(list) > 0 {
			slices.Sort(list)
			stars = append(stars, oracle.Star{Source: int32(source), Targets: slices.Compact(list)})
		}
	}
	return stars
}

// ListAll returns, in linear memory, all pairs among the first terminals that opened keeps.
// With directions each is also paired with itself, which no measurement counts.
func ListAll(opened *kernel.Opened, terminals int) []oracle.Star {
	place, arrivals := opened.Places(), make([]int32, terminals)
	for t, v := range opened.Kept[:terminals] {
		arrivals[t] = place[opened.Arrival(v)]
	}
	slices.Sort(arrivals)
	return starsTo(arrivals, terminals, opened.Graph.Directed())
}

// starsTo pairs each of the first sources with the targets, or without directions with the later ones.
func starsTo(targets []int32, sources int, directed bool) []oracle.Star {
	stars := make([]oracle.Star, sources)
	for source := range stars {
		stars[source] = oracle.Star{Source: int32(source), Targets: targets}
		if !directed {
			stars[source].Targets = targets[source+1:]
		}
	}
	return stars
}

// Counts reports whether the pair from u to v is measured.
func (m *Meter) Counts(u, v int32) bool {
	if m.Listed == nil {
		return true
	}
	ends := m.Ends(u, v)
	_, found := slices.BinarySearch(m.partners(ends[0]), ends[1])
	return found
}

// partners returns the listed targets of a source.
func (s *Scope) partners(source int32) []int32 {
	i, found := slices.BinarySearchFunc(s.Listed, source, func(star oracle.Star, source int32) int {
		return cmp.Compare(star.Source, source)
	})
	if !found {
		return nil
	}
	return s.Listed[i].Targets
}

// pairByPair reports whether a scan must look at each pair: the oracles' own scans know
// only the plain stretch of all.
func (s *Scope) pairByPair() bool { return s.Listed != nil || s.Slack > 0 }

// starsFrom returns the pairs that count, of some sources in increasing order.
func (m *Meter) starsFrom(sources []int32) []oracle.Star {
	all := m.Listed
	if all == nil {
		all = starsTo(oracle.Terminals(m.k), m.k, m.g.Directed())
	}
	return slices.DeleteFunc(slices.Clone(all), func(star oracle.Star) bool {
		_, wanted := slices.BinarySearch(sources, star.Source)
		return !wanted
	})
}

const (
	// starsPerBatch fills the lanes of four sweeps, and bounds the memory of a batch.
	starsPerBatch = 64
	// workPerPair is about the time of handing on one pair, in that of looking at an arc.
	workPerPair = 2
)

// eachPair visits the pairs of some stars in order, and returns the work.
func (m *Meter) eachPair(ctx context.Context, minor Minor, stars []oracle.Star, visit func(Pair)) (int64, error) {
	comparison, err := m.oracle.Compare(ctx, minor)
	if err != nil {
		return 0, err
	}
	work := oracle.Size(m.g) + int64(len(stars))*oracle.Size(minor.Graph)/lanes.Width
	for batch := range slices.Chunk(stars, starsPerBatch) {
		pairs, err := comparison.Pairs(ctx, batch)
		if err = cmp.Or(err, progress.Check(ctx, workPerPair*int64(len(pairs)))); err != nil {
			return work, err
		}
		work += workPerPair * int64(len(pairs))
		for _, p := range pairs {
			if m.Arrival(p.Source) != p.Target {
				visit(p)
			}
		}
	}
	return work, nil
}

// CutListed returns a listed pair that the graph connects and a minor does not, if there is one.
func (m *Meter) CutListed(ctx context.Context, minor Minor) (pair [2]int32, found bool, err error) {
	_, err = m.eachPair(ctx, minor, m.Listed, func(p Pair) {
		if !found && p.InputDistance < infinity && p.MinorDistance == infinity {
			pair, found = [2]int32{p.Source, p.Target}, true
		}
	})
	return pair, found && err == nil, err
}

// summariseListed is [Meter.Summarise] for listed pairs. Its sample is evenly spaced.
func (m *Meter) summariseListed(ctx context.Context, subject Minor, f *Findings) (Summary, error) {
	count, stride := 0, 1
	for _, star := range m.Listed {
		count += len(star.Targets)
	}
	if count > allPairsLimit {
		stride = count / sampleSize
	}
	var stretches []float64
	summary, seen, unscanned := Summary{listed: true}, 0, f.Worst.Source == graph.None
	_, err := m.eachPair(ctx, subject, m.Listed, func(p Pair) {
		if unscanned {
			f.Add(p.Source, p.Target, p.InputDistance, p.MinorDistance)
		}
		if p.InputDistance == infinity {
			summary.unreachable++
		}
		if stretch := f.stretchOf(p); seen%stride == 0 && !math.IsNaN(stretch) {
			stretches = append(stretches, stretch)
		}
		seen++
	})
	summary.Stretch = describe(stretches, f.Distortion())
	summary.Sampled = stride > 1
	return summary, err
}
