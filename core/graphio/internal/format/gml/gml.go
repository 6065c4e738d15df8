// Package gml reads the Graph Modelling Language, as networkx, igraph, yEd and the
// Topology Zoo write it. The Geography Markup Language is another format.
package gml

import (
	"context"
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// start is comments and plain members, such as Creator, and then the graph.
var start = regexp.MustCompile(`^(\s*(#.*\n|[A-Za-z]\w*[ \t]+("[^"]*"|[\d.]+)\s))*\s*graph\s*\[`)

// Recognize reports whether a text starts as GML does.
func Recognize(head []byte) bool { return start.Match(head) }

type reader struct {
	scanner
	draft      *draft.Draft
	attributes *role.Attributes
	places     draft.Places
	declared   map[int32]bool
	// labels has those of the nodes, for as long as their ids are 0, 1, 2 and so on.
	labels     graph.IDs
	numbering  draft.Numbering
	hasCreator bool
	isIgraph   bool
}

// Read fills the draft from the file's first graph.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	r := &reader{
		scanner:    scanner{r: f.Text.Reader, line: 1},
		draft:      d,
		attributes: role.NewAttributes(d),
		declared:   map[int32]bool{},
	}
	d.Declare(false)
	graphs := 0
	r.members(func(key, value string, isList bool) {
		r.hasCreator = r.hasCreator || key == "Creator"
		r.isIgraph = r.isIgraph || key == "Creator" && strings.Contains(value, "igraph")
		if key == "graph" && isList {
			graphs++
			if graphs == 1 {
				r.members(r.readMember)
			}
		}
	})
	switch {
	case r.err != nil:
		return r.err
	case graphs == 0:
		return errors.New("the file has no graph [ ... ], so it is not GML")
	case graphs > 1:
		d.Log.Warnf("the file has %d graphs, of which only the first was read", graphs)
	}
	d.WarnUndeclared(len(r.declared), func(v int32) bool { return r.declared[v] })
	r.chooseIDs()
	r.places.Apply(d)
	return r.attributes.WeighEdges()
}

func (r *reader) readMember(key, value string, isList bool) {
	switch {
	case key == "node" && isList:
		r.readNode()
	case key == "edge" && isList:
		r.readEdge()
	case key == "directed":
		r.draft.Declare(value == "1" || strings.EqualFold(value, "true"))
	case key == "crs" && !isList:
		r.draft.Geometry.CRS = value
	case key == "Creator":
		r.hasCreator = true
	}
}

func (r *reader) vertex(element, key, id string) int32 {
	if err := draft.CheckID(id); err != nil {
		r.failf("the %s's %s: %w", element, key, err)
	}
	return r.draft.IDs.Add(id)
}

func (r *reader) readNode() {
	var id, label, name string
	var position []string // networkx writes a pair as two members
	var cells [][2]string
	r.members(func(key, value string, isList bool) {
		if key != "id" && r.draft.WantsOfVertex(key) {
			cells = append(cells, [2]string{key, value})
		}
		switch {
		case isList && key == "graphics":
			r.draft.Implied = geo.Planar // a drawing
			r.members(func(key, value string, _ bool) { r.places.Set(key, value) })
		case isList:
		case key == "id":
			id = value
		case key == "label":
			label = value
		case key == "name":
			name = value
		case key == "pos" && len(position) < 2 && records.IsNumber(value):
			position = append(position, value)
			r.places.Set(key, strings.Join(position, " "))
		default:
			r.places.Set(key, value)
		}
	})
	v := r.vertex("node", "id", id)
	if r.declared[v] {
		r.failf("two nodes have the id %s", message.Quote(id))
	}
	r.declared[v] = true
	r.numbering.Add(v, id, name)
	r.places.EndVertex(v)
	for _, cell := range cells {
		r.draft.Describe(v, cell[0], cell[1])
	}
	if int(v) == r.labels.Len() && id == strconv.Itoa(int(v)) && draft.CheckID(label) == nil {
		r.labels.Add(label)
	}
}

func (r *reader) readEdge() {
	line := r.line
	var from, to string
	r.members(func(key, value string, isList bool) {
		switch {
		case isList:
		case key == "source":
			from = value
		case key == "target":
			to = value
		case key == "geometry":
			r.places.AddShape(r.draft.Edges.Len(), value)
		default:
			r.attributes.Set(key, value)
		}
	})
	u := r.vertex("edge", "source", from)
	v := r.vertex("edge", "target", to)
	r.draft.Edges.AddEnds(u, v)
	r.attributes.EndEdge(line)
}

// chooseIDs undoes what networkx does: it numbers the nodes from 0, and keeps
// their own ids as labels. Unlike other writers, it names no creator.
func (r *reader) chooseIDs() {
	d := r.draft
	if r.hasCreator || r.labels.Len() != d.IDs.Len() {
		ids := d.IDs
		if r.numbering.Apply(d, r.isIgraph); d.IDs == ids {
			d.Log.Notef("vertices go by their ids")
		}
		return
	}
	d.IDs = &r.labels
	d.Log.Notef("vertices go by their labels, as in networkx")
}
