package jsonfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/geojson"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source/jsonscan"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// The names of the columns that hold the points of GeoJSON.
const (
	XColumn = "geometry x"
	YColumn = "geometry y"
)

// maxKeys is how many distinct keys become columns. It bounds the width of the
// rows of a file that makes up keys, and is a round number above real use.
const maxKeys = 200

// RecognizeRecords is [Recognize] for a whole text, which may be a flat array.
func RecognizeRecords(content string) bool {
	isArray := strings.HasPrefix(content, "[") && strings.HasSuffix(strings.TrimSpace(content), "]")
	return isArray || start.MatchString(content)
}

// ReadRecords makes a row of each point of GeoJSON, or of each id, point or
// object in an array. If it finds GeoJSON, the table has [XColumn] and [YColumn].
func ReadRecords(content string, log *message.Log) (t records.Table, isGeoJSON bool, err error) {
	s := jsonscan.New(strings.NewReader(content))
	skipped := 0
	features := geojson.NewScanner(s, &t.CRS, func(f *geojson.Feature) {
		if len(f.Points) == 0 {
			skipped++
		}
		for _, p := range f.Points {
			keys := append([]string{XColumn, YColumn}, f.Keys...)
			values := append([]string{number.Text(p.X), number.Text(p.Y)}, f.Values...)
			addRow(&t, f.Line, keys, values)
		}
	})
	for s.Kind() != 0 {
		if s.Kind() == '[' {
			s.Array("the terminals", func() { readItem(s, &t) })
		} else {
			features.AddTop(features.ReadObject("the file's content"))
		}
	}
	log.Skipped(skipped, "feature", "with no point")
	return t, features.Found, s.Err()
}

func readItem(s *jsonscan.Scanner, t *records.Table) {
	var keys, values []string
	switch s.Kind() {
	case '{':
		s.Object("a terminal", func(key string) {
			keys = append(keys, key)
			values = append(values, s.Text())
		})
	case '[':
		s.Array("a point", func() { values = append(values, s.Text()) })
		keys = []string{"x", "y"}[:min(len(values), 2)]
	default:
		keys = []string{"id"}
		values = []string{s.Text()}
	}
	addRow(t, s.Line(), keys, values)
}

// addRow makes a row of an object, and a column of each new key.
func addRow(t *records.Table, line int, keys, values []string) {
	row := records.Row{Line: line - 1}
	for i, key := range keys {
		column := slices.Index(t.Names, key)
		if column < 0 {
			if len(t.Names) == maxKeys {
				continue
			}
			column = len(t.Names)
			t.Names = append(t.Names, key)
		}
		for len(row.Cells) <= column {
			row.Cells = append(row.Cells, "")
		}
		row.Cells[column] = cmp.Or(row.Cells[column], values[i])
	}
	t.Rows = append(t.Rows, row)
}
