package netfile

import (
	"errors"
	"slices"
	"strings"
	"unsafe"

	"github.com/hammock/hammock/core/graph"
)

// texts are many short ones: an array of their bytes, and one of the places at which they end.
type texts struct {
	joined []byte
	ends   []int64
}

func (t *texts) transfer(c *codec) {
	array(c, &t.joined)
	array(c, &t.ends)
	if len(t.ends) > 0 && (t.ends[0] < 0 || !slices.IsSorted(t.ends) || t.ends[len(t.ends)-1] > int64(len(t.joined))) {
		c.fail(errors.New("its ids or names overlap"))
	}
}

func (t *texts) push(text string) {
	t.joined = append(t.joined, text...)
	t.ends = append(t.ends, int64(len(t.joined)))
}

func (t *texts) at(i int32) string {
	var start int64
	if i > 0 {
		start = t.ends[i-1]
	}
	text := t.joined[start:t.ends[i]]
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// idTable is a graph.IDTable that is used where it lies in the file. To hash Delaware's ids again
// took a quarter of the time to open it.
type idTable struct {
	texts
	// sorted lists the vertices in the order of their ids' bytes.
	sorted []int32
}

func newIDTable(g *graph.Graph) *idTable {
	t := &idTable{sorted: make([]int32, g.NumVertices())}
	for v := range int32(len(t.sorted)) {
		t.push(g.ID(v))
		t.sorted[v] = v
	}
	slices.SortFunc(t.sorted, func(u, v int32) int { return strings.Compare(t.at(u), t.at(v)) })
	return t
}

func (t *idTable) transfer(c *codec) {
	t.texts.transfer(c)
	array(c, &t.sorted)
	c.later = append(c.later, func() error {
		if !t.isSorted() {
			return errors.New("its ids repeat, or are out of order")
		}
		return nil
	})
}

func (t *idTable) isSorted() bool {
	var last string
	for i, v := range t.sorted {
		if v < 0 || int(v) >= t.Len() {
			return false
		}
		id := t.at(v)
		if i > 0 && id <= last {
			return false
		}
		last = id
	}
	return len(t.sorted) == t.Len()
}

func (t *idTable) Len() int { return len(t.ends) }

func (t *idTable) ID(v int32) string { return t.at(v) }

func (t *idTable) Vertex(id string) (int32, bool) {
	i, found := slices.BinarySearchFunc(t.sorted, id, func(v int32, id string) int {
		return strings.Compare(t.at(v), id)
	})
	if !found {
		return graph.None, false
	}
	return t.sorted[i], true
}

// column has a text for each of so many edges, or none. The segments of a line share theirs, so it
// is the texts of the runs of equal ones, and an array of the edges before which those end.
func (c *codec) column(column *[]string, edges int) {
	var t texts
	var ends []int32
	for e, text := range *column {
		if e+1 == len(*column) || text != (*column)[e+1] {
			t.push(text)
			ends = append(ends, int32(e+1))
		}
	}
	t.transfer(c)
	array(c, &ends)
	if !c.isReading() || c.err != nil || len(ends) == 0 {
		return
	}
	if len(ends) != len(t.ends) || slices.Max(ends) != int32(edges) {
		c.fail(errors.New("its ids or names do not fit its edges"))
		return
	}
	filled := make([]string, 0, edges)
	*column = filled[:edges]
	c.later = append(c.later, func() error {
		for run, end := range ends {
			for text := t.at(int32(run)); len(filled) < int(end); {
				filled = append(filled, text)
			}
		}
		return nil
	})
}
