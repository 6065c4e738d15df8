package model

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/minor"
)

// The values of [Columns.Levels].
const (
	Below  int8 = -1 // in a tunnel
	Ground int8 = 0
	Above  int8 = 1 // on a bridge
)

// Mark is a set of things that hold of an edge.
type Mark uint8

// The marks.
const (
	Kept         Mark = 1 << iota // it must be an edge of the minor
	Fitting                       // it is a pump or a valve
	ClosedSource                  // no path may cross its source, as its reader drew it
)

// Columns are what is known of edges besides their ends and weights. Each is empty, and
// then costs nothing, or has an item for every edge.
type Columns struct {
	// EdgeIDs and EdgeNames are those of the edges' lines, so several edges may share one.
	EdgeIDs, EdgeNames []string
	// Backward marks the arcs that run against the drawing of their line.
	Backward []bool
	Levels   []int8
	Marks    []Mark
	Sums     []Sum
}

// Sum is an attribute that is added up along paths.
type Sum struct {
	Name   string
	Values []float64
	// Back has the values from target to source, while a reader's edge stands for two arcs
	// that differ.
	Back []float64
	// Counts is true if the sum counts edges, so that the parts of one do not share it.
	Counts bool
}

// countName is that of the sum which counts edges, unless a file has a column of that name.
const countName = "one"

// NewSum returns a sum that came from a caller, who does not say whether it counts.
func NewSum(name string, values []float64) Sum {
	counts := name == countName && !slices.ContainsFunc(values, func(x float64) bool { return x != 1 })
	return Sum{Name: name, Values: values, Counts: counts}
}

// Along adds up the attribute on a path.
func (s Sum) Along(path minor.Path) (total float64) {
	for _, e := range path.Edges {
		total += s.Values[e]
	}
	return total
}

// Any reports whether there is any column.
func (c *Columns) Any() bool {
	return len(c.EdgeIDs)+len(c.EdgeNames)+len(c.Backward)+len(c.Levels)+len(c.Marks)+len(c.Sums) > 0
}

// Append adds the columns of later edges.
func (c *Columns) Append(later *Columns) {
	c.EdgeIDs = append(c.EdgeIDs, later.EdgeIDs...)
	c.EdgeNames = append(c.EdgeNames, later.EdgeNames...)
	c.Backward = append(c.Backward, later.Backward...)
	c.Levels = append(c.Levels, later.Levels...)
	c.Marks = append(c.Marks, later.Marks...)
	for i, sum := range later.Sums {
		if i == len(c.Sums) {
			c.Sums = append(c.Sums, Sum{Name: sum.Name, Counts: sum.Counts})
		}
		c.Sums[i].Values = append(c.Sums[i].Values, sum.Values...)
		c.Sums[i].Back = append(c.Sums[i].Back, sum.Back...)
	}
}

// Pick returns columns in which edge i has the items of edge from[i].
func (c *Columns) Pick(from []int32) Columns {
	picked := Columns{
		EdgeIDs: Pick(c.EdgeIDs, from), EdgeNames: Pick(c.EdgeNames, from),
		Backward: Pick(c.Backward, from), Levels: Pick(c.Levels, from), Marks: Pick(c.Marks, from),
	}
	for _, sum := range c.Sums {
		sum.Values, sum.Back = Pick(sum.Values, from), Pick(sum.Back, from)
		picked.Sums = append(picked.Sums, sum)
	}
	return picked
}

// clone returns a copy with room for more edges.
func (c *Columns) clone(room int) Columns {
	clone := Columns{
		EdgeIDs: withRoom(c.EdgeIDs, room), EdgeNames: withRoom(c.EdgeNames, room),
		Backward: withRoom(c.Backward, room), Levels: withRoom(c.Levels, room), Marks: withRoom(c.Marks, room),
	}
	for _, sum := range c.Sums {
		sum.Values, sum.Back = withRoom(sum.Values, room), withRoom(sum.Back, room)
		clone.Sums = append(clone.Sums, sum)
	}
	return clone
}

// repeat adds the items of edge e again, for a new last edge.
func (c *Columns) repeat(e int32) {
	repeat(&c.EdgeIDs, e)
	repeat(&c.EdgeNames, e)
	repeat(&c.Backward, e)
	repeat(&c.Levels, e)
	repeat(&c.Marks, e)
	for i := range c.Sums {
		repeat(&c.Sums[i].Values, e)
		repeat(&c.Sums[i].Back, e)
	}
}

// Check refuses a column that does not fit that many edges.
func (c *Columns) Check(edges int) error {
	for _, column := range [...]struct {
		field, items string
		present      bool
		length       int
	}{
		{"edge_id", "ids", c.EdgeIDs != nil, len(c.EdgeIDs)},
		{"edge_names", "names", len(c.EdgeNames) > 0, len(c.EdgeNames)},
		{"backward", "directions", len(c.Backward) > 0, len(c.Backward)},
		{"levels", "levels", len(c.Levels) > 0, len(c.Levels)},
	} {
		if column.present && column.length != edges {
			return graph.Errorf(column.field, "there are %d %s for %d edges", column.length, column.items, edges)
		}
	}
	for _, sum := range c.Sums {
		if len(sum.Values) != edges {
			return graph.Errorf("sum", "there are %d values for %d edges", len(sum.Values), edges)
		}
	}
	return nil
}

// Pick returns a column in which item i is column[from[i]], or zero if that is None. An empty one stays so.
func Pick[Item any](column []Item, from []int32) []Item {
	if len(column) == 0 {
		return nil
	}
	picked := make([]Item, len(from))
	for i, e := range from {
		if e != graph.None {
			picked[i] = column[e]
		}
	}
	return picked
}

func withRoom[Item any](column []Item, room int) []Item {
	if len(column) == 0 {
		return slices.Clip(column)
	}
	return append(make([]Item, 0, len(column)+room), column...)
}

func repeat[Item any](column *[]Item, e int32) {
	if len(*column) > 0 {
		*column = append(*column, (*column)[e])
	}
}
