package parquet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/internal/geo"
)

// nativeEncoding is one of GeoParquet 1.1's, which are GeoArrow's: a group of x, y and
// perhaps z, within some lists.
type nativeEncoding struct {
	lists int
	// add takes the positions of an innermost list, which may be the first of its own list.
	add func(s *geo.Shape, points []geo.Point, heights []float64, isFirst bool)
}

var nativeEncodings = map[string]nativeEncoding{
	"point": {0, addPoints}, "multipoint": {1, addPoints},
	"linestring": {1, addLine}, "multilinestring": {2, addLine},
	"polygon": {2, addRing}, "multipolygon": {3, addRing},
}

func addPoints(s *geo.Shape, points []geo.Point, _ []float64, _ bool) {
	s.Points = append(s.Points, points...)
}

func addLine(s *geo.Shape, points []geo.Point, heights []float64, _ bool) { s.AddLine(points, heights) }

func addRing(s *geo.Shape, points []geo.Point, _ []float64, isOuter bool) {
	if isOuter {
		s.Rings = append(s.Rings, points)
	}
}

// native reads a geometry in such an encoding.
type native struct {
	nativeEncoding
	axes []*field // x, y and perhaps z
	// The current row has these coordinates on each axis, and these levels of repetition.
	values [3][]float64
	levels []int
}

// findNative reports whether the column is laid out as an encoding says.
func (g *geometry) findNative(name string) bool {
	encoding, isKnown := nativeEncodings[strings.TrimPrefix(strings.ToLower(name), "geoarrow.")]
	g.native = &native{nativeEncoding: encoding}
	fields := fieldsOf(g.column, "", layer.Request{})
	for _, axis := range [...]string{"x", "y", "z"} {
		i := slices.IndexFunc(fields, func(f *field) bool { return f.name == axis && f.repetition == encoding.lists })
		if i < 0 {
			break
		}
		g.native.axes = append(g.native.axes, fields[i])
	}
	return isKnown && len(g.native.axes) >= 2
}

func (n *native) readShape(t *table, row int) (shape geo.Shape, err error) {
	if err := n.readCoordinates(t); err != nil {
		return shape, err
	}
	x, y, z := n.values[0], n.values[1], n.values[2]
	if len(x) != len(y) {
		return shape, fmt.Errorf("row %d: the geometry has %d of x, but %d of y", row, len(x), len(y))
	}
	for first, end := 0, 0; first < len(x); first = end {
		var points []geo.Point
		for ; end < len(x) && (end == first || n.levels[end] == n.lists); end++ {
			p := geo.Point{X: x[end] + 0, Y: y[end] + 0} // -0 becomes 0
			if n.lists == 0 && math.IsNaN(p.X) {
				return shape, nil // an empty point
			}
			if math.IsNaN(p.X-p.Y) || math.IsInf(p.X, 0) || math.IsInf(p.Y, 0) {
				return shape, fmt.Errorf("row %d: a coordinate is not a finite number", row)
			}
			points = append(points, p)
		}
		var heights []float64
		if len(z) == len(x) {
			heights = slices.Clone(z[first:end])
		}
		n.add(&shape, points, heights, n.levels[first] < n.lists-1)
	}
	return shape, nil
}

func (n *native) readCoordinates(t *table) error {
	n.levels = n.levels[:0]
	for i, axis := range n.axes {
		n.values[i] = n.values[i][:0]
		err := axis.eachValue(t, func(value parquet.Value) {
			if value.IsNull() { // an empty list, or no geometry
				return
			}
			n.values[i] = append(n.values[i], coordinateOf(value))
			if i == 0 {
				n.levels = append(n.levels, value.RepetitionLevel())
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func coordinateOf(value parquet.Value) float64 {
	if value.Kind() != parquet.Double {
		return math.NaN()
	}
	return value.Double()
}
