// Package nodelink reads and writes node-link JSON, as networkx and D3 use it.
// The package jsonfile drives its reader.
package nodelink

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source/jsonscan"
	"github.com/hammock/hammock/core/internal/message"
)

// Name is that of the format.
const Name = "json"

// Reader fills a draft from the members of a graph. The edges may come before
// the nodes, so their ends are numbered apart until [Reader.Finish].
type Reader struct {
	// Found is true once there has been a list of edges.
	Found bool

	scan       *jsonscan.Scanner
	draft      *draft.Draft
	nodes      []node
	endIDs     graph.IDs
	ends       []int32 // two for each edge, numbered by endIDs
	attributes *role.Attributes
	places     draft.Places
	// started is true once the top has had a member that only a graph has.
	started bool
	// fault is the first edge that is none. It waits, as the list may be foreign to GeoJSON.
	fault error
	// outer and inner are room for readFlat.
	outer      []string
	inner      [][2]string
	weightKeys map[string]bool // a cache
}

type node struct {
	id, name string
	line     int
	cells    [][2]string // the names and values that the draft wants
}

// endKeys has the usual key of each end of an edge, and then the other one.
var endKeys = [2]struct{ usual, other string }{{"source", "from"}, {"target", "to"}}

// NewReader returns a reader of the values that s comes to.
func NewReader(s *jsonscan.Scanner, d *draft.Draft) *Reader {
	return &Reader{scan: s, draft: d, attributes: role.NewAttributes(d), weightKeys: map[string]bool{}}
}

// HasEdges reports whether there has been a list of edges, all of which are such.
func (r *Reader) HasEdges() bool { return len(r.ends) > 0 && r.fault == nil }

// ReadMember reads a member of the graph, and reports whether it knows the key.
func (r *Reader) ReadMember(key string) bool {
	s := r.scan
	kind := s.Kind()
	switch {
	case key == "graph" && kind == '{' && r.started: // networkx's attributes, whatever their names
		s.Object(key, func(key string) {
			if key != "crs" || !r.ReadMember(key) {
				s.Skip()
			}
		})
	case key == "multigraph":
		r.started = true
		s.Skip()
	case key == "directed":
		r.started = true
		r.draft.Declare(strings.EqualFold(s.Text(), "true"))
	case key == "crs":
		r.draft.Geometry.CRS = s.Text()
	case key == "nodes" && kind == '[':
		r.started = true
		s.Array(key, r.readNode)
	// A file that serves old and new networkx alike has the same list twice.
	case (key == "links" || key == "edges") && kind == '[' && len(r.ends) == 0:
		r.ReadEdges()
	case (key == "graph" || key == "elements") && kind == '{':
		s.Object(key, func(key string) {
			if !r.ReadMember(key) {
				s.Skip()
			}
		})
	default:
		return false
	}
	return true
}

// readFlat visits an object's members. Cytoscape, graphology and the JSON Graph Format
// keep them in an inner object, whose members count unless the outer one has their like.
func (r *Reader) readFlat(what string, valueOf func(key string) string, member func(key, text string)) {
	s := r.scan
	r.outer, r.inner = r.outer[:0], r.inner[:0]
	s.Object(what, func(key string) {
		if s.Kind() == '{' && (key == "data" || key == "attributes" || key == "properties" || key == "metadata") {
			s.Object(what, func(key string) { r.inner = append(r.inner, [2]string{key, valueOf(key)}) })
		} else {
			r.outer = append(r.outer, key)
			member(key, valueOf(key))
		}
	})
	if len(r.inner) == 0 {
		return
	}
	outer := r.outer[:min(len(r.outer), records.MaxAttributes)]
	hasWeight := r.draft.Options.Weight.Name == "" && slices.ContainsFunc(outer, r.isWeight)
	for _, inner := range r.inner {
		if !slices.Contains(outer, inner[0]) && (!hasWeight || !r.isWeight(inner[0])) {
			member(inner[0], inner[1])
		}
	}
}

func (r *Reader) isWeight(key string) bool {
	is, known := r.weightKeys[key]
	if !known {
		is = len(records.LikelyWeights([]string{key})) > 0
		if len(r.weightKeys) < records.MaxAttributes {
			r.weightKeys[key] = is
		}
	}
	return is
}

func (r *Reader) readNode() {
	var n node
	if r.scan.Kind() != '{' {
		n.id = r.scan.Text()
	} else {
		r.readFlat("a node", func(string) string { return r.scan.Text() }, func(key, text string) {
			if r.draft.WantsOfVertex(key) {
				n.cells = append(n.cells, [2]string{key, text})
			}
			switch key {
			case "id":
				n.id = text
			case "name", "key":
				n.name = cmp.Or(n.name, text)
			default:
				r.places.Set(key, text)
			}
		})
	}
	n.line = r.scan.Line()
	r.places.EndVertex(int32(len(r.nodes)))
	r.nodes = append(r.nodes, n)
}

// ReadEdges reads the next value, which is the array of edges.
func (r *Reader) ReadEdges() {
	r.Found, r.started = true, true
	r.scan.Array("the edges", r.readEdge)
}

func (r *Reader) readEdge() {
	s := r.scan
	var ends [2]string
	line := 0
	switch s.Kind() {
	case '[':
		r.readEdgeArray(&ends)
	case '{':
		r.readFlat("an edge", r.readEdgeValue, func(key, text string) {
			line = cmp.Or(line, s.Line())
			r.setEdgeMember(key, text, &ends)
		})
	default:
		s.Skip()
		r.fault = cmp.Or(r.fault, fmt.Errorf("line %d: an edge must be an object", s.Line()))
	}
	for i, id := range ends {
		if id == "" && r.fault == nil {
			r.fault = message.MissingEnd.Err(s.Line(), len(r.ends)/2+1, endKeys[i].usual,
				message.Option(endKeys[i].usual+"_column"))
		} else if err := draft.CheckID(id); err != nil && id != "" {
			s.Failf("%w", err)
		}
		r.ends = append(r.ends, r.endIDs.Add(id))
	}
	r.attributes.EndEdge(cmp.Or(line, s.Line()))
}

// readEdgeArray reads [source, target], and then a weight or attributes.
func (r *Reader) readEdgeArray(ends *[2]string) {
	s := r.scan
	place := 0
	s.Array("an edge", func() {
		place++
		switch {
		case place <= 2:
			ends[place-1] = s.Text()
		case s.Kind() == '{':
			s.Object("an edge", func(key string) { r.attributes.Set(key, s.Text()) })
		case place == 3:
			r.attributes.Set("weight", s.Text())
		default:
			s.Failf("the edge has more than two ends and a weight")
		}
	})
}

func (r *Reader) readEdgeValue(key string) string {
	o := &r.draft.Options
	if r.scan.Kind() == '{' &&
		(records.Among("source target from to", key) || key == o.SourceColumn || key == o.TargetColumn) {
		return r.readEnd()
	}
	return r.scan.Text()
}

func (r *Reader) setEdgeMember(key, text string, ends *[2]string) {
	for i, given := range [...]string{r.draft.Options.SourceColumn, r.draft.Options.TargetColumn} {
		// OSMnx gives edges a "from" and a "to" as well, which need not agree.
		standsIn := given == "" && key == endKeys[i].other && ends[i] == ""
		if key == cmp.Or(given, endKeys[i].usual) || standsIn {
			ends[i] = text
			return
		}
	}
	if key == "geometry" {
		r.places.AddShape(len(r.ends)/2, text)
	} else {
		r.attributes.Set(key, text)
	}
}

// readEnd takes a whole node, which D3 puts in place of its id.
func (r *Reader) readEnd() (id string) {
	r.scan.Object("an end", func(key string) {
		text := r.scan.Text()
		if key == "id" || key == "name" && id == "" {
			id = text
		}
	})
	return id
}

// Finish gives the draft its vertices and edges, once all is read.
func (r *Reader) Finish() error {
	d := r.draft
	d.Format = Name
	if r.fault != nil {
		return r.fault
	}
	if err := r.addNodes(); err != nil {
		return err
	}
	vertexOf := r.resolveEnds()
	d.WarnUndeclared(len(r.nodes), func(v int32) bool { return int(v) < len(r.nodes) })
	for pair := range slices.Chunk(r.ends, 2) {
		d.Edges.AddEnds(vertexOf[pair[0]], vertexOf[pair[1]])
	}
	var numbering draft.Numbering
	for v, n := range r.nodes {
		numbering.Add(int32(v), n.id, n.name)
	}
	numbering.Apply(d, false)
	r.places.Apply(d)
	return r.attributes.WeighEdges()
}

// resolveEnds returns the vertex of each of endIDs. Old files give no ids
// there, but places in the list of nodes.
func (r *Reader) resolveEnds() []int32 {
	d := r.draft
	vertexOf := make([]int32, r.endIDs.Len())
	allPlaces, allIDs := true, true
	for end := range int32(len(vertexOf)) {
		place, err := strconv.Atoi(r.endIDs.ID(end))
		_, known := d.IDs.Vertex(r.endIDs.ID(end))
		vertexOf[end] = int32(place)
		allPlaces = allPlaces && err == nil && place >= 0 && place < len(r.nodes)
		allIDs = allIDs && known
	}
	if allPlaces && !allIDs {
		d.Log.Notef("the ends of edges are no ids, and were taken for places in the list of nodes")
		return vertexOf
	}
	for end := range int32(len(vertexOf)) {
		vertexOf[end] = d.IDs.Add(r.endIDs.ID(end))
	}
	return vertexOf
}

func (r *Reader) addNodes() error {
	if len(r.nodes) > 0 && !slices.ContainsFunc(r.nodes, func(n node) bool { return n.id != "" }) {
		r.makeIDs()
	}
	for i, n := range r.nodes {
		if err := draft.CheckID(n.id); err != nil {
			return fmt.Errorf("line %d: node %d: %w", n.line, i+1, err)
		}
		if int(r.draft.IDs.Add(n.id)) != i {
			return fmt.Errorf("line %d: two nodes have the id %s; ids are compared as text",
				n.line, message.Quote(n.id))
		}
		for _, cell := range n.cells {
			r.draft.Describe(int32(i), cell[0], cell[1])
		}
	}
	return nil
}

// makeIDs knows nodes by their names if those differ, and else by their places.
func (r *Reader) makeIDs() {
	if hasDistinctNames(r.nodes) {
		for i := range r.nodes {
			r.nodes[i].id = r.nodes[i].name
		}
		r.draft.Log.Notef("the nodes have no ids, so they go by their names")
		return
	}
	for i := range r.nodes {
		r.nodes[i].id = strconv.Itoa(i)
	}
	r.draft.Log.Notef("the nodes have no ids, so they go by their places, from 0")
}

func hasDistinctNames(nodes []node) bool {
	var names graph.IDs
	for i, n := range nodes {
		if n.name == "" || int(names.Add(n.name)) != i {
			return false
		}
	}
	return true
}
