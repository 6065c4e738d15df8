package main

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/spf13/cobra"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/cmd/hammock/internal/terminals"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type verifyTask struct {
	terminals                 terminals.Flags
	minorName, assignmentName string
	slack                     float64
	forceExact                bool
	// minorWarnings are those from reading it.
	minorWarnings []string
}

func newVerifyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "verify GRAPH --terminals FILE --minor FILE --assignment FILE",
		Short: "Judge a minor made anywhere, and measure its distortion",
		Long: `Judge a minor made anywhere. Its clusters must be connected and disjoint, each
terminal must be in its own, an edge of the graph must back each of its edges,
and no distance may shrink.

It prints "valid" with the distortion, or else "invalid" with the first fault,
and then exits with 1. Give the flags for reading that reduce was given.`,
		Example: `  hammock verify graph.csv --terminals depots.txt --minor minor.csv --assignment clusters.csv`,
	}
	t := &verifyTask{}
	cli.AddFlags(command, cli.MainGroup, func(flags cli.Group) {
		t.terminals.Add(flags)
		flags.File(&t.minorName, "minor", "the minor's edges, in any format that reduce writes (required)")
		flags.File(&t.assignmentName, "assignment", "its clusters, as a table of vertex and cluster (required)")
		t.terminals.AddPairs(flags, "measure only these pairs")
		flags.Number(&t.slack, "slack", "measure each pair with `D` taken off the minor's distance", "not negative",
			isNotNegative)
		flags.BoolVar(&t.forceExact, "force-exact", false, forceExactUsage)
		_ = command.MarkFlagRequired("minor")
		_ = command.MarkFlagRequired("assignment") // the flags exist
	})
	cli.AddFlags(command, cli.TerminalsGroup, t.terminals.AddReading)
	pipeline.Give(command, pipeline.Directions, pipeline.Trips, pipeline.Networks)
	return pipeline.Command(command, t)
}

func (t *verifyTask) Plan(run *pipeline.Run) error {
	if err := t.terminals.Plan(run); err != nil {
		return err
	}
	if err := run.AddInput("the minor", t.minorName); err != nil {
		return err
	}
	return run.AddInput("the assignment", t.assignmentName)
}

func (t *verifyTask) readClaim(ctx context.Context, run *pipeline.Run) (claim client.Claim, err error) {
	edges, err := pipeline.ReadInput(run, "the minor", t.minorName, func(r io.Reader) ([]graphio.EdgeRow, error) {
		options := run.ReadOptions
		options.Directed = run.IsDirected() // a prepared network needs no flag
		rows, warnings, err := graphio.ReadMinorOf(ctx, r, t.minorName, options)
		t.minorWarnings = warnings
		return rows, err
	})
	if err != nil {
		return claim, err
	}
	rows, err := pipeline.ReadInput(run, "the assignment", t.assignmentName,
		func(r io.Reader) ([]graphio.AssignmentRow, error) {
			return graphio.ReadAssignment(ctx, r, t.assignmentName)
		})
	graphio.JoinArrivals(edges, rows)
	for _, edge := range edges {
		claim.Edges = append(claim.Edges, &hammockv1.Edge{
			Source: edge.Source,
			Target: edge.Target,
			Weight: &edge.Weight,
		})
	}
	claim.Vertices = make([]string, len(rows))
	claim.Clusters = make([]string, len(rows))
	for i, row := range rows {
		claim.Vertices[i], claim.Clusters[i] = row.Vertex, row.Cluster
	}
	return claim, err
}

func (t *verifyTask) judge(
	ctx context.Context, run *pipeline.Run, list *terminals.List, claim client.Claim,
) (verdict *hammockv1.Verdict, err error) {
	job, err := list.Job(pipeline.Needs{})
	if err != nil {
		return nil, err
	}
	stream := func(
		ctx context.Context, job client.Job, options *hammockv1.VerifyOptions,
	) iter.Seq2[*hammockv1.VerifyResponse, error] {
		return run.Client.StreamVerifyJob(ctx, job, claim, options)
	}
	options := &hammockv1.VerifyOptions{ForceExact: t.forceExact, Slack: t.slack, Snap: list.Snap()}
	err = pipeline.Follow(ctx, run, pipeline.Of(job, stream), options, func(event *hammockv1.VerifyResponse) error {
		if event.GetSummary() != nil {
			verdict = event.GetSummary()
		}
		return list.Place(event.GetPlacements())
	})
	return verdict, err
}

func (t *verifyTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	list, err := t.terminals.Read(ctx, run, terminals.ForMinor)
	if err != nil {
		return nil, err
	}
	claim, err := t.readClaim(ctx, run)
	if err != nil {
		return nil, err
	}
	verdict, err := t.judge(ctx, run, list, claim)
	if err != nil {
		return nil, err
	}
	warnings := slices.Concat(t.minorWarnings, list.Warnings(verdict))
	if !verdict.GetValid() {
		reason := verdict.GetFault().GetReason()
		contents, err := run.VerdictLine("invalid: " + console.Escape(reason))
		return &pipeline.Answer{
			Contents: contents,
			Report:   report.NewVerify(list.Report(), verdict, t.slack, warnings),
			Warnings: t.minorWarnings,
			Verdict:  exit.With(exit.Verdict, fmt.Errorf("the minor is invalid: %s", reason)),
		}, err
	}
	warnings = append(warnings, list.Advice(verdict.GetUnreachablePairs(), verdict.GetExact())...)
	found := report.NewVerify(list.Report(), verdict, t.slack, warnings)
	contents, err := run.VerdictLine("valid: distortion " + found.DistortionText())
	return &pipeline.Answer{Contents: contents, Report: found, Warnings: warnings}, err
}
