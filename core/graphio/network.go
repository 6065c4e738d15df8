package graphio

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/origin"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/network"
)

// NewInput returns the input that writers take for a graph which came from no file, such as a
// [network.Kernel], or the part of one that a client has received. It copies no column.
func NewInput(g *graph.Graph, d network.Details) *Input {
	in := &Input{
		Graph: g, Format: Format(d.Origin.Format), Geometry: (*Geometry)(d.Geometry), Terminals: d.Terminals,
		Weight: d.Weight, Unit: d.Unit, Summary: Summary{d.Origin.Notes, d.Origin.Warnings, d.Origin.Findings},
		EdgeIDs: d.EdgeIDs, EdgeNames: d.EdgeNames, Backward: d.Backward, Levels: d.Levels,
		ObeyTurns: d.ObeyTurns, Turns: d.Turns, Zones: d.Zones,
	}
	for _, sum := range d.Sums {
		in.Sums = append(in.Sums, Sum(sum))
	}
	for _, setting := range d.Origin.Settings {
		in.settings = append(in.settings, origin.Setting(setting))
	}
	return in
}

// Details returns all that the input has besides its graph. It copies no column.
func (in *Input) Details() network.Details {
	d := network.Details{
		Geometry: (*network.Geometry)(in.Geometry), Terminals: in.Terminals, Weight: in.Weight, Unit: in.Unit,
		EdgeIDs: in.EdgeIDs, EdgeNames: in.EdgeNames, Backward: in.Backward, Levels: in.Levels,
		ObeyTurns: in.ObeyTurns, Turns: in.Turns, Zones: in.Zones,
	}
	d.Origin = network.Origin{Format: string(in.Format), Notes: in.Notes, Warnings: in.Warnings, Findings: in.Findings}
	if in.prepared != nil {
		d.Origin = in.prepared.Details().Origin
	} else {
		for _, setting := range in.settings {
			d.Origin.Settings = append(d.Origin.Settings, network.Setting(setting))
		}
	}
	d.Origin.Chosen, d.Origin.KeptEdges, d.Origin.Fittings = in.Chosen, in.KeptEdges, in.Fittings
	for _, sum := range in.Sums {
		d.Sums = append(d.Sums, network.Sum(sum))
	}
	return d
}

// Network returns the input as a network. For a [Prepared] file that is the file's own, with its
// hierarchy, until a part of the input is replaced. An error is a [*graph.InputError].
func (in *Input) Network() (*network.Network, error) {
	if n := in.unchanged(); n != nil {
		return n, nil
	}
	return network.New(in.Graph, in.Details())
}

// model returns the input as internal packages take it. It copies no column.
func (in *Input) model() *model.Network {
	n := &model.Network{Graph: in.Graph, Geometry: (*geo.Geometry)(in.Geometry), Turns: in.Turns}
	n.EdgeIDs, n.EdgeNames, n.Backward, n.Levels = in.EdgeIDs, in.EdgeNames, in.Backward, in.Levels
	n.Marks = in.marks()
	for _, sum := range in.Sums {
		n.Sums = append(n.Sums, model.NewSum(sum.Name, sum.Values))
	}
	return n
}

func (in *Input) setModel(n *model.Network) {
	in.Graph, in.Geometry, in.Turns, in.Sums = n.Graph, (*Geometry)(n.Geometry), n.Turns, nil
	in.EdgeIDs, in.EdgeNames, in.Backward, in.Levels = n.EdgeIDs, n.EdgeNames, n.Backward, n.Levels
	in.setMarks(n.Marks)
	for _, sum := range n.Sums {
		in.Sums = append(in.Sums, Sum{sum.Name, sum.Values})
	}
}
