package network

import (
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Change alters the edges that have an id.
type Change struct {
	EdgeID string
	// Direction limits it to one way, in a directed graph.
	Direction Direction
	Kind      ChangeKind
	// Value is the factor, or the weight. It is finite, and not negative.
	Value float64
}

// ChangeKind is what a change does.
type ChangeKind int

const (
	// Close keeps all trips off the edges. No later change of the same list opens them.
	Close ChangeKind = iota
	// Scale multiplies their weights.
	Scale
	// Set gives their line a new weight from end to end. Where the id has several edges in a
	// row, they share it as they shared the old one.
	Set
)

// Direction is a way along an edge's line. See [Details.Backward].
type Direction int

// The directions.
const (
	Both Direction = iota
	Forward
	Backward
)

var closed = math.Inf(1)

// Change returns the metric after some changes, which apply in order. It takes time near their
// size, and m stays as it is. An error is a [*graph.InputError] that names the change.
func (m *Metric) Change(changes ...Change) (*Metric, error) {
	if len(changes) == 0 {
		return m, nil
	}
	edit := editor{m, map[int32]float64{}}
	for i, change := range changes {
		edges, err := m.network.edgesOf(i, change)
		if err != nil {
			return nil, err
		}
		edit.apply(change, edges)
		for _, e := range edges {
			// So the sum of all weights cannot overflow.
			if most := graph.MaxTotalWeight / float64(m.network.graph.NumEdges()); edit.exceeds(e, most) {
				return nil, itemError("changes", i, "the change to edge %q makes a weight of over %g",
					change.EdgeID, most)
			}
		}
	}
	return &Metric{m.network, m.inner.Change(edit.weights)}, nil
}

// edgesOf checks a change, and returns the edges that it reaches.
func (n *Network) edgesOf(i int, c Change) ([]int32, error) {
	refuse := func(format string, args ...any) ([]int32, error) {
		return nil, itemError("changes", i, format, args...)
	}
	edges := n.EdgesWithID(c.EdgeID)
	switch {
	case n.details.EdgeIDs == nil:
		return refuse("the edge %q cannot be changed, since the network's edges have no ids", c.EdgeID)
	case edges == nil:
		return refuse("the network has no edge with the id %q", c.EdgeID)
	case c.Kind < Close || c.Kind > Set || c.Direction < Both || c.Direction > Backward:
		return refuse("the change to edge %q has an unknown kind or direction", c.EdgeID)
	case c.Kind != Close && !(c.Value >= 0 && c.Value < closed):
		what := map[ChangeKind]string{Scale: "factor", Set: "weight"}[c.Kind]
		return refuse("the %s for edge %q must be finite and not negative, not %g", what, c.EdgeID, c.Value)
	case c.Direction == Both:
		return edges, nil
	case !n.graph.Directed():
		return refuse("the change to edge %q has a direction, but the graph is undirected", c.EdgeID)
	}
	// It is no error if none is left: a one-way street is closed the other way already.
	return slices.DeleteFunc(slices.Clone(edges), func(e int32) bool {
		return n.isBackward(e) != (c.Direction == Backward)
	}), nil
}

func (n *Network) isBackward(e int32) bool {
	return len(n.details.Backward) > 0 && n.details.Backward[e]
}

// editor collects the new weights of one list of changes.
type editor struct {
	before  *Metric
	weights map[int32]float64
}

func (d editor) weight(e int32) float64 {
	if weight, changed := d.weights[e]; changed {
		return weight
	}
	return d.before.Weight(e)
}

// exceeds reports whether an open edge has been made heavier than most.
func (d editor) exceeds(e int32, most float64) bool {
	return d.weight(e) != closed && d.weight(e) > max(most, d.before.Weight(e))
}

// set leaves a closed edge so, and never closes one by overflow.
func (d editor) set(e int32, weight float64) {
	if d.weight(e) != closed {
		d.weights[e] = min(weight, math.MaxFloat64)
	}
}

func (d editor) apply(c Change, edges []int32) {
	switch c.Kind {
	case Close:
		for _, e := range edges {
			d.weights[e] = closed
		}
	case Scale:
		for _, e := range edges {
			d.set(e, d.weight(e)*c.Value)
		}
	case Set:
		for _, way := range d.before.network.byWay(edges) {
			d.share(c.Value, way)
		}
	}
}

// share divides a weight among some edges as the graph's own weights are, or evenly if all are 0.
func (d editor) share(weight float64, edges []int32) {
	_, _, own := d.before.network.graph.Columns()
	total := 0.0
	for _, e := range edges {
		total += own[e]
	}
	for _, e := range edges {
		if total == 0 {
			d.set(e, weight/float64(len(edges)))
		} else {
			d.set(e, weight*(own[e]/total))
		}
	}
}

// byWay parts the edges of one id into the two ways along their line. An arc that is not
// marked runs backward all the same if it is the reverse of an earlier one.
func (n *Network) byWay(edges []int32) (ways [2][]int32) {
	forward := map[[2]int32]bool{}
	for _, e := range edges {
		source, target, _ := n.graph.Edge(e)
		if n.graph.Directed() && (n.isBackward(e) || forward[[2]int32{target, source}]) {
			ways[1] = append(ways[1], e)
		} else {
			ways[0], forward[[2]int32{source, target}] = append(ways[0], e), true
		}
	}
	return ways
}

// CutOff lists the places that the closures cut off from the part of the network in which most
// of them are: they had a trip to it or from it, and now have none. Its cost is that of a few rows.
func (m *Metric) CutOff(ctx context.Context, places []Place, cores int) ([]int, error) {
	inner, err := m.network.innerPlaces("places", places)
	if err != nil {
		return nil, err
	}
	return m.inner.CutOff(ctx, inner, workers(cores))
}
