package geo

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrNoCoordinates is the cause when a task needs a geometry, and there is none.
var ErrNoCoordinates = errors.New("the graph has no coordinates")

// Geometry says where a graph's vertices and edges lie. It converts to and from
// network.Geometry and graphio.Geometry, which have the same fields and document them.
type Geometry struct {
	Points  []Point
	Bends   map[int32][]Point
	Degrees bool
	CRS     string
}

// earthRadius is the mean radius, in metres.
const earthRadius = 6371008.8

// MetresPerDegree is along a great circle.
const MetresPerDegree = earthRadius * math.Pi / 180

// Distance is in great-circle metres, or in the plane's own unit.
func (g *Geometry) Distance(a, b Point) float64 {
	if !g.Degrees {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	north := math.Sin((b.Y - a.Y) * radian / 2)
	east := math.Sin((b.X - a.X) * radian / 2)
	haversine := north*north + math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(max(haversine, 0), 1)))
}

// Unit is that of [Geometry.Distance], if it is known and true on the ground.
func (g *Geometry) Unit() string {
	if g.Degrees {
		return "m"
	}
	system := ParseSystem(g.CRS)
	if system.Stretch != "" {
		return ""
	}
	return system.Unit
}

// FromMetres converts to the unit of [Geometry.Distance], or is 0 if that is unknown.
func (g *Geometry) FromMetres(metres float64) float64 {
	if g.Degrees {
		return metres
	}
	size, ok := unitMetres[ParseSystem(g.CRS).Unit]
	if !ok {
		return 0
	}
	return metres / size
}

// FormatDistance spells what [Geometry.Distance] returns, for people.
func (g *Geometry) FormatDistance(distance float64) string {
	if g.Degrees {
		return fmt.Sprintf("%.1f m", distance)
	}
	return fmt.Sprintf("%.6g", distance)
}

// Length follows edge e from its source u to its target v, through its bends.
func (g *Geometry) Length(e, u, v int32) float64 {
	length := 0.0
	last := g.Points[u]
	for _, bend := range g.Bends[e] {
		length += g.Distance(last, bend)
		last = bend
	}
	return length + g.Distance(last, g.Points[v])
}

// Bounds returns the corners of the least box that holds the known points.
func (g *Geometry) Bounds() (low, high Point) {
	low = Point{X: math.Inf(1), Y: math.Inf(1)}
	high = Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, p := range g.Points {
		if p.Known() {
			low = Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
			high = Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		}
	}
	return low, high
}

// Place gives v a point, if that is known.
func (g *Geometry) Place(v int32, p Point) {
	if p.Known() {
		g.Pad(int(v) + 1)
		g.Points[v] = p
	}
}

// Pad adds unknown points, until there is one for each vertex.
func (g *Geometry) Pad(vertices int) {
	for len(g.Points) < vertices {
		g.Points = append(g.Points, Nowhere())
	}
}

// Bend sets the points between the ends of edge e, if there are any.
func (g *Geometry) Bend(e int32, bends []Point) {
	if len(bends) == 0 {
		return
	}
	if g.Bends == nil {
		g.Bends = map[int32][]Point{}
	}
	g.Bends[e] = bends
}

// PlaceLine gives edge e, from u to v, its shape. It gives the line's ends to
// those of the two that have no place. A line may be drawn from either end.
func (g *Geometry) PlaceLine(e, u, v int32, line []Point) {
	if len(line) < 2 {
		return
	}
	g.Pad(int(max(u, v)) + 1)
	last := len(line) - 1
	gap := func(end int32, p Point) float64 {
		if !g.Points[end].Known() {
			return 0
		}
		return math.Hypot(g.Points[end].X-p.X, g.Points[end].Y-p.Y)
	}
	if gap(u, line[last])+gap(v, line[0]) < gap(u, line[0])+gap(v, line[last]) {
		slices.Reverse(line)
	}
	if !g.Points[u].Known() {
		g.Points[u] = line[0]
	}
	if !g.Points[v].Known() {
		g.Points[v] = line[last]
	}
	g.Bend(e, line[1:last])
}
