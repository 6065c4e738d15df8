// Package tntp reads and writes the network files of the Transportation Networks for
// Research: metadata in angle brackets, comments after a tilde, and a row for
// each link, which is an arc.
package tntp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/edgetable"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/numbered"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

var start = regexp.MustCompile(
	`(?i)^(\s*[~<].*\n)*?\s*<\s*(NUMBER OF (ZONES|NODES|LINKS)|FIRST THRU NODE|END OF METADATA)\s*>`)

// Recognize reports whether a text starts with the metadata of TNTP.
func Recognize(head []byte) bool { return start.Match(head) }

// standardNames are the columns of a file that does not name its own.
var standardNames = []string{
	"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type",
}

const (
	lengthColumn = 3
	timeColumn   = 4
	tollColumn   = 8
)

type reader struct {
	draft       *draft.Draft
	hasMetadata bool
	// These are as the metadata declares.
	links, zones, firstThrough int
	// These are from our own comments: the ids of the nodes 1, 2, ..., the weights' column, and
	// whether each edge is two links.
	ids        []string
	weightName string
	undirected bool
	mirror     []string // of the latest link
	// names are from the latest comment that looks like a header.
	names []string
	// table and width are set by the first link.
	table       *edgetable.Filler
	width       int
	line, found int
	closed      bool // whether the latest link ended in a semicolon
	// fault is the table's error, which names its own line.
	fault error
}

// Read fills the draft.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	d.Declare(true)
	d.NumberedEdges = true
	r := &reader{draft: d, links: numbered.Undeclared}
	if err := source.EachLine(f.Text, r.readLine); err != nil {
		return cmp.Or(r.fault, err)
	}
	switch {
	case r.found < r.links:
		return fmt.Errorf("the file is cut off: it declares %s, but has %d", message.Plural(r.links, "link"), r.found)
	case r.found == 0 && d.Options.IsMinor && r.links == 0:
		return nil
	case r.found == 0:
		return errors.New("the graph is empty: the file has no links")
	case r.links == numbered.Undeclared:
		d.Log.Warnf("the file declares no number of links, so it cannot show whether it is whole")
	case r.found > r.links:
		d.Log.Warnf("the file declares %s, but has %d", message.Plural(r.links, "link"), r.found)
	}
	if err := r.table.Close(); err != nil {
		return err
	}
	for node := range r.ids { // a terminal may have no link
		d.IDs.Add(strconv.Itoa(node + 1))
	}
	r.findZones()
	if d.Options.Directed && len(d.NoThrough) > 0 {
		d.Log.Notef("no path crosses the %s below FIRST THRU NODE", message.Plural(len(d.NoThrough), "zone"))
	}
	return r.restoreIDs()
}

func (r *reader) findZones() {
	d := r.draft
	nodeOf := func(v int32) int {
		node, _ := strconv.Atoi(d.IDs.ID(v)) // readLink has checked it
		return node
	}
	for v := range int32(d.IDs.Len()) {
		node := nodeOf(v)
		if node < r.firstThrough && r.firstThrough > 1 {
			d.NoThrough = append(d.NoThrough, v)
		}
		if node >= 1 && node <= r.zones || r.zones == 0 && node < r.firstThrough && r.firstThrough > 1 {
			d.Zones = append(d.Zones, v)
		}
	}
	slices.SortFunc(d.Zones, func(u, v int32) int { return nodeOf(u) - nodeOf(v) })
	if unlinked := r.zones - len(d.Zones); unlinked > 0 {
		d.Log.Skipped(unlinked, "zone", "with no link")
	}
}

// restoreIDs gives the nodes the ids of our own comments, if each has one.
func (r *reader) restoreIDs() error {
	d := r.draft
	if len(r.ids) != d.IDs.Len() {
		return nil
	}
	ids := &graph.IDs{}
	for v := range int32(d.IDs.Len()) {
		node, _ := strconv.Atoi(d.IDs.ID(v))
		if id := r.ids[node-1]; ids.Add(id) != v {
			return fmt.Errorf("the comments give the id %s to two vertices", message.Quote(id))
		}
	}
	d.IDs = ids
	d.Log.Notef("ids from the file's comments")
	return nil
}

// readComment picks up those that [Write] adds.
func (r *reader) readComment(line string) {
	words := strings.Fields(line)
	id, isID := numbered.ParseID(line, words, len(r.ids)+1)
	switch {
	case isID:
		r.ids = append(r.ids, id)
	case len(words) == 2 && words[1] == undirectedComment && r.draft.Options.IsMinor:
		r.undirected = true
		r.draft.Declare(false)
	case len(words) == 3 && words[1] == weightComment && slices.Contains(standardNames, words[2]):
		r.weightName = words[2]
	}
}

func (r *reader) readLine(line string, ended bool) error {
	r.line++
	if strings.HasPrefix(line, "~ ") {
		r.readComment(line)
	}
	line, comment, _ := strings.Cut(line, "~")
	line = strings.TrimSpace(line)
	if r.table == nil {
		r.readHeader(comment)
	}
	if rest, ok := strings.CutPrefix(line, "<"); ok {
		key, value, _ := strings.Cut(rest, ">")
		return r.readMetadata(records.Fold(key), strings.TrimSpace(value))
	}
	line, _, closed := strings.Cut(line, ";")
	cells := strings.Fields(line)
	if len(cells) == 0 || r.table == nil && r.readHeader(line) {
		return nil
	}
	if r.closed && !closed && !ended {
		return errors.New("the file is cut off: its last link has no semicolon and no line end")
	}
	r.closed = closed
	if len(cells) < r.width && strings.Contains(line, "\t\t") { // only tabs can show an empty cell
		cells = strings.Split(strings.TrimSpace(line), "\t")
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
		if cells[i] == "inf" { // the time of a link that has none
			cells[i] = ""
		}
	}
	return r.readLink(cells)
}

func (r *reader) readMetadata(key, value string) (err error) {
	r.hasMetadata = true
	switch key {
	case "numberoflinks":
		r.links, err = numbered.ParseCount(value)
	case "numberofzones":
		r.zones, _ = numbered.ParseCount(value) // only the zones depend on it
	case "firstthrunode":
		r.firstThrough, err = numbered.ParseCount(value)
	case "totalodflow":
		err = errors.New("the file has the trips of a network; give its _net file")
	}
	return err
}

// readHeader takes a text for the names of the columns, if it starts with those
// of two ends. Names may have spaces in them where tabs part them.
func (r *reader) readHeader(text string) bool {
	text, _, _ = strings.Cut(text, ";")
	names := strings.Fields(text)
	if strings.Contains(strings.TrimSpace(text), "\t") {
		names = strings.Split(text, "\t")
	}
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	if len(names) < 2 || len(names) > records.MaxColumns || len(records.LikelyEnds(names[:2])) == 0 {
		return false
	}
	r.names = names
	return true
}

func (r *reader) readLink(cells []string) error {
	if r.table == nil {
		if err := r.startTable(len(cells)); err != nil {
			return err
		}
	}
	if len(cells) != r.width {
		return fmt.Errorf("the link has %d columns, but the first has %d; the file may be cut off", len(cells), r.width)
	}
	for i, cell := range cells[:2] {
		node, err := strconv.ParseUint(cell, 10, 31)
		if err != nil {
			return fmt.Errorf("%s is not the number of a node", message.Quote(cell))
		}
		cells[i] = strconv.Itoa(int(node))
	}
	r.found++
	if r.isWayBack(cells) {
		return nil
	}
	r.fault = r.table.Add(records.Row{Cells: cells, Line: r.line - 1})
	return r.fault
}

// isWayBack reports whether a link of an undirected minor only mirrors the one before.
func (r *reader) isWayBack(cells []string) bool {
	if !r.undirected {
		return false
	}
	if slices.Equal(cells, r.mirror) {
		r.mirror = nil
		return true
	}
	r.mirror = slices.Concat([]string{cells[1], cells[0]}, cells[2:])
	return false
}

func (r *reader) startTable(width int) error {
	switch {
	case !r.hasMetadata:
		return errors.New("the file has no metadata, such as <NUMBER OF LINKS>; of a TNTP network, give the _net file")
	case width < 2:
		return errors.New("the link needs two nodes; the file may be cut off")
	}
	names := r.names
	if names == nil {
		names = standardNames[:min(width, len(standardNames))]
		r.draft.Log.Notef("no comment names the columns, so they are the standard ones")
	}
	rules := &r.draft.Options.Weight
	rules.Name = cmp.Or(rules.Name, r.weightName)
	if r.weightName != "" {
		r.draft.Options.GraphWeight = "" // the file has said where they are
	}
	if rules.Name == weights.Time && records.FindName(names, weights.Time) < 0 && len(names) > timeColumn {
		rules.Name = names[timeColumn]
	}
	r.width = width
	r.table = edgetable.NewFiller(r.draft, names)
	return nil
}
