package graph

import (
	"math"

	"github.com/hammock/hammock/core/internal/number"
)

// Point is a longitude and a latitude, or a place on a plane.
type Point struct{ X, Y float64 }

// Known is false for a vertex that its file gives no place.
func (p Point) Known() bool { return !math.IsNaN(p.X) && !math.IsNaN(p.Y) }

// String returns "x,y". That is also the id of a vertex of GeoJSON.
func (p Point) String() string {
	text := append(number.Append(nil, p.X), ',')
	return string(number.Append(text, p.Y))
}
