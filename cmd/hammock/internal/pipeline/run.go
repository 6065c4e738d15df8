// Package pipeline takes a command from its files to its outputs. It plans them,
// reads the graph, calls the service, and publishes the results. What differs
// between commands is a [Task].
package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/connection"
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// A Task is what sets one command that calls the service apart from the others.
type Task interface {
	// Plan checks the flags, and declares the inputs and then the outputs. It
	// comes before anything is read.
	Plan(run *Run) error
	// Call asks the service about the input.
	Call(ctx context.Context, run *Run) (*Answer, error)
}

// Answer is what a task has to show.
type Answer struct {
	// Contents fill the outputs that the task has planned.
	Contents []output.Content
	// Report is what --report holds. It tells the console once the outputs are in place.
	Report interface{ Summarize(*console.Console) }
	// Notes follow that summary, and Warnings follow them.
	Notes, Warnings []string
	// Verdict, if not nil, fails the command after all of that.
	Verdict error
}

// A Run is one run of a task: it reads the graph, connects to the service, and
// writes the outputs.
type Run struct {
	Shell
	// These are set by flags.
	ReadOptions                          graphio.Options
	Connection                           connection.Flags
	reportName, networkName, changesName string
	noThrough                            bool

	// Client and Input are set before [Task.Call]. So is Network with --network, and Input then
	// has no graph.
	Client  *client.Client
	Input   *graphio.Input
	Network *hammockv1.Network
	// Minor is what a reduction has found, for its picture.
	Minor *graphio.Output

	changes *graphio.Changes

	// consumers are all that the command has, and after planning those that were asked for.
	consumers []consumer
	graphName string
	stdinRole string // the input that has taken standard input
	// atEnd is called when the run ends, however it does, the latest first.
	atEnd []func()
}

// Source returns what has been read, for a report.
func (run *Run) Source() report.Source {
	return report.Source{Input: run.Input, Network: run.Network, Changes: run.changes}
}

// AtEnd has end called once the outputs are written, or the run has failed.
func (run *Run) AtEnd(end func()) { run.atEnd = append(run.atEnd, end) }

// Command makes a command carry out a task on the graph that its argument names.
func Command(command *cobra.Command, t Task) *cobra.Command {
	run := &Run{}
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		flags.File(&run.reportName, "report", "write the report, as JSON")
		run.consumers = newConsumers(flags)
	})
	run.AddQuietFlag(command)
	cli.AddFlags(command, cli.MainGroup, run.addMainInputFlags)
	cli.AddFlags(command, cli.InputGroup, run.addInputFlags)
	cli.AddFlags(command, cli.ServerGroup, run.addServerFlags)
	command.Args = run.checkArguments
	command.RunE = func(_ *cobra.Command, args []string) error {
		if !run.IsServed() {
			run.graphName = args[0]
		}
		return run.Supervise(func(ctx context.Context) error { return run.execute(ctx, t) })
	}
	return command
}

func (run *Run) execute(ctx context.Context, t Task) error {
	reportFile, err := run.plan(t)
	if err != nil {
		return err
	}
	var disconnect func()
	run.Client, disconnect, err = run.Connection.Open()
	if err != nil {
		return err
	}
	run.AtEnd(disconnect)
	defer func() {
		for _, end := range slices.Backward(run.atEnd) {
			end()
		}
	}()
	if err := run.readGraph(ctx); err != nil {
		return err
	}
	if err := run.readChanges(ctx); err != nil {
		return err
	}
	if !run.CanHost() { // a table from a hierarchy leaves too little garbage to be worth a collection
		run.collectEarly()
	}
	result, err := t.Call(ctx, run)
	if refusal, ok := errors.AsType[*connection.NotSeriesParallel](err); ok {
		return run.refuse(ctx, refusal)
	}
	if err != nil {
		return err
	}
	if err := run.finishConsumers(ctx, false); err != nil {
		return err
	}
	writeReport := func(w io.Writer) error { return report.Write(w, result.Report) }
	result.Contents = append(result.Contents, output.Content{File: reportFile, Write: writeReport})
	err = run.Publish(func() { run.summarize(result) }, result.Contents...)
	if result.Verdict != nil && (err == nil || errors.Is(err, output.ErrClosedPipe)) {
		return result.Verdict
	}
	return err
}

func (run *Run) summarize(result *Answer) {
	result.Report.Summarize(run.Console)
	for _, note := range result.Notes {
		run.Console.Printf("%s", note)
	}
	run.warnAll(result.Warnings)
}

func (run *Run) warnAll(warnings []string) {
	for _, warning := range warnings {
		run.Console.Warnf("%s", warning)
	}
}

// plan refuses all that can be refused before the work. It returns the file of
// the report, if one was asked for.
func (run *Run) plan(t Task) (*output.File, error) {
	if err := run.checkReading(); err != nil {
		return nil, err
	}
	if err := run.Connection.Plan(run.Command, run.Outputs); err != nil {
		return nil, err
	}
	if err := run.addInputs(); err != nil {
		return nil, err
	}
	if err := t.Plan(run); err != nil {
		return nil, err
	}
	if err := run.ReadOptions.Validate(); err != nil { // with those that the task has set
		return nil, exit.With(exit.Usage, err)
	}
	if err := run.planConsumers(); err != nil {
		return nil, err
	}
	return run.AddOutput("--report", run.reportName)
}

// refuse keeps only what the consumers make of the witness.
func (run *Run) refuse(ctx context.Context, refusal *connection.NotSeriesParallel) error {
	err := run.finishConsumers(ctx, true)
	if err == nil {
		err = run.Outputs.Commit()
	}
	if err != nil && !errors.Is(err, output.ErrClosedPipe) {
		return err
	}
	return exit.With(exit.Verdict, refusal)
}

// VerdictLine is the one-line result of check and verify. It yields standard
// output to any output that asked for it.
func (run *Run) VerdictLine(line string) ([]output.Content, error) {
	if run.Outputs.UsesStdout() {
		return nil, nil
	}
	file, err := run.Outputs.Add("the verdict", output.Standard)
	return []output.Content{{File: file, Write: func(w io.Writer) error {
		_, err := fmt.Fprintln(w, line)
		return err
	}}}, err
}
