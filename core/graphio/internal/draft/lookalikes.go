package draft

import (
	"strings"
	"unicode/utf8"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// warnLookalikes finds vertices that were split in two on their way through another
// program: by pandas into 7 and 7.0, or by case, Unicode form, space or a full stop.
func warnLookalikes(d *Draft) {
	suspects := findSuspects(d.IDs)
	var plainIDs graph.IDs
	var firstWith []string // the first id with each plain spelling
	count, example := 0, [2]string{}
	for _, v := range suspects {
		id := d.IDs.ID(v)
		plain := records.PlainSpelling(id)
		i := int(plainIDs.Add(plain))
		if i == len(firstWith) {
			first := id
			if _, ok := d.IDs.Vertex(plain); ok {
				first = plain
			}
			firstWith = append(firstWith, first)
		}
		if firstWith[i] != id {
			count++
			if count == 1 {
				example = [2]string{id, firstWith[i]}
			}
		}
	}
	if count == 0 {
		return
	}
	var remedy error
	if number.Canonical(example[0]) == number.Canonical(example[1]) {
		remedy = message.EqualAsNumbers.Err()
	}
	d.Log.Warn(message.Lookalikes, example[0], example[1], message.Plural(count, "such id"), remedy)
}

// places is how many bytes of an id are told apart when cases are compared.
const places = 32

// findSuspects spares most files the cost of folding their ids. Those are plain ASCII,
// with no oddly spelled number, and no letter in both cases at one place.
func findSuspects(ids *graph.IDs) (suspects []int32) {
	var upper, lower [places]uint32 // sets of letters
	mayDiffer := false
	for v := int32(0); int(v) < ids.Len() && !mayDiffer; v++ {
		id := ids.ID(v)
		mayDiffer = records.IsOdd(id)
		for i := range len(id) {
			switch c := id[i]; {
			case c < 'A':
				continue
			case c <= 'Z':
				upper[i%places] |= 1 << (c - 'A')
			case c >= 'a' && c <= 'z':
				lower[i%places] |= 1 << (c - 'a')
			}
			mayDiffer = mayDiffer || id[i] >= utf8.RuneSelf || upper[i%places]&lower[i%places] != 0
		}
	}
	folds := func(r rune) bool { return r >= utf8.RuneSelf || r >= 'A' && r <= 'Z' }
	for v := int32(0); int(v) < ids.Len() && mayDiffer; v++ {
		if records.IsOdd(ids.ID(v)) || strings.ContainsFunc(ids.ID(v), folds) {
			suspects = append(suspects, v)
		}
	}
	return suspects
}
