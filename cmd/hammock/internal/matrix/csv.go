package matrix

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// WriteCSV writes the rows of [Matrix.Wide], each piece as soon as it comes. Nothing is
// written before the first, so that a job which is refused leaves no header behind.
func (m *Matrix) WriteCSV(w io.Writer) error {
	labels, err := asCells(slices.Concat(m.Rows, m.Columns))
	if err != nil {
		return err
	}
	text := []byte("source")
	for _, label := range labels[len(m.Rows):] {
		text = append(append(text, ','), label...)
	}
	text = append(text, '\n')
	return m.each(func(row, column int, piece *hammockv1.DistanceRow) error {
		if column == 0 {
			text = append(text, labels[row]...)
		}
		for _, distance := range piece.GetDistances() {
			text = appendDistance(append(text, ','), distance)
		}
		if column+len(piece.GetDistances()) == len(m.Columns) {
			text = append(text, '\n')
		}
		_, err := w.Write(text)
		text = text[:0]
		return err
	})
}

// asCells quotes and escapes labels just as graphio does ids, so that a spreadsheet
// runs none of them.
func asCells(labels []string) ([][]byte, error) {
	var ids graph.IDs
	vertices := ids.AddAll(nil, labels)
	g, err := graph.NewWithIDs(&ids, nil, nil, nil)
	if err != nil {
		return nil, err
	}
	cells := make([][]byte, len(labels))
	for i := range cells {
		var line bytes.Buffer
		if err := graphio.WriteTerminals(&line, g, vertices[i:i+1]); err != nil {
			return nil, err
		}
		cells[i] = bytes.TrimSuffix(line.Bytes(), []byte("\n"))
	}
	return cells, nil
}

// appendDistance adds the shortest text that reads back exactly, as for the weights
// of a minor, or nothing if there is no path.
func appendDistance(text []byte, distance float64) []byte {
	switch {
	case math.IsInf(distance, 1):
		return text
	case distance != 0 && (distance < 1e-6 || distance >= 1e21):
		return strconv.AppendFloat(text, distance, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, distance, 'f', -1, 64)
}
