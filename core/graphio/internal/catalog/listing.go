package catalog

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/jsonfile"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// EachRecord visits the rows that hold data, whatever the format. Before them it gives
// start the names of the columns, which are nil if isHeader knows no row of a text.
func (r Rows) EachRecord(
	ctx context.Context, log *message.Log,
	isHeader func(names []string) bool, start func(names []string) error, visit func(*records.Row) error,
) error {
	t, text := r.Content.Table, r.Content.Text
	if t == nil && jsonfile.RecognizeRecords(text) {
		found, _, err := jsonfile.ReadRecords(text, log)
		if err != nil {
			return err
		}
		t = &found
	}
	if t == nil {
		return r.Reword(eachTextRecord(ctx, text, isHeader, start, visit))
	}
	if err := start(t.Names); err != nil {
		return err
	}
	for i := range t.Rows {
		if err := visit(&t.Rows[i]); err != nil {
			return r.Reword(fmt.Errorf("line %d: %w", t.Rows[i].Line+1, err))
		}
	}
	return nil
}

func eachTextRecord(
	ctx context.Context, text string,
	isHeader func(names []string) bool, start func(names []string) error, visit func(*records.Row) error,
) error {
	head := text[:min(len(text), source.HeadSize)]
	sample := delimited.Sniff(head, len(head) == len(text), 0, func(names []string) bool {
		return len(names) <= records.MaxColumns && isHeader(names)
	})
	if len(sample.Rows) == 0 {
		return errors.New("the file has no rows")
	}
	var names []string
	firstLine := sample.Rows[0].Line
	if sample.Header >= 0 {
		names, firstLine = sample.Rows[sample.Header].Names(), sample.Rows[sample.Header].Line+1
	}
	if err := start(names); err != nil {
		return err
	}
	return delimited.EachRow(strings.NewReader(text), sample.Delimiter, func(row *records.Row) error {
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case row.Line < firstLine || row.Empty() || row.Comment():
			return nil
		case names != nil && row.Width() > len(names):
			return fmt.Errorf("the row has %d columns, but the header has %d; "+
				"a cell that holds the delimiter needs quotes", row.Width(), len(names))
		}
		return visit(row)
	})
}
