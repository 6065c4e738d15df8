package report

import (
	"cmp"

	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Distances is the report of "hammock distances".
type Distances struct {
	Directed         bool  `json:"directed"`
	UnreachableCells int64 `json:"unreachable_cells"`
	Reading
	Rows    []Row  `json:"rows"`
	Targets []Row  `json:"targets,omitempty"`
	Snaps   []Snap `json:"snaps"`
}

// NewDistances takes the service's summary, and the warnings on it.
func NewDistances(from Source, summary *hammockv1.DistancesSummary, warnings []string) *Distances {
	return &Distances{
		Directed:         summary.GetDirected(),
		UnreachableCells: summary.GetUnreachableCells(),
		Reading:          from.served(summary, warnings),
		Rows:             from.Terminals.Rows,
		Targets:          from.Terminals.Targets,
		Snaps:            from.snaps(),
	}
}

// Summarize tells the console.
func (r *Distances) Summarize(out *console.Console) {
	size := words.Grouped(len(r.Rows)) + " by " + words.Grouped(cmp.Or(len(r.Targets), len(r.Rows)))
	if r.Pairs > 0 {
		size = words.Counted(r.Pairs, "pair", "pairs")
	}
	out.Printf("Distances: %s, exact%s", size, r.inUnit())
	r.summarizeMode(out, r.Directed)
}

func (r *Reading) inUnit() string {
	if r.Input.Unit == "" {
		return ""
	}
	return ", in " + r.Input.Unit
}

// Routes is the report of "hammock routes".
type Routes struct {
	Directed         bool  `json:"directed"`
	UnreachablePairs int64 `json:"unreachable_pairs"`
	Reading
	Rows    []Row  `json:"rows"`
	Targets []Row  `json:"targets,omitempty"`
	Snaps   []Snap `json:"snaps"`
}

// NewRoutes takes the service's summary, and the warnings on it.
func NewRoutes(from Source, summary *hammockv1.RoutesSummary, warnings []string) *Routes {
	return &Routes{
		Directed:         summary.GetDirected(),
		UnreachablePairs: summary.GetUnreachablePairs(),
		Reading:          from.served(summary, warnings),
		Rows:             from.Terminals.Rows,
		Targets:          from.Terminals.Targets,
		Snaps:            from.snaps(),
	}
}

// Summarize tells the console.
func (r *Routes) Summarize(out *console.Console) {
	out.Printf("Routes: %s%s", words.Grouped(r.Pairs), r.inUnit())
	r.summarizeMode(out, r.Directed)
}
