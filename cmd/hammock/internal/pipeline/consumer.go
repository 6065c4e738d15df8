package pipeline

import (
	"context"
	"iter"

	"google.golang.org/protobuf/proto"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/core/graph"
)

// A consumer makes an output of its own from a run's events.
type consumer interface {
	// plan checks the consumer's flags, and adds its outputs with run.AddOutput.
	// If it returns false, it was not asked for, and gets no further call.
	plan(run *Run) (wanted bool, err error)
	// start comes once run.Input is read. options is the RPC's
	// own message, in which the consumer may ask for more artifacts.
	start(run *Run, options proto.Message) error
	// add takes each response in turn, and must not change it.
	add(event proto.Message) error
	// finish comes after the summary, or with refused set after the witness that
	// ends a Decompose or a Chop. The outputs that it closes will appear.
	finish(ctx context.Context, refused bool) error
}

// newConsumers returns the consumers that a command has, and adds their flags.
func newConsumers(flags cli.Group) []consumer {
	switch flags.Command.Name() {
	case "verify", "distances", "routes", "prepare", "edges":
		return nil // they have no intermediate result
	}
	return []consumer{newEventsFile(flags), newPictureFile(flags)}
}

func (run *Run) planConsumers() error {
	offered := run.consumers
	run.consumers = nil
	for _, c := range offered {
		wanted, err := c.plan(run)
		if err != nil {
			return err
		}
		if wanted {
			run.consumers = append(run.consumers, c)
		}
	}
	return nil
}

// Of makes the call of a job, which has its own graph or network, one that [Follow] takes.
func Of[Options, Event any](
	job client.Job, call func(context.Context, client.Job, Options) iter.Seq2[Event, error],
) func(context.Context, *graph.Graph, Options) iter.Seq2[Event, error] {
	return func(ctx context.Context, _ *graph.Graph, options Options) iter.Seq2[Event, error] {
		return call(ctx, job, options)
	}
}

// Follow lets the consumers add to the options, makes the call, shows its progress,
// and hands its events to add and to the consumers.
func Follow[Options, Event proto.Message](
	ctx context.Context,
	run *Run,
	call func(context.Context, *graph.Graph, Options) iter.Seq2[Event, error],
	options Options,
	add func(Event) error,
) error {
	for event, err := range Events(ctx, run, call, options) {
		if err != nil {
			return err
		}
		if err := add(event); err != nil {
			return err
		}
	}
	return nil
}

// Events is [Follow] for a caller that takes the events in a loop. An error is the last item.
func Events[Options, Event proto.Message](
	ctx context.Context,
	run *Run,
	call func(context.Context, *graph.Graph, Options) iter.Seq2[Event, error],
	options Options,
) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		var none Event
		for _, c := range run.consumers {
			if err := c.start(run, options); err != nil {
				yield(none, err)
				return
			}
		}
		var progress report.Progress
		for event, err := range call(ctx, run.Input.Graph, options) {
			if err != nil {
				yield(none, run.Connection.Explain(err))
				return
			}
			if progress.Add(event) {
				run.Console.Progress(progress.String())
			}
			if err := run.feedConsumers(event); !yield(event, err) || err != nil {
				return
			}
		}
	}
}

func (run *Run) feedConsumers(event proto.Message) error {
	for _, c := range run.consumers {
		if err := c.add(event); err != nil {
			return err
		}
	}
	return nil
}

func (run *Run) finishConsumers(ctx context.Context, refused bool) error {
	run.Console.Progress("writing")
	for _, c := range run.consumers {
		if err := c.finish(ctx, refused); err != nil {
			return err
		}
	}
	return nil
}
