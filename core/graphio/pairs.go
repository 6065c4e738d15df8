package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/format/tntp"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/internal/message"
)

// Pairs are the pairs of terminals that a file lists.
type Pairs struct {
	// Rows are in the file's order, with any repeats.
	Rows []PairRow
	Summary
}

// PairRow has two terminals, by their ids or names.
type PairRow struct {
	Source, Target string
	// Line is the pair's line in its file, from 1.
	Line int
}

// ReadPairs reads a table with the columns source and target or their usual synonyms,
// or with just two columns and no header, in any format that [ReadTerminals] takes. It
// also reads TNTP's trips, whose pairs are those with a flow. Of the options, only
// Encoding and MaxBytes matter. The name is for messages.
func ReadPairs(ctx context.Context, r io.Reader, name string, o Options) (*Pairs, error) {
	var log message.Log
	pairs := &Pairs{}
	file, err := readListing(ctx, r, name, o, &log)
	switch {
	case err != nil:
	case tntp.RecognizeTrips(file.Content.Text):
		err = tntp.ReadTrips(file.Content.Text, &log, pairs.add)
	default:
		err = pairs.readTable(ctx, file, &log)
	}
	if err == nil && len(pairs.Rows) == 0 {
		err = errors.New("there is no pair in the file")
	}
	if err != nil {
		return nil, refusal(ctx, "pairs", name, err)
	}
	pairs.Summary = Summary(log)
	return pairs, nil
}

func (p *Pairs) add(source, target string, line int) {
	p.Rows = append(p.Rows, PairRow{Source: source, Target: target, Line: line})
}

// pairColumns returns the likeliest columns of a pair's ends.
func pairColumns(names []string) [][2]int {
	if ends := records.LikelyEnds(names); len(ends) > 0 {
		return ends
	}
	// Tables of demand name zones, which no table of edges does.
	plain := make([]string, len(names))
	for i, name := range records.FoldAll(names) {
		plain[i] = strings.NewReplacer("zone", "node", "taz", "node", "terminal", "node").Replace(name)
	}
	return records.LikelyEnds(plain)
}

func (p *Pairs) readTable(ctx context.Context, file catalog.Rows, log *message.Log) error {
	ends, hasHeader := [2]int{0, 1}, false
	start := func(names []string) error {
		found := pairColumns(names)
		hasHeader = names != nil
		switch {
		case len(found) == 1:
			ends = found[0]
		case hasHeader:
			return fmt.Errorf("pairs need one column source and one column target; %s", records.ListNames(names))
		}
		return nil
	}
	isHeader := func(names []string) bool { return len(pairColumns(names)) > 0 }
	return file.EachRecord(ctx, log, isHeader, start, func(row *records.Row) error {
		source, target := row.Cell(ends[0]), row.Cell(ends[1])
		switch {
		case !hasHeader && row.Width() > len(ends):
			return errors.New("a table with more than two columns needs a header with source and target")
		case source == "" || target == "":
			return errors.New("the row needs a source and a target")
		}
		p.add(delimited.Unescape(source), delimited.Unescape(target), row.Line+1)
		return nil
	})
}
