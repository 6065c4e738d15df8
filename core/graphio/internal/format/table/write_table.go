package table

import (
	"bufio"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
)

// WriteTable writes a table as CSV, without its lines.
func WriteTable(w *bufio.Writer, t *export.Table) error { return writeTable(w, t, ',') }

// WriteTableTabs is [WriteTable] with tabs.
func WriteTableTabs(w *bufio.Writer, t *export.Table) error { return writeTable(w, t, '\t') }

func writeTable(w *bufio.Writer, t *export.Table, delimiter byte) error {
	header := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		header[i] = column.Name
	}
	text := delimited.NewWriter(w, delimiter, header...)
	err := t.EachRow(func(row export.TableRow) error {
		for _, cell := range row.Cells {
			switch cell := cell.(type) {
			case string:
				text.Text(cell)
			case float64:
				text.Float(cell)
			case []string:
				text.Text(export.JoinIDs(cell))
			default:
				text.Text("")
			}
		}
		text.EndRow()
		return text.Err()
	})
	if err != nil {
		return err
	}
	return text.Close()
}
