package geo

import "math"

// A longitude and that plus a turn are one meridian.
const (
	turn     = 360
	halfTurn = 180
)

// wrapScale rounds to a billionth of a degree, or 0.1 mm, so that 187.69 less a
// turn is the number that -172.31 is.
const wrapScale = 1e9

// Wrap returns the same place, with a longitude from -180 up to but not 180.
func Wrap(p Point) Point {
	if p.X >= halfTurn || p.X < -halfTurn {
		p.X = math.Round((p.X-turn*math.Floor((p.X+halfTurn)/turn))*wrapScale) / wrapScale
	}
	return p
}

// Beside returns the same place as p, with the longitude that is nearest to near's.
func Beside(p, near Point) Point {
	if math.Abs(p.X-near.X) > halfTurn {
		p.X -= turn * math.Round((p.X-near.X)/turn)
	}
	return p
}

// CirclesGlobe reports whether a GIS would draw a step of a line in degrees the long way round.
func CirclesGlobe(line []Point) bool {
	for i := 1; i < len(line); i++ {
		if math.Abs(line[i].X-line[i-1].X) > halfTurn {
			return true
		}
	}
	return false
}

// CutAtAntimeridian returns the parts of a line in degrees that lie between -180 and
// 180, as RFC 7946 asks. Each step of the line goes the short way round.
func CutAtAntimeridian(line []Point) (parts [][]Point) {
	var part []Point
	for _, p := range line {
		if math.Abs(p.X) > halfTurn {
			p = Wrap(p)
		}
		if len(part) == 0 {
			part = append(part, p)
			continue
		}
		last := part[len(part)-1]
		next := Beside(p, last)
		if math.Abs(next.X) <= halfTurn {
			part = append(part, next)
			continue
		}
		edge := math.Copysign(halfTurn, next.X)
		latitude := last.Y + (next.Y-last.Y)*(edge-last.X)/(next.X-last.X)
		if last.X != edge {
			part = append(part, Point{X: edge, Y: latitude})
		}
		if len(part) > 1 {
			parts = append(parts, part)
		}
		part = []Point{{X: -edge, Y: latitude}, p}
	}
	return append(parts, part)
}
