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
	// These are the children of the latest element.
	tags    []pbf.Tag
	nodes   []int64
	members []pbf.Member
}

var kinds = map[string]pbf.Kind{"node": pbf.Node, "way": pbf.Way, "relation": pbf.Relation}

// ReadXML fills the draft. It takes what JOSM and Overpass add to the format.
func ReadXML(ctx context.Context, f *source.File, d *draft.Draft) error {
	x, err := newExtract(&d.Options)
	if err != nil {
		return err
	}
	r := &xmlReader{Scanner: xmlscan.New(f.Text), extract: x}
	deletions := 0
	r.Document(Root, func(e xmlscan.Element) {
		switch {
		case e.Get("action") == "delete" || e.Get("visible") == "false":
			deletions++
			r.readDeletion(e)
		case e.Name == "node":
			r.readNode(e)
		case e.Name == "way":
			r.readChildren()
			x.Way(stampOf(e), r.tags, r.nodes)
		case e.Name == "relation":
			r.readChildren()
			x.Relation(stampOf(e), r.tags, r.members)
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
	d.Log.Skipped(deletions, "deleted element", "")
	return x.build(ctx, d)
}

// wholeNumber returns 0 for an attribute that is none.
func wholeNumber(e xmlscan.Element, name string) int64 {
	text := strings.TrimSpace(e.Get(name))
	if text == "" {
		return 0
	}
	n, _ := strconv.ParseInt(text, 10, 64)
	return n
}

// stampOf does not insist on an id, which only turns and --edge-id need of a way.
func stampOf(e xmlscan.Element) pbf.Stamp {
	return pbf.StampOf(wholeNumber(e, "id"), uint64(max(wholeNumber(e, "version"), 0)))
}

// readDeletion keeps a version that outdates earlier ones.
func (r *xmlReader) readDeletion(e xmlscan.Element) {
	x, stamp := r.extract, stampOf(e)
	switch e.Name {
	case "node":
		x.nodes, x.versions = append(x.nodes, node{id: stamp.ID, lon: nowhere}), append(x.versions, stamp.Version)
	case "way":
		x.leftOut = append(x.leftOut, leftOut{id: stamp.ID, version: stamp.Version, why: deleted})
	case "relation":
		x.relations = append(x.relations, relation{Stamp: stamp})
	}
}

func (r *xmlReader) readNode(e xmlscan.Element) {
	_, p := r.readPlace(e, "id")
	r.readChildren()
	r.extract.Node(stampOf(e), p.X, p.Y, r.tags)
}

// readPlace reads a node, or a way's mention of one, which may have its place.
func (r *xmlReader) readPlace(e xmlscan.Element, idName string) (int64, geo.Point) {
	id, err := strconv.ParseInt(strings.TrimSpace(e.Get(idName)), 10, 64)
	if err != nil {
		r.Failf("the node's id %s is not a whole number", message.Quote(e.Get(idName)))
	}
	lon, lat := e.Get("lon"), e.Get("lat")
	if lon == "" && lat == "" {
		return id, geo.Nowhere()
	}
	p := geo.ParsePoint(lon, lat)
	if !geo.FitsDegrees(p) {
		r.Failf("node %d: %s, %s is no longitude and latitude", id, message.Quote(lon), message.Quote(lat))
	}
	return id, p
}

func (r *xmlReader) readChildren() {
	r.tags, r.nodes, r.members = r.tags[:0], r.nodes[:0], r.members[:0]
	r.Children(func(e xmlscan.Element) {
		switch e.Name {
		case "nd":
			id, p := r.readPlace(e, "ref")
			r.extract.Node(pbf.Stamp{ID: id}, p.X, p.Y, nil)
			r.nodes = append(r.nodes, id)
		case "tag":
			r.tags = append(r.tags, pbf.Tag{Key: e.Get("k"), Value: e.Get("v")})
		case "member":
			member := pbf.Member{Kind: kinds[e.Get("type")], ID: wholeNumber(e, "ref"), Role: e.Get("role")}
			r.members = append(r.members, member)
		}
	})
}
