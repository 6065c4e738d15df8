package pipeline

import (
	"context"
	"io"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/connection"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

const changesRole = "the changes"

// HasChanges reports whether --changes lists any.
func (run *Run) HasChanges() bool { return run.changes != nil && len(run.changes.Rows) > 0 }

func (run *Run) readChanges(ctx context.Context) (err error) {
	if run.changesName == "" {
		return nil
	}
	if err := run.NeedEdgeIDs("--changes"); err != nil {
		return err
	}
	run.changes, err = ReadInput(run, changesRole, run.changesName, func(r io.Reader) (*graphio.Changes, error) {
		return graphio.ReadChanges(ctx, r, run.changesName, run.ReadOptions)
	})
	if err == nil {
		run.Describe("Changes", words.Grouped(len(run.changes.Rows)), run.changes.Summary)
	}
	return err
}

var directions = map[network.Direction]hammockv1.Direction{
	network.Forward: hammockv1.Direction_DIRECTION_FORWARD, network.Backward: hammockv1.Direction_DIRECTION_BACKWARD,
}

func (run *Run) sentChanges() (sent []*hammockv1.Change) {
	if run.changes == nil {
		return nil
	}
	for _, row := range run.changes.Rows {
		change := &hammockv1.Change{EdgeId: row.EdgeID, Direction: directions[row.Direction]}
		switch row.Kind {
		case network.Close:
			change.Kind = &hammockv1.Change_Closed{Closed: true}
		case network.Scale:
			change.Kind = &hammockv1.Change_Factor{Factor: row.Value}
		case network.Set:
			change.Kind = &hammockv1.Change_Weight{Weight: row.Value}
		}
		sent = append(sent, change)
	}
	return sent
}

// Needs says what a job takes from the input, besides the graph.
type Needs struct {
	// Hierarchy is true if a prepared file's should answer.
	Hierarchy bool
	// Geometry, EdgeIDs and Sums are sent only if they are true, since an older server knows none.
	Geometry, EdgeIDs, Sums bool
}

// HasKernel reports whether Reduce answers in the terms of a graph of the call's own.
func (run *Run) HasKernel() bool { return run.IsServed() || run.HasChanges() || run.Input.ObeyTurns }

// CanHost reports whether the service in this process can answer from a prepared file as it is.
func (run *Run) CanHost() bool {
	return run.IsPrepared() && !run.Connection.IsRemote() && !run.NoThrough()
}

// hostedName is what the service in this process calls a prepared file's network.
const hostedName = "prepared"

// Complete gives a job its changes, and its network or its graph. It may replace the client.
func (run *Run) Complete(job *client.Job, needs Needs) error {
	job.Changes = run.sentChanges()
	switch {
	case run.IsServed():
		job.Network = run.networkName
	case needs.Hierarchy && run.CanHost():
		job.Network = hostedName
		return run.host()
	default:
		if run.CanHost() { // and so it has not been done
			run.collectEarly()
		}
		needs.Geometry = needs.Geometry || len(job.Points) > 0
		needs.EdgeIDs = needs.EdgeIDs || len(job.Changes) > 0
		job.Graph, job.Details = run.Input.Graph, detailsFor(run.Input, needs)
		run.Console.Progress("sending the graph")
	}
	return nil
}

func (run *Run) host() error {
	n, err := run.Input.Network()
	if err != nil {
		return err
	}
	local, disconnect, err := connection.Host(map[string]*network.Network{hostedName: n})
	if err != nil {
		return err
	}
	run.Client = local
	run.AtEnd(disconnect)
	return nil
}

// detailsFor returns nil if the bare graph will do.
func detailsFor(in *graphio.Input, needs Needs) *network.Details {
	if !needs.Geometry && !needs.EdgeIDs && !needs.Sums && !in.ObeyTurns {
		return nil
	}
	all := in.Details()
	details := &network.Details{Unit: all.Unit, ObeyTurns: all.ObeyTurns, Turns: all.Turns}
	if needs.Geometry {
		details.Geometry, details.Levels = all.Geometry, all.Levels
	}
	if needs.EdgeIDs {
		details.EdgeIDs, details.Backward = all.EdgeIDs, all.Backward
	}
	if needs.Sums {
		details.Sums = all.Sums
	}
	return details
}
