package matrix

import (
	"iter"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// TripColumns returns those of a table with a row for each pair. A sum whose name is
// taken gets "sum_" before it, as in a minor.
func TripColumns(edgeIDs bool, sums []string) []graphio.Column {
	columns := []graphio.Column{{Name: "source"}, {Name: "target"}, {Name: "weight", Kind: graphio.NumberColumn}}
	if edgeIDs {
		columns = append(columns, graphio.Column{Name: "edge_ids", Kind: graphio.ListColumn})
	}
	for _, name := range sums {
		for slices.ContainsFunc(columns, func(c graphio.Column) bool { return strings.EqualFold(c.Name, name) }) {
			name = "sum_" + name
		}
		columns = append(columns, graphio.Column{Name: name, Kind: graphio.NumberColumn})
	}
	return columns
}

// Pairs is the answer for some listed pairs, which is about to arrive.
type Pairs struct {
	// Count is how many there are, and Sums how many values come with each.
	Count, Sums int
	Labels      func(pair int) (source, target string)
	// EdgeIDs is true if routes have that column.
	EdgeIDs bool
}

// Distances yields a row for each pair: its two labels, its distance, and its sums.
func (p *Pairs) Distances(pieces iter.Seq2[*hammockv1.PairDistances, error]) iter.Seq2[graphio.Row, error] {
	return rowsOf(func(emit func(graphio.Row) error) error {
		var cells []any
		pair := 0
		for piece, err := range pieces {
			size := len(piece.GetDistances())
			switch {
			case err != nil:
				return err
			case pair+size > p.Count || !sumsFit(piece.GetSums(), p.Sums, size):
				return ErrMisshapen
			}
			for i, distance := range piece.GetDistances() {
				source, target := p.Labels(pair + i)
				cells = appendSums(append(cells[:0], source, target, distance), piece.GetSums(), i)
				if err := emit(graphio.Row{Cells: cells}); err != nil {
					return err
				}
			}
			pair += size
		}
		if pair != p.Count {
			return ErrMisshapen
		}
		return nil
	})
}

// Routes yields a row for each pair, with the columns of [TripColumns] and its line. A
// pair with no route has only its labels.
func (p *Pairs) Routes(pieces iter.Seq2[*hammockv1.Route, error]) iter.Seq2[graphio.Row, error] {
	return rowsOf(func(emit func(graphio.Row) error) error {
		var open *hammockv1.Route // it may go on in the next piece
		begun := 0
		for piece, err := range pieces {
			switch {
			case err != nil:
				return err
			case open != nil && piece.GetPair() == open.GetPair():
				proto.Merge(open, piece)
				continue
			case int(piece.GetPair()) != begun || begun == p.Count:
				return ErrMisshapen
			case open != nil:
				if err := p.emitRoute(open, emit); err != nil {
					return err
				}
			}
			open = piece
			begun++
		}
		if begun != p.Count {
			return ErrMisshapen
		}
		return p.emitRoute(open, emit)
	})
}

func (p *Pairs) emitRoute(route *hammockv1.Route, emit func(graphio.Row) error) error {
	source, target := p.Labels(int(route.GetPair()))
	row := graphio.Row{Cells: []any{source, target, route.GetWeight()}}
	if p.EdgeIDs {
		row.Cells = append(row.Cells, route.GetEdgeIds())
	}
	if math.IsInf(route.GetWeight(), 1) {
		row.Cells = append(row.Cells, make([]any, p.Sums)...)
		return emit(row)
	}
	if len(route.GetSums()) != p.Sums || len(route.GetX()) != len(route.GetY()) {
		return ErrMisshapen
	}
	for _, sum := range route.GetSums() {
		row.Cells = append(row.Cells, sum)
	}
	for i, x := range route.GetX() {
		row.Line = append(row.Line, graphio.Point{X: x, Y: route.GetY()[i]})
	}
	return emit(row)
}
