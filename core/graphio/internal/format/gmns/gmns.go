// Package gmns completes a table of links in the General Modeling Network Specification from
// the files beside it: their units, shapes, centroids, uses and movements.
package gmns

import (
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// The cells that are retained of each link, and their folded names.
const (
	linkID = iota
	geometryID
	allowedUses
	length
	freeSpeed
	facilityType
)

var linkNames = [...]string{
	linkID: "linkid", geometryID: "geometryid", allowedUses: "alloweduses",
	length: "length", freeSpeed: "freespeed", facilityType: "facilitytype linktypename linktype",
}

// Reader is a draft's extension. It does nothing unless the table turns out to be of links.
type Reader struct {
	draft *draft.Draft
	file  *source.File // of the links
	// columns has that of each of linkNames, and is nil for any other table.
	columns []int
	// uses are the conditions of --where on allowed_uses.
	uses []*filter.Condition
	// timed is true if the length has stood in for a time.
	timed bool
}

// Extend makes a reader the extension of a draft, before f is read.
func Extend(d *draft.Draft, f *source.File) *Reader {
	r := &Reader{draft: d, file: f}
	if !d.Options.IsMinor {
		d.Extension = r
	}
	return r
}

func isLinks(folded []string) bool {
	return slices.Contains(folded, "fromnodeid") && slices.Contains(folded, "tonodeid")
}

// Retain is for [draft.Extension].
func (r *Reader) Retain(names []string) []int {
	folded := records.FoldAll(names)
	if !isLinks(folded) || r.columns != nil {
		return r.columns
	}
	for _, words := range linkNames {
		r.columns = append(r.columns, records.FindAny(folded, words))
	}
	r.widenUses()
	return r.columns
}

// StandIn is for [draft.Extension]: a link's id is its link_id, and its time comes from its length.
func (r *Reader) StandIn(wanted string, names []string) int {
	folded := records.FoldAll(names)
	has := func(name string) bool { return slices.Contains(folded, name) }
	switch {
	case !isLinks(folded) || has(wanted):
	case wanted == "id" && r.draft.Options.EdgeID == "id":
		return slices.Index(folded, linkNames[linkID])
	case wanted == weights.Time && has(linkNames[freeSpeed]) && has(linkNames[length]):
		r.timed = true
		return slices.Index(folded, linkNames[length])
	}
	return -1
}

// Finish follows the reading of the links.
func (r *Reader) Finish() error {
	d := r.draft
	if !r.hasLinks() {
		return nil
	}
	config := r.readConfig()
	if d.Geometry.CRS == "" {
		d.Geometry.CRS = config.crs
	}
	if err := r.addTimes(config); err != nil {
		return err
	}
	if err := r.addShapes(); err != nil {
		return err
	}
	r.warnOfUses()
	if !d.Options.Nodes {
		r.AddNodes(r.optional("node", "nodeid"))
	}
	return r.addMovements()
}

func (r *Reader) hasLinks() bool {
	return r.columns != nil && len(r.draft.Retained) == r.draft.Edges.Len()
}

// addShapes gives the links that have no line of their own those of geometry.csv.
func (r *Reader) addShapes() error {
	d := r.draft
	wanted := map[string][]int{}
	for e, cells := range d.Retained {
		if id := cells[geometryID]; !weights.IsNull(id) && !d.HasShape(e) {
			wanted[plainID(id)] = append(wanted[plainID(id)], e)
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	needed := d.Options.Weight.Name == weights.Geo || slices.Contains(d.Options.Sums, weights.Geo)
	if found := r.optional("geometry", "geometryid"); found != nil {
		t := newTable(found)
		for i := range t.Rows {
			id := plainID(t.cell(i, "geometryid"))
			shape, err := geo.ParseShape(t.cell(i, "geometry"))
			if err != nil || len(shape.Lines) == 0 {
				continue
			}
			if err := r.setShape(wanted[id], shape); err != nil {
				return err
			}
			delete(wanted, id)
		}
		d.Log.Notef("shapes from the table of geometry")
	}
	if len(wanted) > 0 && needed {
		d.Log.Warnf("geometry.csv beside the links has no line for %s, so those links are taken to be straight",
			message.Plural(len(wanted), "geometry_id"))
	}
	return nil
}

// maxSharingLinks bounds the memory, since a line is held for each link that shares it. A street's
// two directions, sidewalks and cycle lanes are far fewer.
const maxSharingLinks = 64

func (r *Reader) setShape(links []int, shape geo.Shape) error {
	if len(links) > maxSharingLinks {
		return fmt.Errorf("%d links share one geometry_id, which passes the limit of %d", len(links), maxSharingLinks)
	}
	for _, e := range links {
		own := shape
		own.Lines = nil
		for _, line := range shape.Lines {
			own.Lines = append(own.Lines, slices.Clone(line)) // it may be turned round
		}
		r.draft.SetShape(e, own)
	}
	return nil
}
