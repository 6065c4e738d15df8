package service

import (
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
)

// beginTrips takes a call of Distances or Routes up to its first row or route. The shape
// needs only the size of a table.
func (c *call) beginTrips(
	shape network.Shape, snap *hammockv1.SnapOptions, stage hammockv1.Stage,
) (options network.TripOptions, err error) {
	searches := len(c.Points) + len(c.Changes) + len(c.Pairs) + shape.Sources + shape.Targets
	if err := c.lengthenPast(searches); err != nil {
		return options, err
	}
	options = network.TripOptions{Sums: c.Asked.GetSums(), Workers: c.workers(), Heartbeat: c.heartbeat(stage)}
	shape.Places, shape.Sums, shape.Workers = c.Places(), len(options.Sums), options.Workers
	bytes := c.network.CallBytes(shape)
	if c.Uploaded != nil && c.Asked.GetTurns() { // its hierarchy is then about twice that of the plain graph
		bytes += network.Size{Vertices: c.input.NumVertices(), Edges: c.input.NumEdges()}.TableBytes()
	}
	if err := c.in.Reserve(bytes); err != nil {
		return options, err
	}
	if err := c.locate(snap); err != nil {
		return options, err
	}
	if err := c.sendObeyed(); err != nil {
		return options, err
	}
	c.out.Quicken()
	return options, c.out.Placements(c.placements)
}

// lengthenPast makes the call a long one if it has too many searches for a small one.
func (c *call) lengthenPast(searches int) error {
	if searches <= admission.SmallSearches {
		return nil
	}
	return c.in.Lengthen(0)
}

// heartbeat flushes, so that slow rows do not wait for their chunk to fill.
func (c *call) heartbeat(stage hammockv1.Stage) func(fraction float64) error {
	return func(fraction float64) error {
		return c.out.Send("progress", &hammockv1.Progress{Stage: stage, Fraction: fraction})
	}
}
