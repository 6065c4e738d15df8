package table

import (
	"errors"
	"fmt"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// ReadAssignment visits the rows of a table with the columns vertex and
// cluster, or with just two columns and no header.
func ReadAssignment(text *source.Text, visit func(vertex, cluster string)) error {
	sample, err := delimited.SniffText(text, 0, func(names []string) bool {
		vertex, cluster := assignmentColumns(names)
		return vertex >= 0 && cluster >= 0
	})
	if err != nil {
		return err
	}
	vertex, cluster := 0, 1
	firstLine := 0
	switch {
	case sample.Header >= 0:
		header := &sample.Rows[sample.Header]
		vertex, cluster = assignmentColumns(header.Names())
		firstLine = header.Line + 1
	case sample.Width != 2:
		return errors.New("an assignment needs the columns vertex and cluster")
	}
	return delimited.EachRow(text, sample.Delimiter, func(row *records.Row) error {
		if row.Line < firstLine || row.Empty() || row.Comment() {
			return nil
		}
		if row.Cell(vertex) == "" || row.Cell(cluster) == "" {
			return fmt.Errorf("the row needs a vertex and a cluster: %s", message.Quote(row.Text))
		}
		visit(delimited.Unescape(row.Cell(vertex)), delimited.Unescape(row.Cell(cluster)))
		return nil
	})
}

func assignmentColumns(names []string) (vertex, cluster int) {
	folded := records.FoldAll(names)
	vertex = records.FindAny(folded, "vertex vertexid node nodeid id")
	cluster = records.FindAny(folded, "cluster clusterid terminal")
	return vertex, cluster
}
