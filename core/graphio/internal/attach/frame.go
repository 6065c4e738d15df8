package attach

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/snap"
)

// Frame is a graph's coordinate system, and the corners of the box that holds it.
type Frame struct {
	Degrees   bool
	CRS       string
	Low, High geo.Point
}

// adopt brings points into the graph's coordinate system. Their own, crs, may be empty. It reports
// whether they claim degrees, while the graph is on an unknown plane.
func (f Frame) adopt(
	ctx context.Context, snaps []Snap, crs string, namedDegrees bool, log *message.Log,
) (degreesOnPlane bool, err error) {
	own := f.CRS
	if f.Degrees && own == "" {
		own = geo.WGS84
	}
	namedDegrees = namedDegrees || !f.Degrees && geo.ParseSystem(crs).Kind == geo.Degrees
	if !geo.IsStated(crs) && !f.Degrees && f.seemDegrees(snaps) {
		crs = geo.WGS84
	}
	switch {
	case !geo.IsStated(crs) || !geo.IsStated(own):
		degreesOnPlane = namedDegrees
	case !geo.SameSystem(crs, own):
		points := pointsOf(snaps)
		if err := geo.Reproject(ctx, points, crs, own); err != nil {
			return false, err
		}
		for i := range snaps {
			snaps[i].Point = points[i]
		}
		log.Notef("points reprojected from %s to %s", geo.ParseSystem(crs), geo.ParseSystem(own))
	}
	for _, p := range snaps {
		if f.Degrees && !geo.IsOnGlobe(p.Point) {
			return false, message.TerminalOffGlobe.Err(p.Line, p.label())
		}
	}
	return degreesOnPlane, nil
}

// seemDegrees is true of points that all fit degrees, and lie off a planar graph.
func (f Frame) seemDegrees(snaps []Snap) bool {
	far := snap.FarOnPlane(f.Low, f.High)
	return !slices.ContainsFunc(snaps, func(s Snap) bool {
		p := s.Point
		return !geo.FitsDegrees(p) || max(f.Low.X-p.X, p.X-f.High.X, f.Low.Y-p.Y, p.Y-f.High.Y) <= far
	})
}
