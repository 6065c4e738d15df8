package attach

import (
	"context"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/geo/boxtree"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/splice"
)

// indexEdges indexes those that a point may snap to. The discs are as for splice's index.
func (s *snapper) indexEdges(discs []splice.Disc) *splice.Index {
	source, target, _ := s.network.Graph.Columns()
	edges := splice.Network{Growing: &model.Growing{Source: source, Target: target, Geometry: s.network.Geometry}}
	return edges.NewIndex(func(e int32) bool { return s.allows(source[e]) && s.allows(target[e]) }, discs)
}

// snapToEdges splits the nearest edge at each point, in a copy of the network. The
// vertices and edges that there were keep their numbers.
func (s *snapper) snapToEdges(ctx context.Context, snaps []Snap) (*model.Network, error) {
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
	split, vertices, err := split(s.network, spots)
	if err != nil {
		return nil, err
	}
	s.network = split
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

func split(n *model.Network, spots []splice.Spot) (split *model.Network, vertices []int32, err error) {
	edges := splice.Network{Growing: n.Grow(len(spots))}
	vertices = edges.Split(spots)
	split, err = edges.Freeze(n.Graph.NoThrough())
	return split, vertices, err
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
