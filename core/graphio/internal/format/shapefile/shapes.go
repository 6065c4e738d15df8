package shapefile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
)

// Sizes and offsets, in bytes.
const (
	headerSize       = 100
	lengthOffset     = 24
	typeOffset       = 32
	recordHeaderSize = 8
	boxSize          = 32
	pointSize        = 16
)

// kind is a type of shape, whether or not it has heights or measures.
type kind int

const (
	unknown kind = iota
	null
	point
	multiPoint
	polyLine
	polygon
)

var kindNames = map[kind]string{
	unknown: "an unknown type of shape", point: "points", multiPoint: "points", polygon: "polygons",
}

// kinds has the types by number: plain, then with Z, then with M.
var kinds = map[uint32]kind{
	0: null,
	1: point, 11: point, 21: point,
	3: polyLine, 13: polyLine, 23: polyLine,
	5: polygon, 15: polygon, 25: polygon, 31: polygon,
	8: multiPoint, 18: multiPoint, 28: multiPoint,
}

const polyLineZ = 13

func kindOf(data []byte) kind { return kinds[binary.LittleEndian.Uint32(data)] }

// bytesOf reads a length or an offset, which counts 16-bit words.
func bytesOf(data []byte) int64 { return 2 * int64(binary.BigEndian.Uint32(data)) }

// shapeFile reads the records of a .shp. An editor that lengthens a shape moves it
// to the end and leaves the old one, so the index decides, if there is one.
type shapeFile struct {
	kind    kind
	content *io.SectionReader
	// r reads the content from offset on. The records stop at end.
	r           *bufio.Reader
	offset, end int64
	// index is nil if there is no .shx. Of its entries, indexed are yet to be read.
	index   io.Reader
	indexed int64
	total   int64 // the bytes of the records so far, which an index could repeat
	buffer  []byte
}

func openShapes(f *source.File) (*shapeFile, error) {
	content, err := f.Seekable()
	if err != nil {
		return nil, err
	}
	s := &shapeFile{content: content, r: bufio.NewReader(content), offset: headerSize}
	s.kind, s.end, err = readHeader(s.r)
	if err != nil {
		return nil, err
	}
	if s.end > content.Size() {
		return nil, fmt.Errorf("the file is cut off: it declares %d bytes, but has %d", s.end, content.Size())
	}
	index, err := f.Beside(".shx")
	var size int64
	if index != nil {
		_, size, err = readHeader(index.Bytes)
		s.index, s.indexed = index.Bytes, (size-headerSize)/recordHeaderSize
		s.end = content.Size()
	}
	if err != nil {
		return nil, fmt.Errorf("the .shx: %w", err)
	}
	return s, nil
}

func readHeader(r io.Reader) (k kind, size int64, err error) {
	header := make([]byte, headerSize)
	if err := readFull(r, header); err != nil {
		return k, 0, err
	}
	if !Recognize(header) {
		return k, 0, errors.New("the file does not start as a shapefile does")
	}
	return kindOf(header[typeOffset:]), bytesOf(header[lengthOffset:]), nil
}

func (s *shapeFile) more() bool {
	if s.index != nil {
		return s.indexed > 0
	}
	return s.offset < s.end
}

// next returns the content of the record with this number, until the next call.
func (s *shapeFile) next(number int) ([]byte, error) {
	var header [recordHeaderSize]byte
	if s.index != nil {
		if err := readFull(s.index, header[:]); err != nil {
			return nil, fmt.Errorf("the .shx: %w", err)
		}
		s.indexed--
		offset := bytesOf(header[:])
		if offset < headerSize || offset >= s.end {
			return nil, errors.New("the .shx points outside the .shp, so it is damaged or not this shapefile's")
		}
		if offset != s.offset {
			s.offset = offset
			s.r.Reset(io.NewSectionReader(s.content, offset, s.end-offset))
		}
	}
	if err := readFull(s.r, header[:]); err != nil {
		return nil, err
	}
	size := bytesOf(header[4:])
	s.offset += recordHeaderSize + size
	s.total += recordHeaderSize + size
	stated := int(binary.BigEndian.Uint32(header[:]))
	switch {
	case s.index == nil && stated != number && stated != number-1: // some writers count from 0
		return nil, errors.New("the records are out of order, so the .shx must lie beside the .shp")
	case s.offset > s.end:
		return nil, fmt.Errorf("it declares %d bytes, which pass the end of the file", size)
	case size > source.MaxToken:
		return nil, source.ErrLongToken
	case s.total > s.end:
		return nil, errors.New("the .shx makes records overlap, so it is damaged or not this shapefile's")
	}
	s.buffer = slices.Grow(s.buffer[:0], int(size))[:size]
	return s.buffer, readFull(s.r, s.buffer)
}

var errShort = errors.New("it is too short for the points that it declares")

// parseShape reads a record's content. It leaves out polygons and measures.
func parseShape(content []byte) (shape geo.Shape, err error) {
	if len(content) < 4 {
		return shape, errShort
	}
	typeNumber, body := binary.LittleEndian.Uint32(content), content[4:]
	switch kindOf(content) {
	case unknown:
		err = fmt.Errorf("%d is no type of shape", typeNumber)
	case point:
		shape.Points, err = parsePoints(body, 1)
		if errors.Is(err, errNoPlace) { // how some writers spell an empty point
			return geo.Shape{}, nil
		}
	case multiPoint:
		if len(body) < boxSize+4 {
			return shape, errShort
		}
		shape.Points, err = parsePoints(body[boxSize+4:], countAt(body, boxSize))
	case polyLine:
		return parseLines(body, typeNumber == polyLineZ)
	}
	return shape, err
}

func countAt(data []byte, offset int64) int64 {
	return int64(binary.LittleEndian.Uint32(data[offset:]))
}

func floatAt(data []byte, offset int64) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(data[offset:])) + 0 // -0 becomes 0
}

// noData is the size past which the specification takes a number for none.
const noData = 1e38

var errNoPlace = errors.New("a coordinate is not a finite number")

func parsePoints(data []byte, count int64) ([]geo.Point, error) {
	if count*pointSize > int64(len(data)) {
		return nil, errShort
	}
	points := make([]geo.Point, count)
	for i := range count {
		p := geo.Point{X: floatAt(data, i*pointSize), Y: floatAt(data, i*pointSize+8)}
		if !(math.Abs(p.X) < noData && math.Abs(p.Y) < noData) {
			return nil, errNoPlace
		}
		points[i] = p
	}
	return points, nil
}

// parseLines reads a box, two counts, where each part starts, the points, and then
// perhaps a range of heights and the heights.
func parseLines(body []byte, hasHeights bool) (shape geo.Shape, err error) {
	const startsOffset, rangeSize = boxSize + 8, 16
	if len(body) < startsOffset {
		return shape, errShort
	}
	parts, count := countAt(body, boxSize), countAt(body, boxSize+4)
	pointsOffset := startsOffset + 4*parts
	heightsOffset := pointsOffset + count*pointSize + rangeSize
	if pointsOffset > int64(len(body)) || hasHeights && count > 0 && heightsOffset+8*count > int64(len(body)) {
		return shape, errShort
	}
	points, err := parsePoints(body[pointsOffset:], count)
	if err != nil {
		return shape, err
	}
	if parts == 0 && count > 0 {
		return shape, errors.New("it has points, but no part")
	}
	for part := range parts {
		start, end := countAt(body, startsOffset+4*part), count
		if part+1 < parts {
			end = countAt(body, startsOffset+4*(part+1))
		}
		if start > end || end > count || part == 0 && start != 0 {
			return shape, errors.New("its parts do not divide its points in order")
		}
		if start == end {
			continue // four bytes of the file must not take fifty of memory
		}
		var heights []float64
		for i := start; hasHeights && i < end; i++ {
			heights = append(heights, floatAt(body, heightsOffset+8*i))
		}
		shape.AddLine(points[start:end:end], heights)
	}
	return shape, nil
}
