// Package export checks a minor against its input, and gives it to the writer
// of any format with its vertices listed and its shapes traced.
package export

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/model"
)

// Minor is a minor, with what writers need to describe it. A caller sets the
// fields up to ListsPaths, and then calls [Minor.Prepare].
type Minor struct {
	// Network is the input, and Unit is that of its weights.
	model.Network
	Unit  string
	Edges []minor.Edge
	// Names are those of the vertices that have one.
	Names map[int32]string
	// Paths is nil, or yields one for each edge. Writers use [Minor.EachEdge].
	Paths iter.Seq2[minor.Path, error]
	// ListsPaths is true if formats that can are to list each path's vertices.
	ListsPaths bool

	// Vertices are those of the minor, in increasing order.
	Vertices []int32
	// IsTerminal is indexed by vertex of the input.
	IsTerminal []bool
}

// Prepare refuses a minor that does not fit its input, so that no writer need
// check. It lists the vertices: the kept ones, the terminals and the edges' ends.
func (m *Minor) Prepare(kept, terminals []int32) error {
	mentioned := slices.Concat(kept, terminals)
	for _, edge := range m.Edges {
		if !(edge.Weight >= 0 && edge.Weight <= math.MaxFloat64) {
			return graph.Errorf("minor", "the minor has an edge of weight %g", edge.Weight)
		}
		mentioned = append(mentioned, edge.Source, edge.Target)
	}
	if err := CheckVertices("minor", m.Graph, mentioned); err != nil {
		return err
	}
	m.IsTerminal = m.mark(terminals)
	for v, inMinor := range m.mark(mentioned) {
		if inMinor {
			m.Vertices = append(m.Vertices, int32(v))
		}
	}
	m.nameSums()
	return m.CheckShape()
}

func (m *Minor) mark(vertices []int32) []bool {
	marked := make([]bool, m.Graph.NumVertices())
	for _, v := range vertices {
		marked[v] = true
	}
	return marked
}

// CheckVertices refuses a vertex that g lacks, as a fault of the field.
func CheckVertices(field string, g *graph.Graph, vertices []int32) error {
	for _, v := range vertices {
		if !g.Has(v) {
			return graph.Errorf(field, "the graph has no vertex %d", v)
		}
	}
	return nil
}

// Number is the place of v among the minor's vertices, from 1.
func (m *Minor) Number(v int32) int {
	place, _ := slices.BinarySearch(m.Vertices, v)
	return place + 1
}

// Point returns the place of v, which may be unknown.
func (m *Minor) Point(v int32) geo.Point {
	if m.Geometry == nil {
		return geo.Nowhere()
	}
	return m.Geometry.Points[v]
}

// CRS names the system of the coordinates, if there are any.
func (m *Minor) CRS() string {
	switch {
	case m.Geometry == nil:
		return ""
	case m.Geometry.Degrees:
		return cmp.Or(m.Geometry.CRS, geo.WGS84)
	}
	return cmp.Or(m.Geometry.CRS, geo.LocalCRS)
}

// System says what [Minor.CRS] means: its code, or its definition, or both.
func (m *Minor) System() geo.System { return geo.ParseSystem(m.CRS()) }

// Axes names the coordinates, if there are any.
func (m *Minor) Axes() []string {
	switch {
	case m.Geometry == nil:
		return nil
	case m.Geometry.Degrees:
		return []string{"lon", "lat"}
	}
	return []string{"x", "y"}
}
