package geopackage

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
)

// SQLite parses a database's whole schema before it runs any query, in time that is
// quadratic in the tables, and offers no way to bound that. So this file counts the
// schema's entries first, by https://www.sqlite.org/fileformat2.html.

// maxSchemaEntries bounds the tables, indexes, views and triggers. SQLite took 10 s over
// 200,000 tables. A layer with a spatial index has about 14 entries.
const maxSchemaEntries = 50_000

const (
	fileHeaderSize = 100
	pageSizeOffset = 16
	// The first byte of a page of a table's tree.
	interiorPage = 5
	leafPage     = 13
	// The places in such a page of its count of cells, and in an interior one of its last
	// child and of its cells' offsets.
	cellCountOffset = 3
	lastChildOffset = 8
	cellsOffset     = 12
)

var errSchemaTree = errors.New("its schema is no tree")

// pageSizeOf reads the header of a database.
func pageSizeOf(header []byte) int64 {
	size := int64(binary.BigEndian.Uint16(header[pageSizeOffset:]))
	if size == 1 {
		return 1 << 16
	}
	return size
}

// pages reads a database as SQLite would, with the edits of its write-ahead log.
type pages struct {
	database, log *os.File
	size          int64
	// logged has the offset in the log of each page's last committed version.
	logged map[uint32]int64
}

// checkSchema refuses a schema past the limit. It returns the bytes of the database and its log.
func checkSchema(path string, hasLog bool) (stored int64, err error) {
	var p pages
	p.database, err = os.Open(path)
	if err != nil {
		return 0, err
	}
	defer p.database.Close()
	header := make([]byte, fileHeaderSize)
	if _, err := p.database.ReadAt(header, 0); err != nil {
		return 0, damaged(err)
	}
	p.size = pageSizeOf(header)
	stored, err = p.database.Seek(0, io.SeekEnd)
	if err == nil && hasLog {
		var logged int64
		logged, err = p.openLog(path + "-wal")
		defer p.log.Close()
		stored += logged
	}
	if err != nil {
		return 0, err
	}
	return stored, p.countEntries()
}

const (
	logHeaderSize   = 32
	frameHeaderSize = 24
	// logMagic has its last bit set where the checksums take words as big-endian.
	logMagic    = 0x377f0682
	minPageSize = 512
)

// openLog finds the frames that count: those up to the last commit whose checksums hold.
func (p *pages) openLog(path string) (size int64, err error) {
	p.log, err = os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	word := binary.BigEndian.Uint32
	r := bufio.NewReader(p.log)
	header := make([]byte, logHeaderSize)
	if _, err := io.ReadFull(r, header); err != nil || word(header)&^1 != logMagic {
		return 0, nil // SQLite ignores such a log
	}
	sum := checksum{order: binary.LittleEndian}
	if word(header)&1 == 1 {
		sum.order = binary.BigEndian
	}
	pageSize, salts := int64(word(header[8:])), header[16:24]
	if sum.add(header[:24]); !sum.matches(header[24:]) {
		return 0, nil
	}
	if pageSize != p.size || pageSize < minPageSize || pageSize&(pageSize-1) != 0 {
		return 0, errors.New("the -wal file beside the GeoPackage is another's, as its pages differ in size")
	}
	p.logged = map[uint32]int64{}
	pending := map[uint32]int64{}
	frame := make([]byte, frameHeaderSize+pageSize)
	for size = logHeaderSize; ; size += int64(len(frame)) {
		if _, err := io.ReadFull(r, frame); err != nil || word(frame) == 0 || !bytes.Equal(frame[8:16], salts) {
			return size, nil
		}
		sum.add(frame[:8])
		if sum.add(frame[frameHeaderSize:]); !sum.matches(frame[16:]) {
			return size, nil
		}
		pending[word(frame)] = size + frameHeaderSize
		if commits := word(frame[4:]) != 0; commits {
			maps.Copy(p.logged, pending)
			pending = map[uint32]int64{}
		}
	}
}

// checksum is the running one of a log.
type checksum struct {
	order         binary.ByteOrder
	first, second uint32
}

func (c *checksum) add(data []byte) {
	for ; len(data) >= 8; data = data[8:] {
		c.first += c.order.Uint32(data) + c.second
		c.second += c.order.Uint32(data[4:]) + c.first
	}
}

func (c *checksum) matches(stored []byte) bool {
	return c.first == binary.BigEndian.Uint32(stored) && c.second == binary.BigEndian.Uint32(stored[4:])
}

func (p *pages) read(number uint32, page []byte) (err error) {
	if offset, ok := p.logged[number]; ok {
		_, err = p.log.ReadAt(page, offset)
	} else {
		_, err = p.database.ReadAt(page, (int64(number)-1)*p.size)
	}
	return err
}

// countEntries walks the tree whose root is page 1.
func (p *pages) countEntries() error {
	if p.size < minPageSize {
		return damaged(errSchemaTree)
	}
	page := make([]byte, p.size)
	seen := map[uint32]bool{}
	entries := 0
	for queue := []uint32{1}; len(queue) > 0; queue = queue[1:] {
		number := queue[0]
		if seen[number] || p.read(number, page) != nil {
			return damaged(errSchemaTree)
		}
		seen[number] = true
		node := page
		if number == 1 {
			node = page[fileHeaderSize:]
		}
		cells := int(binary.BigEndian.Uint16(node[cellCountOffset:]))
		switch {
		case node[0] == leafPage:
			entries += cells
		case node[0] != interiorPage || cellsOffset+2*cells > len(node):
			return damaged(errSchemaTree)
		default:
			queue = append(queue, binary.BigEndian.Uint32(node[lastChildOffset:]))
			for i := range cells {
				cell := int(binary.BigEndian.Uint16(node[cellsOffset+2*i:]))
				queue = append(queue, binary.BigEndian.Uint32(page[min(cell, len(page)-4):]))
			}
		}
		if max(entries, len(queue)) > maxSchemaEntries {
			return fmt.Errorf("the file has more tables, indexes, views and triggers than the limit of %d",
				maxSchemaEntries)
		}
	}
	return nil
}
