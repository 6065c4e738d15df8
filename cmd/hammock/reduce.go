package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/durationpb"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/cmd/hammock/internal/spool"
	"github.com/hammock/hammock/cmd/hammock/internal/terminals"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// methods lists those of the schema, in its order.
func methods() (all []hammockv1.Method) {
	for _, number := range slices.Sorted(maps.Keys(hammockv1.Method_name)) {
		method := hammockv1.Method(number)
		if method != hammockv1.Method_METHOD_UNSPECIFIED {
			all = append(all, method)
		}
	}
	return all
}

// leastEffort stands for --effort 0, since to the service 0 means the default.
const leastEffort = 1e-12

type reduceTask struct {
	terminals terminals.Flags
	settings  report.ReduceSettings
	goal      goalFlags
	timeLimit cli.Duration
	files     minorFiles
}

func newReduceCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "reduce GRAPH --terminals FILE",
		Short: "Shrink a graph to a minor on its terminals",
		Long: `Shrink any graph to a minor on its terminals, and measure the distortion: the
most by which the minor stretches the distance between two terminals.

The minor has only the terminals, unless --max-distortion sets a budget. Then it
also keeps as few other vertices as it needs to stay within that. With
--directed and no budget, it keeps those that every pair needs to stay connected.

Where it keeps only terminals, the summary also says whether the minor is
optimal, or how much better one may be. With a budget, it says how many other
vertices any minor must keep. --method shortcut has a proven constant distortion
on planar graphs, and best runs it where that is cheap.

` + words.Paragraph("GRAPH is "+graphio.InputKinds()+", plain or compressed. The name - is standard input."),
		Example: `  hammock reduce graph.csv --terminals depots.txt --out minor.csv --report report.json
  hammock reduce city.osm.pbf --ways car --directed --terminals stops.csv \
    --largest-component --max-distortion 1.1 --out minor.geojson`,
	}
	t := &reduceTask{settings: report.ReduceSettings{Method: words.MethodName(hammockv1.Method_METHOD_BEST), Effort: 1}}
	t.goal.ReduceSettings = &t.settings
	cli.AddFlags(command, cli.MainGroup, t.addFlags)
	cli.AddFlags(command, cli.OutputGroup, t.files.addFlags)
	cli.AddFlags(command, cli.TerminalsGroup, t.terminals.AddReading)
	pipeline.Give(command, pipeline.Directions, pipeline.Trips, pipeline.Sums, pipeline.Networks)
	return pipeline.Command(command, t)
}

func (t *reduceTask) addFlags(flags cli.Group) {
	s := &t.settings
	var names []string
	for _, method := range methods() {
		names = append(names, words.MethodName(method))
	}
	t.terminals.Add(flags)
	t.terminals.AddPairs(flags, "hold only these pairs to the budget, and measure only them")
	t.goal.add(flags)
	flags.Choice(&s.Method, "method", "the `METHOD`", names...)
	isEffort := func(x float64) bool { return x >= 0 && x <= reduce.MaxEffort }
	flags.Number(&s.Effort, "effort", "multiply the work of the search, and of the lower bound, by `X`",
		fmt.Sprintf("from 0 to %.0f", reduce.MaxEffort), isEffort)
	flags.Var(cli.Whole(&s.Seed), "seed", "select the random choices by `N`")
	flags.Var(&t.timeLimit, "time-limit",
		"stop after `TIME`, such as 30s, with the best minor so far that meets the budget; two runs may then differ")
	flags.BoolVar(&s.ForceExact, "force-exact", false, forceExactUsage)
}

const forceExactUsage = "measure all pairs, even where that takes long; otherwise a large graph may get a lower bound"

func (t *reduceTask) Plan(run *pipeline.Run) error {
	if err := t.goal.plan(run); err != nil {
		return err
	}
	if err := t.terminals.Plan(run); err != nil {
		return err
	}
	return t.files.plan(run)
}

func (t *reduceTask) options() *hammockv1.ReduceOptions {
	s := &t.settings
	options := &hammockv1.ReduceOptions{
		OmitVertices: true,
		Effort:       max(s.Effort, leastEffort),
		Seed:         s.Seed,
		ForceExact:   s.ForceExact,
	}
	for _, method := range methods() {
		if words.MethodName(method) == s.Method {
			options.Method = method
		}
	}
	if t.timeLimit != 0 {
		options.TimeLimit = durationpb.New(time.Duration(t.timeLimit))
	}
	return options
}

func (t *reduceTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	if err := t.files.check(run); err != nil {
		return nil, err
	}
	list, err := t.terminals.Read(ctx, run, terminals.ForMinor)
	if err != nil {
		return nil, err
	}
	var paths spool.Paths
	run.AtEnd(paths.Close)
	result, err := t.reduce(ctx, run, list, &paths)
	if err != nil {
		return nil, err
	}
	out, err := minorOutput(run, list, result)
	if err != nil {
		return nil, err
	}
	if err := t.files.complete(run, out, &paths); err != nil {
		return nil, err
	}
	run.Minor = out
	caveats, err := out.Caveats(ctx, run.Input)
	if err != nil {
		return nil, err
	}
	summary := result.Report
	warnings := slices.Concat(list.Warnings(summary), list.Advice(summary.GetUnreachablePairs(), summary.GetExact()),
		caveats.Warnings)
	t.settings.TimeLimit = time.Duration(t.timeLimit).Seconds()
	found := report.NewReduce(list.Report(), summary, t.settings, warnings)
	found.Arrivals = out.Arrivals()
	return &pipeline.Answer{
		Contents: t.files.contents(out), Report: found, Notes: t.files.notes(), Warnings: warnings,
	}, nil
}

// reduce makes the call. The paths go to their spool, and not into the result.
func (t *reduceTask) reduce(
	ctx context.Context, run *pipeline.Run, list *terminals.List, paths *spool.Paths,
) (*client.ReduceResult, error) {
	options := t.options()
	options.Paths, options.Snap, options.SendKernel = t.files.needPaths(run), list.Snap(), run.HasKernel()
	if err := t.goal.ask(run, options); err != nil {
		return nil, err
	}
	// The files are written from a kernel, so it must have all that they show.
	needs := pipeline.Needs{Geometry: options.SendKernel, EdgeIDs: options.SendKernel, Sums: options.SendKernel}
	needs.EdgeIDs = needs.EdgeIDs || len(options.KeepEdgeIds) > 0
	job, err := list.Job(needs)
	if err != nil {
		return nil, err
	}
	result := &client.ReduceResult{}
	call := pipeline.Of(job, run.Client.StreamReduceJob)
	return result, pipeline.Follow(ctx, run, call, options, func(event *hammockv1.ReduceResponse) error {
		switch {
		case event.GetPaths() != nil:
			if err := paths.Add(event.GetPaths().GetPaths()); err != nil {
				return &output.Error{Name: "the paths to a temporary file in " + os.TempDir(), Err: err}
			}
		case event.GetRound() == nil: // without its start, none of a round is kept
			result.Add(event)
		}
		return list.Place(event.GetPlacements())
	})
}
