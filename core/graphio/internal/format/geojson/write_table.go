package geojson

import (
	"bufio"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/jsonwrite"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/number"
)

// WriteTable writes a feature for each row of a table that has lines.
func WriteTable(w *bufio.Writer, t *export.Table) error {
	b := jsonwrite.AppendText([]byte(`{"type": "FeatureCollection"`), "unit", t.Unit)
	crs := t.Frame().CRS()
	if !t.System.Degrees || !geo.SameSystem(crs, geo.WGS84) {
		b = appendCRS(b, crs)
	}
	w.Write(append(b, `, "features": [`...))
	names, count := t.DistinctNames(), 0
	err := t.EachRow(func(row export.TableRow) error {
		b = append(jsonwrite.StartItem(w, count), `{"type": "Feature", "properties": {`...)
		count++
		for i, cell := range row.Cells {
			if i > 0 {
				b = append(b, ", "...)
			}
			b = appendCell(append(jsonwrite.AppendString(b, names[i]), ": "...), cell)
		}
		b = appendLine(append(b, `}, "geometry": `...), row.Line, t.System.Degrees)
		_, err := w.Write(append(b, '}'))
		return err
	})
	if err == nil {
		_, err = w.WriteString("\n]}\n")
	}
	return err
}

func appendCell(b []byte, cell any) []byte {
	switch cell := cell.(type) {
	case string:
		return jsonwrite.AppendString(b, cell)
	case float64:
		return number.Append(b, cell)
	case []string:
		return jsonwrite.AppendStrings(b, cell)
	}
	return append(b, "null"...)
}
