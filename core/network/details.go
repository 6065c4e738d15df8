package network

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/model"
)

// Point is a longitude and a latitude, or a place on a plane.
type Point = graph.Point

// Geometry says where a graph's vertices and edges lie.
type Geometry struct {
	// Points is indexed by vertex. Some may not be Known.
	Points []Point
	// Bends holds, for each edge that is not straight, the points between its
	// ends, from its source to its target.
	Bends map[int32][]Point
	// Degrees is true for longitude and latitude, and false on a plane.
	Degrees bool
	// CRS names the coordinate reference system, if that is known.
	CRS string
}

// Sum is an attribute that is added up along paths. The parts of an edge share its value by
// their lengths, but for the sum "one" with 1 on every edge, which counts edges and their parts.
type Sum struct {
	Name string
	// Values is indexed by edge.
	Values []float64
}

// Details are what is known of a graph besides its ends and weights. All are optional. A column
// that is not empty has an item for every edge.
type Details struct {
	Geometry *Geometry
	// EdgeIDs is the column by which changes and routes name edges. Several may share an id.
	EdgeIDs []string
	// EdgeNames is the column of the streets' names, for [Network.FindEdges].
	EdgeNames []string
	// Backward is the column that marks the arcs which run against the drawing of their line.
	Backward []bool
	// Levels is the column that is negative for a tunnel and positive for a bridge, for snapping.
	Levels []int8
	Sums   []Sum
	// Weight is the name by which the weights were chosen, and Unit is theirs, such as "m" or "s".
	Weight, Unit string
	// ObeyTurns makes trips legal: they obey Turns, and turn round only where there is no other
	// way on. It needs a directed graph.
	ObeyTurns bool
	Turns     []graph.Turn
	// Terminals and Zones are the vertices that the graph's file names so.
	Terminals, Zones []int32
	Origin           Origin
}

// Origin tells how a graph was read from its file.
type Origin struct {
	// Format is that of the file, by its name in graphio.
	Format string
	// Settings are the options that were given, in a fixed order. A name may repeat.
	Settings []Setting
	// Notes say what was assumed, and Warnings where the result may not be what was meant.
	Notes, Warnings []string
	// Findings are those of both that have a cause and a remedy.
	Findings []graph.Finding
	// Chosen are the vertices, and KeptEdges the edges, that met the settings' conditions. Fittings
	// are the edges that are pumps or valves. All are of the graph as it was read.
	Chosen, KeptEdges, Fittings []int32
}

// Setting is an option of reading, such as "ways", with its value.
type Setting struct{ Name, Value string }

// model returns the details as internal packages take them. It copies no column.
func (d *Details) model(g *graph.Graph) *model.Network {
	m := &model.Network{
		Graph: g, Geometry: (*geo.Geometry)(d.Geometry), Turns: d.Turns,
		Columns: model.Columns{EdgeIDs: d.EdgeIDs, EdgeNames: d.EdgeNames, Backward: d.Backward, Levels: d.Levels},
	}
	for _, sum := range d.Sums {
		m.Sums = append(m.Sums, model.NewSum(sum.Name, sum.Values))
	}
	return m
}

func (d *Details) sumValues() (values [][]float64) {
	for _, sum := range d.Sums {
		values = append(values, sum.Values)
	}
	return values
}

// with returns the details with the geometry, the columns and the turns of a model.
func (d Details) with(m *model.Network) Details {
	d.Geometry, d.Turns, d.Sums = (*Geometry)(m.Geometry), m.Turns, nil
	d.EdgeIDs, d.EdgeNames, d.Backward, d.Levels = m.EdgeIDs, m.EdgeNames, m.Backward, m.Levels
	for _, sum := range m.Sums {
		d.Sums = append(d.Sums, Sum{sum.Name, sum.Values})
	}
	return d
}

// check refuses what the model does not know of.
func (d *Details) check(g *graph.Graph) error {
	switch {
	case d.ObeyTurns && !g.Directed():
		return graph.Errorf("turns", "turns need a directed graph")
	case len(d.Turns) > 0 && !d.ObeyTurns:
		return graph.Errorf("turns", "there are turns, but they are not to be obeyed")
	}
	for _, vertices := range [...][]int32{d.Terminals, d.Zones} {
		for _, v := range vertices {
			if !g.Has(v) {
				return graph.Errorf("terminals", "the graph has no vertex %d", v)
			}
		}
	}
	return nil
}
