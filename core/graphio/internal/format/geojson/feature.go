package geojson

import (
	"cmp"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source/jsonscan"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Feature is a feature, or a bare geometry.
type Feature struct {
	// Line is where it starts in the file.
	Line int
	// Keys and Values are its properties, and its id.
	Keys, Values []string
	// Shape is its geometry, or all of those in a collection.
	geo.Shape

	kind string // its "type"
	// coordinates wait here for the type, which may come after them.
	coordinates geo.Shape
}

// IsGeoJSON reports whether the object has had one of the format's types.
func (f *Feature) IsGeoJSON() bool {
	return records.Among("FeatureCollection Feature GeometryCollection "+geometryTypes, f.kind)
}

func (f *Feature) property(key string) string {
	i := records.FindName(f.Keys, key)
	if i < 0 {
		return ""
	}
	return f.Values[i]
}

func (f *Feature) addProperty(key, value string) {
	f.Keys = append(f.Keys, key)
	f.Values = append(f.Values, value)
}

// classify files the coordinates under lines or points, once the type is known.
func (f *Feature) classify() {
	switch f.kind {
	case "LineString", "MultiLineString":
		f.addLines(&f.coordinates)
	case "Polygon", "MultiPolygon": // the first list is an outline, and any other may be a hole
		f.Rings = append(f.Rings, f.coordinates.Lines[:min(len(f.coordinates.Lines), 1)]...)
	case "Point", "MultiPoint":
		f.Points = append(f.Points, slices.Concat(f.coordinates.Lines...)...)
	}
	f.coordinates = geo.Shape{}
}

func (f *Feature) addLines(from *geo.Shape) {
	for i, line := range from.Lines {
		var heights []float64
		if from.Heights != nil {
			heights = from.Heights[i]
		}
		f.AddLine(line, heights)
	}
}

func (f *Feature) addGeometry(part *Feature) {
	part.classify()
	f.addLines(&part.Shape)
	f.Points = append(f.Points, part.Points...)
	f.Rings = append(f.Rings, part.Rings...)
}

// Scanner visits features, whose members may come in any order.
type Scanner struct {
	// Found is true once there has been a feature, or a list of them.
	Found bool

	scan  *jsonscan.Scanner
	crs   *string
	visit func(*Feature)
	// properties is how many the last feature had, and the next is likely to.
	properties int
}

// NewScanner returns a scanner of the values that s comes to. It stores the
// name of any coordinate reference system in *crs.
func NewScanner(s *jsonscan.Scanner, crs *string, visit func(*Feature)) *Scanner {
	return &Scanner{scan: s, crs: crs, visit: visit}
}

// ReadMember reads a member of f, and reports whether it knows the key. The
// JSON's scanner limits how deep collections nest.
func (s *Scanner) ReadMember(key string, f *Feature) bool {
	scan := s.scan
	f.Line = cmp.Or(f.Line, scan.Line())
	kind := scan.Kind()
	switch {
	case key == "type":
		f.kind = scan.Text()
	case f.kind == "Feature" && (key == "features" || key == "coordinates" || key == "geometries"):
		return false
	case key == "features":
		s.Found = true
		scan.Array(`"features"`, func() { s.add(s.ReadObject("a feature")) })
	case key == "geometry" && kind == '{':
		f.addGeometry(s.ReadObject("a geometry"))
	case key == "geometries" && kind == '[':
		scan.Array(key, func() { f.addGeometry(s.ReadObject("a geometry")) })
	case key == "coordinates" && kind == '[':
		p, _, count := s.readCoordinates(&f.coordinates)
		if count > 0 {
			f.coordinates.AddLine([]geo.Point{p}, nil)
		}
	case key == "properties" && kind == '{':
		f.Keys, f.Values = slices.Grow(f.Keys, s.properties), slices.Grow(f.Values, s.properties)
		scan.Object(key, func(key string) { f.addProperty(key, scan.Text()) })
		s.properties = len(f.Keys)
	case key == "id":
		f.addProperty(key, scan.Text())
	case key == "crs" && kind == '{':
		s.readCRS()
	default:
		return false
	}
	return true
}

const geometryTypes = "Point MultiPoint LineString MultiLineString Polygon MultiPolygon"

// ReadObject reads the next value, which an error calls what.
func (s *Scanner) ReadObject(what string) *Feature {
	f := &Feature{}
	s.scan.Object(what, func(key string) {
		if !s.ReadMember(key, f) {
			s.scan.Skip()
		}
	})
	if len(f.coordinates.Lines) > 0 && !f.IsGeoJSON() {
		s.scan.Failf("%s is no type of geometry", message.Quote(f.kind))
	}
	return f
}

// AddTop visits an object at the top of a file, if it is itself a feature or a
// geometry.
func (s *Scanner) AddTop(f *Feature) {
	if f.kind != "" && f.kind != "FeatureCollection" {
		s.add(f)
	}
}

func (s *Scanner) add(f *Feature) {
	f.classify()
	if s.scan.Err() == nil {
		s.Found = true
		s.visit(f)
	}
}

// readCoordinates returns a position and its count of numbers, or else adds the
// lists of positions that it finds, at any depth.
func (s *Scanner) readCoordinates(lists *geo.Shape) (p geo.Point, height float64, count int) {
	var list []geo.Point
	var heights []float64
	s.scan.Array("coordinates", func() {
		if s.scan.Kind() == '[' {
			p, height, count := s.readCoordinates(lists)
			if count > 0 {
				list = append(list, p)
			}
			if count > 2 {
				heights = append(heights, height)
			}
			return
		}
		text := s.scan.Text()
		count++
		switch count {
		case 1:
			p.X = s.parseCoordinate(text)
		case 2:
			p.Y = s.parseCoordinate(text)
		case 3:
			var known bool
			height, known = number.Parse(text)
			if !known {
				height = math.NaN()
			}
		}
	})
	if count == 1 {
		s.scan.Failf("a position needs two numbers")
	}
	if len(list) > 0 {
		lists.AddLine(list, heights)
	}
	return p, height, count
}

func (s *Scanner) parseCoordinate(text string) float64 {
	x, ok := number.Parse(text)
	if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
		s.scan.Failf("the coordinate %s is not a finite number", message.Quote(text))
	}
	return x + 0 // -0 becomes 0
}

// readCRS reads the member of the 2008 specification, which GDAL still writes.
func (s *Scanner) readCRS() {
	s.scan.Object("crs", func(key string) {
		switch {
		case s.scan.Kind() == '{':
			s.readCRS()
		case key == "code":
			*s.crs = "EPSG:" + s.scan.Text()
		case key == "name" || key == "href" || key == "urn":
			*s.crs = s.scan.Text()
		default:
			s.scan.Skip()
		}
	})
}
