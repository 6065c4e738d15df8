// Package turntable reads a table of turns, which names edges by their ids.
package turntable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
	"github.com/hammock/hammock/core/internal/turns"
)

// turnColumns are those of a table of turns, or -1.
type turnColumns struct{ from, via, to, cost int }

func findTurnColumns(names []string) turnColumns {
	folded := records.FoldAll(names)
	find := func(word, others string) int {
		usual := strings.ReplaceAll("* *edge *edgeid *edges *link *linkid *links *way *ways *id ", "*", word)
		return records.FindAny(folded, usual+others)
	}
	return turnColumns{
		from: find("from", "iblinkid"), via: find("via", ""), to: find("to", "oblinkid"),
		cost: records.FindAny(folded, "cost penalty turncost turnpenalty delay weight"),
	}
}

func (c turnColumns) isComplete() bool { return c.from >= 0 && c.to >= 0 }

// Reader adds the rows of a table to the turns of a finished draft.
type Reader struct {
	turnColumns
	draft  *draft.Draft
	finder *turns.Finder
	// listed has the sequences so far. Of the rows, moot are about edges that were left out.
	listed               map[string]bool
	rows, moot, repeated int
	total                float64 // of the costs
}

// New returns a reader before the header.
func New(d *draft.Draft) *Reader {
	arcs := turns.Arcs{Source: d.Edges.Source, Target: d.Edges.Target}
	return &Reader{draft: d, finder: turns.NewFinder(arcs, d.Edges.EdgeIDs), listed: map[string]bool{}}
}

// IsHeader reports whether a row names the columns of turns.
func IsHeader(names []string) bool { return findTurnColumns(names).isComplete() }

// Close follows the last row.
func (t *Reader) Close() {
	d := t.draft
	d.Log.Notef("obeys the table's %s", message.Plural(t.rows-t.moot, "turn"))
	d.Log.Skipped(t.moot, "turn", "on edges that were left out")
	if t.repeated > 0 {
		d.Log.Warnf("the table of turns repeats a sequence in %s, and a trip pays each cost",
			message.Plural(t.repeated, "row"))
	}
}

// Start takes the header.
func (t *Reader) Start(names []string) error {
	if t.turnColumns = findTurnColumns(names); !t.isComplete() {
		return errors.New("a table of turns needs a header with the columns from and to, and perhaps via and cost")
	}
	isOther := func(column int) bool { return column != t.from && column != t.via && column != t.to }
	for column, name := range names {
		if t.cost < 0 && isOther(column) && name != "" && !records.IsLabel(name) {
			t.draft.Log.Warnf("the table of turns has no column cost, so each row forbids its turn, whatever %s says",
				message.Quote(name))
			break
		}
	}
	return nil
}

// idOf takes the spelling that the graph has, since pandas makes floats of a column with gaps.
func (t *Reader) idOf(cell string) (id string, known bool) {
	for _, id := range [...]string{cell, strings.TrimSuffix(cell, ".0")} {
		if t.finder.Has(id) || t.draft.IsLeftOut(id) {
			return id, true
		}
	}
	return cell, false
}

func (t *Reader) idsOf(row *records.Row) ([]string, error) {
	if row.Cell(t.from) == "" || row.Cell(t.to) == "" {
		return nil, errors.New("the row needs a from and a to")
	}
	via := strings.Fields(row.Cell(t.via))
	if _, isOne := t.idOf(row.Cell(t.via)); isOne && len(via) > 1 { // an id may have a space in it
		via = []string{row.Cell(t.via)}
	} else if !isOne && weights.IsNull(row.Cell(t.via)) {
		via = nil
	}
	ids := slices.Concat([]string{row.Cell(t.from)}, via, []string{row.Cell(t.to)})
	for i, cell := range ids {
		var known bool
		if ids[i], known = t.idOf(cell); !known {
			return nil, fmt.Errorf("no edge has the id %s", message.Quote(cell))
		}
	}
	return ids, nil
}

func (t *Reader) costOf(cell string) (float64, error) {
	if cell == "" || records.Among("inf infinity na nan null none", records.Fold(cell)) && cell[0] != '-' {
		return math.Inf(1), nil
	}
	cost, _, ok := number.ParseLocal(cell, t.draft.Options.Weight.Decimal)
	t.total += cost
	switch {
	case !ok || !(cost >= 0):
		return 0, fmt.Errorf("the cost %s must be a number that is not negative, or empty to forbid the turn",
			message.Quote(cell))
	case t.total > graph.MaxTotalWeight:
		return 0, fmt.Errorf("the sum of the costs overflows here (the limit is %.3g)", graph.MaxTotalWeight)
	}
	return cost, nil
}

// Add takes a row.
func (t *Reader) Add(row *records.Row) error {
	ids, idErr := t.idsOf(row)
	cost, costErr := t.costOf(row.Cell(t.cost))
	if err := cmp.Or(idErr, costErr); err != nil {
		return err
	}
	t.rows++
	paths, err := t.finder.Find(ids)
	if err != nil && !errors.Is(err, turns.ErrTooMany) && slices.ContainsFunc(ids, t.draft.IsLeftOut) {
		t.moot++
		return nil
	}
	if key := strings.Join(ids, "\x00"); !math.IsInf(cost, 1) {
		if t.listed[key] {
			t.repeated++
		}
		t.listed[key] = true
	}
	for _, path := range paths {
		t.draft.Turns = append(t.draft.Turns, graph.Turn{Edges: path, Cost: cost})
	}
	return err
}
