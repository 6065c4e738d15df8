package draft

import (
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// renameVertices gives each vertex a new id, or drops it for an empty one, which no
// edge may end at. Vertices with equal ids become one, at the first of their places.
// All that is kept by vertex must move here.
func renameVertices(d *Draft, idOf func(v int32) string) {
	ids := &graph.IDs{}
	old := d.Geometry.Points
	d.Geometry.Points = nil
	to := make([]int32, d.IDs.Len())
	for v := range int32(len(to)) {
		id := idOf(v)
		if id == "" {
			to[v] = graph.None
			continue
		}
		to[v] = ids.Add(id)
		if int(v) < len(old) {
			d.Geometry.Pad(ids.Len())
			if !d.Geometry.Points[to[v]].Known() {
				d.Geometry.Points[to[v]] = old[v]
			}
		}
	}
	d.IDs = ids
	d.described.move(to)
	if d.Heights != nil {
		heights := slices.Repeat([]float64{math.NaN()}, ids.Len())
		for v, height := range d.Heights {
			if to[v] != graph.None {
				heights[to[v]] = height
			}
		}
		d.Heights = heights
	}
	for _, list := range [...]*[]int32{
		&d.Edges.Source, &d.Edges.Target, &d.Terminals, &d.NoThrough, &d.Barriers, &d.Zones, &d.LineEnds,
	} {
		for i, v := range *list {
			(*list)[i] = to[v]
		}
		*list = slices.DeleteFunc(*list, func(v int32) bool { return v == graph.None })
	}
}

// MergeNumericIDs (--numeric-ids) spells each id that is a number in the plainest
// way, so that 7, 7.0 and 007 are one vertex.
func MergeNumericIDs(d *Draft) {
	before := d.IDs.Len()
	renameVertices(d, func(v int32) string { return number.Canonical(d.IDs.ID(v)) })
	d.Log.Notef("ids are compared as numbers, which merged %s", message.Plural(before-d.IDs.Len(), "vertex"))
}

// mergeAcrossAntimeridian joins lines at 180 and -180, and at 190 and -170.
func mergeAcrossAntimeridian(d *Draft) {
	points := d.Geometry.Points
	firstAt := map[geo.Point]int32{}
	for _, p := range points {
		if p.X >= 180 || p.X < -180 {
			firstAt[geo.Wrap(p)] = graph.None
		}
	}
	if len(firstAt) == 0 {
		return
	}
	before := d.IDs.Len()
	renameVertices(d, func(v int32) string {
		place := geo.Wrap(points[v])
		first, isShared := firstAt[place]
		if !isShared {
			return d.IDs.ID(v)
		}
		if first == graph.None {
			first, firstAt[place] = v, v
		}
		return d.IDs.ID(first)
	})
	if d.IDs.Len() < before {
		d.Log.Notef("lines join across the antimeridian at %s", message.Plural(before-d.IDs.Len(), "vertex"))
	}
}

// forgetStranded keeps points from snapping to the vertices that --where left with
// no edge. Those of lines go altogether. Any other may still be named, by its id.
func forgetStranded(d *Draft, touched []int32) {
	if len(touched) == 0 || len(d.Geometry.Points) == 0 {
		return
	}
	stranded := make([]bool, d.IDs.Len())
	for _, v := range touched {
		stranded[v] = true
	}
	for e, u := range d.Edges.Source {
		stranded[u], stranded[d.Edges.Target[e]] = false, false
	}
	for v := range stranded {
		if stranded[v] {
			d.Geometry.Points[v] = geo.Nowhere()
		}
	}
	if len(d.LineEnds) > 0 {
		renameVertices(d, func(v int32) string {
			if stranded[v] {
				return ""
			}
			return d.IDs.ID(v)
		})
	}
}
