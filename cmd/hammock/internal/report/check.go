package report

import (
	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Check is the report of "hammock check".
type Check struct {
	SeriesParallel bool     `json:"series_parallel"`
	Components     int32    `json:"components"`
	BranchVertices []string `json:"branch_vertices"`
	Directed       bool     `json:"directed"`
	// An undirected graph has none of these keys.
	*Strong
	Reading
	ClawedCycle *Witness `json:"clawed_cycle"`
}

// Strong counts the strong components, and the vertices of the largest.
type Strong struct {
	StrongComponents       int32 `json:"strong_components"`
	LargestStrongComponent int32 `json:"largest_strong_component"`
}

// Witness is a clawed cycle, by ids.
type Witness struct {
	Cycle []string `json:"cycle"`
	// Paths each run from the root to the cycle, with both ends.
	Paths [][]string `json:"paths"`
}

// NewCheck fails if the result does not fit the graph.
func NewCheck(from Source, result *client.CheckResult) (_ *Check, err error) {
	report := &Check{
		SeriesParallel: result.Summary.GetSeriesParallel(),
		Components:     result.Summary.GetComponents(),
		BranchVertices: list(result.Summary.GetBranchVertices()),
		Reading:        from.reading(),
		Directed:       result.Summary.GetDirected(),
	}
	if report.Directed {
		report.Strong = &Strong{result.Summary.GetStrongComponents(), result.Summary.GetLargestStrongComponent()}
	}
	if !report.SeriesParallel {
		report.ClawedCycle, err = witnessOf(from.Input.Graph, result.ClawedCycle)
	}
	return report, err
}

// Verdict is the command's one line of output.
func (r *Check) Verdict() string {
	if r.SeriesParallel {
		return "series-parallel"
	}
	return "not series-parallel"
}

// Summarize tells the console.
func (r *Check) Summarize(out *console.Console) {
	out.Printf("Components: %s", words.Grouped(r.Components))
	switch {
	case r.Directed:
		out.Printf("Strong components: %s, the largest with %s", words.Grouped(r.StrongComponents),
			words.Counted(r.LargestStrongComponent, "vertex", "vertices"))
		r.summarizeMode(out, r.Directed)
		out.Printf("Without its directions the graph is %s. With them, no bound is proven.", r.Verdict())
	case r.SeriesParallel:
		out.Printf("The graph is series-parallel, so the constant bound applies.")
	default:
		out.Printf("The graph is not series-parallel, so the constant bound does not apply.")
	}
	if !r.SeriesParallel {
		out.Printf("Witness: a clawed cycle with the branch vertices %s", words.QuotedList(r.BranchVertices))
	}
}

func witnessOf(g *graph.Graph, witness *hammockv1.ClawedCycle) (*Witness, error) {
	var lists [][]string
	for _, vertices := range [][]int32{
		witness.GetCycle(), witness.GetFirstPath(), witness.GetSecondPath(), witness.GetThirdPath(),
	} {
		ids := make([]string, len(vertices))
		for i, v := range vertices {
			if !g.Has(v) {
				return nil, exit.BadAnswer("the witness has an unknown vertex")
			}
			ids[i] = g.ID(v)
		}
		lists = append(lists, ids)
	}
	return &Witness{Cycle: lists[0], Paths: lists[1:]}, nil
}
