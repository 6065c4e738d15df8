package geo

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The types of well-known binary.
const (
	wkbPoint      = 1
	wkbLineString = 2
	wkbPolygon    = 3
	wkbCollection = 7
	wkbCircular   = 8
	wkbCompound   = 9
	wkbMultiCurve = 11
)

// PostGIS's flags on a type. ISO adds 1000 for a height and 2000 for a measure instead.
const (
	hasHeightFlag  = 1 << 31
	hasMeasureFlag = 1 << 30
	hasSRIDFlag    = 1 << 29
)

var errCutOff = errors.New("it is cut off")

// isHexShape wants a byte order, a small type, and the length of a point at least,
// so that no id or hash passes.
func isHexShape(cell string) bool {
	const pointSize = 2 * (1 + 4 + 16)
	cell = strings.TrimPrefix(cell, `\x`)
	if len(cell) < pointSize || cell[0] != '0' || cell[1] != '0' && cell[1] != '1' {
		return false
	}
	head, err := hex.DecodeString(cell[:10])
	if err != nil {
		return false
	}
	r := wkbReader{data: head}
	kind, _, _ := r.readType(&Shape{})
	return kind >= wkbPoint && kind <= wkbMultiCurve
}

func parseHexShape(cell string) (Shape, error) {
	data, err := hex.DecodeString(strings.TrimPrefix(cell, `\x`))
	if err != nil {
		return Shape{}, errors.New("it is not hexadecimal to its end")
	}
	return ParseWKB(data)
}

// ParseWKB reads well-known binary, as ISO or PostGIS writes it. Unlike
// paulmach/orb, it takes heights and measures.
func ParseWKB(data []byte) (Shape, error) {
	var s Shape
	r := wkbReader{data: data}
	// The members of a collection simply follow it, so a count stands in for a stack.
	for pending := 1; pending > 0 && r.err == nil; pending-- {
		kind, size, hasHeight := r.readType(&s)
		switch {
		case r.err != nil:
		case kind == wkbPoint:
			point, _ := r.readPositions(1, size, false)
			if len(point) == 1 && point[0].Known() { // an empty point is two NaNs
				s.Points = append(s.Points, point[0])
			}
		case kind == wkbLineString:
			line, heights := r.readPositions(r.readCount(size), size, hasHeight)
			for _, p := range line {
				if !p.Known() {
					r.err = errors.New("a coordinate is not a finite number")
				}
			}
			if len(line) > 0 { // nine bytes of the file must not take fifty of memory
				s.AddLine(line, heights)
			}
		case kind == wkbPolygon:
			for i := range r.readCount(4) {
				ring, _ := r.readPositions(r.readCount(size), size, false)
				if i == 0 && len(ring) > 0 && !slices.ContainsFunc(ring, func(p Point) bool { return !p.Known() }) {
					s.Rings = append(s.Rings, ring)
				}
			}
		case kind > wkbPolygon && kind <= wkbCollection, kind == wkbCompound, kind == wkbMultiCurve:
			pending += r.readCount(1)
		case kind == wkbCircular:
			r.err = errCurve
		default:
			r.err = fmt.Errorf("%d is no type of geometry that is read", kind)
		}
	}
	return s, r.err
}

// wkbReader keeps its first error, and gives zeros from then on.
type wkbReader struct {
	data  []byte
	order binary.ByteOrder
	err   error
}

func (r *wkbReader) take(size int) []byte {
	if size > len(r.data) {
		r.err = errCutOff
	}
	if r.err != nil {
		return nil
	}
	taken := r.data[:size]
	r.data = r.data[size:]
	return taken
}

func (r *wkbReader) readWord() uint32 {
	word := r.take(4)
	if word == nil {
		return 0
	}
	return r.order.Uint32(word)
}

// readCount refuses more items of this size than there is room for.
func (r *wkbReader) readCount(size int) int {
	count := r.readWord()
	if uint64(count) > uint64(len(r.data)/size) {
		r.err = errCutOff
		return 0
	}
	return int(count)
}

// readType also returns the size of a position, in bytes.
func (r *wkbReader) readType(s *Shape) (kind uint32, size int, hasHeight bool) {
	r.order = binary.BigEndian
	order := r.take(1)
	if order != nil && order[0] == 1 {
		r.order = binary.LittleEndian
	}
	word := r.readWord()
	if word&hasSRIDFlag != 0 {
		s.SRID = int(int32(r.readWord()))
	}
	kind = word &^ (hasHeightFlag | hasMeasureFlag | hasSRIDFlag)
	iso := kind / 1000
	if iso <= 3 {
		kind %= 1000
	}
	size = 16
	hasHeight = word&hasHeightFlag != 0 || iso == 1 || iso == 3
	if hasHeight {
		size += 8
	}
	if word&hasMeasureFlag != 0 || iso == 2 || iso == 3 {
		size += 8
	}
	return kind, size, hasHeight
}

func (r *wkbReader) readPositions(count, size int, hasHeight bool) (line []Point, heights []float64) {
	data := r.take(count * size)
	at := func(offset int) float64 { return math.Float64frombits(r.order.Uint64(data[offset:])) + 0 }
	line = make([]Point, 0, len(data)/size)
	for i := 0; i < len(data); i += size {
		p := Point{X: at(i), Y: at(i + 8)}
		if !isFinite(p.X) || !isFinite(p.Y) {
			p = Nowhere()
		}
		line = append(line, p)
		if hasHeight {
			heights = append(heights, at(i+16))
		}
	}
	return line, heights
}
