package parquet

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/format"
)

// Within a page, a few bytes can declare two billion values, and the library makes
// room for them all. This file holds those counts against the page's own.

var errFalseCount = errors.New("a page has more values than it declares")

// maxPadding is how many values a writer may add to fill its last run. The format
// needs 7, and some writers pack more at once.
const maxPadding = 1 << 12

// page is a page of data.
type page struct {
	header *format.PageHeader
	stored []byte
	codec  compress.Codec
	// The highest levels of definition and of repetition, which are 0 in a plain column with no gaps.
	definition, repetition int
}

// check returns how many bytes the page's texts repeat from those before them.
func (p page) check() (repeated int64, err error) {
	var repeats, levels, values cursor
	var count int32
	var encoding format.Encoding
	if p.header.Type == format.DataPageV2 {
		h := &p.header.DataPageHeaderV2.V
		count, encoding, values = h.NumValues, h.Encoding, p.stored
		repeats = values.take(uint64(h.RepetitionLevelsByteLength))
		levels = values.take(uint64(h.DefinitionLevelsByteLength))
		if !h.IsCompressed.Valid || h.IsCompressed.V {
			values, err = p.unpack(values)
		}
	} else {
		h := &p.header.DataPageHeader.V
		count, encoding = h.NumValues, h.Encoding
		values, err = p.unpack(p.stored)
		if p.repetition > 0 {
			repeats = values.takeSized()
		}
		if p.definition > 0 {
			levels = values.takeSized()
		}
	}
	if err != nil {
		return 0, err
	}
	most := uint64(count) + maxPadding
	fits := levels.runsFit(bitsFor(p.definition), most) && repeats.runsFit(bitsFor(p.repetition), most)
	switch encoding {
	case format.PlainDictionary, format.RLEDictionary: //nolint:staticcheck // old files have the first
		width := values.take(1)
		fits = fits && (len(width) == 0 || values.runsFit(uint64(width[0]), most))
	case format.RLE:
		runs := values.takeSized()
		fits = fits && runs.runsFit(1, most)
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		fits = fits && values.deltasFit(most)
	case format.DeltaByteArray: // the lengths of the prefixes, and then of the suffixes
		prefixes := values
		fits = fits && values.deltasFit(most) && values.deltasFit(most)
		if fits {
			return sumDeltas(prefixes)
		}
	}
	if !fits {
		return 0, errFalseCount
	}
	return 0, nil
}

func bitsFor(level int) uint64 { return uint64(max(bits.Len(uint(level)), 1)) }

func (p page) unpack(stored []byte) ([]byte, error) {
	if len(stored) == 0 {
		return nil, nil
	}
	return p.codec.Decode(make([]byte, p.header.UncompressedPageSize), stored)
}

func sumDeltas(encoded []byte) (sum int64, err error) {
	lengths, err := parquet.DeltaBinaryPacked.DecodeInt32(nil, encoded)
	for _, length := range lengths {
		sum += int64(max(length, 0))
	}
	return sum, err
}

// cursor is what is left of some bytes. It leaves their ending early to the library.
type cursor []byte

func (c *cursor) take(size uint64) cursor {
	taken := (*c)[:min(size, uint64(len(*c)))]
	*c = (*c)[len(taken):]
	return taken
}

func (c *cursor) takeSized() cursor {
	size := c.take(4)
	if len(size) < 4 {
		return nil
	}
	return c.take(uint64(binary.LittleEndian.Uint32(size)))
}

func (c *cursor) varint() uint64 {
	x, size := binary.Uvarint(*c)
	if size <= 0 {
		size = len(*c)
	}
	c.take(uint64(size))
	return x
}

// runsFit passes runs of values of so many bits: one repeated, or groups of eight packed.
func (c *cursor) runsFit(width, most uint64) bool {
	for len(*c) > 0 {
		header := c.varint()
		count := min(header>>1, most+1)
		switch {
		case header&1 == 1:
			c.take(count * width)
			count *= 8
		case count > 0:
			c.take((width + 7) / 8)
		}
		if count > most {
			return false
		}
		most -= count
	}
	return true
}

// deltasFit passes numbers that are stored as differences, in blocks of miniblocks.
func (c *cursor) deltasFit(most uint64) bool {
	const maxBlockSize = 1 << 16 // the library's
	blockSize, miniblocks, count := c.varint(), c.varint(), c.varint()
	c.varint() // the first value
	if count > most || count > 1 && (miniblocks == 0 || blockSize < miniblocks || blockSize > maxBlockSize) {
		return false
	}
	for done := uint64(1); done < count && len(*c) > 0; {
		c.varint() // the least difference
		for _, width := range c.take(miniblocks) {
			if done < count {
				c.take(blockSize / miniblocks * uint64(width) / 8)
				done += blockSize / miniblocks
			}
		}
	}
	return true
}
