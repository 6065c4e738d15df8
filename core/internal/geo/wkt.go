package geo

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Shape is the lines, points and polygons of a geometry.
type Shape struct {
	Lines [][]Point
	// Heights is nil, or has one for each point of each line.
	Heights [][]float64
	Points  []Point
	// Rings are the outlines of its polygons, without their holes.
	Rings [][]Point
	// SRID is the code of the coordinate system, if the geometry states one.
	SRID int
}

// AddLine adds a line, with its heights or nil.
func (s *Shape) AddLine(line []Point, heights []float64) {
	if len(heights) == len(line) && len(s.Heights) == len(s.Lines) {
		s.Heights = append(s.Heights, heights)
	} else {
		s.Heights = nil
	}
	s.Lines = append(s.Lines, line)
}

// ErrNoShape is the cause when a cell does not even start as a geometry does.
var ErrNoShape = errors.New("it is no geometry in well-known text")

// ParseShape reads a cell with a geometry in well-known text (OGC 06-103r4), or in
// the hexadecimal well-known binary that PostGIS prints. Either may have PostGIS's SRID.
func ParseShape(cell string) (Shape, error) {
	cell = strings.Trim(cell, "'")
	if isHexShape(cell) {
		return parseHexShape(cell)
	}
	var s Shape
	const prefix = "SRID="
	if len(cell) > len(prefix) && strings.EqualFold(cell[:len(prefix)], prefix) {
		var code string
		code, cell, _ = strings.Cut(cell[len(prefix):], ";")
		s.SRID, _ = strconv.Atoi(code)
	}
	err := s.parseText(cell)
	return s, err
}

// part is what the positions after a keyword make.
type part int

const (
	noPart part = iota
	pointPart
	linePart
	ringPart
	otherPart
	curvePart
)

var parts = map[string]part{
	"POINT": pointPart, "MULTIPOINT": pointPart,
	"LINESTRING": linePart, "MULTILINESTRING": linePart, "COMPOUNDCURVE": linePart, "MULTICURVE": linePart,
	"POLYGON": ringPart, "MULTIPOLYGON": ringPart, "GEOMETRYCOLLECTION": otherPart,
	"CIRCULARSTRING": curvePart,
}

var errCurve = errors.New("it has a circular arc; make lines of those with ogr2ogr -nlt CONVERT_TO_LINEAR")

// parseKeyword reads one such as "LINESTRING Z" or "POINTM EMPTY".
func parseKeyword(word string) (kind part, hasMeasureOnly bool) {
	word = strings.TrimSpace(strings.TrimSuffix(strings.ToUpper(word), "EMPTY"))
	hasMeasureOnly = strings.HasSuffix(word, "M") && !strings.HasSuffix(word, "ZM")
	return parts[strings.TrimRight(word, "ZM ")], hasMeasureOnly
}

// parseText needs no stack: a list of positions belongs to the last keyword before it.
func (s *Shape) parseText(text string) error {
	kind, depth, hasMeasureOnly := noPart, 0, false
	isOuter := false // whether the last bracket opened the first of its lists
	for first := true; first || depth > 0; first = false {
		end := strings.IndexAny(text, "()")
		if end < 0 && !first {
			return errors.New("its brackets are not closed, so it may be cut off")
		}
		if end < 0 {
			kind, _ = parseKeyword(text)
			if kind == noPart || !strings.HasSuffix(strings.ToUpper(text), "EMPTY") {
				return ErrNoShape
			}
			return nil
		}
		before, opens := text[:end], text[end] == '('
		text = text[end+1:]
		if opens {
			depth++
			isOuter = !strings.Contains(before, ",")
			word := strings.TrimSpace(before[strings.LastIndexByte(before, ',')+1:])
			if word != "" {
				kind, hasMeasureOnly = parseKeyword(word)
			}
		} else {
			depth--
		}
		switch {
		case first && (kind == noPart || !opens || strings.Contains(before, ",")):
			return ErrNoShape
		case kind == noPart:
			return fmt.Errorf("%s is no type of geometry", message.Quote(before))
		case kind == curvePart:
			return errCurve
		case opens || kind == otherPart || strings.TrimSpace(before) == "":
		case strings.HasSuffix(strings.ToUpper(before[max(0, len(before)-len("EMPTY")):]), "EMPTY"):
		case kind == ringPart:
			var outline Shape
			if isOuter && outline.addPositions(before, linePart, true) == nil { // few files need their polygons
				s.Rings = append(s.Rings, outline.Lines...)
			}
		default:
			if err := s.addPositions(before, kind, hasMeasureOnly); err != nil {
				return err
			}
		}
	}
	if strings.TrimSpace(text) != "" {
		return fmt.Errorf("%s follows its end", message.Quote(text))
	}
	return nil
}

func (s *Shape) addPositions(list string, kind part, hasMeasureOnly bool) error {
	line := make([]Point, 0, strings.Count(list, ",")+1)
	var heights []float64
	for position := range strings.SplitSeq(list, ",") {
		var values [4]float64
		count := 0
		for word := range strings.FieldsSeq(position) {
			value, ok := number.Parse(word)
			if count == len(values) || count < 2 && (!ok || !isFinite(value)) {
				count = 0
				break
			}
			values[count] = value + 0 // -0 becomes 0
			count++
		}
		if count < 2 {
			return fmt.Errorf("%s is no position", message.Quote(strings.TrimSpace(position)))
		}
		line = append(line, Point{X: values[0], Y: values[1]})
		if count > 2 && !hasMeasureOnly {
			heights = append(heights, values[2])
		}
	}
	if kind == pointPart {
		s.Points = append(s.Points, line...)
	} else {
		s.AddLine(line, heights)
	}
	return nil
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
