package linework

import (
	"cmp"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// polygons are the features that have only outlines. Exports make one of a closed way, such as
// a ring road. They wait for the lines, so that those keep their numbers.
type polygons struct {
	roads  []ringRoad
	others [][]geo.Point
	// closedLines has those that are there as lines, since osmium exports a closed way as both.
	closedLines map[outline]bool
}

type ringRoad struct {
	rings         [][]geo.Point
	names, values []string
	line          int
}

// outline tells rings apart, wherever they start and whichever way they run.
type outline struct {
	size      int
	low, high geo.Point
}

func outlineOf(ring []geo.Point) outline {
	order := func(p, q geo.Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) }
	return outline{len(ring), slices.MinFunc(ring, order), slices.MaxFunc(ring, order)}
}

func (p *polygons) addLine(line []geo.Point) {
	if line[0] != line[len(line)-1] {
		return
	}
	if p.closedLines == nil {
		p.closedLines = map[outline]bool{}
	}
	p.closedLines[outlineOf(line)] = true
}

// roadValues has, for some of OpenStreetMap's tags, the values with which a closed way is a line.
var roadValues = map[string]string{
	"junction": "roundabout circular",
	"highway": "motorway trunk primary secondary tertiary unclassified residential living_street service road " +
		"motorway_link trunk_link primary_link secondary_link tertiary_link track path cycleway bridleway busway",
	"railway": "rail light_rail subway tram narrow_gauge monorail",
}

func (p *polygons) addFeature(rings [][]geo.Point, names, values []string, line int) {
	isRoad, isArea := false, false
	for i, name := range names {
		if values[i] == "" || len(name) > len("junction") {
			continue
		}
		name = records.Fold(name)
		isRoad = isRoad || records.Among(roadValues[name], values[i])
		isArea = isArea || name == "area" && records.IsAmong(records.TrueWords, values[i])
	}
	if isRoad && !isArea {
		p.roads = append(p.roads, ringRoad{rings, slices.Clone(names), slices.Clone(values), line})
	} else {
		p.others = append(p.others, rings...)
	}
}

// addRingRoads makes lines of those that meet one.
func (n *Network) addRingRoads() {
	d, added := n.draft, 0
	isVertex := func(p geo.Point) bool {
		_, ok := d.IDs.Vertex(p.String())
		return ok
	}
	for _, road := range n.polygons.roads {
		rings := slices.DeleteFunc(road.rings, func(ring []geo.Point) bool {
			return !slices.ContainsFunc(ring, isVertex) || n.polygons.closedLines[outlineOf(ring)]
		})
		if len(rings) > 0 {
			added++
			n.skipped--
			n.AddShape(geo.Shape{Lines: rings})
			n.EndFeature(road.names, road.values, road.line)
		}
	}
	switch {
	case added > 0 && d.Options.Directed:
		d.Log.Warnf("took the outline of %s for a road, in the order of its points, which an export may have "+
			"reversed; if it is one-way, check its direction", message.Plural(added, "polygon"))
	case added > 0:
		d.Log.Notef("took the outline of %s for a road", message.Plural(added, "polygon"))
	}
	n.warnPolygons()
}

// warnPolygons counts the others that would join lines.
func (n *Network) warnPolygons() {
	d := n.draft
	if len(n.polygons.others) == 0 {
		return
	}
	isEnd := map[geo.Point]bool{}
	for _, v := range d.LineEnds {
		isEnd[d.Geometry.Points[v]] = true
	}
	count, example := 0, geo.Point{}
	for _, ring := range n.polygons.others {
		first := slices.IndexFunc(ring, func(p geo.Point) bool { return isEnd[p] })
		if first < 0 || n.polygons.closedLines[outlineOf(ring)] ||
			!slices.ContainsFunc(ring, func(p geo.Point) bool { return p != ring[first] && isEnd[p] }) {
			continue
		}
		if count++; count == 1 {
			example = ring[first]
		}
	}
	if count > 0 {
		d.Log.Warnf("skipped %s on whose outline lines end, first at %v; if such a one is a ring road, "+
			"make a line of it, as ogr2ogr -nlt MULTILINESTRING does", message.Plural(count, "polygon"), example)
	}
}
