package netfile

import (
	"encoding/binary"
	"errors"
	"unsafe"

	"github.com/hammock/hammock/core/graph"
)

var errTexts = errors.New("its ids or names do not fit their lengths")

// texts are many short ones: an array of their lengths, as varints, and one of their bytes.
type texts struct{ lengths, joined []byte }

func (t *texts) transfer(c *codec) {
	array(c, &t.lengths)
	array(c, &t.joined)
}

func (t *texts) push(text string) {
	t.lengths = binary.AppendUvarint(t.lengths, uint64(len(text)))
	t.joined = append(t.joined, text...)
}

// pop removes the first few, as many as there is room for, and adds them to some texts.
func (t *texts) pop(c *codec, room []string) []string {
	for len(room) < cap(room) && len(t.lengths) > 0 {
		length, size := binary.Uvarint(t.lengths)
		if size <= 0 || length > uint64(len(t.joined)) {
			c.fail(errTexts)
			*t = texts{}
			break
		}
		room = append(room, unsafe.String(unsafe.SliceData(t.joined), length))
		t.lengths, t.joined = t.lengths[size:], t.joined[length:]
	}
	return room
}

// idBatch is how many ids are mapped at once. It only has to be more than graph.IDs prefetches.
const idBatch = 1024

// ids writes those of a graph's vertices, or returns those that it reads.
func (c *codec) ids(g *graph.Graph) *graph.IDs {
	var t texts
	for v := int32(0); !c.isReading() && g.Has(v); v++ {
		t.push(g.ID(v))
	}
	t.transfer(c)
	if !c.isReading() {
		return nil
	}
	ids := &graph.IDs{}
	ids.Grow(len(t.lengths), len(t.joined))
	batch, vertices := make([]string, 0, idBatch), make([]int32, 0, idBatch)
	for len(t.lengths) > 0 {
		before := ids.Len()
		vertices = ids.AddAll(vertices[:0], t.pop(c, batch))
		if ids.Len() != before+len(vertices) {
			c.fail(errors.New("two vertices have one id"))
			break
		}
	}
	return ids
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
	if !c.isReading() || len(ends) == 0 {
		return
	}
	filled, room := make([]string, 0, edges), make([]string, 0, 1)
	for _, end := range ends {
		text := t.pop(c, room)
		if len(text) == 0 || int(end) > edges {
			c.fail(errTexts)
			return
		}
		for len(filled) < int(end) {
			filled = append(filled, text[0])
		}
	}
	*column = filled
}
