package attach

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// readPoints attaches the points of a table to the graph.
func (r *reader) readPoints(ctx context.Context, t records.Table, c pointColumns, name int) error {
	snaps := make([]Snap, len(t.Rows))
	for i := range t.Rows {
		row := &t.Rows[i]
		p, err := c.read(row, &t.CRS)
		if err != nil {
			return fmt.Errorf("line %d: %w", row.Line+1, err)
		}
		snaps[i] = Snap{Point: p, Name: row.Cell(name), Line: row.Line + 1, Vertex: graph.None}
	}
	name = r.tellApart(t, snaps, name)
	if r.network.Geometry == nil {
		return message.NoPlacesToSnap.Err(geo.ErrNoCoordinates)
	}
	degreesOnPlane, err := r.adopt(ctx, snaps, t.CRS, c.degreesOnPlane)
	if err != nil {
		return err
	}
	r.found.Snaps = snaps
	r.found.keepColumns(t, c.x, c.y, name)
	if r.options.KeepPoints {
		return r.checkKept(snaps, degreesOnPlane)
	}
	return r.snap(ctx, snaps, degreesOnPlane)
}

// read returns a row's point. If that states a system, it must be that of the rest.
func (c pointColumns) read(row *records.Row, crs *string) (geo.Point, error) {
	x, y := row.Cell(c.x), row.Cell(c.y)
	if c.x != c.y {
		p := geo.ParseCells(x, y)
		if !p.Known() {
			return p, fmt.Errorf("the point %s, %s is not two numbers", message.Quote(x), message.Quote(y))
		}
		return p, nil
	}
	shape, err := geo.ParseShape(x)
	if err != nil || len(shape.Points) != 1 {
		return geo.Nowhere(), fmt.Errorf("%s is not one point", message.Quote(x))
	}
	stated := geo.CRSOfCode(shape.SRID)
	if *crs == "" {
		*crs = stated
	} else if stated != "" && !geo.SameSystem(stated, *crs) {
		return geo.Nowhere(), fmt.Errorf("the point is in %s, but others are in %s", stated, geo.ParseSystem(*crs))
	}
	return shape.Points[0], nil
}

// findShapeColumn returns the column that has points in well-known text, as both x and y.
func findShapeColumn(row *records.Row) pointColumns {
	column := slices.IndexFunc(row.Cells, func(cell string) bool {
		shape, err := geo.ParseShape(cell)
		return err == nil && len(shape.Points) > 0
	})
	return pointColumns{x: column, y: column}
}

// tellApart renames points that all have one name, such as that of their layer: after
// another column of names, or else by numbering them. It returns the column that names them.
func (r *reader) tellApart(t records.Table, snaps []Snap, name int) int {
	shared := snaps[0].Name
	if len(snaps) < 2 || shared == "" || slices.ContainsFunc(snaps, func(s Snap) bool { return s.Name != shared }) {
		return name
	}
	folded := records.FoldAll(t.Names)
	for word := range strings.FieldsSeq(nameColumns + " " + vertexColumns) {
		column := slices.Index(folded, word)
		differs := func(row records.Row) bool { return row.Cell(column) != t.Rows[0].Cell(column) }
		if r.options.NameColumn != "" || !slices.ContainsFunc(t.Rows, differs) {
			continue
		}
		for i := range snaps {
			snaps[i].Name = t.Rows[i].Cell(column)
		}
		r.log.Notef("all points have the name %s, so they go by the column %s",
			message.Quote(shared), message.Quote(t.Names[column]))
		return column
	}
	for i := range snaps {
		snaps[i].Name += " " + strconv.Itoa(i+1)
	}
	r.log.Notef("all points have the name %s, so they are numbered", message.Quote(shared))
	return name
}
