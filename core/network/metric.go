package network

import (
	"context"
	"fmt"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/trips"
)

// Metric is weights on a network, with the edges that are closed. It never changes, so
// goroutines may share it. A change makes a new one, which shares all that it can.
type Metric struct {
	network *Network
	inner   *trips.Metric
}

// Prepare orders and weighs the network, after which a table takes time near its own size.
// Without it, a call does that only where it pays. A network with no small separators, unlike
// roads and pipes, gets no hierarchy, and its calls search.
func (n *Network) Prepare(ctx context.Context) error { return n.index.Prepare(ctx) }

// Warm builds all that points, tables and routes on a prepared network may need, so that no call
// waits for it.
func (n *Network) Warm(ctx context.Context) error {
	n.snapper.Warm()
	n.byID()
	return n.index.Warm(ctx)
}

// Metric returns that of the graph's own weights.
func (n *Network) Metric() *Metric { return &Metric{n, n.index.Metric()} }

// Weigh returns the metric of other weights, one for each edge. +Inf closes an edge. It shares
// the network's order, and keeps the slice, which the caller must not change afterwards.
func (n *Network) Weigh(weights []float64) (*Metric, error) {
	if len(weights) != n.graph.NumEdges() {
		return nil, graph.Errorf("weights", "there are %d weights for %d edges", len(weights), n.graph.NumEdges())
	}
	total := 0.0
	for e, weight := range weights {
		if !(weight >= 0) {
			return nil, itemError("weights", e, "edge %d has the weight %g", e, weight)
		}
		if !math.IsInf(weight, 1) {
			total += weight
		}
	}
	if total > graph.MaxTotalWeight {
		return nil, graph.Errorf("weights", "the sum of the weights overflows")
	}
	return &Metric{n, n.index.Weigh(weights)}, nil
}

// Network returns the network that the weights are on.
func (m *Metric) Network() *Network { return m.network }

// Weight returns that of an edge, or +Inf if it is closed.
func (m *Metric) Weight(edge int32) float64 { return m.inner.Weight(edge) }

// Shape is the size of a call for a table or for routes.
type Shape struct {
	// Sources and Targets count those of a table. Both are 0 for listed pairs.
	Sources, Targets int
	// Places counts all of the call's.
	Places  int
	Sums    int
	Workers int
}

// CallBytes returns about the most memory that such a call takes, beside the network's own.
func (n *Network) CallBytes(s Shape) int64 {
	s.Workers = workers(s.Workers)
	return n.index.CallBytes(trips.Shape(s))
}

// itemError refuses one item of a list.
func itemError(field string, index int, format string, args ...any) error {
	return &graph.InputError{Field: field, Index: index, Reason: fmt.Sprintf(format, args...)}
}
