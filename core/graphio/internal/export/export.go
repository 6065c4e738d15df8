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
	// Network is the input. Weight is the name of its weights, and Unit is theirs.
	model.Network
	Weight, Unit string
	Edges        []minor.Edge
	// Names are those of the vertices that have one.
	Names map[int32]string
	// Junctions has the id of the junction for which a vertex stands, if that was split.
	Junctions map[int32]string
	// Paths is nil, or yields one for each edge. Writers use [Minor.EachEdge].
	Paths iter.Seq2[minor.Path, error]
	// ListsPaths is true if formats that can are to list each path's vertices.
	ListsPaths bool

	// Vertices are those of the minor, in increasing order until [Minor.SortVertices].
	Vertices []int32
	// IsTerminal is indexed by vertex of the input.
	IsTerminal []bool
	// IsClosed is too. It is nil unless a path in the minor could cross such a vertex.
	IsClosed []bool
	// ArrivalOf maps each vertex that [Minor.SplitArrivals] has added to its first.
	ArrivalOf map[int32]int32

	hasJunctions bool
	numbers      map[int32]int // once the vertices have been sorted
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
	m.findTraits()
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

// SortVertices numbers the vertices in another order.
func (m *Minor) SortVertices(compare func(u, v int32) int) {
	slices.SortStableFunc(m.Vertices, compare)
	m.numbers = map[int32]int{}
	for i, v := range m.Vertices {
		m.numbers[v] = i + 1
	}
}

// Number is the place of v among the minor's vertices, from 1.
func (m *Minor) Number(v int32) int {
	if m.numbers != nil {
		return m.numbers[v]
	}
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
