// Package epanet reads a water network's .inp file, whose sections may come in
// any order.
package epanet

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

var sectionLine = regexp.MustCompile(`(?im)^[ \t]*\[(title|junc[a-z]*|pipes?|reser[a-z]*|tanks?)\][ \t]*(;.*)?$`)

// Recognize reports whether the start of a text has a section of EPANET.
func Recognize(head []byte) bool { return sectionLine.Match(head) }

type reader struct {
	draft       *draft.Draft
	section     string // its first four letters, as EPANET itself goes by
	declared    map[int32]bool
	links       map[string]int32 // from a link's id to its edge
	places      []placedID       // of nodes
	bends       []placedID       // of links
	fittings    int              // pumps and valves
	flowUnits   string
	endsMidLine bool
	exported    bool // whether it has the column titles that EPANET writes
	line        int

	all       []link            // by edge
	statuses  map[string]string // by a link's id, from [STATUS]
	ranges    int               // the lines there that are about a range of links
	opened    map[string]bool   // the ids of the links that controls or rules may open
	inActions bool              // whether the latest line of a rule was an action
}

type placedID struct {
	id string
	at geo.Point
}

// Read fills the draft.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	if err := draft.UseOwnWeight(d); err != nil {
		return err
	}
	d.Implied = geo.Planar
	d.Usual = draft.Both
	explainTypes(&d.Options)
	r := &reader{
		draft: d, declared: map[int32]bool{}, links: map[string]int32{},
		statuses: map[string]string{}, opened: map[string]bool{},
	}
	if err := source.EachLine(f.Text, r.readLine); err != nil {
		return err
	}
	if err := r.checkWhole(); err != nil {
		return err
	}
	for _, place := range r.places {
		if v, ok := d.IDs.Vertex(place.id); ok {
			d.Geometry.Place(v, place.at)
		}
	}
	for _, bend := range r.bends {
		if e, ok := r.links[bend.id]; ok {
			d.Geometry.Bend(e, append(d.Geometry.Bends[e], bend.at))
		}
	}
	if !d.Options.Weight.Overrides() {
		pipes := message.Plural(d.Edges.Len()-r.fittings, "pipe")
		d.Log.Notef("%s at their length, open or closed, and %d pumps and valves at 0", pipes, r.fittings)
		d.Unit = lengthUnit(r.flowUnits)
	}
	if r.ranges > 0 {
		d.Log.Warnf("[STATUS] has %s for a range of links, which was not applied; give each link a line",
			message.Plural(r.ranges, "line"))
	}
	return r.addFacts()
}

// lengthUnit follows from the unit of flow, which by default is GPM.
func lengthUnit(flowUnits string) string {
	if flowUnits == "" || keywordOf(flowUnits, "CFS GPM MGD IMGD AFD") != "" {
		return "ft"
	}
	return "m"
}

// keywordOf returns the keyword that a word starts with, in any case, which is all that
// EPANET asks. It is empty if there is none.
func keywordOf(word, keywords string) string {
	for keyword := range strings.FieldsSeq(keywords) {
		if len(word) >= len(keyword) && strings.EqualFold(word[:len(keyword)], keyword) {
			return keyword
		}
	}
	return ""
}

// split parts words only at spaces and tabs, as EPANET does. One in quotes may have those.
func split(line string) (words []string) {
	for {
		line = strings.TrimLeft(line, " \t")
		if strings.TrimSpace(line) == "" {
			return words
		}
		ends := " \t"
		if line[0] == '"' {
			line, ends = line[1:], `"`
		}
		end := strings.IndexAny(line, ends)
		if end < 0 {
			return append(words, line)
		}
		words, line = append(words, line[:end]), line[end+1:]
	}
}

func (r *reader) readLine(line string, ended bool) error {
	r.line++
	r.endsMidLine = !ended
	r.exported = r.exported || strings.HasPrefix(line, ";ID  ")
	line, _, _ = strings.Cut(line, ";")
	words := split(line)
	if len(words) == 0 || r.section == "END" {
		return nil
	}
	if name, ok := strings.CutPrefix(strings.ToUpper(words[0]), "["); ok {
		if name == "CONDUITS]" {
			return errors.New("the file is for SWMM, not EPANET; export its conduits as a table")
		}
		r.section = fmt.Sprintf("%.4s", strings.TrimSuffix(name, "]"))
		return nil
	}
	switch r.section {
	case "JUNC", "RESE", "TANK":
		r.readNode(words)
		return draft.CheckID(words[0])
	case "PIPE", "PUMP", "VALV":
		return r.readLink(words)
	case "COOR", "VERT":
		return r.readPlace(words)
	case "STAT":
		if len(words) == 2 {
			r.statuses[words[0]] = words[1]
		} else if len(words) > 2 {
			r.ranges++
		}
	case "CONT", "RULE":
		r.readControl(words)
	case "OPTI", "BACK":
		r.readSetting(words)
	}
	return nil
}

// nodeKinds has, by section, a node's type and then the names of the words after its id.
var nodeKinds = map[string][]string{
	"JUNC": {"junction", "elevation", "demand", "pattern"},
	"RESE": {"reservoir", "head", "pattern"},
	"TANK": {"tank", "elevation", "init_level", "min_level", "max_level", "diameter"},
}

func (r *reader) readNode(words []string) {
	d, kind := r.draft, nodeKinds[r.section]
	v := d.IDs.Add(words[0])
	r.declared[v] = true
	d.Describe(v, "type", kind[0])
	for i := 1; i < min(len(kind), len(words)); i++ {
		d.Describe(v, kind[i], words[i])
	}
}

// readSetting picks the units out of the options, or those of the backdrop.
func (r *reader) readSetting(words []string) {
	if len(words) < 2 || keywordOf(words[0], "UNIT") == "" {
		return
	}
	units := strings.ToUpper(words[1])
	if r.section == "OPTI" {
		r.flowUnits = units
	} else if keywordOf(units, "DEG") != "" {
		r.draft.Implied = geo.Degrees
	}
}

func (r *reader) readLink(words []string) (err error) {
	d := r.draft
	if len(words) < 3 && strings.Contains(strings.Join(words, ""), "\u00a0") {
		return errors.New("the link has no-break spaces, but only spaces and tabs part its words")
	}
	if len(words) < 3 || slices.Contains(words[:3], "") {
		return errors.New("the link needs an id and two nodes; the file may be cut off")
	}
	weight := 0.0
	switch {
	case r.section != "PIPE":
		r.fittings++
	case len(words) > 3:
		weight, err = weights.Parse(words[3])
	default:
		d.MissingWeights++
		weight, err = d.Options.Weight.ReplaceMissing()
	}
	if err != nil {
		return fmt.Errorf("pipe %s: %w", message.Quote(words[0]), err)
	}
	r.all = append(r.all, link{section: r.section, words: words, line: r.line})
	r.links[words[0]] = int32(d.Edges.Len())
	u := d.IDs.Add(words[1])
	v := d.IDs.Add(words[2])
	return d.Edges.Add(u, v, d.Options.Weight.Apply(weight))
}

func (r *reader) readPlace(words []string) error {
	if len(words) < 3 || !geo.ParsePoint(words[1], words[2]).Known() {
		return errors.New("the line needs an id and two coordinates; the file may be cut off")
	}
	place := placedID{words[0], geo.ParsePoint(words[1], words[2])}
	if r.section == "COOR" {
		r.places = append(r.places, place)
	} else {
		r.bends = append(r.bends, place)
	}
	return nil
}

func (r *reader) checkWhole() error {
	d := r.draft
	if r.section != "END" {
		if err := r.checkUncut(); err != nil {
			return err
		}
		d.Log.Warnf("the file has no [END], so it may be cut off")
	}
	if d.Edges.Len() == 0 {
		return message.NoPipes.Err()
	}
	d.WarnUndeclared(len(r.declared), func(v int32) bool { return r.declared[v] })
	return nil
}

// checkUncut looks for signs of a cut in a file with no [END]. EPANET does not
// insist on that, but it does refuse a node with no link.
func (r *reader) checkUncut() error {
	d := r.draft
	linked := make([]bool, d.IDs.Len())
	for e, u := range d.Edges.Source {
		linked[u] = true
		linked[d.Edges.Target[e]] = true
	}
	unlinked := int32(slices.Index(linked, false))
	switch {
	case r.endsMidLine:
		return errors.New("the file is cut off: it stops in the middle of a line, with no [END]")
	case unlinked >= 0:
		id := message.Quote(d.IDs.ID(unlinked))
		return fmt.Errorf("the file is cut off: it has no [END], and the node %s has no link", id)
	case r.exported && r.flowUnits == "":
		return errors.New("the file is cut off: it has no [OPTIONS] and no [END]; if it is whole, add a line [END]")
	}
	return nil
}
