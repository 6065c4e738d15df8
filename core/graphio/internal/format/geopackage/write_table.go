package geopackage

import (
	"bufio"
	"fmt"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
)

// maxColumns is SQLite's limit, less the key and the geometry.
const maxColumns = 1998

// WriteTable writes a table as one layer.
func WriteTable(w *bufio.Writer, t *export.Table) error {
	if len(t.Columns) > maxColumns {
		return fmt.Errorf("a GeoPackage holds %d columns, and the table has %d", maxColumns, len(t.Columns))
	}
	return writeLayers(w, t.Frame(), func(b *builder) error {
		rows := b.newTable(t.Name, "LINESTRING", layer.TableColumns(t, keyColumn, geometryColumn))
		values := make([]any, len(t.Columns))
		err := t.EachRow(func(row export.TableRow) error {
			for i, cell := range row.Cells {
				values[i] = layer.Flat(cell)
			}
			rows.insertLine(values, row.Line)
			return b.err
		})
		description := t.Name
		if t.Unit != "" {
			description += ", with weights in " + t.Unit
		}
		rows.close(description)
		return err
	})
}
