package parquet

import (
	"bufio"
	"fmt"

	"github.com/parquet-go/parquet-go"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
)

// A writer holds a group of rows and a page of each column. These keep both to some tens
// of megabytes in a wide table. They are round numbers, not tuned ones.
const (
	groupCells = 4 << 20
	pagesBytes = 16 << 20
)

// WriteTable writes a table, as GeoParquet if it has lines.
func WriteTable(w *bufio.Writer, t *export.Table) error {
	width := len(t.Columns)
	if width > records.MaxColumns {
		return fmt.Errorf("the limit for Parquet is %d columns, and the table has %d", records.MaxColumns, width)
	}
	group := &ordered{Group: parquet.Group{}}
	for _, c := range layer.TableColumns(t, geometryName) {
		group.add(c.Name, parquet.Optional(nodes[c.Type]))
	}
	writer := startFile(w, t.Name, group, t.Frame(),
		parquet.MaxRowsPerRowGroup(int64(min(groupRows, groupCells/width))),
		parquet.PageBufferSize(min(parquet.DefaultPageBufferSize, pagesBytes/width)))
	var values parquet.Row
	err := t.EachRow(func(row export.TableRow) error {
		values = values[:0]
		for i, cell := range row.Cells {
			if cell == nil {
				values = append(values, parquet.NullValue().Level(0, 0, i))
			} else {
				values = append(values, parquet.ValueOf(layer.Flat(cell)).Level(0, 1, i))
			}
		}
		if t.System != nil {
			values = append(values, writer.lineValue(row.Line, width))
		}
		_, err := writer.WriteRows([]parquet.Row{values})
		return err
	})
	if err != nil {
		return err
	}
	return writer.Close()
}
