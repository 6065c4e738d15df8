package attach

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// FindVertex returns the vertex with an id that a user has typed. Its error
// names the field, and suggests a near match.
func FindVertex(ctx context.Context, g *graph.Graph, field, id string) (int32, error) {
	f := finder{graph: g}
	v, ok := f.find(id)
	if !ok {
		return graph.None, graph.Errorf(field, "the %s %s is not a vertex of the graph%s",
			field, message.Quote(id), f.suggest(ctx, id))
	}
	return v, nil
}

// finder looks up the ids that people give.
type finder struct {
	// graph is nil if a service has it. Then no id is known, and unchecked lists those that are taken.
	graph     *graph.Graph
	unchecked *graph.IDs
	// numeric is true if the graph's ids have the plainest spelling of their numbers.
	numeric bool
}

// ErrUnknown is the cause when the graph lacks a terminal.
var ErrUnknown = errors.New("unknown terminal")

// find also tries the spellings that stand for the same text: with or without
// the escape of a formula or apostrophes round it, and with accents composed or apart.
func (f finder) find(id string) (int32, bool) {
	if f.graph == nil {
		return graph.None, false
	}
	if v, ok := f.graph.Vertex(id); ok {
		return v, true
	}
	spellings := [...]string{
		delimited.Unescape(id), delimited.Escape(id), norm.NFC.String(id), norm.NFD.String(id), strings.TrimSpace(id),
		"'" + id + "'", strings.Trim(id, "'"), id,
	}
	if f.numeric {
		spellings[len(spellings)-1] = number.Canonical(id)
	}
	for _, other := range spellings {
		if other == id {
			continue
		}
		if v, ok := f.graph.Vertex(other); ok {
			return v, true
		}
	}
	return graph.None, false
}

// take is find for what must be an id.
func (f finder) take(id string) (int32, bool) {
	if f.graph != nil {
		return f.find(id)
	}
	if f.numeric {
		id = number.Canonical(id)
	}
	return f.unchecked.Add(strings.TrimSpace(id)), true
}

// hasAny reports whether the graph has an id that meets a condition, and returns the first.
func (f finder) hasAny(meets func(id string) bool) (string, bool) {
	for v := int32(0); f.graph != nil && int(v) < f.graph.NumVertices(); v++ {
		if id := f.graph.ID(v); meets(id) {
			return id, true
		}
	}
	return "", false
}

func (f finder) has(id string) bool {
	_, ok := f.find(id)
	return ok
}

// count returns how many rows have the id of a vertex in a column.
func (f finder) count(rows []records.Row, column int) (count int) {
	for i := range rows {
		if f.has(rows[i].Cell(column)) {
			count++
		}
	}
	return count
}

func (f finder) unknown(ctx context.Context, id string) error {
	return message.UnknownTerminal.Err(ErrUnknown, id, f.suggest(ctx, id))
}

// These were set by judgement.
const (
	// A suggestion may differ by one edit, and one more for each runesPerEdit, up
	// to maxEdits. More would find more typos, and more ids that are unrelated.
	runesPerEdit = 4
	maxEdits     = 3
	// maxComparedID is the longest id that is compared, which takes quadratic time.
	maxComparedID = 100
	// idsPerCheck trades a prompt cancel for fewer looks at the context.
	idsPerCheck = 4096
)

// suggest returns a clause that names the id most like this one. It takes time
// linear in the size of the graph's ids.
func (f finder) suggest(ctx context.Context, id string) error {
	value, isNumber := number.Parse(id)
	wanted := []rune(strings.ToLower(norm.NFKC.String(id)))
	best := graph.None
	least := min(1+len(wanted)/runesPerEdit, maxEdits) + 1
	var rows editRows
	for v := range int32(f.graph.NumVertices()) {
		if least == 0 || v%idsPerCheck == 0 && ctx.Err() != nil {
			break
		}
		other := f.graph.ID(v)
		if isNumber { // a spreadsheet turns 007 into 7, and pandas 7 into 7.0
			if x, ok := number.Parse(other); ok && x == value {
				return message.SameNumber.Err(other)
			}
		}
		if len(other) > maxComparedID || len(wanted) > maxComparedID {
			continue
		}
		edits := editDistance(wanted, []rune(strings.ToLower(other)), least, &rows)
		if edits < least {
			best, least = v, edits
		}
	}
	if best == graph.None {
		return fmt.Errorf("; its ids look like %s", message.Quote(f.graph.ID(0)))
	}
	return fmt.Errorf("; did you mean %s?", message.Quote(f.graph.ID(best)))
}

// editRows is room for the last three rows of editDistance's table.
type editRows [3][maxComparedID + 1]int

// editDistance counts insertions, deletions, replacements and swaps of
// neighbours (the optimal string alignment distance), up to limit.
func editDistance(a, b []rune, limit int, rows *editRows) int {
	if max(len(a)-len(b), len(b)-len(a)) >= limit {
		return limit
	}
	older, old, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		old[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		least := i
		for j := 1; j <= len(b); j++ {
			replace := old[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
			least = min(least, row[j])
		}
		if least >= limit {
			return limit
		}
		older, old, row = old, row, older
	}
	return min(old[len(b)], limit)
}
