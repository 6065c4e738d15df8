package draft

import (
	"github.com/hammock/hammock/core/internal/model"
)

// Facts are what is known of edges besides their ends and weights, as columns.
// Each is empty, or has an item for every edge.
type Facts struct {
	Travel []Travel
	// Back has the weights from target to source, where directions are obeyed and
	// a file gives two. Like the weights, it may hold weights.Dropped.
	Back []float64
	// Columns are those that last. A sum may hold weights.Unmeasured, until [Finish].
	model.Columns
	// Excluded marks the edges that --where leaves out, until [Finish].
	Excluded []bool
}

// Sum is an attribute that is to be added up along paths.
type Sum = model.Sum

// Append adds the facts of later edges.
func (f *Facts) Append(later *Facts) {
	f.Travel = append(f.Travel, later.Travel...)
	f.Back = append(f.Back, later.Back...)
	f.Excluded = append(f.Excluded, later.Excluded...)
	f.Columns.Append(&later.Columns)
}

// HasFacts reports whether there is any column.
func (f *Facts) HasFacts() bool {
	return len(f.Travel)+len(f.Back)+len(f.Excluded) > 0 || f.Any()
}

// Pick returns facts in which edge i has those of edge from[i].
func (f *Facts) Pick(from []int32) Facts {
	return Facts{
		Travel: model.Pick(f.Travel, from), Back: model.Pick(f.Back, from), Excluded: model.Pick(f.Excluded, from),
		Columns: f.Columns.Pick(from),
	}
}

// Amounts returns the columns of the sums.
func (f *Facts) Amounts() [][]float64 {
	var columns [][]float64
	for _, sum := range f.Sums {
		columns = append(columns, sum.Values, sum.Back)
	}
	return columns
}
