package role

import (
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/model"
)

// markRoles are the columns that give edges their marks.
type markRoles struct {
	// keep has the column of each condition of --keep-edges.
	keep []int
	// closedSource is that with which a minor closes vertices, or -1.
	closedSource int
}

func wantsForMarks(o *draft.Options, name string) bool {
	return name == records.ClosedSourceName || slices.ContainsFunc(o.KeepEdges, func(c draft.Condition) bool {
		return records.FindName([]string{name}, c.Name) == 0
	})
}

func (r *Roles) findMarks(h Header) error {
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

func (m *markRoles) any() bool { return m.closedSource >= 0 || len(m.keep) > 0 }

func (r *Roles) readMarks(row *records.Row, b *Batch) {
	var mark model.Mark
	if records.IsAmong(records.TrueWords, row.Cell(r.marks.closedSource)) {
		mark |= model.ClosedSource
	}
	if b.keeping.Meets(r.options.KeepEdges, func(i int) string { return row.Cell(r.marks.keep[i]) }) > 0 {
		mark |= model.Kept
	}
	b.Marks = append(b.Marks, mark)
}
