package attach

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/geo/boxtree"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/splice"
)

// indexEdges indexes those that a point may snap to. The discs are as for splice's index.
func (s *snapper) indexEdges(discs []splice.Disc) *splice.Index {
	source, target, _ := s.network.Graph.Columns()
	edges := splice.Network{Source: source, Target: target, Geometry: s.network.Geometry}
	return edges.NewIndex(func(e int32) bool { return s.allows(source[e]) && s.allows(target[e]) }, discs)
}

// snapToEdges splits the nearest edge at each point, in a copy of the network. The
// vertices and edges that there were keep their numbers.
func (s *snapper) snapToEdges(ctx context.Context, snaps []Snap) (*Network, error) {
	index := s.indexEdges(nil)
	s.distanceTo = func(p geo.Point) float64 {
		spot, _ := index.Nearest(splice.Disc{Centre: p, Radius: math.Inf(1)}, nil)
		return spot.Distance
	}
	spots := make([]splice.Spot, len(snaps))
	order := boxtree.Order(len(snaps), func(i int) boxtree.Box {
		p := snaps[i].Point
		return boxtree.Box{MinX: p.X, MinY: p.Y, MaxX: p.X, MaxY: p.Y}
	})
	for _, i := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var found bool
		spots[i], found = index.Nearest(splice.Disc{Centre: snaps[i].Point, Radius: math.Inf(1)}, nil)
		if !found {
			return nil, message.NoEdgeToSnap.Err()
		}
	}
	for i := range snaps {
		if err := s.measure(&snaps[i], spots[i].Distance); err != nil {
			return nil, err
		}
	}
	before := s.network.Graph
	split, vertices, err := s.network.split(spots)
	if err != nil {
		return nil, err
	}
	s.network = *split
	s.component = append(s.component, make([]int32, split.Graph.NumVertices()-before.NumVertices())...)
	for i, v := range vertices {
		snaps[i].Vertex = v
		if !before.Has(v) {
			from, to, _ := before.Edge(spots[i].Edge)
			s.component[v] = s.component[from]
			if s.component[from] != s.component[to] { // a one-way street out of a strong component
				s.component[v] = graph.None
			}
		}
	}
	return split, nil
}

func (n Network) split(spots []splice.Spot) (split *Network, vertices []int32, err error) {
	old := n.Graph
	ids := &graph.IDs{}
	ids.Grow(old.NumVertices()+len(spots), 0)
	for v := range int32(old.NumVertices()) {
		ids.Add(old.ID(v))
	}
	geometry := *n.Geometry
	geometry.Points = withRoom(geometry.Points, len(spots))
	geometry.Bends = maps.Clone(geometry.Bends)
	source, target, weight := old.Columns()
	room := 2 * len(spots)
	weight = withRoom(weight, room)
	edges := splice.Network{
		IDs: ids, Source: withRoom(source, room), Target: withRoom(target, room), Shares: []*[]float64{&weight},
		EdgeIDs: slices.Clone(n.EdgeIDs), Geometry: &geometry,
	}
	split = &Network{Geometry: &geometry, Sums: slices.Clone(n.Sums)}
	for i := range split.Sums {
		sum := &split.Sums[i]
		sum.Values = withRoom(sum.Values, room)
		if countsEdges(*sum) {
			edges.Copies = append(edges.Copies, &sum.Values)
		} else {
			edges.Shares = append(edges.Shares, &sum.Values)
		}
	}
	vertices = edges.Split(spots)
	split.EdgeIDs = edges.EdgeIDs
	split.Graph, err = graph.NewWithIDs(ids, edges.Source, edges.Target, weight)
	if err == nil && old.Directed() {
		split.Graph, err = split.Graph.AsDirected(old.NoThrough()...)
	}
	return split, vertices, err
}

func withRoom[Item any](items []Item, room int) []Item {
	return append(make([]Item, 0, len(items)+room), items...)
}

func countsEdges(sum export.Sum) bool {
	return sum.Name == weights.One && !slices.ContainsFunc(sum.Values, func(x float64) bool { return x != 1 })
}

// --snap edge would matter to a point if it moved its terminal by minShiftMetres, and by
// minShiftShare of the usual distance between the points. Both were set by judgement.
const (
	minShiftMetres = 10
	minShiftShare  = 0.02
)

// warnMidEdge counts the points that lie beside an edge, far from their vertices.
func (s *snapper) warnMidEdge(snaps []Snap, log *message.Log) {
	g := s.network.Geometry
	spread := geo.Geometry{Degrees: g.Degrees}
	for _, p := range snaps {
		if g.Degrees {
			p.Point = geo.Beside(p.Point, snaps[0].Point)
		}
		spread.Points = append(spread.Points, p.Point)
	}
	spacing := g.Distance(spread.Bounds()) / math.Sqrt(float64(len(snaps)))
	least := max(g.FromMetres(minShiftMetres), minShiftShare*spacing)
	var suspects []Snap
	var discs []splice.Disc
	for _, p := range snaps {
		if 2*p.Distance > least { // the nearest place and the vertex are both in the disc
			suspects = append(suspects, p)
			discs = append(discs, splice.Disc{Centre: p.Point, Radius: p.Distance})
		}
	}
	if len(discs) == 0 {
		return
	}
	index := s.indexEdges(discs)
	count, worst, worstShift := 0, Snap{}, least
	for i, p := range suspects {
		spot, ok := index.Nearest(discs[i], nil)
		shift := g.Distance(spot.At, g.Points[p.Vertex])
		if !ok || shift <= least {
			continue
		}
		count++
		if shift > worstShift {
			worst, worstShift = p, shift
		}
	}
	if count > 0 {
		log.Warn(message.NearerEdge, message.Plural(count, "point"), worst.label(), g.FormatDistance(worstShift))
	}
}
