package measure

import (
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/oracle"
)

const (
	// Up to allPairsLimit connected pairs, all of them are summarised. Sorting so
	// many takes some milliseconds.
	allPairsLimit = 1 << 17
	// sampleSize leaves 200 pairs in each percentile.
	sampleSize = 20000
	// Where pairs are cheaper if they share sources, a sample has from fewestSources
	// to mostSources. More make it steadier, and each can cost a whole search.
	fewestSources, mostSources = 8, 64
	// sampleWork is what those searches may cost, beyond the fewest.
	sampleWork = oracle.QuickWork / 8
)

// Summary describes all pairs of terminals.
type Summary struct {
	minor.Stretch
	// Reachable counts the pairs that the graph connects.
	Reachable int64
	// terminals is the meter's k.
	terminals int
	// If only some pairs are listed, unreachable counts those that the graph does not connect.
	listed      bool
	unreachable int64
}

// Measurement puts a summary and the findings of a scan in the terms of the user's
// graph. That has so many terminals, and its weights were multiplied by scale. Those of
// the meter are the first vertices that opened keeps.
func (s Summary) Measurement(f *Findings, opened *kernel.Opened, terminals int, scale float64) minor.Measurement {
	m := minor.Measurement{Distortion: f.Distortion(), Exact: f.Exact, Terminals: terminals, Stretch: s.Stretch}
	// A terminal and its twin are no pair of the user's.
	twins := int64(s.terminals - terminals)
	m.UnreachablePairs = pairsOf(terminals, f.directed) - (s.Reachable - twins)
	if s.listed {
		m.UnreachablePairs = s.unreachable
	}
	if f.Worst.Source != graph.None {
		m.Worst = new(minor.Pair(f.Worst.In(opened, scale)))
	}
	return m
}

// Summarise describes the stretch of a minor's pairs. If it meets a pair that
// is worse than a scan that gave up has found, it adds that to the findings.
func (m *Meter) Summarise(ctx context.Context, subject Minor, f *Findings) (Summary, error) {
	if m.Listed != nil {
		return m.summariseListed(ctx, subject, f)
	}
	all := newPopulation(m.g, m.k)
	summary := Summary{Reachable: all.size(), terminals: m.k}
	if m.g.Directed() {
		var err error
		if summary.Reachable, err = countReachable(ctx, m.g, m.k); err != nil {
			return summary, err
		}
	}
	stars, sampled := m.choosePairs(all)
	comparison, err := m.oracle.Compare(ctx, subject)
	if err != nil {
		return summary, err
	}
	pairs, err := comparison.Pairs(ctx, stars)
	if err != nil {
		return summary, err
	}
	stretches := make([]float64, 0, len(pairs))
	for _, p := range pairs {
		if !f.Exact || f.Worst.Source == graph.None {
			f.Add(p.Source, p.Target, p.InputDistance, p.MinorDistance)
		}
		if stretch := f.stretchOf(p); !math.IsNaN(stretch) {
			stretches = append(stretches, stretch)
		}
	}
	summary.Stretch = describe(stretches, f.Distortion())
	summary.Sampled = sampled
	return summary, nil
}

// choosePairs returns all pairs where that is cheap, and else a sample.
func (m *Meter) choosePairs(all population) (stars []oracle.Star, sampled bool) {
	costs, size := m.oracle.Costs(), oracle.Size(m.g)
	cheap := !costs.Prunes || int64(m.k)*size <= oracle.QuickWork || all.size() <= pairsOf(fewestSources, all.ordered)
	switch {
	case cheap && all.size() <= allPairsLimit:
		return all.allPairs(), false
	case costs.BySource:
		return all.sample(int(min(max(sampleWork/size, fewestSources), mostSources))), true
	}
	return all.sample(sampleSize), true
}

// describe sorts stretches, and returns their mean and percentiles.
func describe(stretches []float64, distortion float64) minor.Stretch {
	s := minor.Stretch{Pairs: len(stretches)}
	if len(stretches) == 0 {
		stretches = []float64{1}
	}
	slices.Sort(stretches)
	for i, stretch := range stretches {
		// Rounding must not put a pair below 1, or above the worst.
		stretches[i] = min(stretch, distortion)
		if stretch < 1+oracle.Tie {
			stretches[i] = 1
		}
		s.Mean += stretches[i]
	}
	s.Mean /= float64(len(stretches))
	for p := range s.Percentiles {
		s.Percentiles[p] = stretches[max((p*len(stretches)+99)/100-1, 0)]
	}
	return s
}
