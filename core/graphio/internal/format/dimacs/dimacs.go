// Package dimacs reads and writes the "p sp" files of the DIMACS shortest-path
// challenge, with their "a" lines. It also reads their kin: "p edge" with "e"
// lines, and PACE's "p tw" with bare pairs.
package dimacs

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"regexp"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/numbered"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// start is comments, and then a p line or three arcs.
var start = regexp.MustCompile(
	`^(\s*c([ \t].*)?\n)*\s*(p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+|(a([ \t]+\d+){2}[ \t]+[\d.]+\s+){3})`)

// Recognize reports whether a text starts as DIMACS does.
func Recognize(head []byte) bool { return start.Match(head) }

type reader struct {
	*numbered.Reader
	rules *weights.Rules
}

// Read fills the draft.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	lines, err := numbered.NewReader(d)
	if err != nil {
		return err
	}
	r := reader{lines, &d.Options.Weight}
	if err := source.EachLine(f.Text, r.readLine); err != nil {
		return err
	}
	if err := r.CheckEdgeCount(); err != nil {
		return err
	}
	return r.Finish()
}

func (r reader) readLine(line string, _ bool) error {
	words := r.Split(line)
	if len(words) == 0 {
		return nil
	}
	kind := words[0]
	switch {
	case kind[0] == 'c' || kind[0] == '#':
		r.ReadComment(line, words)
		return nil
	case kind == "p":
		return r.readProblem(words)
	case kind == "v":
		return r.ReadPlace(words[1:])
	case kind == "n": // a source, a sink or a vertex's weight
		return nil
	case kind == "a" || kind == "e":
		return r.readEdge(words[1:], kind == "a")
	case r.Vertices != numbered.Undeclared && len(words) <= 3 && kind[0] <= '9':
		return r.ReadEdge(words, false)
	}
	err := fmt.Errorf("%s is not a line of DIMACS", message.Quote(line))
	return message.NotOfFormat.Err(err, "that")
}

func (r reader) readEdge(values []string, isArc bool) error {
	if len(values) > 3 {
		return errors.New("the arc has more than one number, as in a flow problem; convert the file to a table")
	}
	if len(values) < 3 && isArc && r.rules.Name == "" && r.rules.Missing == "" {
		return message.ArcWithoutWeight.Err()
	}
	return r.ReadEdge(values, isArc)
}

func (r reader) readProblem(words []string) (err error) {
	if r.Started() {
		return errors.New("the p line must come once, before the edges")
	}
	if len(words) > 1 && words[1] == "aux" {
		return errors.New("the file has coordinates or queries, but no graph; give the .gr file")
	}
	if len(words) < 4 {
		return errors.New("the p line needs a problem and two counts, as in p sp 3 4")
	}
	if words[1] == "max" && r.rules.Name == "" {
		return message.Capacities.Err()
	}
	r.Vertices, err = numbered.ParseCount(words[2])
	if err != nil {
		return err
	}
	r.Edges, err = numbered.ParseCount(words[3])
	return err
}

// Write gives an undirected edge as two arcs, since the format is directed.
func Write(w *bufio.Writer, m *export.Minor) error {
	directed := m.Graph.Directed()
	if directed {
		fmt.Fprintf(w, "p sp %d %d\nc %s\n", len(m.Vertices), len(m.Edges), numbered.DirectedComment)
	} else {
		fmt.Fprintf(w, "p sp %d %d\n", len(m.Vertices), 2*len(m.Edges))
	}
	numbered.WriteIDs(w, m, "c")
	numbered.WriteClosed(w, m, "c")
	if err := numbered.WriteAnnotations(w, m, "c"); err != nil {
		return err
	}
	for _, edge := range m.Edges {
		u, v := m.Number(edge.Source), m.Number(edge.Target)
		weight := number.Decimal(edge.Weight)
		fmt.Fprintf(w, "a %d %d %s\n", u, v, weight)
		if !directed {
			fmt.Fprintf(w, "a %d %d %s\n", v, u, weight)
		}
	}
	return nil
}
