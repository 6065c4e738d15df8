package attach

import (
	"context"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/snap"
	"github.com/hammock/hammock/core/internal/splice"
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
	return snap.Describe(n.Geometry, s.label(), n.Graph.ID(s.Vertex), s.Distance)
}

func (s Snap) label() string { return snap.Label(s.Name, s.Point) }

func pointsOf(snaps []Snap) []geo.Point {
	points := make([]geo.Point, len(snaps))
	for i := range snaps {
		points[i] = snaps[i].Point
	}
	return points
}

// snap makes a terminal of each point. If degreesOnPlane is true, the points claim degrees, and the
// graph is on an unknown plane.
func (r *reader) snap(ctx context.Context, snaps []Snap, degreesOnPlane bool) (err error) {
	report := snap.Report{
		Snapper: r.snapper, Points: pointsOf(snaps), Name: func(i int) string { return snaps[i].Name }, Log: r.log,
		Options: snap.Options{ToEdges: r.options.SnapToEdges, LargestComponent: r.options.LargestComponent},
	}
	report.Results, err = r.snapper.Snap(ctx, report.Points, report.Options)
	if err != nil {
		return err
	}
	for i, result := range report.Results {
		s := &snaps[i]
		s.Vertex, s.Distance, s.Far = result.Vertex, result.Distance, result.Far
		if s.Far && degreesOnPlane && geo.FitsDegrees(s.Point) {
			return message.DegreesOnPlane.Err(s.Line, s.label())
		}
	}
	if r.options.SnapToEdges {
		if err := r.splitEdges(snaps, report.Results); err != nil {
			return err
		}
	}
	for _, s := range snaps {
		r.found.add(s.Vertex, s.Name)
	}
	r.summarize(&report, degreesOnPlane)
	return nil
}

// splitEdges gives each point a vertex, in a copy of the network. The vertices and edges that there
// were keep their numbers.
func (r *reader) splitEdges(snaps []Snap, results []snap.Result) (err error) {
	spots := make([]splice.Spot, len(results))
	for i, result := range results {
		spots[i] = result.Spot
	}
	edges := splice.Network{Growing: r.network.Grow(len(spots))}
	for i, v := range edges.Split(spots) {
		snaps[i].Vertex = v
	}
	r.found.Split, err = edges.Freeze(r.network.Graph.NoThrough())
	return err
}

func (r *reader) summarize(report *snap.Report, degreesOnPlane bool) {
	if !report.ToEdges {
		report.WarnMidEdge()
	}
	report.NoteDistance()
	if degreesOnPlane {
		r.log.Notef(takenForPlanar)
	}
	report.WarnFar()
	report.TellLevels()
	report.WarnUnplaced()
	if t := r.found; t.repeats > 0 && !r.options.KeepRepeats {
		r.log.Warnf("%s snapped to the same vertex as an earlier one, which leaves %s",
			message.Plural(t.repeats, "point"), message.Plural(len(t.Vertices), "terminal"))
	}
	report.NoteOutside()
}
