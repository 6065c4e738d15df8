// Package stp reads and writes SteinLib's format, of which PACE 2018's is a part.
package stp

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/numbered"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

const magic = "33D32945"

var start = regexp.MustCompile(`(?i)^(\s*(#|c\s).*\n)*\s*(` + magic + `|section\s+(graph|comments?)\s)`)

// Recognize reports whether a text starts as STP does.
func Recognize(head []byte) bool { return start.Match(head) }

type reader struct {
	*numbered.Reader
	draft             *draft.Draft
	section           string // in lower case, or empty between sections
	hasGraph          bool   // whether the section Graph has ended
	declaredTerminals int
	atEOF             bool
	// depth is the first vertex's coordinates past the second, and deep counts those with others.
	depth *string
	deep  int
}

// Read fills the draft.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	lines, err := numbered.NewReader(d)
	if err != nil {
		return err
	}
	lines.ErrZero = errors.New("vertex 0 is out of range, as STP counts from 1")
	r := &reader{Reader: lines, draft: d}
	if err := source.EachLine(f.Text, r.readLine); err != nil {
		return err
	}
	switch {
	case r.section != "":
		return fmt.Errorf("the file is cut off: the section %s has no END", message.Quote(r.section))
	case !r.atEOF:
		return errors.New("the file is cut off: it has no EOF")
	case !r.hasGraph:
		return errors.New("the file has no section Graph")
	}
	if r.Arcs > 0 && d.Declared == draft.Both { // some files count their arcs as Edges
		d.Declared = draft.Unstated
	}
	if err := r.Finish(); err != nil {
		return err
	}
	if r.deep > 0 {
		d.Log.Warn(message.DroppedHeights, message.Plural(r.deep, "vertex"))
	}
	if len(d.Terminals) > 0 {
		d.Log.Notef("the file lists %s", message.Plural(len(d.Terminals), "terminal"))
	}
	return nil
}

func (r *reader) readLine(line string, _ bool) error {
	words := r.Split(line)
	if len(words) == 0 {
		return nil
	}
	keyword := strings.ToLower(words[0])
	switch {
	case keyword[0] == '#' || keyword == "c":
		r.ReadComment(line, words)
	case r.atEOF:
		if keyword == "section" {
			return errors.New("a second instance follows the first; split the file")
		}
	case r.section != "":
		return r.readInSection(keyword, words[1:])
	case keyword == "eof":
		r.atEOF = true
	case keyword == "section" && len(words) > 1:
		r.section = strings.ToLower(words[1])
		if r.section == "graph" && r.hasGraph {
			return errors.New("the section Graph comes twice")
		}
	case !strings.EqualFold(keyword, magic):
		err := fmt.Errorf("%s is outside any section", message.Quote(line))
		return message.NotOfFormat.Err(err, "STP")
	}
	return nil
}

func (r *reader) readInSection(keyword string, values []string) (err error) {
	switch {
	case keyword == "end":
		return r.closeSection()
	case r.section == "graph" && (keyword == "e" || keyword == "a"):
		return r.ReadEdge(values, keyword == "a")
	case r.section == "coordinates" && len(keyword) > 1 && strings.Trim(keyword, "d") == "":
		r.noteDepth(values)
		return r.ReadPlace(values)
	case r.section != "graph" && r.section != "terminals":
	case len(values) == 0:
		return fmt.Errorf("%s needs a number; the file may be cut off", message.Quote(keyword))
	case keyword == "nodes":
		if r.Started() {
			return errors.New("the count of Nodes must come once, before any vertex")
		}
		r.Vertices, err = numbered.ParseCount(values[0])
	case keyword == "edges" || keyword == "arcs":
		return r.declareEdges(values[0], keyword == "arcs")
	case keyword == "terminals":
		r.declaredTerminals, err = numbered.ParseCount(values[0])
	case records.Among("t tp tf root rootp", keyword):
		return r.ReadTerminal(values[0])
	case keyword == "section":
		return fmt.Errorf("the section %s has no END", message.Quote(r.section))
	}
	return err
}

func (r *reader) noteDepth(values []string) {
	depth := strings.Join(values[min(3, len(values)):], " ")
	if r.depth == nil {
		r.depth = &depth
	} else if depth != *r.depth {
		r.deep++
	}
}

// declareEdges adds up the counts of a file that has both edges and arcs.
func (r *reader) declareEdges(text string, areArcs bool) error {
	count, err := numbered.ParseCount(text)
	declared := draft.TravelOf(true, !areArcs)
	if r.draft.Declared != draft.Unstated && r.draft.Declared != declared {
		count += max(r.Edges, 0)
		declared = draft.Unstated
	}
	r.Edges, r.draft.Declared = count, declared
	return err
}

func (r *reader) closeSection() error {
	section := r.section
	r.section = ""
	found := len(r.draft.Terminals)
	if section == "terminals" && found < r.declaredTerminals {
		return fmt.Errorf("the file declares %s, but has %d", message.Plural(r.declaredTerminals, "terminal"), found)
	}
	if section == "graph" {
		r.hasGraph = true
		return r.CheckEdgeCount()
	}
	return nil
}

// Write writes a minor, with its terminals and its coordinates.
func Write(w *bufio.Writer, m *export.Minor) error {
	fmt.Fprintf(w, "%s STP File, STP Format Version 1.0\n\n", magic)
	fmt.Fprint(w, "SECTION Comment\nName \"minor\"\nCreator \"hammock\"\n")
	numbered.WriteIDs(w, m, "#")
	numbered.WriteClosed(w, m, "#")
	if err := numbered.WriteAnnotations(w, m, "#"); err != nil {
		return err
	}
	kind := "Edges"
	if m.Graph.Directed() {
		kind = "Arcs"
	}
	fmt.Fprintf(w, "END\n\nSECTION Graph\nNodes %d\n%s %d\n", len(m.Vertices), kind, len(m.Edges))
	for _, edge := range m.Edges {
		fmt.Fprintf(w, "%c %d %d %s\n",
			kind[0], m.Number(edge.Source), m.Number(edge.Target), number.Decimal(edge.Weight))
	}
	terminals := slices.DeleteFunc(slices.Clone(m.Vertices), func(v int32) bool { return !m.IsTerminal[v] })
	fmt.Fprintf(w, "END\n\nSECTION Terminals\nTerminals %d\n", len(terminals))
	for _, v := range terminals {
		fmt.Fprintf(w, "T %d\n", m.Number(v))
	}
	if m.Geometry != nil {
		fmt.Fprintf(w, "END\n\nSECTION Coordinates\n# crs %q\n", m.CRS())
		for i, v := range m.Vertices {
			p := m.Point(v)
			if p.Known() {
				fmt.Fprintf(w, "DD %d %s %s\n", i+1, number.Decimal(p.X), number.Decimal(p.Y))
			}
		}
	}
	fmt.Fprint(w, "END\n\nEOF\n")
	return nil
}
