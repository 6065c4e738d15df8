package graphio

import (
	"io"
	"iter"
	"path/filepath"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/internal/geo"
)

// Table is rows of typed cells, such as distances or routes, for [WriteTable].
type Table struct {
	// Name is that of the layer or the sheet: some lower-case letters.
	Name    string
	Columns []Column
	// System is set if the rows have lines. Only its Degrees and CRS matter.
	System *Geometry
	// Unit is that of the weights, and may be empty.
	Unit string
	// Rows is ranged over once, and may reuse its slices. An error that it yields ends
	// the writing, and is returned.
	Rows iter.Seq2[Row, error]
}

// Column is one of a [Table]. In formats that need distinct names, one that repeats
// gets a number, as in "Shop (2)".
type Column struct {
	Name string
	Kind ColumnKind
}

// ColumnKind says what a column's cells hold. A cell of any kind may be nil, for no value.
type ColumnKind int

// The kinds of column.
const (
	// TextColumn holds a string, which no spreadsheet will run.
	TextColumn = ColumnKind(export.TextCells)
	// NumberColumn holds a float64. One that is not finite is no value.
	NumberColumn = ColumnKind(export.NumberCells)
	// ListColumn holds a []string: joined by semicolons in text and workbooks, and else as JSON.
	ListColumn = ColumnKind(export.ListCells)
)

// Row is one of a [Table].
type Row struct {
	// Cells has an item for each column.
	Cells []any
	// Line may be empty. Only formats whose [Traits] have DrawsPaths write it.
	Line []Point
}

// TableFormats lists the formats that [WriteTable] takes.
func TableFormats() []Format {
	return catalog.List[Format](func(row *catalog.Row) bool { return row.WriteTable != nil })
}

// TableFormat returns the one of [TableFormats] that a file's name calls for, if any.
func TableFormat(name string) (_ Format, found bool) {
	row := catalog.RowOfExtension(strings.ToLower(filepath.Ext(name)))
	if row == nil || row.WriteTable == nil {
		return "", false
	}
	return Format(row.Name), true
}

// WriteTable writes a table in one of [TableFormats], and holds few rows at a time.
// [GeoJSON] needs the table's System. Numbers read back exactly.
func WriteTable(w io.Writer, format Format, t *Table) error {
	row, err := catalog.Resolve("out_format", format, TableFormats())
	switch {
	case err != nil:
		return err
	case len(t.Columns) == 0 || t.Name == "" || strings.Trim(t.Name, "abcdefghijklmnopqrstuvwxyz") != "":
		return graph.Errorf("table", "a table needs a column, and a name of lower-case letters")
	case Format(row.Name) == GeoJSON && t.System == nil:
		return graph.Errorf("out", "GeoJSON cannot be written, as %v; choose another format, such as .csv",
			geo.ErrNoCoordinates)
	}
	table := &export.Table{Name: t.Name, Unit: t.Unit}
	if t.System != nil {
		table.System = &geo.Geometry{Degrees: t.System.Degrees, CRS: t.System.CRS}
	}
	for _, column := range t.Columns {
		table.Columns = append(table.Columns, export.TableColumn{Name: column.Name, Kind: export.CellKind(column.Kind)})
	}
	table.Rows = func(yield func(export.TableRow, error) bool) {
		for row, err := range t.Rows {
			if !yield(export.TableRow(row), err) {
				return
			}
		}
	}
	return row.FlushTable(w, table)
}
