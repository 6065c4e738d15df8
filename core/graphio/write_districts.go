package graphio

import (
	"io"

	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// CheckDistricts refuses, before the work of a reduction, what [WriteDistricts] would.
func CheckDistricts(format Format, in *Input) error {
	if _, err := catalog.Resolve("districts", format, TableFormats()); err != nil {
		return err
	}
	if in.Geometry == nil {
		return message.Refuse("districts", message.NoPlacesForDistricts.Err(geo.ErrNoCoordinates))
	}
	return nil
}

// WriteDistricts writes each edge of the input with its line, in one of [TableFormats]. The columns
// are source, target, weight, source_cluster and target_cluster; then edge_id if the input has ids,
// and the ends' junctions if any are split. A format that draws no lines gets a last column,
// geometry, in well-known text. The minor needs its Assignment.
func WriteDistricts(w io.Writer, format Format, out *Output) error {
	m, err := out.prepare()
	if err == nil {
		err = CheckDistricts(format, out.Input)
	}
	if err != nil {
		return err
	}
	m.Network = *out.Input.model() // without arrivals
	row, _ := catalog.Resolve("districts", format, TableFormats())
	t, err := m.Districts(out.Minor.Assignment, !row.DrawsPaths)
	if err != nil {
		return err
	}
	return row.FlushTable(w, t)
}
