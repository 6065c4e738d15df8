package role

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Batch holds what a run of records says, but for their ends and weights. Parts
// of a file may each have their own, and be merged.
type Batch struct {
	draft.Facts
	// Parser has read the weights.
	Parser weights.Parser
	// Idle may be restored by a reader that knows better of a record.
	Idle Idle
	// tally is of --where, and keeping of --keep-edges.
	tally, keeping draft.Tally
	// amounts has read the sums.
	amounts weights.Parser
	closed  int // the records that pgRouting's costs close both ways
	// unknown is the first direction that has no known spelling, on unknownLine.
	unknown     string
	unknownLine int
}

// NewBatch returns a batch before its first record.
func (r *Roles) NewBatch() Batch {
	parser := weights.Parser{Rules: &r.options.Weight}
	b := Batch{Parser: parser, amounts: parser}
	for _, role := range r.sums {
		b.Sums = append(b.Sums, draft.Sum{Counts: role.fixed == 1})
	}
	return b
}

// Merge adds a later part of the file, whose lines count from base.
func (b *Batch) Merge(later *Batch, base int) {
	b.Append(&later.Facts)
	b.Parser.Merge(&later.Parser, base)
	b.amounts.Merge(&later.amounts, base)
	b.closed += later.closed
	b.Idle.merge(later.Idle)
	b.tally.Merge(&later.tally)
	b.keeping.Merge(&later.keeping)
	if b.unknown == "" {
		b.unknown, b.unknownLine = later.unknown, base+later.unknownLine
	}
}

// Read adds a record to a batch, and returns its weight. It keeps nothing of the
// row, and may run side by side on different batches.
func (r *Roles) Read(row *records.Row, b *Batch) (float64, error) {
	if r.marks.any() {
		r.readMarks(row, b)
	}
	if len(r.where) > 0 {
		kept := b.tally.Keeps(r.options.Where, func(i int) string { return row.Cell(r.where[i]) })
		b.Excluded = append(b.Excluded, !kept)
		if !kept {
			r.skip(row, b)
			return weights.Dropped, nil
		}
	}
	weight, back, err := r.readWeights(row, b)
	if err != nil {
		return 0, err
	}
	r.noteIdle(row, &b.Idle)
	switch {
	case r.oneway >= 0:
		b.Travel = append(b.Travel, r.readOneway(row, b))
	case r.weight.back >= 0:
		b.Travel = append(b.Travel, travelOfWeights(weight, back))
	case r.costs.back >= 0:
		b.Travel = append(b.Travel, draft.TravelOf(!r.closes(row, r.costs.forward), !r.closes(row, r.costs.back)))
	}
	// Without directions, an edge is the lighter of its two arcs.
	turned := false
	if r.weight.back >= 0 && r.options.Directed {
		b.Back = append(b.Back, back)
	} else if back != weights.Dropped && (weight == weights.Dropped || back < weight) {
		weight, turned = back, true
	}
	if r.options.EdgeID != "" {
		b.EdgeIDs = append(b.EdgeIDs, strings.Clone(row.Cell(r.id)))
	}
	return weight, r.readSums(row, b, turned)
}

// skip fills the columns for a record that is left out, whose cells may hold anything.
func (r *Roles) skip(row *records.Row, b *Batch) {
	if r.oneway >= 0 || r.weight.back >= 0 || r.costs.back >= 0 {
		b.Travel = append(b.Travel, draft.Both)
	}
	if r.weight.back >= 0 && r.options.Directed {
		b.Back = append(b.Back, weights.Dropped)
	}
	if r.options.EdgeID != "" {
		b.EdgeIDs = append(b.EdgeIDs, cmp.Or(strings.Clone(row.Cell(r.id)), "-"))
	}
	for i, role := range r.sums {
		sum := &b.Sums[i]
		sum.Values = append(sum.Values, 0)
		if role.back >= 0 && r.options.Directed {
			sum.Back = append(sum.Back, 0)
		}
	}
}

func travelOfWeights(weight, back float64) draft.Travel {
	travel := draft.TravelOf(weight != weights.Dropped, back != weights.Dropped)
	if travel == draft.Both && weight != back {
		return draft.Uneven
	}
	return travel
}

// readWeights returns weights.Dropped for a direction that has no weight of its own.
func (r *Roles) readWeights(row *records.Row, b *Batch) (weight, back float64, err error) {
	if r.weight.forward < 0 {
		return r.options.Weight.Apply(1), weights.Dropped, nil
	}
	if r.weight.back < 0 {
		weight, err = b.Parser.Parse(row.Cell(r.weight.forward), row.Line)
		return weight, weights.Dropped, err
	}
	costs := [...]float64{weights.Dropped, weights.Dropped}
	open := false
	for i, column := range [...]int{r.weight.forward, r.weight.back} {
		if r.closes(row, column) {
			continue
		}
		open = true
		costs[i], err = b.Parser.Parse(row.Cell(column), row.Line)
		if err != nil {
			return 0, 0, err
		}
	}
	if !open {
		b.closed++
	}
	return costs[0], costs[1], nil
}

// closes reports whether one of pgRouting's costs says that there is no such arc.
func (r *Roles) closes(row *records.Row, column int) bool {
	cell := row.Cell(column)
	if cell == "" || cell[0] >= '0' && cell[0] <= '9' {
		return cell == "" && column == r.costs.back
	}
	cost, _, ok := number.ParseLocal(cell, r.options.Weight.Decimal)
	return ok && cost < 0
}

func (r *Roles) readOneway(row *records.Row, b *Batch) draft.Travel {
	cell := row.Cell(r.oneway)
	if cell == "" {
		return r.blank
	}
	if b.unknown != "" && r.loose {
		return unknownWord // the column will not be used
	}
	travel := spell(cell)
	if travel == unknownWord && b.unknown == "" {
		b.unknown, b.unknownLine = strings.Clone(cell), row.Line
	}
	return travel
}

func (r *Roles) readSums(row *records.Row, b *Batch, turned bool) error {
	for i, role := range r.sums {
		sum := &b.Sums[i]
		if role.forward < 0 {
			sum.Values = append(sum.Values, role.fixed)
			continue
		}
		column := role.forward
		if turned && role.back >= 0 {
			column = role.back
		}
		value, err := r.readAmount(row, column, b)
		sum.Values = append(sum.Values, value)
		if err == nil && role.back >= 0 && r.options.Directed {
			value, err = r.readAmount(row, role.back, b)
			sum.Back = append(sum.Back, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// maxAmount keeps the sum along any path finite.
const maxAmount = math.MaxFloat64 / math.MaxInt32

func (r *Roles) readAmount(row *records.Row, column int, b *Batch) (float64, error) {
	cell := row.Cell(column)
	value, mark, ok := number.ParseLocal(cell, r.options.Weight.Decimal)
	switch {
	case ok && math.Abs(value) <= maxAmount:
		b.amounts.Saw(mark, cell, row.Line)
		return value, nil
	case weights.IsNull(cell):
		b.amounts.Missing++
		return 0, nil
	}
	return 0, message.BadAmount.Err(r.nameOf(column), cell)
}

// Close settles what needs the whole file, once a batch holds all its records.
func (r *Roles) Close(d *draft.Draft, b *Batch) error {
	if err := b.tally.Report(d.Options.Where, "edge", &d.Log); err != nil {
		return err
	}
	b.keeping.WarnUnseen(d.Options.KeepEdges, "keep_edges", "edge", &d.Log)
	r.warnIdle(d, b.Idle)
	d.Log.Skipped(b.closed, "edge", "whose costs are both negative")
	if err := draft.CloseWeights(d, &b.Parser); err != nil {
		return err
	}
	if err := b.amounts.CheckDecimal(&message.Log{}); err != nil {
		return message.InOption.Err(message.Option("sum"), err)
	}
	if b.amounts.Missing > 0 {
		d.Log.Warn(message.MissingAmounts, message.Plural(b.amounts.Missing, "missing value"))
	}
	if r.id < 0 {
		for i := range b.EdgeIDs {
			b.EdgeIDs[i] = strconv.Itoa(i + 1)
		}
	} else if slices.Contains(b.EdgeIDs, "") {
		d.Log.Warn(message.EmptyEdgeIDs, r.nameOf(r.id))
	}
	return r.closeOneway(d, b)
}

func (r *Roles) closeOneway(d *draft.Draft, b *Batch) error {
	if r.oneway < 0 {
		return nil
	}
	name, directed := r.nameOf(r.oneway), r.options.Directed
	switch {
	case b.unknown != "" && r.loose:
		b.Travel = nil
		if directed {
			d.Log.Warnf("%s was not taken for directions, as it has %s (line %d)",
				name, message.Quote(b.unknown), b.unknownLine)
		}
		return nil
	case b.unknown != "" && directed:
		return fmt.Errorf("line %d: %s has %s, which is no direction such as yes, no, -1, FT, TF or B",
			b.unknownLine, name, message.Quote(b.unknown))
	}
	guessed := settleLetters(b.Travel)
	if directed {
		d.Log.Notef("directions from %s", name)
	}
	if directed && guessed && r.blank == draft.Both {
		d.Log.Warnf("%s has no B, so its T and F were taken for true and false, not for to and from", name)
	}
	return nil
}
