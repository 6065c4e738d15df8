package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/edgetable"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// layout says how a text holds its edges.
type layout struct {
	*edgetable.Columns
	delimiter byte
	// firstLine counts the lines above the first edge.
	firstLine int
	// plain is true if the table is just source, target and weight, with no
	// decimal comma given.
	plain bool
	// dictionary is true for networkx's "a b {'weight': 2}". Its keys are
	// the columns that the roles know.
	dictionary bool
	keys       []string
	// names is nil if there is no header.
	names []string
	// margin is the first column to the right of the table proper, where there may be notes.
	margin int
}

// findLayout works out a table's delimiter, header and columns from its start.
func findLayout(text *source.Text, d *draft.Draft) (*layout, error) {
	head, err := source.Peek(text.Reader, source.HeadSize)
	if err != nil {
		return nil, err
	}
	bare, err := bareLayout(head, d)
	if bare != nil {
		return bare, err
	}
	isHeader := func(names []string) bool { return edgetable.IsHeader(&d.Options, names) }
	sample, err := delimited.SniffText(text, d.Options.Delimiter, isHeader)
	if err != nil {
		return nil, err
	}
	first := slices.IndexFunc(sample.Rows, func(r records.Row) bool { return !r.Comment() })
	if first < 0 && sample.Header < 0 {
		return nil, errors.New("the graph is empty: the table has no rows")
	}
	rows := sample.Rows[max(first, 0):]
	if sample.Header < 0 && dictionaryRow.MatchString(rows[0].Text) {
		return dictionaryLayout(d, rows)
	}
	if sample.Width < 2 {
		return nil, message.OneColumn.Err(rows[0].Line+1, rows[0].Text)
	}
	t := &layout{delimiter: sample.Delimiter}
	if err := t.findColumns(d, sample); err != nil {
		return nil, err
	}
	t.plain = t.Width == 3 && t.Source == 0 && t.Target == 1 && t.Weight == 2 && t.Roles.OnlyWeight() &&
		d.Options.Weight.Decimal != number.Comma
	return t, nil
}

func (t *layout) findColumns(d *draft.Draft, sample *delimited.Sample) (err error) {
	top, hasHeader := findTop(sample, d.Options.Header)
	rows := sample.Rows[top:]
	t.firstLine = rows[0].Line
	d.Log.Skipped(top, "line", "above the table")
	if t.delimiter != ',' {
		d.Log.Notef("delimiter %s", delimited.DelimiterName(t.delimiter))
	}
	if !hasHeader {
		d.Log.Note(message.GuessedNoHeader, t.firstLine+1)
		t.Columns, err = edgetable.ByPlace(d, sample.Width, rows)
		return err
	}
	names := rows[0].Names()
	if len(names) > records.MaxColumns {
		return edgetable.TooWide(t.firstLine + 1)
	}
	t.firstLine += 1 + strings.Count(rows[0].Text, "\n")
	if sample.HasRowNames(top) {
		d.Log.Notef("the first column has no heading, and was taken for R's row names")
		names = append([]string{""}, names...)
	}
	t.names = names
	t.Columns, err = edgetable.ByName(d, records.Table{Names: names, Rows: rows[1:]})
	if err != nil {
		return fmt.Errorf("line %d: %w", rows[0].Line+1, err)
	}
	t.margin = max(t.Source, t.Target, t.Weight) + 1
	for t.margin < len(names) && names[t.margin] != "" {
		t.margin++
	}
	return nil
}

// findTop returns the first row of the table proper, and whether it is a
// header. The text of --header, if any, is given.
func findTop(sample *delimited.Sample, given string) (top int, hasHeader bool) {
	rows := sample.Rows
	if sample.Header >= 0 && (given == "yes" || !isEdgeAfterAll(rows, sample.Header)) {
		return sample.Header, true
	}
	// With no header to go by, only a lone cell, or a phrase, is
	// surely a title. Anything else is left to be read or refused.
	for top < len(rows)-1 && (rows[top].Comment() || rows[top].Width() < 2 || isPhrase(sample, top)) {
		top++
	}
	if given != "" {
		return top, given == "yes"
	}
	return top, looksLikeHeader(rows[top].Cells, rows[top+1:])
}

// looksLikeHeader judges a first row whose names are not the usual ones.
func looksLikeHeader(cells []string, below []records.Row) bool {
	if len(cells) > 2 && cells[0] == "" && len(below) > 0 && below[0].Cell(0) != "" { // a pandas index
		return true
	}
	if len(cells) > 2 && records.IsNumber(cells[len(cells)-1]) {
		return false
	}
	words := 0 // the cells that are words above numbers
	for column, cell := range cells {
		isWord := cell != "" && !records.IsNumber(cell)
		if isWord && records.Numeric(below, column) && (column > 1 || !isEnd(below, cell)) {
			words++
		}
	}
	return words > 1 || len(cells) > 2 && (words > 0 || len(records.LikelyWeights(cells)) > 0)
}

// isPhrase is true for words that have neither the width of an edge nor one of
// the vertices below them.
func isPhrase(sample *delimited.Sample, row int) bool {
	words := sample.Rows[row].Cells
	if len(words) == sample.Width || records.IsNumber(words[0]) {
		return false
	}
	if sample.Delimiter != delimited.Blanks && (len(words) > sample.Width || !strings.Contains(words[0], " ")) {
		return false
	}
	below := slices.Clone(sample.Rows[row+1:])
	below = slices.DeleteFunc(below, func(r records.Row) bool { return len(r.Cells) != sample.Width })
	return !isEnd(below, words[0]) && !isEnd(below, words[1])
}

// isEnd reports whether a word is in one of the first two columns.
func isEnd(rows []records.Row, word string) bool {
	return slices.ContainsFunc(rows, func(r records.Row) bool { return r.Cell(0) == word || r.Cell(1) == word })
}

// isEdgeAfterAll is true for a row such as "u,v" or "start,end" among other
// edges, whose names come again as vertices.
func isEdgeAfterAll(rows []records.Row, header int) bool {
	from, to := rows[header].Cell(0), rows[header].Cell(1)
	isUsual := header == 0 && records.Among("source from", records.Fold(from))
	if rows[header].Width() != 2 || rows[header].Comment() || isUsual {
		return false
	}
	return slices.ContainsFunc(rows, func(r records.Row) bool {
		return slices.Contains(r.Cells, from) != slices.Contains(r.Cells, to)
	})
}

// warnHeaderAsEdge looks for a header that was read as an edge, since no weight gave it
// away: one that is repeated where two files were joined, or a first row of two words
// that never come again.
func (t *layout) warnHeaderAsEdge(d *draft.Draft) {
	es := &d.Edges
	if t.Weight >= 0 || es.Len() < 3 || d.Options.IsMinor || d.Options.Header == "no" {
		return
	}
	if t.names != nil {
		u, hasSource := d.IDs.Vertex(t.names[t.Source])
		v, hasTarget := d.IDs.Vertex(t.names[t.Target])
		for e := 0; hasSource && hasTarget && e < es.Len(); e++ {
			if es.Source[e] == u && es.Target[e] == v {
				d.Log.Warnf("%s may be the header again, as where files were joined", d.DescribeEdge(e))
				return
			}
		}
		return
	}
	isFirst := func(v int32) bool { return v == es.Source[0] || v == es.Target[0] }
	if records.IsNumber(d.IDs.ID(es.Source[0])) || d.IDs.Len() == 2*es.Len() ||
		slices.ContainsFunc(es.Source[1:], isFirst) || slices.ContainsFunc(es.Target[1:], isFirst) {
		return
	}
	d.Log.Warn(message.LoneFirstEdge, t.firstLine+1, d.DescribeEdge(0))
}
