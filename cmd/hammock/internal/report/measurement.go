package report

import (
	"cmp"
	"fmt"

	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// measured is what a Report and a valid Verdict have in common.
type measured interface {
	GetDistortion() float64
	GetExact() bool
	GetWorstPair() *hammockv1.Pair
	GetStretch() *hammockv1.Stretch
	GetMinor() *hammockv1.GraphSize
	GetTerminals() int32
	GetUnreachablePairs() int64
}

// Measurement says how far a minor stretches the distances between terminals.
type Measurement struct {
	Distortion       Figure  `json:"distortion"`
	Exact            bool    `json:"exact"`
	WorstPair        *Pair   `json:"worst_pair"`
	Stretch          Stretch `json:"stretch"`
	Minor            Minor   `json:"minor"`
	Terminals        int32   `json:"terminals"`
	UnreachablePairs int64   `json:"unreachable_pairs"`
}

// Pair is two terminals, and their distance in each graph.
type Pair struct {
	Source        string `json:"source"`
	Target        string `json:"target"`
	SourceName    string `json:"source_name,omitempty"`
	TargetName    string `json:"target_name,omitempty"`
	InputDistance Figure `json:"input_distance"`
	MinorDistance Figure `json:"minor_distance"`
}

// Stretch sums up the ratios of those distances, over all pairs or a sample.
type Stretch struct {
	Pairs   int64  `json:"pairs"`
	Sampled bool   `json:"sampled"`
	Mean    Figure `json:"mean"`
	P50     Figure `json:"p50"`
	P90     Figure `json:"p90"`
	P99     Figure `json:"p99"`
}

// Minor is the size of a minor.
type Minor struct {
	Vertices     int32 `json:"vertices"`
	Edges        int32 `json:"edges"`
	NonTerminals int32 `json:"non_terminals"`
}

func (from Source) measurement(m measured) *Measurement {
	stretch, minor := m.GetStretch(), m.GetMinor()
	report := &Measurement{
		Distortion: Figure(m.GetDistortion()),
		Exact:      m.GetExact(),
		Stretch: Stretch{
			stretch.GetPairs(), stretch.GetSampled(),
			Figure(stretch.GetMean()), Figure(stretch.GetP50()), Figure(stretch.GetP90()), Figure(stretch.GetP99()),
		},
		Minor:            Minor{minor.GetVertices(), minor.GetEdges(), minor.GetVertices() - m.GetTerminals()},
		Terminals:        m.GetTerminals(),
		UnreachablePairs: m.GetUnreachablePairs(),
	}
	pair := m.GetWorstPair()
	if pair != nil {
		report.WorstPair = &Pair{
			pair.GetSource(), pair.GetTarget(), from.name(pair.GetSource()), from.name(pair.GetTarget()),
			Figure(pair.GetInputDistance()), Figure(pair.GetMinorDistance()),
		}
	}
	return report
}

// name returns the one that the user gave a terminal, if any.
func (from Source) name(id string) string { return from.Terminals.Names[id] }

// DistortionText never lets a lower bound pass for the figure itself.
func (m *Measurement) DistortionText() string {
	if m.Exact {
		return words.Rounded(float64(m.Distortion)) + " (exact)"
	}
	return "at least " + words.Rounded(float64(m.Distortion)) + " (a lower bound)"
}

// summarize tells the console about a minor. origin follows its size.
func (m *Measurement) summarize(out *console.Console, unit, origin string) {
	size := words.VerticesAndEdges(m.Minor.Vertices, m.Minor.Edges)
	if m.Minor.NonTerminals > 0 {
		size += " (" + words.Counted(m.Minor.NonTerminals, "non-terminal", "non-terminals") + ")"
	}
	out.Printf("Minor: %s%s", size, origin)

	line := m.DistortionText()
	pair := m.WorstPair
	if pair != nil && words.Rounded(float64(m.Distortion)) != "1" {
		if unit != "" {
			unit = " " + unit
		}
		line += fmt.Sprintf(", from %s to %s: %s%s in the minor, %s%s in the graph",
			words.Quoted(cmp.Or(pair.SourceName, pair.Source)), words.Quoted(cmp.Or(pair.TargetName, pair.Target)),
			words.Rounded(float64(pair.MinorDistance)), unit, words.Rounded(float64(pair.InputDistance)), unit)
	}
	out.Printf("Distortion: %s", line)

	s := m.Stretch
	if s.Pairs > 1 && words.Rounded(float64(m.Distortion)) != "1" {
		pairs := "all " + words.Grouped(s.Pairs)
		if s.Sampled {
			pairs = "a sample of " + words.Grouped(s.Pairs)
		}
		out.Printf("Stretch: mean %.4g, median %.4g, 99th percentile %.4g, over %s pairs", s.Mean, s.P50, s.P99, pairs)
	}
}
