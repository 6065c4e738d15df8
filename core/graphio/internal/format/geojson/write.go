package geojson

import (
	"bufio"
	"fmt"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/jsonwrite"
	"github.com/hammock/hammock/core/internal/geo"
)

// Check refuses an input with no coordinates.
func Check(_ *graph.Graph, geometry *geo.Geometry) error {
	if geometry == nil {
		return graph.Errorf("out", "GeoJSON cannot be written, as %v; choose another format, such as .graphml or .json",
			geo.ErrNoCoordinates)
	}
	return nil
}

// Write writes a line for each edge, and then a point for each vertex. The
// input must have passed [Check].
func Write(w *bufio.Writer, m *export.Minor) error {
	b := []byte(`{"type": "FeatureCollection"`)
	b = jsonwrite.AppendText(b, "unit", m.Unit)
	// Each line says so too, since a GIS keeps only the properties.
	directed := ""
	if m.Graph.Directed() {
		directed = `, "directed": true`
	}
	b = append(b, directed...)
	if !m.Geometry.Degrees || !geo.SameSystem(m.CRS(), geo.WGS84) {
		b = appendCRS(b, m.CRS())
	}
	w.Write(append(b, `, "features": [`...))
	const properties, geometry = `{"type": "Feature", "properties": `, `}, "geometry": `
	traits := m.EdgeTraits(true)
	err := m.EachEdge(true, func(edge export.Edge) {
		b = append(jsonwrite.StartItem(w, edge.Index), properties...)
		b = jsonwrite.AppendEdge(b, m, edge)
		b = append(b, directed...)
		for _, trait := range traits {
			b = jsonwrite.AppendTrait(b, trait.Trait, trait.End(edge))
		}
		b = append(b, geometry...)
		b = appendLine(b, m.Shape(edge), m.Geometry.Degrees)
		w.Write(append(b, '}'))
	})
	if err != nil {
		return err
	}
	for i, v := range m.Vertices {
		b = append(jsonwrite.StartItem(w, len(m.Edges)+i), properties...)
		b = jsonwrite.AppendVertex(b, m, v)
		b = append(b, geometry...)
		b = appendPoint(b, m.Point(v), m.Geometry.Degrees)
		w.Write(append(b, '}'))
	}
	fmt.Fprint(w, "\n]}\n")
	return nil
}

// appendCRS adds the member of 2008, since RFC 7946 has only WGS 84.
func appendCRS(b []byte, name string) []byte {
	code := geo.ParseSystem(name).Code
	if code != 0 {
		name = fmt.Sprint("urn:ogc:def:crs:EPSG::", code)
	}
	b = append(b, `, "crs": {"type": "name", "properties": {"name": `...)
	b = jsonwrite.AppendString(b, name)
	return append(b, "}}"...)
}

// appendLine cuts a line in degrees at the antimeridian.
func appendLine(b []byte, line []geo.Point, degrees bool) []byte {
	if len(line) < 2 {
		return append(b, "null"...)
	}
	parts := [][]geo.Point{line}
	if degrees {
		parts = geo.CutAtAntimeridian(line)
	}
	if len(parts) == 1 {
		b = append(b, `{"type": "LineString", "coordinates": `...)
		return append(appendList(b, parts[0], appendPosition), '}')
	}
	b = append(b, `{"type": "MultiLineString", "coordinates": `...)
	b = appendList(b, parts, func(b []byte, part []geo.Point) []byte { return appendList(b, part, appendPosition) })
	return append(b, '}')
}

func appendList[Item any](b []byte, items []Item, appendItem func([]byte, Item) []byte) []byte {
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendItem(b, item)
	}
	return append(b, ']')
}

func appendPoint(b []byte, p geo.Point, degrees bool) []byte {
	if !p.Known() {
		return append(b, "null"...)
	}
	if degrees && math.Abs(p.X) > 180 {
		p = geo.Wrap(p)
	}
	b = append(b, `{"type": "Point", "coordinates": `...)
	b = appendPosition(b, p)
	return append(b, '}')
}

func appendPosition(b []byte, p geo.Point) []byte {
	b = append(b, '[')
	b = geo.AppendPoint(b, p)
	return append(b, ']')
}
