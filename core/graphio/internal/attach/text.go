package attach

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/jsonfile"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// This file turns a text into ids, or into records for records.go.

// readContent takes a layer's points, unless the graph has no coordinates to snap them to.
func (r *reader) readContent(ctx context.Context, content Content) error {
	t, o := content.Table, &r.options
	if t == nil {
		return r.readText(ctx, content.Text)
	}
	if slices.Contains(t.Names, jsonfile.XColumn) {
		hasIDs := r.findIDColumn(records.FoldAll(t.Names), t.Rows) >= 0
		if r.network.Geometry != nil || !hasIDs {
			o.PointColumns = cmp.Or(o.PointColumns, jsonfile.XColumn+","+jsonfile.YColumn)
		}
	}
	return r.readRecords(ctx, *t)
}

func (r *reader) readText(ctx context.Context, content string) error {
	o := &r.options
	if o.IDColumn == "" && o.PointColumns == "" && o.NameColumn == "" && r.readList(content) {
		return nil
	}
	if !jsonfile.RecognizeRecords(content) {
		return r.readDelimited(ctx, content)
	}
	t, isGeoJSON, err := jsonfile.ReadRecords(content, r.log)
	if err != nil {
		return err
	}
	if isGeoJSON {
		o.PointColumns = cmp.Or(o.PointColumns, jsonfile.XColumn+","+jsonfile.YColumn)
	}
	return r.readRecords(ctx, t)
}

// readList takes the file for a list of ids, if every line is one.
func (r *reader) readList(content string) bool {
	if r.network.Graph == nil {
		return false
	}
	var vertices []int32
	for line := range strings.FieldsFuncSeq(content, func(c rune) bool { return c == '\n' || c == '\r' }) {
		v, ok := r.network.Graph.Vertex(line)
		if !ok {
			line = strings.TrimSpace(line)
			if line == "" {
				continue
			}
			v, ok = r.ids.find(line)
		}
		if !ok {
			return false
		}
		vertices = append(vertices, v)
	}
	// An id that is a point may have to move to the largest component.
	if r.options.LargestComponent && idsArePoints(r.network) {
		return false
	}
	for _, v := range vertices {
		r.found.addID(v, "")
	}
	return true
}

// readDelimited reads any text that is neither JSON nor a clean list.
func (r *reader) readDelimited(ctx context.Context, content string) error {
	head := content[:min(len(content), source.HeadSize)]
	sample := delimited.Sniff(head, len(head) == len(content), 0, r.isHeader)
	rows, remarks, err := r.split(ctx, content, sample.Delimiter)
	if err != nil {
		return err
	}
	// Ids may have spaces and commas in them: a list is a table of one column.
	lines, lineRemarks, err := r.split(ctx, content, '\n')
	if err == nil && r.options.PointColumns == "" && r.options.NameColumn == "" && r.isList(lines, rows, sample) {
		if len(lines) > 0 && findShapeColumn(&lines[len(lines)-1]).x >= 0 {
			return r.readRecords(ctx, records.Table{Rows: r.belowTitle(lines, 0)})
		}
		r.warnMistyped(lineRemarks)
		return r.readIDs(ctx, r.belowTitle(lines, 0), 0, -1)
	}
	r.warnDoubtful(remarks, sample)
	if sample.Header < 0 {
		return r.readRecords(ctx, records.Table{Rows: rows})
	}
	header := &sample.Rows[sample.Header]
	r.log.Skipped(sample.Header, "line", "above the table")
	rows = slices.DeleteFunc(rows, func(row records.Row) bool { return row.Line <= header.Line })
	return r.readRecords(ctx, records.Table{Names: sample.Names(), Rows: rows})
}

// split returns the rows that hold data, and the comments.
func (r *reader) split(ctx context.Context, content string, delimiter byte) (rows, remarks []records.Row, err error) {
	err = delimited.EachRow(strings.NewReader(content), delimiter, func(row *records.Row) error {
		kept := *row
		kept.Cells = slices.Clone(row.Cells)
		switch {
		case row.Empty() || len(row.Text) > 3 && strings.EqualFold(row.Text[:4], "sep="):
		case row.Comment() && !r.ids.has(row.Cells[0]):
			remarks = append(remarks, kept)
		default:
			rows = append(rows, kept)
		}
		return ctx.Err()
	})
	return rows, remarks, err
}

// warnDoubtful counts the comments that would pass for rows, such as "# 1 Main St,8,50".
func (r *reader) warnDoubtful(remarks []records.Row, sample *delimited.Sample) {
	remarks = slices.DeleteFunc(remarks, func(row records.Row) bool {
		return len(row.Cells) != sample.Width || !slices.ContainsFunc(row.Cells[1:], func(cell string) bool {
			return records.IsNumber(cell) || r.ids.has(cell)
		})
	})
	if len(remarks) > 0 {
		r.log.Warnf("%s", delimited.DoubtfulComments(len(remarks), remarks[0].Line+1))
	}
}

// warnMistyped doubts the comments of a list, if the graph has ids that start as they do.
func (r *reader) warnMistyped(remarks []records.Row) {
	if len(remarks) == 0 {
		return
	}
	if id, ok := r.ids.hasAny(func(id string) bool { return strings.HasPrefix(id, remarks[0].Text[:1]) }); ok {
		r.log.Warnf("%s skipped as a comment, first line %d, though the graph has ids such as %s",
			message.Plural(len(remarks), "line"), remarks[0].Line+1, message.Quote(id))
	}
}

func (r *reader) isHeader(names []string) bool {
	given := append(strings.Split(r.options.PointColumns, ","), r.options.IDColumn, r.options.NameColumn)
	if records.HasAny(names, given...) {
		return true
	}
	if slices.Equal(names, []string{"", "0"}) { // a pandas series with no name
		return true
	}
	// "Bus 1" and "a,junction" are rows of data.
	isData := func(cell string) bool {
		return !records.Among(idColumns+" x y", records.Fold(cell)) &&
			(r.ids.has(cell) || records.IsNumber(strings.TrimRight(cell, ",;")))
	}
	if slices.ContainsFunc(names, isData) {
		return false
	}
	folded := records.FoldAll(names)
	x, _, _ := records.FindCoordinates(folded)
	return x >= 0 || records.FindAny(folded, idColumns+" "+records.ShapeWords) >= 0
}

// isList reports whether the lines are better taken whole than split into rows.
func (r *reader) isList(lines, rows []records.Row, sample *delimited.Sample) bool {
	if !slices.ContainsFunc(rows, func(row records.Row) bool { return len(row.Cells) > 1 }) ||
		len(lines) > 0 && findShapeColumn(&lines[len(lines)-1]).x >= 0 {
		return true
	}
	// If ids have spaces, then a mistyped one must not pass for a row of a table.
	if sample.Delimiter == delimited.Blanks && sample.Header < 0 && !records.IsNumber(rows[0].Cell(0)) {
		_, haveSpaces := r.ids.hasAny(func(id string) bool { return strings.Contains(id, " ") })
		if haveSpaces || r.network.Graph == nil && r.findBarePoint(&rows[0]).x < 0 {
			return true
		}
	}
	whole := r.ids.count(lines, 0)
	return whole > 0 && whole >= r.ids.count(rows, 0) && !idsArePoints(r.network)
}

// belowTitle drops a header that names the column, and whatever is above it.
func (r *reader) belowTitle(rows []records.Row, column int) []records.Row {
	for i := range rows {
		cell := rows[i].Cell(column)
		if r.isHeader([]string{cell}) && (!r.ids.has(cell) || r.options.IDColumn != "") {
			r.log.Skipped(i, "line", "above the table")
			return rows[i+1:]
		}
		if r.ids.has(cell) {
			break
		}
	}
	return rows
}
