// Package records has rows with named cells, whatever held them, and knows what
// the usual names of columns and attributes mean: ends, weights, units and
// coordinates. Columns count from 0, and -1 stands for none.
package records

import (
	"strings"

	"github.com/hammock/hammock/core/internal/number"
)

const (
	// MaxColumns is as many as a spreadsheet has.
	MaxColumns = 1 << 14
	// MaxAttributes is how many names of attributes are looked at. It bounds the
	// work on a file that makes up a name for each edge, and is a round number
	// far above real use.
	MaxAttributes = 1000
)

// Table is rows that are all in memory.
type Table struct {
	// Names is nil if there is no header.
	Names []string
	Rows  []Row
	// CRS is the coordinate system of the rows' points or lines, if the file states one.
	CRS string
}

// Row is one row of a table.
type Row struct {
	Cells []string
	// Line counts the line ends before the row.
	Line int
	// Text is the row as written, without its line end, if it came from text.
	Text string
	// Ended is false if the row has no line end.
	Ended bool
}

// Empty reports whether no cell holds anything.
func (r *Row) Empty() bool { return r.Width() == 0 }

// Width counts the cells up to the last that holds anything.
func (r *Row) Width() int {
	width := len(r.Cells)
	for width > 0 && r.Cells[width-1] == "" {
		width--
	}
	return width
}

// Cell returns a cell, or nothing if the row has no such column.
func (r *Row) Cell(column int) string {
	if uint(column) >= uint(len(r.Cells)) {
		return ""
	}
	return r.Cells[column]
}

// Comment reports whether the row is a remark. Ids may start with # or % too,
// so the mark must stand apart, or the row must be a single cell.
func (r *Row) Comment() bool {
	if r.Text == "" || r.Text[0] != '#' && r.Text[0] != '%' {
		return false
	}
	return len(r.Cells) == 1 || strings.IndexByte(" \t#%", r.Text[1]) >= 0
}

// maxJoinedHeader is the longest header, in bytes, whose names may be joined.
// Joining is quadratic, so this is a round number above a header typed by hand.
const maxJoinedHeader = 1000

// Names returns the cells as the names of columns. NumPy and SNAP write their
// header as a comment.
func (r *Row) Names() []string {
	var names []string
	amongBlanks := len(r.Text) < maxJoinedHeader && !strings.ContainsAny(r.Text, ",;|\t")
	for _, cell := range r.Cells {
		if amongBlanks && len(names) > 0 && strings.HasPrefix(cell, "(") { // "Length (km)" is one name
			names[len(names)-1] += " " + cell
		} else {
			names = append(names, cell)
		}
	}
	if !r.Comment() {
		return names
	}
	names[0] = strings.TrimLeft(names[0], "#% \t")
	if names[0] == "" && !strings.HasPrefix(r.Text, "#\t") {
		return names[1:]
	}
	return names
}

// IsNumber reports whether a cell is a number, in any country's spelling.
func IsNumber(cell string) bool {
	_, _, ok := number.ParseLocal(cell, number.Unmarked)
	return ok
}

// Numeric reports whether a column holds numbers in most of the rows in which
// it holds anything.
func Numeric(rows []Row, column int) bool {
	lead := 0
	for i := range rows {
		cell := rows[i].Cell(column)
		switch {
		case cell == "" || rows[i].Comment():
		case IsNumber(cell):
			lead++
		default:
			lead--
		}
	}
	return lead > 0
}
