package snap

import (
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

// Label names a point, whose name may be empty, for a message.
func Label(name string, p geo.Point) string {
	if name != "" {
		return fmt.Sprintf("the point %s (%v)", message.Quote(name), p)
	}
	return fmt.Sprintf("the point %v", p)
}

// Describe says, for people, where a point went and how far.
func Describe(g *geo.Geometry, label, vertex string, distance float64) string {
	return fmt.Sprintf("%s snapped to the vertex %s, %s away", label, message.Quote(vertex), g.FormatDistance(distance))
}

// Report words how some points have snapped.
type Report struct {
	*Snapper
	Options
	Points  []geo.Point
	Results []Result
	// Name returns that of the ith point, which may be empty.
	Name func(i int) string
	Log  *message.Log
}

func (r *Report) label(i int) string { return Label(r.Name(i), r.Points[i]) }

// describe gives a place within an edge the id that its vertex has in a minor.
func (r *Report) describe(i int) string {
	result := r.Results[i]
	id := result.At.String()
	if result.Vertex != graph.None {
		id = r.network.Graph.ID(result.Vertex)
	}
	return Describe(r.network.Geometry, r.label(i), id, result.Distance)
}

// count returns how many results meet a condition, and the first of them.
func (r *Report) count(meets func(Result) bool) (count, first int) {
	for i, result := range r.Results {
		if meets(result) {
			if count == 0 {
				first = i
			}
			count++
		}
	}
	return count, first
}

func points(count int) string { return message.Plural(count, "point") }

func (r *Report) farthest() (worst int) {
	for i, result := range r.Results {
		if result.Distance > r.Results[worst].Distance {
			worst = i
		}
	}
	return worst
}

// NoteDistance says how far the points went, of which there must be one.
func (r *Report) NoteDistance() {
	nearest := "vertex"
	if r.ToEdges {
		nearest = "edge"
	}
	r.Log.Notef("%s snapped to the nearest %s, at most %s away",
		points(len(r.Results)), nearest, r.network.Geometry.FormatDistance(r.Results[r.farthest()].Distance))
}

// Coordinates seem swapped if swapping them brings a point swapGain times nearer. It was set by judgement.
const swapGain = 10

// WarnFar counts the points that are far, and describes the farthest.
func (r *Report) WarnFar() {
	count, _ := r.count(func(result Result) bool { return result.Far })
	if count == 0 {
		return
	}
	worst := r.farthest()
	var hint error
	if r.seemsSwapped(worst) {
		hint = message.SwappedAxes.Err()
	}
	r.Log.Warn(message.FarPoints, points(count), r.describe(worst), hint)
}

// FarWarning is that of [Report.WarnFar] for the ith point alone, and names no option.
func (r *Report) FarWarning(i int) string {
	warning := message.FarPoints.Err(points(1), r.describe(i), nil).Error()
	if r.seemsSwapped(i) {
		warning += "; longitude and latitude seem to be swapped"
	}
	return warning
}

func (r *Report) seemsSwapped(i int) bool {
	swapped, ok := r.newCall(r.Options).snap(geo.Point{X: r.Points[i].Y, Y: r.Points[i].X})
	return ok && swapped.Distance < r.Results[i].Distance/swapGain
}

// TellLevels counts the points that passed over a tunnel or a bridge, and those that went to one.
func (r *Report) TellLevels() {
	count, first := r.count(func(result Result) bool { return result.Passed != model.Ground })
	if count > 0 {
		r.Log.Notef("%s snapped to the ground, past a nearer %s, first %s",
			points(count), levelName(r.Results[first].Passed), r.label(first))
	}
	count, first = r.count(func(result Result) bool { return result.Level != model.Ground && !result.Far })
	if count > 0 {
		r.Log.Warnf("%s snapped off the ground, as nothing on it is near: first, %s went to a %s",
			points(count), r.label(first), levelName(r.Results[first].Level))
	}
}

// NoteOutside counts the points that are not in the largest component.
func (r *Report) NoteOutside() {
	outside := r.outside()
	count, first := r.count(func(result Result) bool {
		if result.Vertex != graph.None {
			return outside[result.Vertex]
		}
		return outside[r.lines.Source[result.Edge]] || outside[r.lines.Target[result.Edge]]
	})
	if count > 0 {
		r.Log.Note(message.OutsideLargest, points(count), r.label(first))
	}
}

// WarnUnplaced counts the ends of edges that no point can snap to, as they have no place.
func (r *Report) WarnUnplaced() {
	if count, first := r.unplaced(); count > 0 {
		r.Log.Warnf("no point can snap to %s whose coordinates are missing or unreadable, first %s",
			message.Plural(count, "vertex"), message.Quote(r.network.Graph.ID(first)))
	}
}

func (s *Snapper) countUnplaced() (count int, first int32) {
	places := s.network.Geometry.Points
	if !slices.ContainsFunc(places, func(p geo.Point) bool { return !p.Known() }) {
		return 0, graph.None
	}
	counted := make([]bool, len(places))
	for _, ends := range [...][]int32{s.lines.Source, s.lines.Target} {
		for _, v := range ends {
			if !places[v].Known() && !counted[v] {
				counted[v] = true
				count++
			}
		}
	}
	return count, int32(slices.Index(counted, true))
}

// Snapping to edges would matter to a point if it moved its terminal by minShiftMetres, and by
// minShiftShare of the usual distance between the points. Both were set by judgement.
const (
	minShiftMetres = 10
	minShiftShare  = 0.02
)

// WarnMidEdge counts the points that went to a vertex, but lie beside an edge far from it.
func (r *Report) WarnMidEdge() {
	g := r.network.Geometry
	spread := geo.Geometry{Degrees: g.Degrees}
	for _, p := range r.Points {
		if g.Degrees {
			p = geo.Beside(p, r.Points[0])
		}
		spread.Points = append(spread.Points, p)
	}
	spacing := g.Distance(spread.Bounds()) / math.Sqrt(float64(len(r.Points)))
	least := max(g.FromMetres(minShiftMetres), minShiftShare*spacing)
	toEdges := r.newCall(Options{ToEdges: true, LargestComponent: r.LargestComponent})
	count, worst, worstShift := 0, 0, least
	for _, i := range inOrder(r.Points) {
		went := r.Results[i]
		if 2*went.Distance <= least { // the nearest place and the vertex are both that near the point
			continue
		}
		spot, ok := toEdges.snap(r.Points[i])
		shift := g.Distance(spot.At, went.At)
		if !ok || spot.Distance > went.Distance || shift <= least {
			continue
		}
		count++
		if shift > worstShift || shift == worstShift && int(i) < worst {
			worst, worstShift = int(i), shift
		}
	}
	if count > 0 {
		r.Log.Warn(message.NearerEdge, points(count), r.label(worst), g.FormatDistance(worstShift))
	}
}
