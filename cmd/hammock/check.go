package main

import (
	"context"

	"github.com/spf13/cobra"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type checkTask struct{}

func newCheckCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check GRAPH",
		Short: "Tell whether a graph is series-parallel",
		Long: `Read a graph, say what was assumed in reading it, and tell whether it is
series-parallel, which means that it has no K4 minor. On such a graph a constant
bounds the distortion of reduce, which takes any other graph too.

It prints "series-parallel" or "not series-parallel", and exits with 0 either
way. After a no, the report holds the witness: a cycle, and three paths to it
from one vertex.

With --directed it also counts the strong components.`,
		Example: `  hammock check graph.csv
  hammock check lines.csv --weight length --report report.json`,
	}
	pipeline.Give(command, pipeline.Directions)
	return pipeline.Command(command, checkTask{})
}

func (checkTask) Plan(*pipeline.Run) error { return nil }

func (checkTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	var result client.CheckResult
	options := &hammockv1.CheckOptions{OmitVertices: true}
	run.Console.Progress("checking")
	err := pipeline.Follow(ctx, run, run.Client.StreamCheck, options, func(event *hammockv1.CheckResponse) error {
		result.Add(event)
		return nil
	})
	if err != nil {
		return nil, err
	}
	found, err := report.NewCheck(run.Source(), &result)
	if err != nil {
		return nil, err
	}
	contents, err := run.VerdictLine(found.Verdict())
	return &pipeline.Answer{Contents: contents, Report: found}, err
}
