package experiment

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/experiment/runs"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/scatter"
)

var defaultSizes = []int{100, 1000}

// maxRows bounds the table, which is held in memory.
const maxRows = 1_000_000

// tableReport has the highest figures of the finished rows.
type tableReport struct {
	Rows           int     `json:"rows"`
	Planned        int     `json:"planned"`
	MostCuts       int     `json:"most_cuts"`
	Tau            int     `json:"tau"`
	Distortion     float64 `json:"distortion"`
	OptimumAtLeast float64 `json:"optimum_at_least"`
	Exact          bool    `json:"exact"`
}

func (e *experiment) runTable(ctx context.Context) error {
	picture, err := e.planTable()
	if err != nil {
		return err
	}
	var finished atomic.Int64
	planned := e.plan.Rows()
	e.Console.Watch(func() string {
		done := finished.Load()
		return fmt.Sprintf("%s %s of %s", bar(float64(done)/float64(planned)), words.Grouped(done),
			words.Counted(planned, "row", "rows"))
	})
	rows, failure := runs.Run(ctx, e.plan, func() { finished.Add(1) })
	if ctx.Err() != nil {
		failure = context.Cause(ctx)
	}
	if len(rows) == 0 {
		return failure
	}
	highest := tableReport{Rows: len(rows), Planned: planned, Exact: true}
	for _, row := range rows {
		highest.take(row)
	}
	err = e.Publish(func() { e.summarizeTable(rows, highest) },
		output.Content{File: e.out, Write: func(w io.Writer) error { return runs.WriteCSV(w, rows) }},
		output.Content{File: picture, Write: func(w io.Writer) error { return runs.WritePlot(w, rows) }},
		e.reportContent(highest))
	return cmp.Or(err, failure)
}

// planTable fills in the defaults, checks the flags, and plans the picture.
func (e *experiment) planTable() (*output.File, error) {
	p := &e.plan
	p.Families, p.Methods = orDefault(p.Families, familyNames()), orDefault(p.Methods, methods)
	p.Sizes = orDefault(e.sizes, defaultSizes)
	if err := e.refuseZero("seeds", "terminals"); err != nil {
		return nil, err
	}
	extension := strings.ToLower(filepath.Ext(output.Uncompressed(e.pictureName)))
	switch smallest := slices.Min(p.Sizes); {
	case p.Seeds > maxRows || p.Rows() > maxRows:
		return nil, exit.Usagef("--families, --vertices, --seeds and --methods ask for more than %s rows",
			words.Grouped(maxRows))
	case p.Generate.Terminals > smallest:
		return nil, exit.Usagef("--terminals %d is more than --vertices %d", p.Generate.Terminals, smallest)
	case e.pictureName != "" && e.pictureName != output.Standard && extension != ".svg":
		return nil, exit.Usagef("--picture %q must end in .svg, or be - for standard output", e.pictureName)
	}
	return e.AddOutput("--picture", e.pictureName)
}

func orDefault[Item any](given, otherwise []Item) []Item {
	if len(given) == 0 {
		return otherwise
	}
	return given
}

func (r *tableReport) take(row runs.Row) {
	r.MostCuts, r.Tau = max(r.MostCuts, row.Cuts), max(r.Tau, row.Tau)
	r.Distortion, r.OptimumAtLeast = max(r.Distortion, row.Distortion), max(r.OptimumAtLeast, row.OptimumAtLeast)
	r.Exact = r.Exact && row.Exact
}

func (e *experiment) summarizeTable(rows []runs.Row, r tableReport) {
	if r.Rows < r.Planned {
		e.Console.Warnf("only %s of %s rows were finished, and those are written",
			words.Grouped(r.Rows), words.Grouped(r.Planned))
	}
	if i := slices.IndexFunc(rows, func(row runs.Row) bool { return !row.SeriesParallel }); i >= 0 {
		e.Console.Warnf("%s is not series-parallel, so it has no classes, hammocks or cuts, and no bound on tau; "+
			"hammock check shows the witness", rows[i].Family)
	}
	if !r.Exact {
		e.Console.Warnf("where the column exact is false, a figure is a lower bound from a sample")
	}
	e.Console.Printf("Experiment: %s", words.Counted(r.Rows, "row", "rows"))
	e.Console.Printf("Highest: %s (at most %d are proven), tau %d, distortion %s, certified optimum %s",
		words.Counted(r.MostCuts, "cut", "cuts"), scatter.MaxCuts, r.Tau,
		words.Rounded(r.Distortion), words.Rounded(r.OptimumAtLeast))
}

// bar draws a share from 0 to 1.
func bar(share float64) string {
	const cells = 20
	full := int(min(share, 1) * cells)
	return "[" + strings.Repeat("#", full) + strings.Repeat("-", cells-full) + "]"
}
