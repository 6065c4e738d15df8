// Package snap moves points to the nearest vertex or edge of a network, which it never changes or copies.
package snap

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/geo/boxtree"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/splice"
)

// Of returns the snapper of a *network.Network. That package sets it, so that graphio can share a
// network's indexes though no public name mentions them.
var Of func(network any) *Snapper

// Snapper serves any number of goroutines. It builds each index at its first use.
type Snapper struct {
	network *model.Network
	lines   *splice.Lines
	// outside marks the vertices that are not in the largest component: with directions, the strong one.
	outside func() []bool
	// Bounds returns the corners of the least box that holds the vertices. It needs a geometry.
	Bounds       func() (low, high geo.Point)
	vertexLevels func() []int8
	unplaced     func() (count int, first int32)
	// whole is all of the network, and largest is its largest component.
	whole, largest layers
	// stored is nil unless the network came from a file. served counts the points so far.
	stored *indexes
	served atomic.Int64
}

// New returns a snapper, and builds nothing.
func New(n *model.Network, obeyTurns bool) *Snapper {
	source, target, _ := n.Graph.Columns()
	s := &Snapper{network: n, lines: &splice.Lines{Source: source, Target: target, Geometry: n.Geometry}}
	rules := expand.Rules{Obey: obeyTurns, Turns: n.Turns}
	s.outside = sync.OnceValue(func() []bool { return outsideLargest(n.Graph, rules) })
	s.Bounds = sync.OnceValues(n.Geometry.Bounds)
	s.vertexLevels = sync.OnceValue(s.findVertexLevels)
	s.unplaced = sync.OnceValues(s.countUnplaced)
	s.whole, s.largest = s.newLayers(false), s.newLayers(true)
	return s
}

// Options say where points may go.
type Options struct{ ToEdges, LargestComponent bool }

// Result is where a point went.
type Result struct {
	// Spot has the place and the distance to it. It has an edge only if points go to edges.
	splice.Spot
	// Vertex is graph.None for a place within an edge.
	Vertex int32
	Far    bool
	// Level is that of the place, unless the point lies on it. Passed is that of a nearer one,
	// which lost to the ground.
	Level, Passed int8
}

// A point is far past farMetres, or on a plane past farShare of the diagonal. That trades missed
// warnings against needless ones, and was set by judgement.
const (
	farMetres = 500
	farShare  = 0.05
)

// FarOnPlane is the distance past which a point is far from a planar network with these bounds.
func FarOnPlane(low, high geo.Point) float64 {
	return farShare * math.Hypot(low.X-high.X, low.Y-high.Y)
}

// call is what the points of one call share.
type call struct {
	*Snapper
	Options
	ground, other indexes
	far           float64
	margins       margins
}

func (s *Snapper) newCall(o Options) *call {
	l := s.layers(o)
	c := &call{Snapper: s, Options: o, ground: l.ground, other: l.other, far: farMetres}
	if !s.network.Geometry.Degrees {
		c.far = FarOnPlane(s.Bounds())
	}
	if len(s.network.Levels) > 0 {
		c.margins = newMargins(s.network.Geometry, c.far)
	}
	return c
}

// Snap returns where each point goes. The points must be finite, and in the network's system.
func (s *Snapper) Snap(ctx context.Context, points []geo.Point, o Options) ([]Result, error) {
	if s.network.Geometry == nil {
		return nil, message.NoPlacesToSnap.Err(geo.ErrNoCoordinates)
	}
	s.served.Add(int64(len(points)))
	c := s.newCall(o)
	results := make([]Result, len(points))
	for _, i := range inOrder(points) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var found bool
		results[i], found = c.snap(points[i])
		switch {
		case found:
		case o.ToEdges:
			return nil, message.NoEdgeToSnap.Err()
		case o.LargestComponent:
			return nil, message.UnplacedComponent.Err()
		default:
			return nil, message.NoPlacesToSnap.Err(geo.ErrNoCoordinates)
		}
	}
	return results, nil
}

// inOrder lists points so that each finds its part of an index in the cache.
func inOrder(points []geo.Point) []int32 {
	return boxtree.Order(len(points), func(i int) boxtree.Box { return boxtree.Around(points[i].X, points[i].Y) })
}

func (c *call) snap(p geo.Point) (Result, bool) {
	r, found := c.nearest(&c.ground, p, math.Inf(1))
	if len(c.network.Levels) > 0 {
		if !found {
			r.Distance = math.Inf(1)
		}
		other, ok := c.nearest(&c.other, p, r.Distance)
		if ok && other.Distance < r.Distance {
			r, found = c.margins.choose(r, other), true
		}
	}
	r.Far = r.Distance > c.far
	return r, found
}

// nearest may return a place that is not within the distance.
func (c *call) nearest(x *indexes, p geo.Point, within float64) (r Result, found bool) {
	if c.ToEdges {
		r.Spot, found = x.edges().Nearest(splice.Disc{Centre: p, Radius: within}, x.skipEdge)
		if found {
			r.Vertex, r.Level = c.lines.EndAt(r.Spot), levelOf(c.network.Levels, r.Edge)
		}
		return r, found
	}
	r.Vertex, r.Distance, found = x.vertices().Nearest(p, within, x.skipVertex)
	if found {
		r.Edge, r.At, r.Level = graph.None, c.network.Geometry.Points[r.Vertex], levelOf(c.vertexLevels(), r.Vertex)
	}
	return r, found
}

// Positions returns, for each result within an edge, its position on that edge and on every other
// with the same ends and shape, as the two arcs of a street have. They are in the order of the edges.
func (s *Snapper) Positions(results []Result, o Options) [][]splice.Position {
	type street struct {
		edges []int32
		ruler splice.Ruler // of the first
	}
	streets, layers := map[int32]street{}, s.layers(o)
	positions := make([][]splice.Position, len(results))
	for i, r := range results {
		if r.Vertex != graph.None {
			continue
		}
		st, ok := streets[r.Edge]
		if !ok {
			st.edges = s.twins(r.Edge, &layers)
			st.ruler = s.lines.NewRuler(st.edges[0])
			streets[r.Edge] = st
		}
		share := st.ruler.Share(r.Spot)
		positions[i] = make([]splice.Position, len(st.edges))
		for j, e := range st.edges {
			positions[i][j] = splice.Position{Edge: e, Along: share}
			if s.lines.Opposed(e, st.edges[0]) {
				positions[i][j].Along = 1 - share
			}
		}
	}
	return positions
}

func (s *Snapper) twins(e int32, l *layers) []int32 {
	twins := l.ground.edges().AppendTwins([]int32{e}, e)
	if len(s.network.Levels) > 0 {
		twins = l.other.edges().AppendTwins(twins, e)
	}
	slices.Sort(twins)
	return slices.Compact(twins)
}
