package edgetable

import (
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
)

// sampleRows is how many rows show which columns hold numbers and shapes. It is
// a round number that was not tuned.
const sampleRows = 100

// Filler fills a draft from any source of rows with an edge in each. It holds
// rows back until it has seen enough to choose the columns.
type Filler struct {
	draft   *draft.Draft
	sample  records.Table
	columns *Columns
	batch   role.Batch
	lines   *Lines // if the rows have only a geometry
}

// NewFiller returns a filler for rows whose cells have these names.
func NewFiller(d *draft.Draft, names []string) *Filler {
	return &Filler{draft: d, sample: records.Table{Names: names}}
}

// Close follows the last row.
func (t *Filler) Close() error {
	if t.columns == nil {
		if err := t.start(); err != nil {
			return err
		}
	}
	if t.lines != nil {
		return t.lines.Close(t.draft)
	}
	return t.columns.Close(t.draft, &t.batch)
}

// Add takes the next row, whose slice of cells the caller may then reuse. An
// error names the line of the row at fault, which may be an earlier one.
func (t *Filler) Add(row records.Row) error {
	if t.columns != nil {
		return t.add(row)
	}
	row.Cells = slices.Clone(row.Cells)
	t.sample.Rows = append(t.sample.Rows, row)
	if len(t.sample.Rows) < sampleRows {
		return nil
	}
	return t.start()
}

func (t *Filler) start() (err error) {
	t.columns, err = ByName(t.draft, t.sample)
	if err != nil {
		return err
	}
	if t.columns.OnlyShapes() {
		t.lines = t.columns.NewLines(t.draft)
	} else {
		t.batch = t.columns.Roles.NewBatch()
	}
	for _, row := range t.sample.Rows {
		if err := t.add(row); err != nil {
			return err
		}
	}
	return nil
}

func (t *Filler) add(row records.Row) error {
	row.Line++
	if err := t.addEdge(&row); err != nil {
		return fmt.Errorf("line %d: %w", row.Line, err)
	}
	return nil
}

func (t *Filler) addEdge(row *records.Row) error {
	d, c := t.draft, t.columns
	if t.lines != nil {
		return t.lines.Add(row, row.Line)
	}
	var ends [2]int32
	for i, column := range [...]int{c.Source, c.Target} {
		if err := draft.CheckID(row.Cell(column)); err != nil {
			return err
		}
		ends[i] = d.IDs.Add(row.Cell(column))
	}
	weight, err := c.Roles.Read(row, &t.batch)
	if err != nil {
		return err
	}
	if c.HasShapes() {
		shape, err := c.ShapeOf(row)
		if err != nil {
			return err
		}
		d.SetShape(d.Edges.Len(), shape)
	}
	return d.Edges.Add(ends[0], ends[1], weight)
}

// Close ends the reading of a table, all of whose rows are in the batch.
func (c *Columns) Close(d *draft.Draft, all *role.Batch) error {
	d.MeasureAlongShapes = true
	err := c.Roles.Close(d, all)
	d.Edges.Facts = all.Facts
	return err
}
