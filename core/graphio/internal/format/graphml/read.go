// Package graphml reads and writes GraphML, as networkx, OSMnx and the Topology
// Zoo use it.
package graphml

import (
	"cmp"
	"context"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/source/xmlscan"
	"github.com/hammock/hammock/core/internal/message"
)

// Root is the name of a document's root element.
const Root = "graphml"

const axisWords = records.LongitudeWords + " " + records.LatitudeWords + " " + records.XWords + " " + records.YWords

type reader struct {
	*xmlscan.Scanner
	draft         *draft.Draft
	keys          map[string]string // from a key's id to its name
	vertexDefault map[string]string // by name, of coordinates and of what the draft wants
	attributes    *role.Attributes
	places        draft.Places
	declared      map[int32]bool
	numbering     draft.Numbering
	wantsIDs      bool // of edges
	// data is a stack of the names and values of the edges that are open.
	data [][2]string
}

// Read fills the draft from the file's first graph.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	r := &reader{
		Scanner:       xmlscan.New(f.Text),
		draft:         d,
		keys:          map[string]string{},
		vertexDefault: map[string]string{},
		attributes:    role.NewAttributes(d),
		declared:      map[int32]bool{},
		wantsIDs:      d.Options.EdgeID != "" || role.Wants(d, "id"),
	}
	graphs := 0
	r.Document(Root, func(e xmlscan.Element) {
		switch e.Name {
		case "key":
			r.readKey(e)
		case "graph":
			graphs++
			if graphs == 1 {
				d.Declare(e.Get("edgedefault") == "directed")
				r.readGraph(e, d.Usual)
			}
		}
	})
	if r.Err() != nil {
		return r.Err()
	}
	if graphs > 1 {
		d.Log.Warnf("the file has %d graphs, of which only the first was read", graphs)
	}
	d.WarnUndeclared(len(r.declared), func(v int32) bool { return r.declared[v] })
	r.numbering.Apply(d, r.keys["v_name"] == "name") // igraph's key
	r.places.Apply(d)
	return r.attributes.WeighEdges()
}

// maxDefault bounds a default, which is read again for each edge or vertex. It is a round number
// above real use.
const maxDefault = 1024

func (r *reader) readKey(key xmlscan.Element) {
	name := records.Clip(cmp.Or(key.Get("attr.name"), key.Get("id")))
	domain := cmp.Or(key.Get("for"), "all")
	r.keys[key.Get("id")] = name
	r.Children(func(e xmlscan.Element) {
		if e.Name != "default" {
			return
		}
		text := r.Text()
		if len(text) > maxDefault {
			if role.Wants(r.draft, name) || records.Among(axisWords, name) {
				r.Failf("the default of %s is longer than the limit of %d bytes", message.Quote(name), maxDefault)
			}
			return
		}
		if domain == "edge" || domain == "all" {
			r.attributes.SetDefault(name, text)
		}
		if (domain == "node" || domain == "all") && (records.Among(axisWords, name) || r.draft.WantsOfVertex(name)) {
			r.vertexDefault[name] = text
		}
	})
}

func (r *reader) nameOf(data xmlscan.Element) string {
	return cmp.Or(r.keys[data.Get("key")], data.Get("key"))
}

// readGraph flattens nested graphs into one. The scanner limits their depth.
// The direction is that of the graph round it, for want of its own.
func (r *reader) readGraph(g xmlscan.Element, travel draft.Travel) {
	if g.Get("edgedefault") != "" {
		travel = draft.TravelOf(true, g.Get("edgedefault") != "directed")
	}
	r.Children(func(e xmlscan.Element) {
		switch e.Name {
		case "node":
			r.readNode(e, travel)
		case "edge":
			r.readEdge(e, travel)
		case "hyperedge":
			r.Failf("the graph has a hyperedge, but only edges with two ends can be read")
		case "locator":
			r.Failf("the graph is kept in another file, %s; give that one", message.Quote(e.Get("href")))
		case "data":
			if r.nameOf(e) == "crs" && r.draft.Geometry.CRS == "" {
				r.draft.Geometry.CRS = r.Text()
			}
		}
	})
}

func (r *reader) vertex(e xmlscan.Element, attribute string) int32 {
	if e.Get(attribute) == "" {
		r.Failf("the %s has no %s", e.Name, attribute)
	}
	return r.draft.IDs.Add(e.Get(attribute))
}

func (r *reader) readNode(node xmlscan.Element, travel draft.Travel) {
	v := r.vertex(node, "id")
	r.declared[v] = true
	for name, text := range r.vertexDefault {
		r.places.Set(name, text)
		r.draft.Describe(v, name, text)
	}
	r.Children(func(e xmlscan.Element) {
		switch e.Name {
		case "data":
			name, text := r.nameOf(e), r.Text()
			if name == "name" {
				r.numbering.Add(v, node.Get("id"), text)
			}
			r.places.Set(name, text)
			r.draft.Describe(v, name, text)
		case "graph":
			r.places.EndVertex(v)
			r.readGraph(e, travel)
		case "locator":
			r.Failf("the node's graph is kept in another file, %s; put it in its place", message.Quote(e.Get("href")))
		}
	})
	r.places.EndVertex(v)
}

func (r *reader) readEdge(edge xmlscan.Element, travel draft.Travel) {
	line := r.Line()
	// An edge may hold a graph, whose edges must not get its data.
	base := len(r.data)
	r.Children(func(e xmlscan.Element) {
		switch e.Name {
		case "data":
			r.data = append(r.data, [2]string{r.nameOf(e), r.Text()})
		case "graph":
			r.readGraph(e, travel)
		}
	})
	switch strings.ToLower(edge.Get("directed")) {
	case "true", "1":
		travel = draft.Forward
	case "false", "0":
		travel = draft.Both
	}
	r.draft.Edges.Travel = append(r.draft.Edges.Travel, travel)
	if r.wantsIDs {
		r.attributes.Set("id", edge.Get("id"))
	}
	// Some writers put the weight in the tag itself.
	r.attributes.Set("weight", edge.Get("weight"))
	for _, data := range r.data[base:] {
		if data[0] == "geometry" {
			r.places.AddShape(r.draft.Edges.Len(), data[1])
		} else {
			r.attributes.Set(data[0], data[1])
		}
	}
	r.data = r.data[:base]
	u := r.vertex(edge, "source")
	v := r.vertex(edge, "target")
	r.draft.Edges.AddEnds(u, v)
	r.attributes.EndEdge(line)
}
