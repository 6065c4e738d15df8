// Package nodetable reads a separate table of a graph's vertices (--nodes).
package nodetable

import (
	"context"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/jsonfile"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
)

// Apply gives a draft's vertices the places and attributes of a layer, or else of a text.
func Apply(ctx context.Context, d *draft.Draft, layer *records.Table, text string) error {
	t, err := parse(ctx, d, layer, text)
	if err != nil {
		return err
	}
	if d.Extension != nil {
		d.Extension.AddNodes(&t)
	}
	nodes, err := draft.FindNodes(d, t)
	if err != nil {
		return err
	}
	crs := d.Geometry.CRS
	if nodes.CRS == "" && nodes.InDegrees && geo.ParseSystem(crs).Kind == geo.Planar {
		nodes.CRS = geo.WGS84
	}
	if geo.IsStated(nodes.CRS) && geo.IsStated(crs) && !geo.SameSystem(nodes.CRS, crs) {
		if err := geo.Reproject(ctx, nodes.Points, nodes.CRS, crs); err != nil {
			return err
		}
	}
	nodes.Apply(d)
	return nil
}

func parse(ctx context.Context, d *draft.Draft, layer *records.Table, content string) (t records.Table, err error) {
	if layer != nil {
		return withPointsAsXY(*layer), nil
	}
	if jsonfile.RecognizeRecords(content) {
		t, isGeoJSON, err := jsonfile.ReadRecords(content, &d.Log)
		if isGeoJSON && len(t.Names) > 1 {
			t.Names[0], t.Names[1] = "x", "y"
		}
		return t, err
	}
	head := content[:min(len(content), source.HeadSize)]
	sample := delimited.Sniff(head, len(head) == len(content), 0, d.IsNodeHeader)
	firstLine := 0
	if sample.Header >= 0 {
		t.Names = sample.Names()
		firstLine = sample.Rows[sample.Header].Line + 1
	}
	err = delimited.EachRow(strings.NewReader(content), sample.Delimiter, func(row *records.Row) error {
		isRemark := t.Names == nil && (row.Comment() || records.Among("c p", row.Cell(0)) && row.Width() != 3)
		if row.Line >= firstLine && !row.Empty() && !isRemark {
			t.Rows = append(t.Rows, records.Row{Cells: slices.Clone(row.Cells), Line: row.Line})
		}
		return ctx.Err()
	})
	return t, err
}

// withPointsAsXY makes a layer's own points, if it has any, its only coordinates.
func withPointsAsXY(t records.Table) records.Table {
	x := slices.Index(t.Names, jsonfile.XColumn)
	if x < 0 || x+1 == len(t.Names) {
		return t
	}
	for i, name := range t.Names {
		if records.Among(records.LongitudeWords+" "+records.XWords+" "+records.YWords, records.Fold(name)) {
			t.Names[i] = ""
		}
	}
	t.Names[x], t.Names[x+1] = "x", "y"
	return t
}
