package osm

import (
	"context"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/source/xmlscan"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// Root is the name of the root element of OpenStreetMap's XML.
const Root = "osm"

type xmlReader struct {
	*xmlscan.Scanner
	extract *extract
	// tags and nodes are those of the latest way or relation.
	tags  []pbf.Tag
	nodes []int64
	// latest is the last node or way, and outdated counts those that a later version replaced.
	latest   version
	outdated int
}

// version is one of an element, with the sizes that the extract had before it.
type version struct {
	kind, id, number    string
	nodes, ways, others int
}

// supersede forgets the last element, if this is its next version, as in a file of history.
func (r *xmlReader) supersede(e xmlscan.Element) {
	x, old := r.extract, r.latest
	id, number := e.Get("id"), e.Get("version")
	if e.Name == old.kind && id == old.id && number != old.number && (e.Name == "node" || e.Name == "way") {
		r.outdated++
		x.nodes, x.ways, x.others = x.nodes[:old.nodes], x.ways[:old.ways], old.others
		x.details = x.details[:min(len(x.details), old.ways)]
	}
	r.latest = version{e.Name, id, number, len(x.nodes), len(x.ways), x.others}
}

// ReadXML fills the draft. It takes what JOSM and Overpass add to the format.
func ReadXML(ctx context.Context, f *source.File, d *draft.Draft) error {
	x, err := newExtract(&d.Options)
	if err != nil {
		return err
	}
	r := &xmlReader{Scanner: xmlscan.New(f.Text), extract: x}
	deleted := 0
	r.Document(Root, func(e xmlscan.Element) {
		r.supersede(e)
		switch {
		case e.Get("action") == "delete" || e.Get("visible") == "false":
			deleted++
		case e.Name == "node":
			r.readNode(e, "id")
		case e.Name == "way":
			id, _ := strconv.ParseInt(strings.TrimSpace(e.Get("id")), 10, 64) // only --edge-id needs one
			r.readMembers()
			x.Way(id, r.tags, r.nodes)
		case e.Name == "relation" && d.Options.Directed:
			r.readMembers()
			x.Relation(r.tags)
		case e.Name == "remark" || e.Name == "error":
			text := r.Text()
			if e.Name == "error" || strings.Contains(text, "runtime error") {
				r.Failf("the file is cut off, as its server says: %s", message.Quote(text))
			}
		}
	})
	if r.Err() != nil {
		return r.Err()
	}
	d.Log.Skipped(deleted, "deleted element", "")
	if r.outdated > 0 {
		d.Log.Warnf("the file has history, so %s gave way to a later one", message.Plural(r.outdated, "old version"))
	}
	return x.build(ctx, d)
}

// readNode reads a node, or a way's mention of one, which may have its place.
func (r *xmlReader) readNode(e xmlscan.Element, idName string) int64 {
	id, err := strconv.ParseInt(strings.TrimSpace(e.Get(idName)), 10, 64)
	if err != nil {
		r.Failf("the node's id %s is not a whole number", message.Quote(e.Get(idName)))
	}
	lon, lat := e.Get("lon"), e.Get("lat")
	if lon == "" && lat == "" {
		return id
	}
	p := geo.ParsePoint(lon, lat)
	if !geo.FitsDegrees(p) {
		r.Failf("node %d: %s, %s is no longitude and latitude", id, message.Quote(lon), message.Quote(lat))
	}
	r.extract.Node(id, p.X, p.Y)
	return id
}

func (r *xmlReader) readMembers() {
	r.tags = r.tags[:0]
	r.nodes = r.nodes[:0]
	r.Children(func(e xmlscan.Element) {
		switch e.Name {
		case "nd":
			r.nodes = append(r.nodes, r.readNode(e, "ref"))
		case "tag":
			r.tags = append(r.tags, pbf.Tag{Key: e.Get("k"), Value: e.Get("v")})
		}
	})
}
