package experiment

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/experiment/worst"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/scatter"
)

const (
	defaultWorstSize = 48
	defaultTime      = time.Minute
)

// searchReport has the figure, and what another command needs to find it again.
type searchReport struct {
	Figure worst.Figure `json:"figure"`
	Worst  float64      `json:"worst"`
	// One of these three is there, by the figure.
	Width     float64  `json:"width,omitempty"`
	Delta     float64  `json:"delta,omitempty"`
	Terminals []string `json:"terminals,omitempty"`

	Vertices      int     `json:"vertices"`
	Edges         int     `json:"edges"`
	WorstFamily   float64 `json:"worst_of_families"`
	GraphsTried   int64   `json:"graphs_tried"`
	commandToShow string
}

func (e *experiment) runSearch(ctx context.Context) error {
	terminals, err := e.planSearch()
	if err != nil {
		return err
	}
	limited, limit := ctx, time.Duration(e.timeLimit)
	if limit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	start := time.Now()
	e.search.Progress = func(r worst.Result) {
		activity := fmt.Sprintf("%s %s, after %s", e.search.Figure, words.Rounded(r.Worst.Value),
			words.Counted(r.Measured, "graph", "graphs"))
		if limit > 0 {
			activity = bar(float64(time.Since(start))/float64(limit)) + " " + activity
		}
		e.Console.Progress(activity)
	}
	e.Console.Progress("measuring the families")
	result, failure := worst.Search(limited, e.search)
	found := result.Worst
	if found == nil {
		tooShort := exit.Usagef("--time-limit %v left no time to measure a graph", limit)
		return cmp.Or(failure, context.Cause(ctx), tooShort)
	}
	r := newSearchReport(e.search.Figure, result)
	err = e.Publish(func() { e.summarizeSearch(r, result.AllFamilies) },
		output.Content{File: e.out, Write: func(w io.Writer) error { return graphio.WriteGraph(w, found.Graph) }},
		output.Content{File: terminals, Write: func(w io.Writer) error {
			return graphio.WriteTerminals(w, found.Graph, found.Terminals)
		}},
		e.reportContent(r))
	return cmp.Or(err, failure)
}

// planSearch fills in the defaults, checks the flags, and plans the file of terminals.
func (e *experiment) planSearch() (*output.File, error) {
	if err := e.refuseZero("time-limit", "changes"); err != nil {
		return nil, err
	}
	if e.timeLimit == 0 && e.search.Changes == 0 {
		e.timeLimit = cli.Duration(defaultTime)
	}
	e.search.Vertices = orDefault(e.sizes, []int{defaultWorstSize})[0]
	if len(e.sizes) > 1 || e.search.Vertices < worst.MinVertices || e.search.Vertices > worst.MaxVertices {
		return nil, exit.Usagef("with --worst, --vertices takes one number from %d to %d",
			worst.MinVertices, worst.MaxVertices)
	}
	if e.terminalsName != "" && e.search.Figure != worst.Optimum {
		return nil, exit.Usagef("--terminals-out needs --worst optimum, since %s has no terminals", e.search.Figure)
	}
	return e.AddOutput("--terminals-out", e.terminalsName)
}

func newSearchReport(figure worst.Figure, result worst.Result) *searchReport {
	found := result.Worst
	r := &searchReport{
		Figure: figure, Worst: found.Value, Vertices: found.Graph.NumVertices(), Edges: found.Graph.NumEdges(),
		WorstFamily: result.Families, GraphsTried: result.Measured,
	}
	switch figure {
	case worst.Cuts:
		r.Width, r.commandToShow = found.Length, fmt.Sprintf("chop GRAPH --width %v --measure", found.Length)
	case worst.Tau:
		r.Delta, r.commandToShow = found.Length, fmt.Sprintf("partition GRAPH --delta %v --measure", found.Length)
	case worst.Optimum:
		r.commandToShow = "reduce GRAPH --terminals FILE"
		for _, t := range found.Terminals {
			r.Terminals = append(r.Terminals, found.Graph.ID(t))
		}
	}
	return r
}

func (e *experiment) summarizeSearch(r *searchReport, allFamilies bool) {
	if r.Figure == worst.Cuts && r.Worst > scatter.MaxCuts {
		e.Console.Warnf("this graph breaks the proven bound of %d cuts: please report it", scatter.MaxCuts)
	}
	if !allFamilies {
		e.Console.Warnf("the search ended before it had measured every family; raise --time-limit")
	}
	if r.Figure == worst.Optimum && e.terminalsName == "" && e.reportName == "" {
		e.Console.Warnf("the graph's terminals are not written; --terminals-out FILE writes them")
	}
	e.Console.Printf("Worst: %s %s, on %s", r.Figure, words.Rounded(r.Worst),
		words.VerticesAndEdges(r.Vertices, r.Edges))
	e.Console.Printf("Tried: %s; the families reach %s",
		words.Counted(r.GraphsTried, "graph", "graphs"), words.Rounded(r.WorstFamily))
	e.Console.Printf("To see it: hammock %s", r.commandToShow)
}
