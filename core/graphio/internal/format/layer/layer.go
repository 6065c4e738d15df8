// Package layer is what shapefiles, GeoPackages and Parquet share: rows of typed
// cells, which may each have a geometry. Such a format opens a [Layer], and this
// package makes edges or terminals of it.
package layer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/edgetable"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/linework"
	"github.com/hammock/hammock/core/graphio/internal/format/jsonfile"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/number"
)

// Layer is a table that has been opened, and can be read once.
type Layer struct {
	// Names are those of the cells.
	Names []string
	// HasShapes is true if rows have a geometry, whose system is CRS if that is stated.
	HasShapes bool
	CRS       string
	// ByEnds is true if columns name the ends of each edge, so that lines are only shapes.
	ByEnds bool
	// Declared is set if the file is a minor, which says whether it is directed.
	Declared draft.Travel
	// Each visits the rows in order, and reuses their slice of cells.
	Each func(visit func(*Feature) error) error
}

// Feature is a row.
type Feature struct {
	// Number is its place in the file, from 1.
	Number int
	Cells  []string
	Shape  geo.Shape
}

// Open opens the layer of a file that suits a request, and calls use with it.
type Open func(ctx context.Context, f *source.File, r Request, use func(*Layer) error) error

// Read fills the draft from the layer that open finds.
func (open Open) Read(ctx context.Context, f *source.File, d *draft.Draft) error {
	return open(ctx, f, RequestOf(d), func(l *Layer) error {
		if l.Declared != draft.Unstated {
			d.Declare(l.Declared == draft.Forward)
		}
		d.Geometry.CRS = l.CRS
		if l.HasShapes && !l.ByEnds && !d.Options.IsMinor && !d.Options.NamesEnds() {
			return InRows(readLines(ctx, l, d))
		}
		return InRows(readEdges(ctx, l, d))
	})
}

func (l *Layer) each(ctx context.Context, visit func(*Feature) error) error {
	return l.Each(func(f *Feature) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return visit(f)
	})
}

// readLines joins lines by their coordinates.
func readLines(ctx context.Context, l *Layer, d *draft.Draft) error {
	network := linework.New(d)
	err := l.each(ctx, func(f *Feature) error {
		network.AddShape(f.Shape)
		network.EndFeature(l.Names, f.Cells, f.Number)
		return nil
	})
	if err != nil {
		return err
	}
	if d.Edges.Len() == 0 {
		return errors.New("the graph is empty: the layer has no lines")
	}
	return network.Finish("column")
}

// readEdges makes an edge of each row, as of a table's.
func readEdges(ctx context.Context, l *Layer, d *draft.Draft) error {
	names := l.Names
	withShapes := l.HasShapes && !d.Options.IsMinor
	if withShapes {
		names = append(slices.Clip(names), "geometry")
	}
	filler := edgetable.NewFiller(d, names)
	var cells []string
	err := l.each(ctx, func(f *Feature) error {
		cells = append(cells[:0], f.Cells...)
		if withShapes {
			cells = append(cells, spellLines(f.Shape.Lines))
		}
		return filler.Add(records.Row{Cells: cells, Line: f.Number - 1})
	})
	if err != nil {
		return err
	}
	return filler.Close()
}

// spellLines returns well-known text, which is how a table's row holds a shape.
func spellLines(lines [][]geo.Point) string {
	var text []byte
	for _, line := range lines {
		if len(line) < 2 {
			continue
		}
		text = append(text, ",("...)
		for _, p := range line {
			text = append(number.Append(text, p.X), ' ')
			text = append(number.Append(text, p.Y), ',')
		}
		text[len(text)-1] = ')'
	}
	if len(text) == 0 {
		return ""
	}
	return "MULTILINESTRING(" + string(text[1:]) + ")"
}

// Records returns a row for each point of the layer that open finds, with its
// coordinates in the last two columns. If the layer has no points, it returns the
// rows as they are.
func (open Open) Records(ctx context.Context, f *source.File, r Request) (t records.Table, err error) {
	var pointless []records.Row
	err = open(ctx, f, r, func(l *Layer) error {
		t.Names, t.CRS = l.Names, l.CRS
		var size int64 // a multipoint repeats its cells
		return l.each(ctx, func(feature *Feature) error {
			if len(feature.Shape.Points) == 0 {
				pointless = append(pointless, records.Row{Cells: slices.Clone(feature.Cells), Line: feature.Number - 1})
			}
			size += int64(len(feature.Shape.Points) * len(feature.Cells) * CellSize)
			if err := f.CheckSize(size); err != nil {
				return err
			}
			for _, p := range feature.Shape.Points {
				cells := append(slices.Clone(feature.Cells), number.Text(p.X), number.Text(p.Y))
				t.Rows = append(t.Rows, records.Row{Cells: cells, Line: feature.Number - 1})
			}
			return nil
		})
	})
	if len(t.Rows) == 0 {
		return records.Table{Names: t.Names, Rows: pointless}, err
	}
	r.Log.Skipped(len(pointless), "feature", "with no point")
	t.Names = append(slices.Clip(t.Names), jsonfile.XColumn, jsonfile.YColumn)
	return t, err
}

// CellSize is the least that a typed cell counts towards the limits on size, in
// bytes: that of a number.
const CellSize = 8

// Spell returns a number as a cell. Not a number is none.
func (r Request) Spell(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return r.WithMark(number.Text(x))
}

// WithMark gives a number the user's decimal mark, with which all cells are read.
func (r Request) WithMark(cell string) string {
	if r.Decimal == number.Comma {
		return strings.Replace(cell, ".", ",", 1)
	}
	return cell
}

// InRows rewords an error that names a line, for a file that has rows instead.
func InRows(err error) error {
	if err == nil || !strings.HasPrefix(err.Error(), "line ") {
		return err
	}
	return rowError{err}
}

type rowError struct{ error }

func (e rowError) Error() string { return "row" + strings.TrimPrefix(e.error.Error(), "line") }

func (e rowError) Unwrap() error { return e.error }

// ParseWKB is geo.ParseWKB for a row's geometry, which may be empty.
func ParseWKB(data []byte, row int) (geo.Shape, error) {
	if len(data) == 0 {
		return geo.Shape{}, nil
	}
	shape, err := geo.ParseWKB(data)
	if err != nil {
		return shape, fmt.Errorf("row %d: the geometry cannot be read: %w", row, err)
	}
	return shape, nil
}
