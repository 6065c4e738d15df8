package report

import (
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Verify is the report of "hammock verify".
type Verify struct {
	Valid    bool    `json:"valid"`
	Fault    *Fault  `json:"fault"`
	Directed bool    `json:"directed"`
	Slack    float64 `json:"slack,omitempty"`
	// An invalid minor has no measurement, and none of its keys.
	*Measurement
	Reading
	Snaps []Snap `json:"snaps"`
}

// Fault is the first thing that is wrong with a minor.
type Fault struct {
	Kind     string   `json:"kind"`
	Vertices []string `json:"vertices"`
	Reason   string   `json:"reason"`
}

// NewVerify takes the service's verdict, and the warnings on it.
func NewVerify(from Source, verdict *hammockv1.Verdict, slack float64, warnings []string) *Verify {
	report := &Verify{
		Valid:    verdict.GetValid(),
		Directed: verdict.GetDirected(),
		Slack:    slack,
		Reading:  from.served(verdict, warnings),
		Snaps:    from.snaps(),
	}
	if report.Valid {
		report.Measurement = from.measurement(verdict)
	} else {
		fault := verdict.GetFault()
		report.Fault = &Fault{
			words.EnumName("FAULT_KIND_", fault.GetKind()), list(fault.GetVertices()), fault.GetReason(),
		}
	}
	return report
}

// Summarize tells the console.
func (r *Verify) Summarize(out *console.Console) {
	if r.Valid {
		r.summarize(out, r.Input.Unit, "")
		r.summarizeSlack(out, r.Slack)
	}
	if r.Valid && r.Pairs > 0 {
		out.Printf("Pairs: only the %s listed were measured; other pairs have no promise", words.Grouped(r.Pairs))
	}
	r.summarizeMode(out, r.Directed)
}
