package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
	"github.com/hammock/hammock/core/network"
)

// Changes are those that a file lists for the edges of a network.
type Changes struct {
	// Rows are in the file's order. There may be none.
	Rows []network.Change
	Summary
}

// ReadChanges reads a table with the column edge_id, and some of closed, factor and weight,
// of which each row fills one. The column direction may limit a row to forward or backward.
// A row that only says that its edge is not closed is skipped. Formats and options are as
// for [ReadPairs].
func ReadChanges(ctx context.Context, r io.Reader, name string, o Options) (*Changes, error) {
	var (
		log     message.Log
		columns changeColumns
		open    int
	)
	changes := &Changes{}
	start := func(names []string) error {
		if columns = findChangeColumns(names); !columns.isComplete() {
			return errors.New("a table of changes needs a header with edge_id, and closed, factor or weight")
		}
		return nil
	}
	add := func(row *records.Row) error {
		change, isChange, err := columns.read(row)
		if isChange {
			changes.Rows = append(changes.Rows, change)
		} else {
			open++
		}
		return err
	}
	file, err := readListing(ctx, r, name, o, &log)
	if err == nil {
		isHeader := func(names []string) bool { return findChangeColumns(names).isComplete() }
		err = file.EachRecord(ctx, &log, isHeader, start, add)
	}
	if err != nil {
		return nil, refusal(ctx, "changes", name, err)
	}
	log.Skipped(open, "row", "whose edge stays open")
	changes.Summary = Summary(log)
	return changes, nil
}

// changeColumns are those of a table of changes, or -1.
type changeColumns struct{ id, closed, factor, weight, direction int }

func findChangeColumns(names []string) changeColumns {
	folded := records.FoldAll(names)
	find := func(words string) int { return records.FindAny(folded, words) }
	return changeColumns{
		id: find("edgeid edge linkid link wayid way osmid id"), closed: find("closed close"),
		factor: find("factor"), weight: find("weight"), direction: find("direction"),
	}
}

func (c changeColumns) isComplete() bool { return c.id >= 0 && max(c.closed, c.factor, c.weight) >= 0 }

var (
	changeDirections = map[string]network.Direction{
		"": network.Both, "both": network.Both, "forward": network.Forward, "backward": network.Backward,
	}
	// pandas makes floats of a column with gaps.
	closedValues = map[string]bool{
		"true": true, "t": true, "yes": true, "y": true, "1": true, "1.0": true, "x": true, "closed": true,
		"false": false, "f": false, "no": false, "n": false, "0": false, "0.0": false, "open": false, "": false,
	}
)

// valueOf returns a cell in lower case, or "" for the marks that R and pandas write in place of nothing.
func valueOf(row *records.Row, column int) string {
	cell := strings.ToLower(strings.TrimSpace(row.Cell(column)))
	if records.Among("na nan null none", cell) {
		return ""
	}
	return cell
}

func (c changeColumns) read(row *records.Row) (change network.Change, isChange bool, err error) {
	closedText, factor, weight := valueOf(row, c.closed), valueOf(row, c.factor), valueOf(row, c.weight)
	closed, closedOK := closedValues[closedText]
	direction, directionOK := changeDirections[valueOf(row, c.direction)]
	change = network.Change{EdgeID: delimited.Unescape(row.Cell(c.id)), Direction: direction, Kind: network.Close}
	switch {
	case change.EdgeID == "":
		err = errors.New("the row needs an edge_id")
	case !closedOK:
		err = fmt.Errorf("closed must be true or false, not %s", message.Quote(row.Cell(c.closed)))
	case !directionOK:
		err = fmt.Errorf("the direction must be forward, backward or both, not %s",
			message.Quote(row.Cell(c.direction)))
	case closed && factor+weight != "", factor != "" && weight != "", closedText+factor+weight == "":
		err = fmt.Errorf("the change of %s needs exactly one of closed, factor and weight",
			message.Quote(change.EdgeID))
	case factor != "":
		change.Kind = network.Scale
		change.Value, err = parseAmount("factor", factor)
	case weight != "":
		change.Kind = network.Set
		change.Value, err = parseAmount("weight", weight)
	case !closed:
		return change, false, nil
	}
	return change, err == nil, err
}

// parseAmount takes a decimal comma too, unless that could part thousands.
func parseAmount(column, cell string) (float64, error) {
	whole, fraction, hasComma := strings.Cut(cell, ",")
	text := cell
	if hasComma && (len(fraction) != 3 || whole == "0") {
		text = whole + "." + fraction
	}
	value, ok := number.Parse(text)
	if !ok || !(value >= 0 && value <= math.MaxFloat64) {
		return 0, fmt.Errorf("the %s must be a plain, finite number that is not negative, not %s",
			column, message.Quote(cell))
	}
	return value, nil
}
