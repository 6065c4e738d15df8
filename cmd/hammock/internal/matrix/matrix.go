// Package matrix turns distances and routes, which arrive in pieces, into a
// file's rows. It never holds more than one.
package matrix

import (
	"errors"
	"iter"

	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// ErrMisshapen means that the pieces do not make the table that was asked for.
var ErrMisshapen = errors.New("the distances do not make a table with a row and a column for each terminal")

// Pieces are those of the rows, in order. An error is the last item.
type Pieces = iter.Seq2[*hammockv1.DistanceRow, error]

// Matrix is a table that is about to arrive.
type Matrix struct {
	// Rows and Columns are their labels.
	Rows, Columns []string
	// Sums is how many values come with each distance.
	Sums int
	// Listed is true if the call listed its sources, so that a piece's row is not its terminal.
	Listed bool
	Pieces Pieces
}

// errStopped ends the pieces once nobody takes the rows.
var errStopped = errors.New("stopped")

// each visits the pieces that fit the table, with the place of their first distance.
func (m *Matrix) each(visit func(row, column int, piece *hammockv1.DistanceRow) error) error {
	row, column := 0, 0
	for piece, err := range m.Pieces {
		if err != nil {
			return err
		}
		if !m.fits(row, column, piece) {
			return ErrMisshapen
		}
		if err := visit(row, column, piece); err != nil {
			return err
		}
		column += len(piece.GetDistances())
		if column == len(m.Columns) {
			row, column = row+1, 0
		}
	}
	if row != len(m.Rows) {
		return ErrMisshapen
	}
	return nil
}

func (m *Matrix) fits(row, column int, piece *hammockv1.DistanceRow) bool {
	stated, size := piece.GetSource(), len(piece.GetDistances())
	if m.Listed {
		stated = piece.GetRow()
	}
	return int(stated) == row && row < len(m.Rows) && size > 0 && column+size <= len(m.Columns) &&
		sumsFit(piece.GetSums(), m.Sums, size)
}

// sumsFit reports whether there are so many sums, each with a value for so many distances.
func sumsFit(sums []*hammockv1.SumValues, count, distances int) bool {
	for _, sum := range sums {
		if len(sum.GetValues()) != distances {
			return false
		}
	}
	return len(sums) == count
}

func appendSums(cells []any, sums []*hammockv1.SumValues, i int) []any {
	for _, sum := range sums {
		cells = append(cells, sum.GetValues()[i])
	}
	return cells
}

// rowsOf yields the rows that produce emits, and then its error. emit fails once it must stop.
func rowsOf(produce func(emit func(graphio.Row) error) error) iter.Seq2[graphio.Row, error] {
	return func(yield func(graphio.Row, error) bool) {
		err := produce(func(row graphio.Row) error {
			if !yield(row, nil) {
				return errStopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopped) {
			yield(graphio.Row{}, err)
		}
	}
}

// Listed yields rows that are all at hand.
func Listed(rows [][]any) iter.Seq2[graphio.Row, error] {
	return func(yield func(graphio.Row, error) bool) {
		for _, cells := range rows {
			if !yield(graphio.Row{Cells: cells}, nil) {
				return
			}
		}
	}
}

// Wide yields a row for each source: its label, and its distances.
func (m *Matrix) Wide() iter.Seq2[graphio.Row, error] {
	return rowsOf(func(emit func(graphio.Row) error) error {
		cells := make([]any, 1+len(m.Columns))
		return m.each(func(row, column int, piece *hammockv1.DistanceRow) error {
			for i, distance := range piece.GetDistances() {
				cells[1+column+i] = distance
			}
			if column+len(piece.GetDistances()) < len(m.Columns) {
				return nil
			}
			cells[0] = m.Rows[row]
			return emit(graphio.Row{Cells: cells})
		})
	})
}

// Long yields a row for each distance: its two labels, itself, and its sums.
func (m *Matrix) Long() iter.Seq2[graphio.Row, error] {
	return rowsOf(func(emit func(graphio.Row) error) error {
		var cells []any
		return m.each(func(row, column int, piece *hammockv1.DistanceRow) error {
			for i, distance := range piece.GetDistances() {
				cells = appendSums(append(cells[:0], m.Rows[row], m.Columns[column+i], distance), piece.GetSums(), i)
				if err := emit(graphio.Row{Cells: cells}); err != nil {
					return err
				}
			}
			return nil
		})
	})
}
