package geo

import (
	"fmt"
	"math"

	"github.com/hammock/hammock/core/internal/message"
)

// Kind says what coordinates are, as --coordinates does. Empty is unknown.
type Kind string

// The kinds of coordinates.
const (
	Degrees Kind = "degrees"
	Planar  Kind = "planar"
)

// Hints are what is known of coordinates, besides their values and their CRS.
type Hints struct {
	// Given is the user's word, which comes before the CRS. Implied is the
	// format's, which comes after it.
	Given, Implied Kind
	// GiveLengths is true if weights depend on the coordinates. Then a few points
	// that are no degrees are an error, not a sign of a plane.
	GiveLengths bool
}

// Settle decides between degrees and a plane, and drops a CRS that disagrees.
func (g *Geometry) Settle(hints Hints, log *message.Log) error {
	system := ParseSystem(g.CRS)
	found := surveyPoints(g.Points, FitsDegrees)
	// Files about the Pacific count longitudes up to 360. So might a small plane, unless
	// something says degrees.
	isSaid := hints.Given == Degrees || hints.Given == "" && system.Kind == Degrees
	if found.outside > 0 && (isSaid || hints.Given == "" && g.CRS == "" && hints.Implied == Degrees) {
		narrow := found
		found = surveyPoints(g.Points, IsOnGlobe)
		if !isSaid && found.outside == 0 && 2*narrow.outside > narrow.known {
			log.Warn(message.PastAntimeridian, narrow.example)
		}
	}
	kind := hints.Implied
	switch {
	case hints.Given != "":
		kind = hints.Given
	case g.CRS != "" && system.Kind != Degrees:
		kind = Planar
		if found.outside == 0 && g.CRS != LocalCRS && (system.WKT == "" || system.Code != 0) {
			log.Warn(message.GuessedPlanar, system)
		}
	case kind == Planar && g.CRS == "":
	case found.outside == 0:
		if kind == "" && g.CRS == "" {
			log.Note(message.GuessedDegrees)
		}
		kind = Degrees
	case !hints.GiveLengths || 2*found.pastFullTurn > found.known:
		if kind == Degrees || g.CRS != "" {
			log.Warnf("the coordinates, such as %v, are not degrees, and were taken to be projected", found.example)
		}
		kind = Planar
		g.CRS = ""
	default:
		kind = Degrees
	}
	g.Degrees = kind == Degrees
	if g.Degrees && found.outside > 0 {
		return message.OffGlobe.Err(found.example)
	}
	if g.Degrees != (system.Kind == Degrees) {
		g.CRS = ""
	} else if system.Unit == Grad {
		return fmt.Errorf("the coordinate system %s is in grads; convert the file with ogr2ogr -t_srs %s",
			system, WGS84)
	}
	return nil
}

// survey counts the known points, those of them that do not fit degrees, and
// those of these with a coordinate past 360.
type survey struct {
	known, outside, pastFullTurn int
	example                      Point // the first that does not fit
}

func surveyPoints(points []Point, fits func(Point) bool) (s survey) {
	for _, p := range points {
		if !p.Known() {
			continue
		}
		s.known++
		if fits(p) {
			continue
		}
		if s.outside == 0 {
			s.example = p
		}
		s.outside++
		if max(math.Abs(p.X), math.Abs(p.Y)) > 360 {
			s.pastFullTurn++
		}
	}
	return s
}
