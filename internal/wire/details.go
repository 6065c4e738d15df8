package wire

import (
	"cmp"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Details joins the details in a graph's pieces. The zero value is empty.
type Details struct {
	joined   network.Details
	geometry network.Geometry
	sums     map[string]int // the place of each name in joined.Sums
}

// Add takes the details of a piece, which may be nil. An error is a [*graph.InputError].
func (d *Details) Add(piece *hammockv1.GraphDetails) error {
	if piece == nil {
		return nil
	}
	joined := &d.joined
	joined.Unit = cmp.Or(joined.Unit, piece.GetUnit())
	joined.EdgeIDs = append(joined.EdgeIDs, piece.GetEdgeIds()...)
	joined.Backward = append(joined.Backward, piece.GetBackward()...)
	for _, level := range piece.GetLevels() {
		joined.Levels = append(joined.Levels, int8(cmp.Compare(level, 0)))
	}
	for _, column := range piece.GetSums() {
		sum := d.sum(column.GetName())
		sum.Values = append(sum.Values, column.GetValues()...)
	}
	return d.addGeometry(piece)
}

func (d *Details) sum(name string) *network.Sum {
	place, known := d.sums[name]
	if !known {
		if d.sums == nil {
			d.sums = map[string]int{}
		}
		place = len(d.joined.Sums)
		d.sums[name] = place
		d.joined.Sums = append(d.joined.Sums, network.Sum{Name: name})
	}
	return &d.joined.Sums[place]
}

func (d *Details) addGeometry(piece *hammockv1.GraphDetails) error {
	x, y := piece.GetX(), piece.GetY()
	edges, bendX, bendY := piece.GetBendEdges(), piece.GetBendX(), piece.GetBendY()
	if len(x) != len(y) {
		return graph.Errorf("graph.details", "the columns differ in length: %d x and %d y", len(x), len(y))
	}
	if len(bendX) != len(edges) || len(bendY) != len(edges) {
		return graph.Errorf("graph.details", "the columns differ in length: %d bend_edges, %d bend_x and %d bend_y",
			len(edges), len(bendX), len(bendY))
	}
	geometry := &d.geometry
	geometry.Degrees = geometry.Degrees || piece.GetDegrees()
	geometry.CRS = cmp.Or(geometry.CRS, piece.GetCrs())
	for i := range x {
		point := network.Point{X: x[i], Y: y[i]}
		if math.IsNaN(point.X) || math.IsNaN(point.Y) {
			point = network.Point{X: math.NaN(), Y: math.NaN()}
		}
		geometry.Points = append(geometry.Points, point)
	}
	if len(edges) > 0 && geometry.Bends == nil {
		geometry.Bends = map[int32][]network.Point{}
	}
	for i, e := range edges {
		geometry.Bends[e] = append(geometry.Bends[e], network.Point{X: bendX[i], Y: bendY[i]})
	}
	return nil
}

// Joined returns what was added. [network.New] checks that it fits the graph.
func (d *Details) Joined() network.Details {
	joined := d.joined
	if len(d.geometry.Points)+len(d.geometry.Bends) > 0 {
		joined.Geometry = new(d.geometry)
	}
	return joined
}
