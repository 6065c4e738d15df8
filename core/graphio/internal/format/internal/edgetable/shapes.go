package edgetable

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/linework"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// IsLine reports whether a cell is a geometry with a line.
func IsLine(cell string) bool {
	shape, err := geo.ParseShape(cell)
	return err == nil && len(shape.Lines) > 0
}

// findShapes looks for lines in well-known text, or else for the coordinates of
// both ends.
func (c *Columns) findShapes(sample records.Table) {
	for _, row := range sample.Rows {
		c.shape = slices.IndexFunc(row.Cells, IsLine)
		if c.shape >= 0 {
			return
		}
	}
	folded := records.FoldAll(sample.Names)
	c.endPoints = records.FindEndCoordinates(folded)
	// The first rows may have none, or only broken ones.
	named := records.FindAny(folded, records.ShapeWords)
	isOther := func(row records.Row) bool {
		_, err := geo.ParseShape(row.Cell(named))
		return !weights.IsNull(row.Cell(named)) && (err == nil || errors.Is(err, geo.ErrNoShape))
	}
	if c.endPoints == nil && named >= 0 && !slices.ContainsFunc(sample.Rows, isOther) {
		c.shape = named
	}
}

// HasShapes reports whether rows say where their edges lie.
func (c *Columns) HasShapes() bool { return c.shape >= 0 || c.endPoints != nil }

// OnlyShapes reports whether rows name no ends, so that they go to [Columns.NewLines].
func (c *Columns) OnlyShapes() bool { return c.Source < 0 }

// ShapeOf returns the lines that a row gives its edge, if it does. A broken geometry
// is an error only if the graph depends on it. It needs [Columns.HasShapes].
func (c *Columns) ShapeOf(row *records.Row) (geo.Shape, error) {
	if c.shape < 0 {
		return c.segmentOf(row)
	}
	cell := row.Cell(c.shape)
	shape, err := geo.ParseShape(cell)
	switch {
	case err == nil:
		return shape, nil
	case c.needsShapes && !weights.IsNull(cell):
		return geo.Shape{}, fmt.Errorf("the geometry %s cannot be read: %w", message.Quote(cell), err)
	}
	return geo.Shape{}, nil
}

func (c *Columns) segmentOf(row *records.Row) (geo.Shape, error) {
	from := geo.ParseCells(row.Cell(c.endPoints[0]), row.Cell(c.endPoints[1]))
	to := geo.ParseCells(row.Cell(c.endPoints[2]), row.Cell(c.endPoints[3]))
	switch {
	case from.Known() && to.Known():
		return geo.Shape{Lines: [][]geo.Point{{from, to}}}, nil
	case c.OnlyShapes():
		return geo.Shape{}, errors.New("the row's ends are not four numbers")
	}
	return geo.Shape{}, nil
}

// Lines fills a draft from rows that have only a geometry, which join as GeoJSON's do.
type Lines struct {
	columns *Columns
	network *linework.Network
	names   []string // but that of the geometry
	values  []string
}

// NewLines returns a filler before the first row. It needs [Columns.OnlyShapes].
func (c *Columns) NewLines(d *draft.Draft) *Lines {
	return &Lines{columns: c, network: linework.New(d), names: c.withoutShape(nil, c.names)}
}

func (c *Columns) withoutShape(dst, cells []string) []string {
	for column, cell := range cells[:min(len(cells), c.Width)] {
		if column != c.shape {
			dst = append(dst, cell)
		}
	}
	return dst
}

// Add takes a row, which is on a line of its file.
func (l *Lines) Add(row *records.Row, line int) error {
	shape, err := l.columns.ShapeOf(row)
	if err != nil {
		return err
	}
	l.network.AddShape(shape)
	l.values = l.columns.withoutShape(l.values[:0], row.Cells)
	l.network.EndFeature(l.names[:len(l.values)], l.values, line)
	return nil
}

// Close follows the last row.
func (l *Lines) Close(d *draft.Draft) error {
	if d.Edges.Len() == 0 {
		return errors.New("the graph is empty: the table names no ends, and has no line")
	}
	return l.network.Finish("column")
}

// preferLength takes a table's one column of lengths for the weights, as in any table.
// ArcGIS's Shape_Length only repeats the geometry, and may be in degrees.
func preferLength(d *draft.Draft, sample records.Table) {
	likely := slices.DeleteFunc(records.LikelyWeights(sample.Names), func(column int) bool {
		return strings.HasPrefix(records.Fold(sample.Names[column]), "shape") || !records.Numeric(sample.Rows, column)
	})
	if len(likely) == 1 && d.Options.Weight.Name == "" {
		d.Options.Weight.Name, d.GuessedWeight = sample.Names[likely[0]], true
	}
}
