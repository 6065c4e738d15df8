package draft

import (
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
)

// shapes holds the edges' lines until all that can place a vertex has been read.
type shapes struct {
	lines [][]geo.Point // by edge, up to the last that has one
	// jumps are the gaps between the parts of an edge, which add nothing to its length.
	jumps map[int32][][2]geo.Point
}

// SetShape gives edge e the lines of a geometry, of which there may be none. They
// may be drawn from either end, and place the ends that have no place of their own.
func (d *Draft) SetShape(e int, shape geo.Shape) {
	if len(shape.Lines) == 0 {
		return
	}
	d.StateSRID(shape.SRID)
	line, jumps := shape.Lines[0], [][2]geo.Point(nil)
	if len(shape.Lines) > 1 {
		line, jumps = geo.Chain(shape.Lines)
	}
	if len(line) < 2 {
		return
	}
	s := &d.shapes
	for len(s.lines) <= e {
		s.lines = append(s.lines, nil)
	}
	s.lines[e] = line
	if len(jumps) > 0 {
		if s.jumps == nil {
			s.jumps = map[int32][][2]geo.Point{}
		}
		s.jumps[int32(e)] = jumps
	}
}

// StateSRID takes the coordinate system of a geometry, which is 0 if it names none.
func (d *Draft) StateSRID(srid int) {
	switch {
	case srid <= 0 || slices.Contains(d.srids, srid) || len(d.srids) == 2:
	case d.Geometry.CRS == "":
		d.Geometry.CRS = geo.CRSOfCode(srid)
		fallthrough
	default:
		d.srids = append(d.srids, srid)
	}
}

// HasCoordinates reports whether any vertex has a place, or will get one from a shape.
func (d *Draft) HasCoordinates() bool { return len(d.Geometry.Points)+len(d.shapes.lines) > 0 }

// AllHaveLines reports whether each edge has been given a shape.
func (d *Draft) AllHaveLines() bool {
	isMissing := func(line []geo.Point) bool { return line == nil }
	return len(d.shapes.lines) == d.Edges.Len() && !slices.ContainsFunc(d.shapes.lines, isMissing)
}

func (d *Draft) placeShapes() {
	if len(d.shapes.lines) > 0 && d.Edges.Len() > 0 {
		d.Geometry.PlaceLines(d.shapes.lines, d.Edges.Source, d.Edges.Target)
	}
	d.shapes.lines = nil
}

// shapeLength is that of edge e along its bends, before edges are renumbered.
func (d *Draft) shapeLength(e int) float64 {
	length := d.Geometry.Length(int32(e), d.Edges.Source[e], d.Edges.Target[e])
	for _, jump := range d.shapes.jumps[int32(e)] {
		length -= d.Geometry.Distance(jump[0], jump[1])
	}
	return max(length, 0)
}
