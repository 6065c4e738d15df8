package attach

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/snap"
)

// adopt brings points into the graph's coordinate system. Their own, crs, may be empty. It reports
// whether they claim degrees, while the graph is on an unknown plane.
func (r *reader) adopt(ctx context.Context, snaps []Snap, crs string, namedDegrees bool) (onPlane bool, err error) {
	g := r.network.Geometry
	own := g.CRS
	if g.Degrees && own == "" {
		own = geo.WGS84
	}
	namedDegrees = namedDegrees || !g.Degrees && geo.ParseSystem(crs).Kind == geo.Degrees
	if !geo.IsStated(crs) && !g.Degrees {
		isStray := r.strayDegrees()
		if !slices.ContainsFunc(snaps, func(s Snap) bool { return !isStray(s) }) {
			crs = geo.WGS84
		}
	}
	switch {
	case !geo.IsStated(crs) || !geo.IsStated(own):
		onPlane = namedDegrees
	case !geo.SameSystem(crs, own):
		points := pointsOf(snaps)
		if err := geo.Reproject(ctx, points, crs, own); err != nil {
			return false, err
		}
		for i := range snaps {
			snaps[i].Point = points[i]
		}
		r.log.Notef("points reprojected from %s to %s", geo.ParseSystem(crs), geo.ParseSystem(own))
	}
	for _, p := range snaps {
		if g.Degrees && !geo.IsOnGlobe(p.Point) {
			return false, message.TerminalOffGlobe.Err(p.Line, p.label())
		}
	}
	return onPlane, nil
}

// strayDegrees returns the test for a point that fits degrees, and lies off a planar graph.
func (r *reader) strayDegrees() func(Snap) bool {
	low, high := r.network.Geometry.Bounds()
	far := snap.FarOnPlane(low, high)
	return func(s Snap) bool {
		p := s.Point
		return geo.FitsDegrees(p) && max(low.X-p.X, p.X-high.X, low.Y-p.Y, p.Y-high.Y) > far
	}
}

// checkKept refuses what snapping would, as far as the graph's bounds can tell.
func (r *reader) checkKept(snaps []Snap, degreesOnPlane bool) error {
	if !degreesOnPlane {
		return nil
	}
	if i := slices.IndexFunc(snaps, r.strayDegrees()); i >= 0 {
		return message.DegreesOnPlane.Err(snaps[i].Line, snaps[i].label())
	}
	r.log.Notef(takenForPlanar)
	return nil
}

const takenForPlanar = "lon and lat taken for the graph's planar x and y"
