package graphio

import (
	"io"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// CheckDistricts refuses, before the work of a reduction, what [WriteDistricts] would.
func CheckDistricts(format Format, in *Input) error {
	if _, err := resolveFormat("districts", format, TableFormats()); err != nil {
		return err
	}
	if in.Geometry == nil {
		return message.Refuse("districts", message.NoPlacesForDistricts.Err(geo.ErrNoCoordinates))
	}
	return nil
}

// WriteDistricts writes each edge of a graph with its line, in one of [TableFormats]. The columns
// are source, target, weight, source_cluster and target_cluster, and then edge_id if the input has
// ids. A format that draws no lines gets a last column, geometry, in well-known text. The
// assignment is as for [WriteAssignment].
func WriteDistricts(w io.Writer, format Format, in *Input, assignment []int32) error {
	if err := CheckDistricts(format, in); err != nil {
		return err
	}
	row, _ := resolveFormat("districts", format, TableFormats()) // it has been checked
	t, err := export.Districts(in.model(), assignment, !row.drawsPaths)
	if err != nil {
		return err
	}
	t.Unit = in.Unit
	return row.flushTable(w, t)
}
