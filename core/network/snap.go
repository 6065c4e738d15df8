package network

import (
	"context"
	"fmt"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/snap"
)

func init() { snap.Of = func(n any) *snap.Snapper { return n.(*Network).snapper } }

// NamedPoint is a point in a network's own coordinates. Its name is for messages, and may be empty.
type NamedPoint struct {
	Name string
	Point
}

// SnapOptions say where points go. By default, each goes to the nearest place on any edge.
type SnapOptions struct {
	// ToVertices sends them to the nearest vertex.
	ToVertices bool
	// LargestComponent keeps them to the connected component with the most vertices: with
	// directions, the strong one.
	LargestComponent bool
}

// Snapped is where a point went.
type Snapped struct {
	// Place lies along each edge that has the ends and the shape of the nearest, as the two arcs of
	// a street do.
	Place
	// Point is that of the place.
	Point Point
	// Distance is in metres, or in the unit of planar coordinates.
	Distance float64
	// Far is true past 500 m, or on a plane past 5% of the network's diagonal. Warning then says so,
	// for people.
	Far     bool
	Warning string
}

// Snap returns the place of each point, and copies nothing of the network. A point goes to the
// ground rather than into a tunnel or onto a bridge, unless it lies on one or the ground is far.
// It takes O(log n) time for each point on the usual maps, once the first calls have built an index.
// An error is a [*graph.InputError], or that of ctx.
func (n *Network) Snap(ctx context.Context, points []NamedPoint, o SnapOptions) ([]Snapped, error) {
	if len(points) == 0 {
		return nil, nil
	}
	report := snap.Report{
		Snapper: n.snapper, Options: snap.Options{ToEdges: !o.ToVertices, LargestComponent: o.LargestComponent},
		Points: make([]Point, len(points)), Name: func(i int) string { return points[i].Name },
	}
	for i, p := range points {
		if fault := n.pointFault(p.Point); fault != "" {
			reason := fmt.Sprintf("%s %s", snap.Label(p.Name, p.Point), fault)
			return nil, &graph.InputError{Field: "points", Index: i, Reason: reason}
		}
		report.Points[i] = p.Point
	}
	var err error
	report.Results, err = n.snapper.Snap(ctx, report.Points, report.Options)
	if err != nil {
		return nil, cannotSnap(ctx, err)
	}
	snapped := make([]Snapped, len(points))
	positions := n.snapper.Positions(report.Results, report.Options)
	for i, result := range report.Results {
		s := &snapped[i]
		s.Vertex, s.Point, s.Distance, s.Far = result.Vertex, result.At, result.Distance, result.Far
		for _, position := range positions[i] {
			s.On = append(s.On, Position(position))
		}
		if len(s.On) > 0 {
			s.snapped = &snappedSpot{result.Spot, n.model.Geometry, s.On[0]}
		}
		if s.Far {
			s.Warning = report.FarWarning(i)
		}
	}
	return snapped, nil
}

// maxPlanar keeps the squares of distances finite.
const maxPlanar = 1e150

func (n *Network) pointFault(p Point) string {
	switch {
	case !(math.Abs(p.X) <= maxPlanar && math.Abs(p.Y) <= maxPlanar):
		return "is not two finite numbers"
	case n.model.Geometry != nil && n.model.Geometry.Degrees && !geo.IsOnGlobe(p):
		return "is no longitude and latitude, in that order, as the network's are"
	}
	return ""
}

// cannotSnap words a cause without the command's flags.
func cannotSnap(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	finding := message.Explain(err).WithoutAdvice()
	reason := finding.Word(func(r graph.Remedy) string { return r.Option })
	return &graph.InputError{Field: "points", Index: -1, Reason: reason, Finding: &finding}
}
