package layer

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/jsonwrite"
	"github.com/hammock/hammock/core/internal/geo"
)

// Type is that of a column's values.
type Type int

// The types, whose values are string, float64 and bool.
const (
	Text Type = iota
	Real
	Boolean
)

// Column is one of the table of a minor's edges.
type Column struct {
	Name string
	Type Type
	Of   func(export.Edge) any
}

// EdgeColumns returns those of a minor's edges: the ones that CSV has, and the
// path and the direction that GeoJSON has. Lists are JSON. No two names differ only
// in case, and none is one of taken.
func EdgeColumns(m *export.Minor, taken ...string) []Column {
	columns := []Column{
		{"source", Text, func(e export.Edge) any { return m.Graph.ID(e.Source) }},
		{"target", Text, func(e export.Edge) any { return m.Graph.ID(e.Target) }},
		{"weight", Real, func(e export.Edge) any { return e.Weight }},
	}
	add := func(name string, t Type, of func(export.Edge) any) {
		isName := func(c Column) bool { return strings.EqualFold(c.Name, name) }
		for slices.ContainsFunc(columns, isName) || slices.Contains(taken, strings.ToLower(name)) {
			name = "sum_" + name
		}
		columns = append(columns, Column{name, t, of})
	}
	if len(m.Names) > 0 {
		add("source_name", Text, func(e export.Edge) any { return m.Names[e.Source] })
		add("target_name", Text, func(e export.Edge) any { return m.Names[e.Target] })
	}
	if m.ListsPaths {
		add("path", Text, func(e export.Edge) any { return string(jsonwrite.AppendPath(nil, m, e)) })
	}
	if m.EdgeIDs != nil {
		add(export.IDsName, Text, func(e export.Edge) any {
			return string(jsonwrite.AppendStrings(nil, m.IDsAlong(e.Path)))
		})
	}
	for _, sum := range m.Sums {
		add(sum.Name, Real, func(e export.Edge) any { return sum.Along(e.Path) })
	}
	// Each row says so, since a GIS that converts the file keeps only the columns.
	if m.Graph.Directed() {
		add("directed", Boolean, func(export.Edge) any { return true })
	}
	for _, trait := range m.EdgeTraits(true) {
		add(trait.Name, TypeOf(trait.Trait), func(e export.Edge) any { return trait.Value(trait.End(e)) })
	}
	return columns
}

// TypeOf returns that of a trait's column.
func TypeOf(trait export.Trait) Type {
	if trait.Truth != nil {
		return Boolean
	}
	return Text
}

// The descriptions by which a file says that it is a minor.
const (
	undirectedMinor = "undirected minor"
	directedMinor   = "directed minor"
)

// Describe says what kind of minor a file holds, and in which unit.
func Describe(m *export.Minor) string {
	description := undirectedMinor
	if m.Graph.Directed() {
		description = directedMinor
	}
	if m.Unit != "" {
		description += ", with weights in " + m.Unit
	}
	return description
}

// SetDescription takes what [Describe] wrote. It ignores any other text.
func (l *Layer) SetDescription(description string) {
	kind, _, _ := strings.Cut(description, ",")
	if kind == directedMinor || kind == undirectedMinor {
		l.ByEnds = true
		l.Declared = draft.TravelOf(true, kind == undirectedMinor)
	}
}

// The starts of well-known binary: little-endian, and then the type.
const (
	wkbPoint           = "\x01\x01\x00\x00\x00"
	wkbLineString      = "\x01\x02\x00\x00\x00"
	wkbMultiLineString = "\x01\x05\x00\x00\x00"
)

// AppendPoint adds a point in well-known binary.
func AppendPoint(b []byte, p geo.Point) []byte { return appendPosition(append(b, wkbPoint...), p) }

// Parts returns a line as it is to be drawn: cut at the antimeridian, if it would circle the globe.
func Parts(line []geo.Point, g *geo.Geometry) [][]geo.Point {
	if g.Degrees && geo.CirclesGlobe(line) {
		return geo.CutAtAntimeridian(line)
	}
	return [][]geo.Point{line}
}

// AppendParts adds a line, or several, in well-known binary.
func AppendParts(b []byte, parts [][]geo.Point) []byte {
	if len(parts) > 1 {
		b = binary.LittleEndian.AppendUint32(append(b, wkbMultiLineString...), uint32(len(parts)))
	}
	for _, part := range parts {
		b = appendLine(b, part)
	}
	return b
}

func appendLine(b []byte, line []geo.Point) []byte {
	b = binary.LittleEndian.AppendUint32(append(b, wkbLineString...), uint32(len(line)))
	for _, p := range line {
		b = appendPosition(b, p)
	}
	return b
}

func appendPosition(b []byte, p geo.Point) []byte {
	b = binary.LittleEndian.AppendUint64(b, math.Float64bits(p.X))
	return binary.LittleEndian.AppendUint64(b, math.Float64bits(p.Y))
}
