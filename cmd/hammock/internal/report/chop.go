package report

import (
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/scatter"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Chop is the report of "hammock chop".
type Chop struct {
	Width           float64 `json:"width"`
	Rule            string  `json:"rule"`
	Offset          float64 `json:"offset"`
	Annuli          int32   `json:"annuli"`
	MovedBoundaries int32   `json:"moved_boundaries"`
	CutEdges        int32   `json:"cut_edges"`
	// These three are there if they were measured.
	MostCuts *int32   `json:"most_cuts,omitempty"`
	Witness  []string `json:"witness,omitempty"`
	Exact    *bool    `json:"exact,omitempty"`
	Reading
}

// NewChop takes the service's summary, the rule and the width that were asked for, and the witness's ids.
func NewChop(from Source, summary *hammockv1.ChopSummary, rule scatter.Rule, width float64, witness []string) *Chop {
	report := &Chop{
		Width:           width,
		Rule:            rule.String(),
		Offset:          rule.Offset(width),
		Annuli:          summary.GetAnnuli(),
		MovedBoundaries: summary.GetMovedBoundaries(),
		CutEdges:        summary.GetCutEdges(),
		Reading:         from.reading(),
	}
	if summary.Offset != nil {
		report.Offset = summary.GetOffset()
	}
	if summary.MostCuts != nil {
		report.MostCuts, report.Witness, report.Exact = summary.MostCuts, witness, new(summary.GetExact())
	}
	return report
}

// Summarize tells the console.
func (r *Chop) Summarize(out *console.Console) {
	out.Printf("Chop: %s, with %s and %s", words.Counted(r.Annuli, "annulus", "annuli"),
		words.Counted(r.MovedBoundaries, "moved boundary", "moved boundaries"),
		words.Counted(r.CutEdges, "cut edge", "cut edges"))
	if r.MostCuts == nil {
		return
	}
	cuts := words.Counted(*r.MostCuts, "cut", "cuts")
	if *r.Exact {
		out.Printf("Measured: %s on the worst pair's best path (exact)", cuts)
	} else {
		out.Printf("Measured: at least %s on the worst pair's best path (from a sample; see --force-exact)", cuts)
	}
	if len(r.Witness) > 1 {
		out.Printf("Witness: %s, from %s to %s", words.Counted(len(r.Witness)-1, "edge", "edges"),
			words.Quoted(r.Witness[0]), words.Quoted(r.Witness[len(r.Witness)-1]))
	}
	if r.Rule == scatter.RuleRepaired.String() {
		out.Printf("Guarantee: The repaired rule is proven to allow at most %d.", scatter.MaxCuts)
	} else {
		out.Printf("Guarantee: The %s rule has no bound.", r.Rule)
	}
}
