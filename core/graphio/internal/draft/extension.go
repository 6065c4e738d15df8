package draft

import "github.com/hammock/hammock/core/graphio/internal/records"

// Extension lets a standard that spans several files take part in reading its table of edges.
type Extension interface {
	// Retain returns the columns whose cells it will need in [Draft.Retained], or nil. Any may be -1.
	Retain(names []string) []int
	// StandIn returns the column that is to be read for a weight, a sum or an id that the table lacks,
	// or -1. The extension may mend the values afterwards.
	StandIn(wanted string, names []string) int
	// AddNodes takes the user's table of vertices.
	AddNodes(*records.Table)
}

// StandIn asks the draft's extension, if it has one.
func (d *Draft) StandIn(wanted string, names []string) int {
	if d.Extension == nil {
		return -1
	}
	return d.Extension.StandIn(wanted, names)
}

// HasShape reports whether edge e has had a line.
func (d *Draft) HasShape(e int) bool { return e < len(d.shapes.lines) && d.shapes.lines[e] != nil }
