package export

import (
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Crossable lists the minor's closed vertices at which a router that lacks the rule could pass
// from one vertex to another. Turning round at one shortens no trip.
func (m *Minor) Crossable() (crossable []int32) {
	closed := m.Graph.NoThrough()
	if len(closed) == 0 {
		return nil
	}
	isClosed := m.mark(closed)
	before, after := map[int32][]int32{}, map[int32][]int32{}
	addNeighbour := func(of map[int32][]int32, v, neighbour int32) {
		if isClosed[v] && v != neighbour && len(of[v]) < 2 && !slices.Contains(of[v], neighbour) {
			of[v] = append(of[v], neighbour)
		}
	}
	for _, edge := range m.Edges {
		addNeighbour(after, edge.Source, edge.Target)
		addNeighbour(before, edge.Target, edge.Source)
	}
	for _, v := range m.Vertices {
		from, to := before[v], after[v]
		if len(from) > 0 && len(to) > 0 && (len(from)+len(to) > 2 || from[0] != to[0]) {
			crossable = append(crossable, v)
		}
	}
	return crossable
}

// ArrivalID returns an id that g lacks, for the vertex at which trips to v end.
func ArrivalID(g *graph.Graph, v int32) string {
	id := g.ID(v) + " (arrival)"
	for n := 2; ; n++ {
		if _, taken := g.Vertex(id); !taken {
			return id
		}
		id = fmt.Sprintf("%s (arrival %d)", g.ID(v), n)
	}
}

var arrivalMark = regexp.MustCompile(` \(arrival( \d+)?\)$`)

// DepartureID undoes [ArrivalID]. It returns any other id as it is.
func DepartureID(arrival string) string { return arrivalMark.ReplaceAllString(arrival, "") }

// SplitArrivals gives each crossable vertex a second one, at which its arcs end. It follows
// [Minor.Prepare], and changes nothing that the caller has passed. Paths keep their vertices.
func (m *Minor) SplitArrivals() error {
	crossable := m.Crossable()
	if len(crossable) == 0 {
		return nil
	}
	grown := m.Grow(len(crossable))
	arrival := map[int32]int32{}
	m.Names, m.ArrivalOf = maps.Clone(m.Names), map[int32]int32{}
	for _, v := range crossable {
		second := grown.IDs.Add(ArrivalID(m.Graph, v))
		arrival[v], m.ArrivalOf[second] = second, v
		m.Vertices, m.IsTerminal = append(m.Vertices, second), append(m.IsTerminal, m.IsTerminal[v])
		if grown.Geometry != nil {
			grown.Geometry.Points = append(grown.Geometry.Points, m.Point(v))
		}
		if m.Names[v] != "" {
			m.Names[second] = m.Names[v]
		}
	}
	m.Edges = slices.Clone(m.Edges)
	for i, edge := range m.Edges {
		if second, ok := arrival[edge.Target]; ok {
			m.Edges[i].Target = second
		}
	}
	split, err := grown.Freeze(nil)
	if err == nil {
		m.Network, m.IsClosed = *split, nil
	}
	return err
}
