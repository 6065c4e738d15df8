package shapefile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// The layout of dBASE, in bytes. The header and each field's description are as long.
const (
	descriptionSize = 32
	countOffset     = 4
	sizesOffset     = 8 // of the whole header, and then of a record
	languageOffset  = 29
	nameSize        = 11
	widthOffset     = 16
	endOfFields     = 0x0d
)

// IsTable reports whether a file starts as a .dbf does: with a version, a date, and
// two reserved zeros.
func IsTable(head []byte) bool {
	return len(head) >= descriptionSize && strings.IndexByte("\x03\x30\x31\x83\x8b\xf5", head[0]) >= 0 &&
		head[2] <= 12 && head[3] <= 31 && head[12] == 0 && head[13] == 0
}

// wholeNames undoes dBASE's limit of ten letters, for the names that have a meaning.
var wholeNames = map[string]string{"reverse_co": "reverse_cost"}

// table reads the records of a .dbf.
type table struct {
	names []string
	count int

	r       io.Reader
	request layer.Request
	decoder *decoder
	fields  []field
	record  []byte
	cells   []string
}

type field struct {
	kind       byte
	start, end int
}

// openTable returns nil if there is no .dbf.
func openTable(f *source.File, r layer.Request) (*table, error) {
	file, err := f.Beside(".dbf")
	if file == nil {
		return nil, err
	}
	header := make([]byte, descriptionSize)
	if err := readFull(file.Bytes, header); err != nil {
		return nil, err
	}
	headerSize := int(binary.LittleEndian.Uint16(header[sizesOffset:]))
	recordSize := int(binary.LittleEndian.Uint16(header[sizesOffset+2:]))
	if headerSize < descriptionSize || recordSize == 0 {
		return nil, errors.New("its header is damaged")
	}
	descriptions := make([]byte, headerSize-descriptionSize)
	if err := readFull(file.Bytes, descriptions); err != nil {
		return nil, err
	}
	t := &table{r: file.Bytes, request: r, count: int(countAt(header, countOffset)), record: make([]byte, recordSize)}
	t.decoder, err = findDecoder(f, header[languageOffset], r.Log)
	if err != nil {
		return nil, err
	}
	return t, t.readFields(descriptions)
}

func (t *table) readFields(descriptions []byte) error {
	offset := 1 // after the mark of deletion
	for description := range slices.Chunk(descriptions, descriptionSize) {
		if len(description) < descriptionSize || description[0] == endOfFields {
			break
		}
		raw, _, _ := bytes.Cut(description[:nameSize], []byte{0})
		name := t.decoder.decode(bytes.TrimSpace(raw))
		t.names = append(t.names, cmp.Or(wholeNames[strings.ToLower(name)], name))
		end := offset + int(description[widthOffset])
		t.fields = append(t.fields, field{kind: description[nameSize], start: offset, end: end})
		offset = end
	}
	if offset > len(t.record) {
		return fmt.Errorf("its fields take %d bytes, but a record has %d", offset, len(t.record))
	}
	t.cells = make([]string, len(t.fields))
	return nil
}

var errDeleted = errors.New("the record is deleted")

// next returns the cells of the record with this number, until the next call.
func (t *table) next(number int) ([]string, error) {
	if number > t.count {
		return nil, fmt.Errorf("it has only %s, so it is not this shapefile's", message.Plural(t.count, "record"))
	}
	if err := readFull(t.r, t.record); err != nil {
		return nil, fmt.Errorf("record %d of %d: %w", number, t.count, err)
	}
	if t.record[0] == '*' {
		return nil, errDeleted
	}
	for i, f := range t.fields {
		t.cells[i] = t.parse(f.kind, t.record[f.start:f.end])
	}
	return t.cells, nil
}

func (t *table) parse(kind byte, raw []byte) string {
	switch { // FoxPro's binary numbers
	case kind == 'I' && len(raw) == 4:
		return strconv.Itoa(int(int32(binary.LittleEndian.Uint32(raw))))
	case kind == 'B' && len(raw) == 8:
		return t.request.Spell(math.Float64frombits(binary.LittleEndian.Uint64(raw)))
	}
	raw, _, _ = bytes.Cut(raw, []byte{0})
	raw = bytes.Trim(raw, " ")
	switch {
	case len(raw) == 0, kind == 'M': // a memo's text is in yet another file
		return ""
	case kind == 'N' || kind == 'F':
		return t.parseNumber(t.decoder.decode(raw))
	case kind == 'L' && bytes.ContainsAny(raw, "TtYy"):
		return "true"
	case kind == 'L' && bytes.ContainsAny(raw, "FfNn"):
		return "false"
	case kind == 'L':
		return ""
	}
	return t.decoder.decode(raw)
}

// parseNumber drops the padding of a number, so that the id 7.000 is 7. Stars are none.
func (t *table) parseNumber(text string) string {
	if strings.HasPrefix(text, "*") {
		return ""
	}
	text = strings.Replace(text, ",", ".", 1) // some writers follow their country
	whole, fraction, _ := strings.Cut(text, ".")
	if whole != "" && strings.Trim(fraction, "0") == "" && !strings.ContainsAny(whole, "eE") {
		return whole // with all its digits
	}
	x, ok := number.Parse(text)
	if !ok {
		return text
	}
	return t.request.Spell(x)
}
