// Package experiment is "hammock experiment": a table over generated graphs, or a search for
// the worst one. It calls the library, since it has no input to send to a service.
package experiment

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/experiment/runs"
	"github.com/hammock/hammock/cmd/hammock/internal/experiment/worst"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/core/graphgen"
)

// experiment holds the flags.
type experiment struct {
	pipeline.Shell
	sizes               []int
	outName, reportName string
	out, report         *output.File

	plan        runs.Plan
	pictureName string

	search        worst.Options
	timeLimit     cli.Duration
	terminalsName string
}

// The flags that only one of the two kinds of experiment takes.
var (
	tableFlags  = []string{"families", "seeds", "methods", "terminals", "weights", "leaves", "width", "picture"}
	searchFlags = []string{"time-limit", "changes", "seed", "terminals-out"}
)

// NewCommand returns the command.
func NewCommand() *cobra.Command {
	e := &experiment{outName: output.Standard, plan: runs.Plan{Seeds: 1}}
	command := &cobra.Command{
		Use:   "experiment",
		Short: "Measure the paper's figures on many graphs, or search for the worst",
		Long: `Write a CSV row for each generated graph and method, on every core. Each figure is
what generate, decompose, chop --measure, partition --measure and reduce give, with
the row's seed, and its width as W and D. Where exact is false, one is from a sample.

With --worst, change a series-parallel graph's shape and weights so that one figure
rises, and write the worst graph that was found. The search starts from the families.

An interrupted run still writes what it has.`,
		Example: `  hammock experiment --families fans,comb --vertices 30,90 --seeds 2 --out runs.csv --picture runs.svg
  hammock experiment --worst cuts --vertices 16 --changes 1000 --out worst.csv --report worst.json`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return e.outliveSignal(e.run) },
	}
	cli.AddFlags(command, cli.MainGroup, func(flags cli.Group) {
		flags.Var(listOf(&e.sizes, parseSize), "vertices", fmt.Sprintf(
			"make graphs of `N,M` vertices; the default is %s, and with --worst %d",
			listOf(&defaultSizes, parseSize), defaultWorstSize))
		e.addTableFlags(flags)
		e.addSearchFlags(flags)
	})
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		flags.File(&e.outName, "out", "write the rows or the worst graph here, as CSV")
		flags.File(&e.pictureName, "picture", "plot each figure below its proven bound, as .svg")
		flags.File(&e.terminalsName, "terminals-out", "with --worst optimum: write the terminals, one id a line")
		flags.File(&e.reportName, "report", "write the highest figures as JSON")
	})
	e.AddQuietFlag(command)
	return command
}

func (e *experiment) addTableFlags(flags cli.Group) {
	p := &e.plan
	flags.Var(listOf(&p.Families, parseFamily), "families", "take the families `A,B` of generate; the default is all")
	flags.Suggest("families", familyNames()...)
	flags.Var(cli.Whole(&p.Seeds), "seeds", "take `K` seeds, from 0")
	flags.Var(listOf(&p.Methods, parseMethod), "methods", "run the methods `A,B` of reduce; the default is all")
	flags.Suggest("methods", methodNames()...)
	flags.Var(cli.Whole(&p.Generate.Terminals), "terminals", "choose `N` terminals, as generate does")
	flags.Choice((*string)(&p.Generate.Weights), "weights", "replace the families' weights by a `DISTRIBUTION`",
		cli.Strings([]graphgen.Weights{graphgen.Unit, graphgen.Uniform, graphgen.Wide, graphgen.Extreme})...)
	flags.BoolVar(&p.Generate.Leaves, "leaves", false, "make each terminal a new leaf on a long edge")
	flags.Number(&p.Width, "width",
		fmt.Sprintf("chop and partition at `W`; the default is 1/%d of each graph's depth", runs.WidthsPerDepth),
		"positive", func(x float64) bool { return x > 0 })
}

func (e *experiment) addSearchFlags(flags cli.Group) {
	flags.Choice((*string)(&e.search.Figure), "worst", "search for the graph with the highest `FIGURE`",
		cli.Strings(worst.Figures)...)
	flags.Var(&e.timeLimit, "time-limit",
		fmt.Sprintf("with --worst: stop after this `TIME`; the default is %v, unless --changes is given", defaultTime))
	flags.Var(cli.Whole(&e.search.Changes), "changes",
		"with --worst: stop after about `N` changes, with the same graph on any number of cores")
	flags.Var(cli.Whole(&e.search.Seed), "seed", "with --worst: select the random choices by `N`")
}

// grace is how long the work has, after a signal, to write what it has finished.
const grace = 10 * time.Second

// outliveSignal supervises work whose context a signal ends, but whose outputs it does not discard at once.
func (e *experiment) outliveSignal(work func(context.Context) error) error {
	signalled := e.Command.Context()
	later, end := context.WithCancelCause(context.WithoutCancel(signalled))
	defer end(nil)
	defer context.AfterFunc(signalled, func() { time.AfterFunc(grace, func() { end(context.Cause(signalled)) }) })()
	e.Command.SetContext(later)
	err := e.Supervise(func(context.Context) error { return work(signalled) })
	if err == nil {
		return context.Cause(signalled)
	}
	return err
}

func (e *experiment) run(ctx context.Context) (err error) {
	work, refused, reason := e.runTable, searchFlags, "needs --worst"
	if e.search.Figure != "" {
		work, refused, reason = e.runSearch, tableFlags, "is for a table, and cannot go with --worst"
	}
	for _, flag := range refused {
		if e.Command.Flags().Changed(flag) {
			return exit.Usagef("--%s %s", flag, reason)
		}
	}
	if e.out, err = e.AddTable("--out", e.outName); err != nil {
		return err
	}
	if e.report, err = e.AddOutput("--report", e.reportName); err != nil {
		return err
	}
	return work(ctx)
}

// refuseZero refuses the flags that were given as 0, which the library would take for its default.
func (e *experiment) refuseZero(flags ...string) error {
	for _, name := range flags {
		if flag := e.Command.Flag(name); flag.Changed && flag.Value.String() == "0" {
			return exit.Usagef("--%s must be positive", name)
		}
	}
	return nil
}

func (e *experiment) reportContent(figures any) output.Content {
	return output.Content{File: e.report, Write: func(w io.Writer) error { return report.Write(w, figures) }}
}
