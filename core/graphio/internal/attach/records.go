package attach

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
)

// The folded names of the columns of a table of terminals, likeliest first.
const (
	vertexColumns = "vertex vertexid node nodeid terminal terminalid terminals osmid bus busid junction vertices nodes"
	idColumns     = vertexColumns + " id ids station stationid stop stopid name"
	nameColumns   = "name label title stopname stationname sitename id stopid station site place city code"
)

// readRecords finds the terminals in a table, whatever format held it.
func (r *reader) readRecords(ctx context.Context, t records.Table) (err error) {
	if len(t.Rows) == 0 {
		return nil
	}
	if err := checkWidths(t); err != nil {
		return err
	}
	name := -1
	if r.options.NameColumn != "" {
		name, err = records.FindColumn("name_column", r.options.NameColumn, t.Names, widthOf(t))
		if err != nil {
			return err
		}
	}
	if r.options.IDColumn == "" {
		return r.readIDsOrPoints(ctx, t, name)
	}
	id, err := records.FindColumn("terminal_column", r.options.IDColumn, t.Names, widthOf(t))
	if err != nil {
		return err
	}
	r.found.keepColumns(t, id, name)
	return r.readIDs(ctx, t.Rows, id, name)
}

func widthOf(t records.Table) int { return cmp.Or(len(t.Names), len(t.Rows[0].Cells)) }

func checkWidths(t records.Table) error {
	for _, row := range t.Rows {
		if t.Names != nil && row.Width() > widthOf(t) {
			return fmt.Errorf("line %d: the row has %d columns, but the header has %d; "+
				"a cell that holds the delimiter needs quotes", row.Line+1, row.Width(), len(t.Names))
		}
	}
	return nil
}

// readIDsOrPoints reads a table for which no column of ids was given.
func (r *reader) readIDsOrPoints(ctx context.Context, t records.Table, name int) error {
	point, err := r.findPointColumns(t)
	if err != nil {
		return err
	}
	folded := records.FoldAll(t.Names)
	id := r.findIDColumn(folded, t.Rows)
	if point.x < 0 && id < 0 {
		return r.readRowOfIDs(ctx, t)
	}
	allKnown := id >= 0 && t.Names != nil && r.ids.count(t.Rows, id) == len(t.Rows)
	preferIDs := id >= 0 && r.options.PointColumns == "" &&
		(r.network.Geometry == nil && (r.network.Graph == nil || r.ids.count(t.Rows, id) > 0) ||
			allKnown && records.Among(vertexColumns, folded[id]))
	if point.x < 0 || preferIDs {
		if t.Names == nil {
			r.log.Notef("terminals from column %d", id+1)
			return r.readIDs(ctx, r.belowTitle(t.Rows, id), id, name)
		}
		r.log.Notef("terminals from the column %s", message.Quote(t.Names[id]))
		r.found.keepColumns(t, id, name)
		err := r.readIDs(ctx, t.Rows, id, name)
		if errors.Is(err, ErrUnknown) && r.network.Geometry != nil && widthOf(t) > 1 && r.ids.count(t.Rows, id) == 0 {
			return message.PerhapsPoints.Err(err)
		}
		return err
	}
	if name < 0 {
		name = records.FindAny(folded, nameColumns+" "+vertexColumns)
	}
	if name < 0 && t.Names == nil && widthOf(t) == 3 && point.x != point.y {
		name = 3 - point.x - point.y // the one that is left, as 0, 1 and 2 add up to 3
	}
	if err := r.readPoints(ctx, t, point, name); err != nil {
		return err
	}
	agrees := func(row records.Row, s Snap) bool {
		v, _ := r.ids.find(row.Cell(id))
		return v == s.Vertex
	}
	if allKnown && !r.options.KeepPoints && !slices.EqualFunc(t.Rows, r.found.Snaps, agrees) {
		r.log.Warn(message.UnusedIDs, t.Names[id])
	}
	return nil
}

// sampleRows is how many rows show which unnamed column holds ids. It is a round number
// that was not tuned.
const sampleRows = 1000

// findIDColumn returns the column that is named like ids and holds the most, or
// else the only one that holds mostly ids, or -1.
func (r *reader) findIDColumn(folded []string, rows []records.Row) int {
	best, most := -1, -1
	for word := range strings.FieldsSeq(idColumns) {
		column := slices.Index(folded, word)
		if column < 0 {
			continue
		}
		// A typo among the vertices must not hand the choice to row numbers.
		count := r.ids.count(rows, column)
		if count > most && (most <= 0 || !records.Among(vertexColumns, folded[best])) {
			best, most = column, count
		}
	}
	if best >= 0 {
		return best
	}
	if len(folded) == 2 && folded[0] == "" { // beside a pandas index
		return 1
	}
	rows = rows[:min(len(rows), sampleRows)]
	for column := range min(len(rows[0].Cells), records.MaxAttributes) {
		if 2*r.ids.count(rows, column) > len(rows) {
			if best >= 0 {
				return -1
			}
			best = column
		}
	}
	return best
}

// readRowOfIDs is the last resort: a table that is a single row, all of ids.
func (r *reader) readRowOfIDs(ctx context.Context, t records.Table) error {
	first, last := &t.Rows[0], &t.Rows[len(t.Rows)-1]
	cells := first.Cells[:first.Width()]
	if len(t.Rows) == 1 && !slices.ContainsFunc(cells, func(cell string) bool { return !r.ids.has(cell) }) {
		for _, cell := range cells {
			v, _ := r.ids.find(cell)
			r.found.addID(v, "")
		}
		return nil
	}
	noneKnown := r.network.Graph != nil && !slices.ContainsFunc(first.Cells, r.ids.has) && !r.ids.has(last.Cell(0))
	if t.Names == nil && noneKnown {
		err := fmt.Errorf("line %d: %w", first.Line+1, r.ids.unknown(ctx, strings.TrimSpace(first.Text)))
		return message.PerhapsTable.Err(err)
	}
	return message.UnknownTerminalColumn.Err(first.Line + 1)
}

// pointColumns are those of x and y, or -1. If they are one, it has geometries.
type pointColumns struct {
	x, y int
	// degreesOnPlane is true for columns named lon and lat on a planar graph.
	degreesOnPlane bool
}

func (r *reader) findPointColumns(t records.Table) (pointColumns, error) {
	if r.options.PointColumns != "" {
		return parsePointColumns(r.options.PointColumns, t)
	}
	folded := records.FoldAll(t.Names)
	x, y, inDegrees := records.FindCoordinates(folded)
	shape := findShapeColumn(&t.Rows[0])
	if x < 0 && shape.x >= 0 {
		return shape, nil
	}
	if t.Names == nil {
		return r.findBarePoint(&t.Rows[0]), nil
	}
	if !inDegrees || r.network.Geometry == nil || r.network.Geometry.Degrees {
		return pointColumns{x: x, y: y}, nil
	}
	planeX, planeY := records.FindPlanar(folded)
	if planeX >= 0 {
		return pointColumns{x: planeX, y: planeY}, nil
	}
	return pointColumns{x: x, y: y, degreesOnPlane: true}, nil
}

func parsePointColumns(given string, t records.Table) (c pointColumns, err error) {
	xName, yName, ok := strings.Cut(given, ",")
	if !ok {
		return c, message.BadPointColumns.Err(given)
	}
	width := max(len(t.Names), len(t.Rows[0].Cells))
	c.x, err = records.FindColumn("point_columns", xName, t.Names, width)
	if err != nil {
		return c, err
	}
	c.y, err = records.FindColumn("point_columns", yName, t.Names, width)
	return c, err
}

// findBarePoint looks for two numbers, perhaps with a name before or after them.
func (r *reader) findBarePoint(row *records.Row) pointColumns {
	if row.Width() <= 3 {
		for x := row.Width() - 2; x >= 0; x-- {
			if r.isBarePoint(row.Cell(x), row.Cell(x+1)) {
				return pointColumns{x: x, y: x + 1}
			}
		}
	}
	return pointColumns{x: -1, y: -1}
}

// isBarePoint tells two coordinates from ids that are numbers.
func (r *reader) isBarePoint(x, y string) bool {
	if !records.IsNumber(x) || !records.IsNumber(y) || r.ids.has(x) && r.ids.has(y) {
		return false
	}
	haveDecimals := strings.Contains(x, ".") && strings.Contains(y, ".")
	return haveDecimals || r.network.Geometry != nil && !r.ids.has(x)
}

func (r *reader) readIDs(ctx context.Context, rows []records.Row, id, name int) error {
	for i := range rows {
		row := &rows[i]
		if row.Cell(id) == "" {
			return fmt.Errorf("line %d: the terminal's id is empty: %s", row.Line+1, message.Quote(row.Text))
		}
		if v, ok := r.ids.take(row.Cell(id)); ok {
			r.found.addID(v, row.Cell(name))
			continue
		}
		err := fmt.Errorf("line %d: %w", row.Line+1, r.ids.unknown(ctx, row.Cell(id)))
		later := rows[i+1:]
		others := len(later) - r.ids.count(later, id)
		switch {
		case others > 0:
			return fmt.Errorf("%w (and %s after it)", err, message.Plural(others, "unknown terminal"))
		case i == 0 && len(later) > 0:
			return message.PerhapsHeader.Err(err)
		}
		return err
	}
	return nil
}
