package role

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/model"
)

// markRoles are the columns that give edges their marks, and those that an extension retains.
type markRoles struct {
	// keep has the column of each condition of --keep-edges.
	keep []int
	// closedSource is that with which a minor closes vertices, or -1.
	closedSource int
	retained     []int
}

func wantsForMarks(o *draft.Options, name string) bool {
	return name == records.ClosedSourceName || slices.ContainsFunc(o.KeepEdges, func(c filter.Condition) bool {
		return records.FindName([]string{name}, c.Name) == 0
	})
}

func (r *Roles) findMarks(d *draft.Draft, h Header) error {
	if d.Extension != nil && h.Width > 0 {
		r.marks.retained = d.Extension.Retain(h.Names)
	}
	r.marks.closedSource = records.FindName(h.Names, records.ClosedSourceName)
	for _, condition := range r.options.KeepEdges {
		column, err := h.find("keep_edges", condition.Name)
		if err != nil {
			return err
		}
		r.marks.keep = append(r.marks.keep, column)
	}
	return nil
}

func (m *markRoles) any() bool { return m.closedSource >= 0 || len(m.keep)+len(m.retained) > 0 }

func (r *Roles) readMarks(row *records.Row, b *Batch) {
	if len(r.marks.retained) > 0 {
		cells := make([]string, len(r.marks.retained))
		for i, column := range r.marks.retained {
			cells[i] = strings.Clone(row.Cell(column))
		}
		b.retained = append(b.retained, cells)
	}
	if r.marks.closedSource < 0 && len(r.marks.keep) == 0 {
		return
	}
	var mark model.Mark
	if records.IsAmong(records.TrueWords, row.Cell(r.marks.closedSource)) {
		mark |= model.ClosedSource
	}
	if b.keeping.Meets(r.options.KeepEdges, func(i int) string { return row.Cell(r.marks.keep[i]) }) > 0 {
		mark |= model.Kept
	}
	b.Marks = append(b.Marks, mark)
}
