package tntp

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/numbered"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/number"
)

// Our own comments: that each edge is two links, and which column has the weights.
const (
	undirectedComment = "undirected"
	weightComment     = "weight"
)

// A minor knows no flows. With these cells, a link's time does not depend on its flow.
var neutralCells = []string{"", "", "1", "", "", "0", "1", "0", "0", "1"}

// Order puts the minor's vertices as the format needs them: the closed ones first, and the zones
// before all that are open. Ids that are numbers keep their order, so zones 1 to n keep theirs.
func Order(m *export.Minor) {
	isClosed := closedVertices(m)
	rank := func(v int32) (rank int) {
		if !isClosed[v] {
			rank += 2
		}
		if !m.IsTerminal[v] {
			rank++
		}
		return rank
	}
	numberOf := func(v int32) uint64 {
		n, err := strconv.ParseUint(m.Graph.ID(v), 10, 64)
		if err != nil {
			return ^uint64(0)
		}
		return n
	}
	m.SortVertices(func(u, v int32) int { return cmp.Or(rank(u)-rank(v), cmp.Compare(numberOf(u), numberOf(v))) })
}

func closedVertices(m *export.Minor) map[int32]bool {
	isClosed := map[int32]bool{}
	for _, v := range m.Graph.NoThrough() {
		isClosed[v] = true
	}
	return isClosed
}

// Write writes a minor that has been through [Order], with its terminals as the zones. The
// weights are both the lengths and the times, unless a sum has the other's name.
func Write(w *bufio.Writer, m *export.Minor) error {
	isClosed := closedVertices(m)
	zones, closed, links := 0, 0, len(m.Edges)
	for i, v := range m.Vertices {
		if m.IsTerminal[v] {
			zones = i + 1
		}
		if isClosed[v] {
			closed = i + 1
		}
	}
	kind := numbered.DirectedComment
	if !m.Graph.Directed() {
		kind, links = undirectedComment, 2*links
	}
	weightColumn := lengthColumn
	if columnOf(m.Weight) == timeColumn || m.Unit == "s" {
		weightColumn = timeColumn
	}
	fmt.Fprintf(w, "<NUMBER OF ZONES> %d\n<NUMBER OF NODES> %d\n<FIRST THRU NODE> %d\n<NUMBER OF LINKS> %d\n",
		zones, len(m.Vertices), closed+1, links)
	header := "~\t" + strings.Join(standardNames, "\t") + "\t;\n"
	fmt.Fprintf(w, "<ORIGINAL HEADER>%s<END OF METADATA>\n~ %s\n~ %s %s\n%s",
		header, kind, weightComment, standardNames[weightColumn], header)
	err := m.EachEdge(false, func(edge export.Edge) {
		cells := cellsOf(m, edge, weightColumn)
		fmt.Fprintf(w, "\t%s\t;\n", strings.Join(cells, "\t"))
		if !m.Graph.Directed() {
			cells[0], cells[1] = cells[1], cells[0]
			fmt.Fprintf(w, "\t%s\t;\n", strings.Join(cells, "\t"))
		}
	})
	if err != nil {
		return err
	}
	numbered.WriteIDs(w, m, "~")
	return numbered.WriteAnnotations(w, m, "~")
}

// columnOf returns the standard column that a weight's or a sum's name means, or -1.
func columnOf(name string) int {
	if name == weights.Time {
		return timeColumn
	}
	return records.FindName(standardNames, name)
}

func cellsOf(m *export.Minor, edge export.Edge, weightColumn int) []string {
	cells := slices.Clone(neutralCells)
	cells[0], cells[1] = strconv.Itoa(m.Number(edge.Source)), strconv.Itoa(m.Number(edge.Target))
	cells[lengthColumn], cells[timeColumn] = number.Decimal(edge.Weight), number.Decimal(edge.Weight)
	for _, sum := range m.Sums {
		column := columnOf(sum.Name)
		if column != weightColumn && (column == lengthColumn || column == timeColumn || column == tollColumn) {
			cells[column] = number.Decimal(sum.Along(edge.Path))
		}
	}
	return cells
}
