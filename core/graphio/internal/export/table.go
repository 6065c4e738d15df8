package export

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/model"
)

// Table is rows of typed cells, such as distances or routes. It streams, so that a
// writer holds one row at a time.
type Table struct {
	// Name is that of the layer or the sheet. It needs no quotes in any format.
	Name    string
	Columns []TableColumn
	// System has the coordinate system of the rows' lines, and is nil if they have none.
	System *geo.Geometry
	Unit   string
	// Rows have a cell for each column: a string, a float64 or a []string, by its
	// kind, or else nil for no value.
	Rows iter.Seq2[TableRow, error]
}

// TableColumn is a column of a [Table].
type TableColumn struct {
	Name string
	Kind CellKind
}

// CellKind is the type of a column's cells.
type CellKind int

// The kinds.
const (
	TextCells CellKind = iota
	NumberCells
	ListCells
)

// TableRow is a row of a [Table].
type TableRow struct {
	Cells []any
	Line  []geo.Point
}

// Frame returns a minor with no edges, which tells a writer the table's coordinate system.
func (t *Table) Frame() *Minor {
	return &Minor{Network: model.Network{Geometry: t.System}, Unit: t.Unit}
}

// DistinctNames returns those of the columns. One that is empty, is taken, or differs from
// an earlier one only in case gets a number, as in "Shop (2)".
func (t *Table) DistinctNames(taken ...string) []string {
	uses := map[string]int{"": 1}
	for _, name := range taken {
		uses[name] = 1
	}
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		name, key := column.Name, strings.ToLower(column.Name)
		for uses[strings.ToLower(name)] > 0 {
			uses[key]++
			name = fmt.Sprintf("%s (%d)", column.Name, uses[key])
		}
		uses[strings.ToLower(name)] = 1
		names[i] = name
	}
	return names
}

// EachRow visits the rows, once it has checked them. A number that is not finite has become nil.
func (t *Table) EachRow(visit func(TableRow) error) error {
	var cells []any
	for row, err := range t.Rows {
		if err != nil {
			return err
		}
		if len(row.Cells) != len(t.Columns) {
			return fmt.Errorf("a row has %d cells for %d columns", len(row.Cells), len(t.Columns))
		}
		cells = append(cells[:0], row.Cells...)
		for i, column := range t.Columns {
			if !column.Kind.holds(cells[i]) {
				return fmt.Errorf("the column %q cannot hold a %T", column.Name, cells[i])
			}
			if x, isNumber := cells[i].(float64); isNumber && (math.IsInf(x, 0) || math.IsNaN(x)) {
				cells[i] = nil
			}
		}
		if err := visit(TableRow{Cells: cells, Line: row.Line}); err != nil {
			return err
		}
	}
	return nil
}

func (k CellKind) holds(cell any) bool {
	switch cell.(type) {
	case string:
		return k == TextCells
	case float64:
		return k == NumberCells
	case []string:
		return k == ListCells
	}
	return cell == nil
}

// JoinIDs makes one cell of ids, which reads as a row of CSV with semicolons.
func JoinIDs(ids []string) string {
	ids = slices.Clone(ids)
	for i, id := range ids {
		if strings.ContainsAny(id, ";\"\r\n") {
			ids[i] = `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
		}
	}
	return strings.Join(ids, ";")
}
