package attach

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

// Snap is a point, and the vertex that stands for it. It converts to and from
// graphio.Snap, which has the same fields and documents them.
type Snap struct {
	Point    geo.Point
	Name     string
	Line     int
	Vertex   int32
	Distance float64
	Far      bool
}

// Describe says, for people, where a point went and how far.
func (s Snap) Describe(n *model.Network) string {
	return fmt.Sprintf("%s snapped to the vertex %s, %s away",
		s.label(), message.Quote(n.Graph.ID(s.Vertex)), n.Geometry.FormatDistance(s.Distance))
}

func (s Snap) label() string {
	if s.Name != "" {
		return fmt.Sprintf("the point %s (%v)", message.Quote(s.Name), s.Point)
	}
	return fmt.Sprintf("the point %v", s.Point)
}

// These trade missed warnings against needless ones. All were set by judgement.
const (
	// A point is far past farMetres, or on a plane past farShare of the diagonal.
	farMetres = 500
	farShare  = 0.05
	// Its coordinates seem swapped if swapping them brings it swapGain times nearer.
	swapGain = 10
)

// snapper moves points to the graph.
type snapper struct {
	network     *model.Network
	farDistance float64
	// component is that of each vertex, and largest the one with the most.
	component   []int32
	largest     int32
	onlyLargest bool
	// degreesOnPlane is true if the points claim degrees, and the graph is on an unknown plane.
	degreesOnPlane bool
	// distanceTo measures from a point to where it would snap.
	distanceTo func(geo.Point) float64
}

func newSnapper(n *model.Network, onlyLargest bool) (*snapper, error) {
	if n.Geometry == nil {
		return nil, message.NoPlacesToSnap.Err(geo.ErrNoCoordinates)
	}
	s := &snapper{network: n, farDistance: farMetres, onlyLargest: onlyLargest}
	if !n.Geometry.Degrees {
		s.farDistance = farShare * n.Geometry.Distance(n.Geometry.Bounds())
	}
	s.component, s.largest = largestComponent(n.Graph)
	return s, nil
}

func (s *snapper) allows(v int32) bool { return !s.onlyLargest || s.component[v] == s.largest }

// largestComponent means a strong one, in a directed graph.
func largestComponent(g *graph.Graph) (component []int32, largest int32) {
	component, count := g.StrongComponents()
	sizes := make([]int, count)
	for _, c := range component {
		sizes[c]++
	}
	return component, int32(slices.Index(sizes, slices.Max(sizes)))
}

// snapToVertices fills in the nearest vertex of each point.
func (s *snapper) snapToVertices(ctx context.Context, snaps []Snap) error {
	index := geo.NewIndex(s.network.Geometry, s.allows)
	if index == nil {
		return message.UnplacedComponent.Err()
	}
	s.distanceTo = func(p geo.Point) float64 {
		_, distance := index.Nearest(p)
		return distance
	}
	for i := range snaps {
		if err := ctx.Err(); err != nil {
			return err
		}
		var distance float64
		snaps[i].Vertex, distance = index.Nearest(snaps[i].Point)
		if err := s.measure(&snaps[i], distance); err != nil {
			return err
		}
	}
	return nil
}

// measure fills in how far a point has gone.
func (s *snapper) measure(p *Snap, distance float64) error {
	p.Distance, p.Far = distance, distance > s.farDistance
	if p.Far && s.degreesOnPlane && geo.FitsDegrees(p.Point) {
		return message.DegreesOnPlane.Err(p.Line, p.label())
	}
	return nil
}

// summarize says how the snaps went, of which there must be one.
func (s *snapper) summarize(t *Terminals, log *message.Log) {
	far := 0
	var outside []Snap // of the largest component
	for _, p := range t.Snaps {
		if p.Far {
			far++
		}
		if s.component[p.Vertex] != s.largest {
			outside = append(outside, p)
		}
	}
	points := func(count int) string { return message.Plural(count, "point") }
	worst := slices.MaxFunc(t.Snaps, func(a, b Snap) int { return cmp.Compare(a.Distance, b.Distance) })
	nearest := "edge"
	if t.Split == nil {
		nearest = "vertex"
		s.warnMidEdge(t.Snaps, log)
	}
	log.Notef("%s snapped to the nearest %s, at most %s away",
		points(len(t.Snaps)), nearest, s.network.Geometry.FormatDistance(worst.Distance))
	if s.degreesOnPlane {
		log.Notef("lon and lat taken for the graph's planar x and y")
	}
	if far > 0 {
		log.Warn(message.FarPoints, points(far), worst.Describe(s.network), s.swapHint(worst))
	}
	if t.repeats > 0 {
		log.Warnf("%s snapped to the same vertex as an earlier one, which leaves %s",
			points(t.repeats), message.Plural(len(t.Vertices), "terminal"))
	}
	if len(outside) > 0 {
		log.Note(message.OutsideLargest, points(len(outside)), outside[0].label())
	}
}

func (s *snapper) swapHint(p Snap) error {
	if s.distanceTo(geo.Point{X: p.Point.Y, Y: p.Point.X}) < p.Distance/swapGain {
		return message.SwappedAxes.Err()
	}
	return nil
}
