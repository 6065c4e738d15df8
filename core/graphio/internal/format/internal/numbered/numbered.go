// Package numbered is what DIMACS and STP share: vertices that are numbers,
// counts that are declared in advance, and comments that give the numbers ids.
package numbered

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/jsonwrite"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Undeclared is a count that the file has not given.
const Undeclared = -1

// Reader fills a draft from lines of words. Until [Reader.Finish], the draft's
// edges and terminals hold the file's numbers, not vertices.
type Reader struct {
	// Vertices and Edges are the declared counts.
	Vertices, Edges int
	// Arcs counts the edges that have had a direction.
	Arcs int
	// ErrZero, if set, is the error of a vertex 0.
	ErrZero error

	draft *draft.Draft
	// An edge's one attribute is its weight as written, which goes by ownNames.
	roles *role.Roles
	batch role.Batch
	// travel has each edge's direction, if directions are obeyed.
	travel []draft.Travel
	// lowest is 0 once a vertex has been 0, and else 1. No vertex is above highest.
	lowest, highest int32
	// ids holds those that our own comments give to the numbers 1, 2, ...
	ids    []string
	placed []placedNumber
	closed []int // the numbers that our own comments close
	// unweighted lists the edges that state no weight. The first is on unweightedLine.
	unweighted     []int32
	unweightedLine int
	line           int
	words          []string
}

type placedNumber struct {
	vertex int32
	at     geo.Point
}

// NewReader returns a reader before the first line.
func NewReader(d *draft.Draft) (*Reader, error) {
	d.Implied = geo.Planar
	d.NumberedEdges = true
	if err := draft.UseOwnWeight(d); err != nil {
		return nil, err
	}
	roles, err := role.FindRoles(d, role.Header{Names: ownNames, Kind: "attribute", Weight: -1})
	if err != nil {
		return nil, err
	}
	r := &Reader{Vertices: Undeclared, Edges: Undeclared, draft: d, lowest: 1, roles: roles, batch: roles.NewBatch()}
	return r, nil
}

var ownNames = []string{"weight", "length"}

// Split moves to the next line, and returns its words until the next call.
func (r *Reader) Split(line string) []string {
	r.line++
	r.words = slices.AppendSeq(r.words[:0], strings.FieldsSeq(line))
	return r.words
}

// Started reports whether the vertices have been counted, or one was mentioned.
func (r *Reader) Started() bool {
	return r.Vertices != Undeclared || r.draft.Edges.Len()+len(r.draft.Terminals)+len(r.placed) > 0
}

// ParseCount reads a declared count.
func ParseCount(text string) (int, error) {
	count, err := strconv.ParseInt(text, 10, 64)
	if count > graph.MaxSize {
		return 0, fmt.Errorf("the count %s passes the limit of %d", message.Quote(text), graph.MaxSize)
	}
	if err != nil || count < 0 {
		return 0, fmt.Errorf("%s is not a count", message.Quote(text))
	}
	return int(count), nil
}

func (r *Reader) vertex(text string) (int32, error) {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%s is not the number of a vertex", message.Quote(text))
	}
	if n == 0 && r.ErrZero != nil {
		return 0, r.ErrZero
	}
	r.lowest = min(r.lowest, int32(n))
	r.highest = max(r.highest, int32(n))
	if r.Vertices != Undeclared && int(r.highest-r.lowest) >= r.Vertices {
		return 0, fmt.Errorf("vertex %d is out of range, as the file declares %s",
			n, message.Plural(r.Vertices, "vertex"))
	}
	return int32(n), nil
}

// ReadEdge reads two vertices, and a weight if there is one.
func (r *Reader) ReadEdge(words []string, isArc bool) error {
	if len(words) < 2 {
		return errors.New("the edge needs two vertices; the file may be cut off")
	}
	u, err := r.vertex(words[0])
	if err != nil {
		return err
	}
	v, err := r.vertex(words[1])
	if err != nil {
		return err
	}
	weight := 1.0
	if len(words) == 2 {
		r.unweighted = append(r.unweighted, int32(r.draft.Edges.Len()))
		r.unweightedLine = cmp.Or(r.unweightedLine, r.line)
	} else {
		weight, err = weights.Parse(words[2])
		if err != nil {
			return err
		}
	}
	if err := r.addFacts(weight, isArc); err != nil {
		return err
	}
	return r.draft.Edges.Add(u, v, r.draft.Options.Weight.Apply(weight))
}

func (r *Reader) addFacts(weight float64, isArc bool) error {
	if isArc {
		r.Arcs++
	}
	if r.draft.Options.Directed {
		r.travel = append(r.travel, draft.TravelOf(true, !isArc))
	}
	if r.roles.OnlyWeight() {
		return nil
	}
	text := number.Text(weight)
	_, err := r.roles.Read(&records.Row{Cells: []string{text, text}, Line: r.line}, &r.batch)
	return err
}

// ReadTerminal reads a vertex that is a terminal.
func (r *Reader) ReadTerminal(word string) error {
	v, err := r.vertex(word)
	r.draft.Terminals = append(r.draft.Terminals, v)
	return err
}

// ReadPlace reads a vertex and its two coordinates.
func (r *Reader) ReadPlace(words []string) error {
	if len(words) < 3 || !geo.ParsePoint(words[1], words[2]).Known() {
		return errors.New("the line needs a vertex and two coordinates")
	}
	v, err := r.vertex(words[0])
	r.placed = append(r.placed, placedNumber{v, geo.ParsePoint(words[1], words[2])})
	return err
}

// DirectedComment tells a directed minor from one that has two arcs for each edge.
const DirectedComment = "directed"

// idComment starts the comments in which WriteIDs gives the numbers' ids.
const idComment = "vertex"

// WriteIDs gives each vertex's number, id and name, in a comment after mark.
func WriteIDs(w *bufio.Writer, m *export.Minor, mark string) {
	for i, v := range m.Vertices {
		fmt.Fprintf(w, "%s %s %d %q", mark, idComment, i+1, m.Graph.ID(v))
		if m.Names[v] != "" {
			fmt.Fprintf(w, " %q", m.Names[v])
		}
		w.WriteByte('\n')
	}
}

// WriteClosed lists the vertices that no path may cross, in comments after mark.
func WriteClosed(w *bufio.Writer, m *export.Minor, mark string) {
	for i, v := range m.Vertices {
		if m.IsClosed != nil && m.IsClosed[v] {
			fmt.Fprintf(w, "%s %s %d\n", mark, records.NoThroughName, i+1)
		}
	}
}

// ParseID returns the id that a comment of [WriteIDs] gives to a number, if it is that comment.
func ParseID(line string, words []string, number int) (id string, ok bool) {
	id, ok = firstQuoted(line)
	return id, ok && len(words) >= 3 && words[1] == idComment && words[2] == strconv.Itoa(number)
}

func firstQuoted(line string) (text string, ok bool) {
	start := max(0, strings.IndexByte(line, '"'))
	quoted, _ := strconv.QuotedPrefix(line[start:]) // if it fails, so does Unquote
	text, err := strconv.Unquote(quoted)
	return text, err == nil && draft.CheckID(text) == nil && utf8.ValidString(text)
}

// ReadComment picks up the ids, the closed vertices and the coordinate system that we write.
func (r *Reader) ReadComment(line string, words []string) {
	text, isID := ParseID(line, words, len(r.ids)+1)
	switch {
	case len(words) == 2 && words[1] == DirectedComment:
		r.draft.Declared = draft.Forward
	case len(words) < 3:
	case isID:
		r.ids = append(r.ids, text)
	case words[1] == records.NoThroughName:
		if n, err := ParseCount(words[2]); err == nil {
			r.closed = append(r.closed, n)
		}
	case words[1] == "crs":
		if crs, ok := firstQuoted(line); ok {
			r.draft.Geometry.CRS = crs
		}
	}
}

// CheckEdgeCount refuses a file with more or fewer edges than it declares.
func (r *Reader) CheckEdgeCount() error {
	found := r.draft.Edges.Len()
	switch {
	case r.Edges == Undeclared || found == r.Edges:
		return nil
	case found < r.Edges:
		return fmt.Errorf("the file is cut off: it declares %s, but has %d", message.Plural(r.Edges, "edge"), found)
	}
	return fmt.Errorf("the file declares %s, but has %d", message.Plural(r.Edges, "edge"), found)
}

// WriteAnnotations gives the ids and sums of each edge, if it has any, as JSON in
// a comment after mark.
func WriteAnnotations(w *bufio.Writer, m *export.Minor, mark string) error {
	if !m.Annotated() {
		return nil
	}
	brief := *m
	brief.ListsPaths, brief.Names = false, nil
	return m.EachEdge(true, func(edge export.Edge) {
		fmt.Fprintf(w, "%s edge %d %s}\n", mark, edge.Index+1, jsonwrite.AppendEdge(nil, &brief, edge))
	})
}
