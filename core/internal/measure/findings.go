package measure

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/oracle"
)

// Findings is what a scan of a minor found. It is an [oracle.Tally].
type Findings struct {
	// Worst has the largest stretch, which is Stretch. Its Source is None if no
	// pair has one.
	Worst   Pair
	Stretch float64
	// Exact is false when the scan gave up, and Stretch is a lower bound.
	Exact bool
	// Work is about how many arcs the scan looked at.
	Work int64

	threshold float64
	directed  bool
	allowance goal.Allowance
	// byTerminal holds each terminal's worst pair above the threshold, or NoPair.
	// It is nil if the threshold is +Inf.
	byTerminal []Pair
}

func (m *Meter) newFindings(threshold float64) *Findings {
	f := &Findings{
		Worst: oracle.NoPair, Stretch: oracle.LeastStretch, threshold: threshold, directed: m.g.Directed(),
		allowance: goal.Allowance{Slack: m.Slack},
	}
	if threshold < infinity {
		f.byTerminal = slices.Repeat([]Pair{oracle.NoPair}, m.k)
	}
	return f
}

// Lossless returns the findings for a minor that is known to keep all distances.
func (m *Meter) Lossless() *Findings {
	f := m.newFindings(infinity)
	f.Exact = true
	return f
}

func (f *Findings) stretchOf(p Pair) float64 {
	return f.allowance.Stretch(p.InputDistance, p.MinorDistance)
}

// Add takes a pair, with its distance in each graph.
func (f *Findings) Add(u, v int32, input, minor float64) {
	if v < u && !f.directed {
		u, v = v, u
	}
	p := Pair{Source: u, Target: v, InputDistance: input, MinorDistance: minor}
	stretch := f.stretchOf(p)
	if stretch > f.Stretch {
		f.Worst, f.Stretch = p, stretch
	}
	if stretch > f.threshold {
		for _, t := range [2]int32{u, v} {
			if stretch > f.stretchOf(f.byTerminal[t]) {
				f.byTerminal[t] = p
			}
		}
	}
}

// Largest returns the largest stretch so far.
func (f *Findings) Largest() float64 { return f.Stretch }

// Threshold returns the stretch above which the scan lists pairs.
func (f *Findings) Threshold() float64 { return f.threshold }

// Distortion returns the largest stretch, with rounding errors round 1 removed.
func (f *Findings) Distortion() float64 {
	if f.Stretch < 1+oracle.Tie {
		return 1
	}
	return f.Stretch
}

// Above returns distinct pairs whose stretch exceeds the scan's threshold: at
// most one for each terminal, and some if there are any. After a pruned scan
// their InputDistance may be too high.
func (f *Findings) Above() []Pair {
	var pairs []Pair
	for t, p := range f.byTerminal {
		if p.Source == graph.None {
			continue
		}
		// A pair that both its ends hold is listed at its source.
		if p.Source == int32(t) || f.byTerminal[p.Source] != p {
			pairs = append(pairs, p)
		}
	}
	return pairs
}
