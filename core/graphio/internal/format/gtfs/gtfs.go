// Package gtfs reads the stops of a feed of public transport, in the General Transit
// Feed Specification.
package gtfs

import (
	"bytes"
	"cmp"
	"context"
	"regexp"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
)

// StopsFile is the member of a feed that has its stops.
const StopsFile = "stops.txt"

var header = regexp.MustCompile(`^[^\n;\t]*\blocation_type\b[^\n;\t]*\n`)

// Recognize reports whether a text starts as those stops do that come in several
// types. Without that column, they are a table of points as any other.
func Recognize(head []byte) bool {
	line := header.Find(head)
	return bytes.Contains(line, []byte("stop_id")) && bytes.Contains(line, []byte("stop_lat"))
}

// The values of location_type that passengers board at. An empty one is a stop.
const (
	stop    = "0"
	station = "1"
)

// Records returns the stops, and the stations that have none. It leaves out the
// entrances and the inner nodes of stations, which may have no coordinates.
func Records(ctx context.Context, f *source.File, r layer.Request) (t records.Table, err error) {
	err = delimited.EachRow(f.Text, ',', func(row *records.Row) error {
		kept := *row
		kept.Cells = slices.Clone(row.Cells)
		if t.Names == nil {
			t.Names = kept.Cells
		} else if !row.Empty() {
			t.Rows = append(t.Rows, kept)
		}
		return ctx.Err()
	})
	id, kind := slices.Index(t.Names, "stop_id"), slices.Index(t.Names, "location_type")
	parent := slices.Index(t.Names, "parent_station")
	isStop := func(row *records.Row) bool { return cmp.Or(row.Cell(kind), stop) == stop }
	hasStops := map[string]bool{}
	for i := range t.Rows {
		if isStop(&t.Rows[i]) {
			hasStops[t.Rows[i].Cell(parent)] = true
		}
	}
	all := len(t.Rows)
	t.Rows = slices.DeleteFunc(t.Rows, func(row records.Row) bool {
		return !isStop(&row) && (row.Cell(kind) != station || hasStops[row.Cell(id)])
	})
	r.Log.Skipped(all-len(t.Rows), "location", "that GTFS does not class as a stop, such as stations and entrances")
	t.CRS = geo.WGS84
	return t, err
}
