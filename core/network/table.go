package network

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/trips"
)

// TripOptions tune a table, or the trips between pairs. The zero value is the default.
type TripOptions struct {
	// Sums names the attributes to add up along the shortest trips. Ties are broken by one
	// rule, so a table's sums are those of the routes.
	Sums []string
	// Workers bounds the cores that the call keeps busy. 0 means all. The answer does not depend on it.
	Workers int
	// Heartbeat, unless it is nil, hears twice a second what share of the call is
	// done. It never overlaps a result, and its error stops the call.
	Heartbeat func(fraction float64) error
}

// Row holds the trips from one source. Where there is none, the weight and the sums are +Inf.
type Row struct {
	// Weights is indexed by target.
	Weights []float64
	// Sums is indexed as [TripOptions.Sums], and then by target.
	Sums [][]float64
}

// Table gives emit a row for each source, in order. emit may not keep it. Trips obey directions,
// closed vertices and turns. An error is a [*graph.InputError], that of ctx, or that of a callback.
func (m *Metric) Table(
	ctx context.Context, sources, targets []Place, o TripOptions, emit func(source int, row Row) error,
) error {
	options, err := m.network.innerOptions(o)
	if err != nil {
		return err
	}
	from, err := m.network.innerPlaces("sources", sources)
	if err != nil {
		return err
	}
	to, err := m.network.innerPlaces("targets", targets)
	if err != nil {
		return err
	}
	return m.inner.Table(ctx, from, to, options, func(source int, row trips.Row) error {
		return emit(source, Row(row))
	})
}

func (n *Network) innerOptions(o TripOptions) (trips.Options, error) {
	sums, err := n.SumIndexes(o.Sums)
	return trips.Options{Sums: sums, Workers: workers(o.Workers), Heartbeat: o.Heartbeat}, err
}

// SumIndexes returns where [Details.Sums] has each name. An error lists those that it has.
func (n *Network) SumIndexes(names []string) ([]int, error) {
	var indexes []int
	for i, name := range names {
		index := slices.IndexFunc(n.details.Sums, func(s Sum) bool { return s.Name == name })
		if index < 0 {
			return nil, itemError("sums", i, "the network has no sum %q: it has %s", name, n.listSums())
		}
		indexes = append(indexes, index)
	}
	return indexes, nil
}

func (n *Network) listSums() string {
	if len(n.details.Sums) == 0 {
		return "none"
	}
	var names []string
	for _, sum := range n.details.Sums {
		names = append(names, fmt.Sprintf("%q", sum.Name))
	}
	return strings.Join(names, ", ")
}

// workers returns how many a call gets that asks for some, or with 0 for all.
func workers(asked int) int {
	if asked <= 0 {
		return parallel.Workers()
	}
	return min(asked, parallel.Workers())
}
