package report

import (
	"strings"

	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Reduce is the report of "hammock reduce".
type Reduce struct {
	*Measurement
	UnassignedVertices int32  `json:"unassigned_vertices"`
	Method             string `json:"method"`
	Improved           bool   `json:"improved"`
	TimedOut           bool   `json:"timed_out"`
	Trimmed            bool   `json:"trimmed"`
	Directed           bool   `json:"directed"`
	SeriesParallel     bool   `json:"series_parallel"`
	Guarantee          string `json:"guarantee"`
	GuaranteeText      string `json:"guarantee_text"`
	// Width is absent unless the shortcut method ran.
	Width *int32 `json:"width,omitempty"`
	*Bound
	// NonTerminalsAtLeast is absent without a budget.
	NonTerminalsAtLeast *int32 `json:"non_terminals_at_least,omitempty"`
	// Arrivals is absent without --split-arrivals.
	Arrivals map[string]string `json:"arrivals,omitzero"`
	Options  ReduceSettings    `json:"options"`
	Reading
	Candidates []Candidate `json:"candidates"`
	Snaps      []Snap      `json:"snaps"`
}

// ReduceSettings are the flags that choose the minor. The report repeats them.
type ReduceSettings struct {
	Method        string  `json:"method"`
	MaxDistortion float64 `json:"max_distortion,omitempty"`
	Effort        float64 `json:"effort"`
	Seed          uint64  `json:"seed"`
	TimeLimit     float64 `json:"time_limit_seconds,omitempty"`
	ForceExact    bool    `json:"force_exact"`
	// These are there only with their flags.
	Slack           float64  `json:"slack,omitempty"`
	MaxNonTerminals *int32   `json:"max_non_terminals,omitempty"`
	FewestEdges     bool     `json:"fewest_edges,omitempty"`
	KeepEdges       []string `json:"keep_edges,omitempty"`
}

// Candidate is the result of one method, before any search.
type Candidate struct {
	Method     string `json:"method"`
	Variant    string `json:"variant,omitempty"`
	Distortion Figure `json:"distortion"`
	Exact      bool   `json:"exact"`
}

// NewReduce takes the service's summary, and the warnings on it.
func NewReduce(from Source, summary *hammockv1.Report, settings ReduceSettings, warnings []string) *Reduce {
	candidates := make([]Candidate, len(summary.GetCandidates()))
	for i, c := range summary.GetCandidates() {
		candidates[i] = Candidate{
			words.MethodName(c.GetMethod()), c.GetVariant(), Figure(c.GetDistortion()), c.GetExact(),
		}
	}
	return &Reduce{
		Measurement:         from.measurement(summary),
		UnassignedVertices:  summary.GetUnassignedVertices(),
		Method:              words.MethodName(summary.GetMethod()),
		Improved:            summary.GetImproved(),
		TimedOut:            summary.GetTimedOut(),
		Trimmed:             summary.GetTrimmed(),
		Directed:            summary.GetDirected(),
		SeriesParallel:      summary.GetSeriesParallel(),
		Guarantee:           words.EnumName("GUARANTEE_", summary.GetGuarantee()),
		GuaranteeText:       summary.GetGuaranteeText(),
		Width:               summary.Width,
		Bound:               from.bound(summary),
		NonTerminalsAtLeast: summary.NonTerminalsAtLeast,
		Options:             settings,
		Reading:             from.served(summary, warnings),
		Candidates:          candidates,
		Snaps:               from.snaps(),
	}
}

// Summarize tells the console.
func (r *Reduce) Summarize(out *console.Console) {
	origin := ", by " + r.Method
	if r.Improved {
		origin += " and search"
	}
	if r.Trimmed {
		origin = ", only trimmed"
	}
	r.Measurement.summarize(out, r.Input.Unit, origin)
	if r.Bound != nil {
		r.Bound.summarize(out, r.Measurement)
	}
	r.summarizeFewest(out)
	r.summarizeSlack(out, r.Options.Slack)
	r.summarizeMode(out, r.Directed)
	if r.Directed && !r.Options.choosesOthers() && !r.Trimmed {
		out.Printf("Kept: %s, so that every pair with a path still has one",
			words.Counted(r.Minor.NonTerminals, "non-terminal", "non-terminals"))
	}
	if len(r.Arrivals) > 0 {
		out.Printf("Arrivals: %s a second vertex, at which trips end; --report lists them",
			words.Counted(len(r.Arrivals), "terminal has", "terminals have"))
	}
	out.Printf("Guarantee: %s", r.GuaranteeText)
	if r.UnassignedVertices > 0 {
		out.Printf("Left out: %s no terminal",
			words.Counted(r.UnassignedVertices, "vertex that reaches", "vertices that reach"))
	}
}

// choosesOthers reports whether the flags ask for non-terminals.
func (s *ReduceSettings) choosesOthers() bool {
	return s.MaxDistortion != 0 || s.MaxNonTerminals != nil || len(s.KeepEdges) > 0
}

func (r *Reduce) summarizeFewest(out *console.Console) {
	switch least := r.NonTerminalsAtLeast; {
	case least == nil || r.Minor.NonTerminals == 0:
	case *least >= r.Minor.NonTerminals:
		out.Printf("Fewest: no minor within the budget keeps fewer non-terminals")
	case *least == 0:
		out.Printf("Fewest: it is not proven that a minor within the budget needs any non-terminal")
	default:
		out.Printf("Fewest: every minor within the budget keeps at least %s",
			words.Counted(*least, "non-terminal", "non-terminals"))
	}
}

// summarizeSlack says what the distortion leaves out.
func (r *Reading) summarizeSlack(out *console.Console, slack float64) {
	if slack > 0 {
		out.Printf("Slack: each stretch is measured with %s taken off the minor's distance",
			strings.TrimSpace(words.Rounded(slack)+" "+r.Input.Unit))
	}
}
