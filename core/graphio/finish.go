package graphio

import (
	"context"
	"io"
	"os"

	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/format/nodetable"
	"github.com/hammock/hammock/core/graphio/internal/format/turntable"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// finishDraft settles the vertices' ids, obeys --nodes, finishes, and obeys --turn-table.
func finishDraft(ctx context.Context, d *draft.Draft, s settings) error {
	draft.WarnRoundedIDs(d)
	if s.reading.NumericIDs {
		draft.MergeNumericIDs(d)
	}
	if s.nodes != "" && d.IDs.Len() > 0 {
		file, err := s.readTable(ctx, s.nodes, &d.Log)
		if err == nil {
			err = nodetable.Apply(ctx, d, file.Content.Table, file.Content.Text)
		}
		if err != nil {
			return message.InNodes.Err(s.nodes, err)
		}
	}
	if err := draft.Finish(ctx, d); err != nil || s.turnTable == "" {
		return err
	}
	turns := turntable.New(d)
	file, err := s.readTable(ctx, s.turnTable, &d.Log)
	if err == nil {
		err = file.EachRecord(ctx, &d.Log, turntable.IsHeader, turns.Start, turns.Add)
	}
	if err != nil {
		return message.InTurnTable.Err(s.turnTable, err)
	}
	turns.Close()
	return nil
}

// readTable reads one that an option names. The path "-" is standard input.
func (s settings) readTable(ctx context.Context, path string, log *message.Log) (_ catalog.Rows, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return catalog.Rows{}, err
		}
		defer file.Close()
	}
	return readListing(ctx, file, path, Options{Encoding: s.encoding, MaxBytes: s.reading.MaxBytes}, log)
}

// readListing reads a file that goes with a call, such as its pairs or its changes. Of
// the options, only Encoding and MaxBytes matter.
func readListing(ctx context.Context, r io.Reader, name string, o Options, log *message.Log) (catalog.Rows, error) {
	return catalog.Opener{
		Choice:   source.Choice{Encoding: o.Encoding},
		Request:  layer.Request{Log: log},
		MaxBytes: o.MaxBytes,
	}.ReadRows(ctx, r, name)
}
