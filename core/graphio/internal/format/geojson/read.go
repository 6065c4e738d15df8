// Package geojson reads and writes GeoJSON. The package jsonfile drives its
// reader.
package geojson

import (
	"cmp"
	"errors"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/linework"
	"github.com/hammock/hammock/core/graphio/internal/source/jsonscan"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// Name is that of the format.
const Name = "geojson"

// Reader fills a draft from the features that its scanner comes to.
type Reader struct {
	*Scanner
	draft   *draft.Draft
	network *linework.Network
}

// NewReader returns a reader of the values that s comes to.
func NewReader(s *jsonscan.Scanner, d *draft.Draft) *Reader {
	r := &Reader{draft: d, network: linework.New(d)}
	r.Scanner = NewScanner(s, &d.Geometry.CRS, r.addFeature)
	return r
}

func (r *Reader) addFeature(f *Feature) {
	if r.network.ByEnds() {
		r.addWhole(f)
	} else {
		r.network.AddShape(f.Shape)
	}
	r.network.EndFeature(f.Keys, f.Values, f.Line)
}

// addWhole makes one edge of a feature, whose properties name its ends.
func (r *Reader) addWhole(f *Feature) {
	o := &r.draft.Options
	keys := [...]string{cmp.Or(o.SourceColumn, "source"), cmp.Or(o.TargetColumn, "target")}
	from, to := f.property(keys[0]), f.property(keys[1])
	if len(f.Lines) == 0 && (from == "" || to == "") {
		return
	}
	for _, key := range keys {
		if err := draft.CheckID(f.property(key)); err != nil {
			r.scan.Failf("the feature's property %s: %w", message.Quote(key), err)
		}
	}
	r.network.AddWhole(from, to, f.Lines)
}

// Finish weighs the draft's edges, once all is read.
func (r *Reader) Finish() error {
	d := r.draft
	d.Format = Name
	d.Implied = geo.Degrees
	if d.Edges.Len() == 0 && !d.Options.IsMinor {
		return errors.New("the graph is empty: the file has no LineString or MultiLineString")
	}
	return r.network.Finish("property")
}
