package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/core/graph"
)

type prepareTask struct {
	name string
	file *output.File
	// findings are those of reading the graph.
	findings []graph.Finding
}

func newPrepareCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "prepare GRAPH --out FILE",
		Short: "Read a graph once, and store it ready for fast tables",
		Long: `Read a graph once, and write it with its ids, names, geometry, sums, turns and
a contraction hierarchy. Every command then takes the file as its GRAPH, with
none of these flags, and "hammock serve --network NAME=FILE" serves it.

Give --edge-id if calls are to close edges, or routes to list them. The same
input and flags give the same bytes.`,
		Example: `  hammock prepare city.osm.pbf --ways car --directed --turns --weight time \
    --edge-id id --sum length --out city.hammock
  hammock distances city.hammock --terminals stops.csv --snap edge --labels name`,
	}
	t := &prepareTask{}
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		flags.File(&t.name, "out", "write the prepared network here, as NAME.hammock (required)")
		_ = command.MarkFlagRequired("out") // the flag exists
	})
	pipeline.Give(command, pipeline.Directions, pipeline.Sums, pipeline.Offline)
	addFindingsFlag(pipeline.Command(command, t), func() []graph.Finding { return t.findings })
	return command
}

func (t *prepareTask) Plan(run *pipeline.Run) (err error) {
	t.file, err = run.AddOutput("--out", t.name)
	return err
}

func (t *prepareTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	t.findings = run.Input.Findings
	run.Console.Progress("preparing")
	n, err := run.Input.Network()
	if err != nil {
		return nil, err
	}
	if err := n.Prepare(ctx); err != nil {
		return nil, err
	}
	write := func(w io.Writer) error { return n.Write(ctx, w) }
	return &pipeline.Answer{
		Contents: []output.Content{{File: t.file, Write: write}}, Report: report.NewPrepare(run.Source()),
	}, nil
}
