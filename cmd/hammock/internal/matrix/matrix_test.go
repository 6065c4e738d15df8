package matrix

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type piece struct {
	row       int
	distances []float64
}

func matrixOf(pieces ...piece) *Matrix {
	labels := []string{"a", "b\nc"}
	return &Matrix{Rows: labels, Columns: labels, Pieces: func(yield func(*hammockv1.DistanceRow, error) bool) {
		for _, p := range pieces {
			if !yield(&hammockv1.DistanceRow{Source: int32(p.row), Distances: p.distances}, nil) {
				return
			}
		}
	}}
}

func write(pieces ...piece) (string, error) {
	var text strings.Builder
	err := matrixOf(pieces...).WriteCSV(&text)
	return text.String(), err
}

func TestPiecesMakeWideAndLongRows(t *testing.T) {
	m := matrixOf(piece{0, []float64{0}}, piece{0, []float64{1}}, piece{1, []float64{2, 3}})
	m.Rows, m.Columns = []string{"a", "b"}, []string{"x", "y"}
	got := ""
	for _, rows := range []iter.Seq2[graphio.Row, error]{m.Wide(), m.Long()} {
		for row, err := range rows {
			if err != nil {
				t.Fatal(err)
			}
			got += fmt.Sprint(row.Cells)
		}
	}
	if got != "[a 0 1][b 2 3][a x 0][a y 1][b x 2][b y 3]" {
		t.Errorf("got %s", got)
	}
}

func TestRowsComeInPieces(t *testing.T) {
	got, err := write(piece{0, []float64{0}}, piece{0, []float64{1e21}}, piece{1, []float64{math.Inf(1), 0.5}})
	if err != nil || got != "source,a,\"b\nc\"\na,0,1e+21\n\"b\nc\",,0.5\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestOnlyASquareIsATable(t *testing.T) {
	whole := []float64{1, 2}
	for name, pieces := range map[string][]piece{
		"a row is missing":  {{0, whole}},
		"a row is short":    {{0, whole[:1]}, {1, whole}},
		"a row is long":     {{0, whole[:1]}, {0, whole}},
		"a row is too many": {{0, whole}, {1, whole}, {2, whole}},
	} {
		if _, err := write(pieces...); !errors.Is(err, ErrMisshapen) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
