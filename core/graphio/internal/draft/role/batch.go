package role

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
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
	tally, keeping filter.Tally
	retained       [][]string // for the draft's extension
	// amounts has read the sums.
	amounts  weights.Parser
	headings headings
	// Storeys has one for each record, or none. It ends as the facts' Levels.
	Storeys []Storey
}

// NewBatch returns a batch before its first record.
func (r *Roles) NewBatch() Batch {
	parser := weights.Parser{Rules: &r.options.Weight}
	b := Batch{Parser: parser, amounts: parser}
	b.Parser.Unit = r.unit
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
	b.headings.merge(&later.headings, base)
	b.Storeys = append(b.Storeys, later.Storeys...)
	b.Idle.merge(later.Idle)
	b.tally.Merge(&later.tally)
	b.keeping.Merge(&later.keeping)
	b.retained = append(b.retained, later.retained...)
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
	travel := r.readGuides(row, &b.headings)
	var closed [2]closure
	if r.costs.back >= 0 {
		closed = r.closeCosts(row, travel, &b.headings)
	}
	weight, back, err := r.readWeights(row, closed, b)
	if err != nil {
		return 0, err
	}
	r.noteIdle(row, &b.Idle)
	if r.weight.back >= 0 {
		travel = r.travelOfWeights(travel, weight, back, &b.headings)
	} else {
		travel = narrow(travel, closed)
	}
	if r.findsTravel() {
		b.Travel = append(b.Travel, travel)
	}
	turned := false
	if r.weight.back >= 0 && r.options.Directed {
		b.Back = append(b.Back, back)
	} else if back != weights.Dropped && (weight == weights.Dropped || r.takesLesser && back < weight) {
		weight, turned = back, true
	}
	if r.options.EdgeID != "" {
		b.EdgeIDs = append(b.EdgeIDs, strings.Clone(row.Cell(r.id)))
	}
	r.readLabels(row, b)
	return weight, r.readSums(row, b, travel, turned)
}

// readLabels fills the columns that no cell can be wrong for.
func (r *Roles) readLabels(row *records.Row, b *Batch) {
	if r.name >= 0 {
		b.EdgeNames = append(b.EdgeNames, strings.Clone(row.Cell(r.name)))
	}
	if r.storey.any() {
		b.Storeys = append(b.Storeys, r.storey.read(row))
	}
}

// skip fills the columns for a record that is left out, whose cells may hold anything.
func (r *Roles) skip(row *records.Row, b *Batch) {
	r.readLabels(row, b)
	if r.findsTravel() {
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

// closeCosts says which of a record's two costs stand for no arc. A guide knows better than a blank.
func (r *Roles) closeCosts(row *records.Row, travel draft.Travel, h *headings) [2]closure {
	closed := r.closures(row, r.costs)
	if closed[0] == huge || closed[1] == huge {
		h.huge++
	}
	if closed[0] != open && closed[1] != open && r.weight.back >= 0 {
		h.closed++
	}
	if !r.costs.marked || !r.options.Directed {
		return closed
	}
	for i := range closed {
		if closed[i] == blank && travel == draft.Both {
			closed[i] = open
		}
	}
	return closed
}

func (r *Roles) travelOfWeights(stated draft.Travel, weight, back float64, h *headings) draft.Travel {
	travel := draft.TravelOf(weight != weights.Dropped, back != weights.Dropped)
	switch {
	case stated >= fromTo: // its meaning is not known yet
		if !r.options.Directed && stated == letterB && weight != back {
			h.uneven++
		}
		return stated
	case stated != draft.Unstated && stated != draft.Both:
		return stated
	case travel == draft.Both && weight != back:
		return draft.Uneven
	}
	return travel
}

// readWeights returns weights.Dropped for a direction that has no weight of its own.
func (r *Roles) readWeights(row *records.Row, closed [2]closure, b *Batch) (weight, back float64, err error) {
	if r.weight.forward < 0 {
		return r.options.Weight.Apply(1), weights.Dropped, nil
	}
	if r.weight.back < 0 {
		weight, err = b.Parser.Parse(row.Cell(r.weight.forward), row.Line)
		return weight, weights.Dropped, err
	}
	costs := [...]float64{weights.Dropped, weights.Dropped}
	for i, column := range [...]int{r.weight.forward, r.weight.back} {
		if closed[i] != open {
			continue
		}
		costs[i], err = b.Parser.Parse(row.Cell(column), row.Line)
		if err != nil {
			return 0, 0, err
		}
	}
	return costs[0], costs[1], nil
}

func (r *Roles) readSums(row *records.Row, b *Batch, travel draft.Travel, turned bool) error {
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
		value, err := r.readAmount(row, column, b, role.marked && travel == draft.Backward && !turned)
		sum.Values = append(sum.Values, value)
		if err == nil && role.back >= 0 && r.options.Directed {
			value, err = r.readAmount(row, role.back, b, role.marked && travel == draft.Forward)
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

// readAmount takes the cell of a closed direction for 0.
func (r *Roles) readAmount(row *records.Row, column int, b *Batch, closed bool) (float64, error) {
	cell := row.Cell(column)
	value, mark, ok := number.ParseLocal(cell, r.options.Weight.Decimal)
	switch {
	case closed:
		return 0, nil
	case ok && math.Abs(value) <= maxAmount:
		b.amounts.Saw(mark, cell, row.Line)
		return value, nil
	case weights.IsNull(cell):
		b.amounts.Missing++
		return 0, nil
	}
	header := records.Row{Cells: r.names}
	if time, ok := weights.ParseTime(cell, records.UnitOf(header.Cell(column))); ok {
		return time, nil
	}
	return 0, message.BadAmount.Err(r.nameOf(column), cell)
}

// Close settles what needs the whole file, once a batch holds all its records.
func (r *Roles) Close(d *draft.Draft, b *Batch) error {
	if err := b.tally.Report(d.Options.Where, "edge", &d.Log); err != nil {
		return err
	}
	d.Retained = b.retained
	b.keeping.WarnUnseen(d.Options.KeepEdges, "keep_edges", "edge", &d.Log)
	r.warnIdle(d, b.Idle)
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
	if slices.ContainsFunc(b.Storeys, func(s Storey) bool { return s.Structure != 0 }) {
		b.Levels = make([]int8, len(b.Storeys))
		for i, s := range b.Storeys {
			b.Levels[i] = s.Structure
		}
	}
	return r.closeDirections(d, b)
}
