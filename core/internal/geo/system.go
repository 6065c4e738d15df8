package geo

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/internal/message"
)

// A coordinate reference system travels as text, in [Geometry.CRS]: a name such as
// "EPSG:32633", well-known text (WKT) such as a .prj file has, or a PROJ string.
// A format states one with [CRSOfCode] or [CRSOfWKT], and [ParseSystem] says what
// it means.

const (
	// LocalCRS stands for a plane that has no name. GDAL understands it.
	LocalCRS = `LOCAL_CS["unknown"]`
	// WGS84 is the system of GPS, and of degrees that name no other.
	WGS84 = "EPSG:4326"
	// WebMercator is that of web maps.
	WebMercator = "EPSG:3857"
)

// CRSOfCode names the system of an EPSG code, or of an SRID, which is the same
// number. It is empty for 0 and -1, which stand for none.
func CRSOfCode(code int) string {
	if code <= 0 {
		return ""
	}
	return fmt.Sprint("EPSG:", code)
}

// CRSOfEsri names the system of one of Esri's codes.
func CRSOfEsri(code int) string { return fmt.Sprint("ESRI:", code) }

// CRSOfWKT takes the content of a .prj file, or a GeoPackage's definition. It is
// empty if that is no well-known text, such as "undefined".
func CRSOfWKT(text string) string {
	text = strings.TrimSpace(strings.TrimPrefix(text, "\ufeff"))
	if parseDefinition(text) == nil {
		return ""
	}
	return text
}

// System is what is known of a coordinate reference system.
type System struct {
	// Name is for people. It is empty if no system is stated.
	Name string
	// Code is EPSG's, or 0.
	Code int
	// Esri is Esri's own code, or 0. If a file labels it as EPSG's, it is Code too.
	Esri int
	// WKT is the definition, if the system came as one.
	WKT string
	// Kind is empty if the text does not tell.
	Kind Kind
	// Unit is that of a plane, "m", "km", "ft" or "ftUS", or else empty. It is
	// "grad" for the few geographic systems that are not in degrees.
	Unit string
	// Stretch is empty unless lengths on the plane are not those on the ground.
	Stretch Stretch
}

// Grad is the [System.Unit] of which 400 make a turn.
const Grad = "grad"

var (
	epsgCode = regexp.MustCompile(`(?i)(?:epsg(?::[\d.]*:|/[\d.]+/|\.xml#|[: _]|)|^srid=|^)(\d{4,6})\b`)
	lonLat   = regexp.MustCompile(`(?i)crs:?(84|83|27)|longlat|latlong|lonlat|^geog|^wgs[ _-]?(19)?84$`)
	esriCode = regexp.MustCompile(`(?i)esri(?::[\d.]*:|/[\d.]+/|[: _])(\d{4,6})\b`)
	projUnit = regexp.MustCompile(`\+units=(\S+)`)

	unitMetres = map[string]float64{"m": 1, "km": 1000, "ft": 0.3048, "ftUS": 1200.0 / 3937}
)

// ParseSystem says what the text of a coordinate reference system means.
func ParseSystem(crs string) System {
	crs = strings.TrimSpace(crs)
	root := parseDefinition(crs)
	if root != nil {
		return systemOfDefinition(root, crs)
	}
	match := epsgCode.FindStringSubmatch(crs)
	if match != nil {
		code, _ := strconv.Atoi(match[1]) // at most six digits
		return systemOfCode(code)
	}
	s := System{Name: crs}
	esri := esriCodeOf(crs)
	switch {
	case isAssigned(esri): // Esri has EPSG's codes too
		return systemOfCode(esri)
	case esri > 0:
		s = systemOfCode(esri)
		s.Name, s.Code, s.Esri = crs, 0, esri
	case lonLat.MatchString(crs):
		s.Kind = Degrees
	case strings.Contains(crs, "+proj="):
		s.Kind, s.Unit = Planar, "m"
		s.Stretch = stretchOfPROJ(crs)
		unit := projUnit.FindStringSubmatch(crs)
		if unit != nil || strings.Contains(crs, "+to_meter") {
			s.Unit = ""
		}
		if unit != nil {
			s.Unit = map[string]string{"m": "m", "km": "km", "ft": "ft", "us-ft": "ftUS"}[unit[1]]
		}
	}
	return s
}

// esriCodeOf reads a name such as ESRI:102003, or is 0.
func esriCodeOf(crs string) int {
	match := esriCode.FindStringSubmatch(crs)
	if match == nil {
		return 0
	}
	code, _ := strconv.Atoi(match[1]) // at most six digits
	return code
}

func systemOfCode(code int) System {
	s := System{Name: CRSOfCode(code), Code: code, Kind: Planar, Stretch: stretchOfCode(code)}
	if esriCodes.has(code) {
		s.Esri = code
	}
	switch {
	case gradCodes.has(code):
		s.Kind, s.Unit = Degrees, Grad
	case geographicCodes.has(code), esriGeographicCodes.has(code):
		s.Kind = Degrees
	case surveyFootCodes.has(code):
		s.Unit = "ftUS"
	case footCodes.has(code):
		s.Unit = "ft"
	case oddUnitCodes.has(code):
	case isAssigned(code) || s.Stretch != "":
		s.Unit = "m"
	case s.Esri == 0:
		s.Kind = ""
	}
	return s
}

// The keywords of WKT 1 and 2 that start a horizontal system, and that hold one.
const (
	geographicWords = "GEOGCS GEOGCRS GEOGRAPHICCRS GEODCRS GEODETICCRS"
	planarWords     = "PROJCS PROJCRS PROJECTEDCRS DERIVEDPROJCRS LOCAL_CS ENGCRS ENGINEERINGCRS"
	wrapperWords    = "COMPD_CS COMPOUNDCRS BOUNDCRS SOURCECRS"
)

func systemOfDefinition(root *element, text string) System {
	s := System{Name: root.value(0), WKT: text}
	for root.is(wrapperWords) && len(root.children) > 0 {
		root = root.children[0]
	}
	if s.Name == "" {
		s.Name = root.value(0)
	}
	id := root.child("AUTHORITY ID")
	if strings.EqualFold(id.value(0), "EPSG") {
		s.Code, _ = strconv.Atoi(id.value(1))
	}
	if strings.EqualFold(id.value(0), "ESRI") || esriCodes.has(s.Code) {
		s.Esri, _ = strconv.Atoi(id.value(1))
	}
	const unitWords = "UNIT LENGTHUNIT ANGLEUNIT"
	unit := root.child(unitWords)
	if unit == nil {
		unit = root.child("AXIS").child(unitWords)
	}
	size, _ := strconv.ParseFloat(unit.value(1), 64)
	// Files round a unit's size. The two feet differ by two parts in a million.
	isSize := func(of float64) bool { return math.Abs(size/of-1) < 5e-7 }
	switch {
	case root.is(geographicWords):
		s.Kind = Degrees
		if isSize(math.Pi / 200) {
			s.Unit = Grad
		}
	case root.is(planarWords):
		s.Kind = Planar
		for name, metres := range unitMetres {
			if isSize(metres) {
				s.Unit = name
			}
		}
		method := root.child("PROJECTION").value(0) + root.child("CONVERSION").child("METHOD").value(0)
		s.Stretch = stretchOfMethod(method)
	}
	return s
}

// String names the system, for a message.
func (s System) String() string {
	switch {
	case s.WKT == "" && s.Code != 0:
		return s.Name
	case s.Code != 0:
		return fmt.Sprintf("%s (%s)", message.Quote(s.Name), CRSOfCode(s.Code))
	}
	return message.Quote(s.Name)
}
