// Package geo has points, lines and coordinate systems, the lengths that they
// give, and an index that finds the nearest point.
package geo

import (
	"math"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/number"
)

// Point is public, as users give and get points.
type Point = graph.Point

// AppendPoint adds "x,y".
func AppendPoint(dst []byte, p Point) []byte {
	dst = number.Append(dst, p.X)
	dst = append(dst, ',')
	return number.Append(dst, p.Y)
}

// Nowhere returns a point that is not known.
func Nowhere() Point { return Point{X: math.NaN(), Y: math.NaN()} }

// ParsePoint returns an unknown point unless both texts are finite numbers.
func ParsePoint(xText, yText string) Point {
	x, xOK := number.Parse(strings.TrimSpace(xText))
	y, yOK := number.Parse(strings.TrimSpace(yText))
	if !xOK || !yOK || math.IsInf(x, 0) || math.IsInf(y, 0) {
		return Nowhere()
	}
	return Point{X: x, Y: y}
}

// ParseCells is [ParsePoint] for a spreadsheet, which may have decimal commas.
func ParseCells(xCell, yCell string) Point {
	plain := func(cell string) string {
		cell = strings.TrimSuffix(cell, "°")
		cell = strings.Replace(cell, "\u2212", "-", 1)
		return strings.Replace(cell, ",", ".", 1)
	}
	return ParsePoint(plain(xCell), plain(yCell))
}

// These leave room for lines that pass 180°, and for rounding. More room would
// take more planes for degrees. Both were set by judgement.
const (
	maxLongitude = 190
	maxLatitude  = 90.000001
)

// FitsDegrees reports whether p can be a longitude and a latitude.
func FitsDegrees(p Point) bool { return math.Abs(p.X) <= maxLongitude && math.Abs(p.Y) <= maxLatitude }

// IsOnGlobe is [FitsDegrees] for what is said to be degrees, whose longitude may go a full turn.
func IsOnGlobe(p Point) bool { return math.Abs(p.X) <= turn && math.Abs(p.Y) <= maxLatitude }
