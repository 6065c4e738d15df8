// Package pbf reads the elements of OpenStreetMap's PBF format, after its
// fileformat.proto and osmformat.proto.
//
// The usual library, paulmach/osm, does not suit files from strangers: it
// inflates a block without a bound, a damaged block can panic in a goroutine
// that the caller cannot guard, and with cgo it needs zlib's headers. So this one
// is written by hand for safety, not for speed.
package pbf

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// The format's own limits.
const (
	maxHeaderSize = 64 << 10
	maxBlockSize  = 32 << 20
)

// Block is a block of a file, still compressed.
type Block struct {
	// Stored and Size are its bytes in the file, and once it is inflated.
	Stored, Size int64

	known, header, compressed bool
	data                      []byte
}

// Next reads a block. At a clean end of the file, its error is io.EOF.
func Next(r io.Reader) (*Block, error) {
	var prefix [4]byte
	if _, err := io.ReadFull(r, prefix[:]); errors.Is(err, io.EOF) {
		return nil, io.EOF
	} else if err != nil {
		return nil, explain(err)
	}
	header, err := readPart(r, uint64(binary.BigEndian.Uint32(prefix[:])), maxHeaderSize)
	if err != nil {
		return nil, err
	}
	var (
		d    decoder
		size uint64
		b    Block
	)
	d.fields(header, func(f field) {
		switch f.number {
		case 1:
			b.header = string(f.data) == "OSMHeader"
			b.known = b.header || string(f.data) == "OSMData"
		case 3:
			size = f.value
		}
	})
	if d.err != nil || size == 0 {
		return nil, errDamaged
	}
	blob, err := readPart(r, size, maxBlockSize)
	if err != nil {
		return nil, err
	}
	b.Stored = int64(len(prefix) + len(header) + len(blob))
	d.fields(blob, func(f field) {
		switch f.number {
		case 1:
			b.data = f.data
			size = uint64(len(f.data))
		case 2:
			size = f.value
		case 3:
			b.data = f.data
			b.compressed = true
		case 4, 5, 6, 7:
			d.err = errors.New("it is not compressed with zlib; convert the file with osmium cat")
		}
	})
	b.Size = int64(size)
	if size > maxBlockSize {
		return nil, tooLarge(size, maxBlockSize)
	}
	return &b, d.err
}

func tooLarge(size, limit uint64) error {
	return fmt.Errorf("it claims %d bytes, but the format's limit is %d", size, limit)
}

func readPart(r io.Reader, size, limit uint64) ([]byte, error) {
	if size > limit {
		return nil, tooLarge(size, limit)
	}
	part := make([]byte, size)
	_, err := io.ReadFull(r, part)
	return part, explain(err)
}

func explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut off")
	}
	return err
}

func (b *Block) inflate() ([]byte, error) {
	if !b.compressed {
		return b.data, nil
	}
	r, err := zlib.NewReader(bytes.NewReader(b.data))
	if err != nil {
		return nil, errDamaged
	}
	var data bytes.Buffer
	data.Grow(int(b.Size) + bytes.MinRead)
	// One byte more reaches the checksum, or shows that the size was false.
	if n, err := data.ReadFrom(io.LimitReader(r, b.Size+1)); err != nil || n != b.Size {
		return nil, errDamaged
	}
	return data.Bytes(), nil
}
