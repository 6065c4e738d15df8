package parquet

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// The library takes as much memory as a page says that it needs, and unpacks it to
// any length. This file checks the first, and bounds the second.

// checkSizes refuses counts that are false or too large, before any page is read.
func checkSizes(f *source.File, file *parquet.File, columns []*leaf) error {
	c := checker{source: f, file: file, buffer: bufio.NewReader(nil)}
	var rows int64
	for _, group := range file.Metadata().RowGroups {
		rows += group.NumRows
		if group.NumRows < 0 || group.NumRows > graph.MaxSize || rows > graph.MaxSize {
			return fmt.Errorf("the file declares more rows than the limit of %d", graph.MaxSize)
		}
		if err := f.CheckSize(rows * int64(len(columns)) * layer.CellSize); err != nil {
			return err
		}
		for _, column := range columns {
			if err := c.checkChunk(&group.Columns[column.index].MetaData, column, group.NumRows); err != nil {
				return err
			}
		}
	}
	if rows != file.NumRows() {
		return damaged(fmt.Errorf("it declares %d rows, but has %d", file.NumRows(), rows))
	}
	return nil
}

type checker struct {
	source   *source.File
	file     *parquet.File
	buffer   *bufio.Reader
	unpacked int64
}

var errFalseSize = errors.New("a page declares a size that it cannot have")

// checkChunk walks the pages of one column, in one group of rows.
func (c *checker) checkChunk(chunk *format.ColumnMetaData, column *leaf, rows int64) error {
	offset := cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
	if offset < 0 || chunk.TotalCompressedSize < 0 || chunk.TotalCompressedSize > c.file.Size()-offset {
		return damaged(errors.New("a column lies outside the file"))
	}
	left := rows
	for end := offset + chunk.TotalCompressedSize; offset < end; {
		header, size, err := c.readHeader(io.NewSectionReader(c.file, offset, end-offset))
		if err != nil {
			return err
		}
		start := offset + size
		offset = start + int64(header.CompressedPageSize)
		first, second := header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues
		words := header.DictionaryPageHeader.V.NumValues
		if min(header.CompressedPageSize, header.UncompressedPageSize, first, second, words) < 0 || offset > end ||
			words/8 > header.UncompressedPageSize {
			return damaged(errFalseSize)
		}
		left -= int64(first) + int64(second)
		if left < 0 && column.repetition == 0 {
			return damaged(fmt.Errorf("a column has more values than its %s", message.Plural(int(rows), "row")))
		}
		room := max(header.UncompressedPageSize, header.CompressedPageSize, words)
		if column.repetition > 0 { // the rows do not bound a list's values, which a page holds all at once
			if err := c.count((int64(first) + int64(second)) * layer.CellSize); err != nil {
				return err
			}
		}
		if err := c.count(size + int64(room)); err != nil {
			return err
		}
		p := page{header: &header, codec: column.codec, definition: column.definition, repetition: column.repetition}
		if err := c.checkPage(p, start); err != nil {
			return err
		}
	}
	if left > 0 {
		return damaged(fmt.Errorf("a column has fewer values than its %s", message.Plural(int(rows), "row")))
	}
	return nil
}

func (c *checker) count(bytes int64) error {
	c.unpacked += bytes
	return c.source.CheckSize(c.unpacked)
}

func (c *checker) checkPage(p page, offset int64) error {
	if p.header.Type != format.DataPage && p.header.Type != format.DataPageV2 {
		return nil
	}
	p.stored = make([]byte, p.header.CompressedPageSize)
	if _, err := c.file.ReadAt(p.stored, offset); err != nil {
		return damaged(err)
	}
	repeated, err := p.check()
	if err != nil {
		return damaged(err)
	}
	return c.count(repeated)
}

// readHeader returns the one at the start of r, and its size.
func (c *checker) readHeader(r *io.SectionReader) (page format.PageHeader, size int64, err error) {
	protocol := new(thrift.CompactProtocol)
	c.buffer.Reset(io.NewSectionReader(r, 0, r.Size()))
	if err := checkThrift(c.source, protocol.NewReader(c.buffer)); err != nil {
		return page, 0, err
	}
	c.buffer.Reset(r)
	if err := thrift.NewDecoder(protocol.NewReader(c.buffer)).Decode(&page); err != nil {
		return page, 0, damaged(err)
	}
	read, _ := r.Seek(0, io.SeekCurrent) // that cannot fail
	return page, read - int64(c.buffer.Buffered()), nil
}

// bounded is a codec that unpacks a page to no more than the room that it is given.
type bounded struct {
	compress.Codec
	decode func(dst, src []byte) ([]byte, error)
}

func (b bounded) Decode(dst, src []byte) ([]byte, error) { return b.decode(dst[:cap(dst)], src) }

// boundedCodecs leaves out LZ4, which cannot expand by more than a factor of 255.
var boundedCodecs = []compress.Codec{
	bounded{&parquet.Snappy, func(dst, src []byte) ([]byte, error) {
		size, err := snappy.DecodedLen(src)
		if err != nil || size > len(dst) {
			return nil, errFalseSize
		}
		return snappy.Decode(dst, src)
	}},
	bounded{&parquet.Zstd, func(dst, src []byte) ([]byte, error) {
		decoder, err := zstdDecoder()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(src, dst[:0])
	}},
	bounded{&parquet.Gzip, func(dst, src []byte) ([]byte, error) {
		r, err := gzip.NewReader(bytes.NewReader(src))
		if err != nil {
			return nil, err
		}
		return readInto(dst, r)
	}},
	bounded{&parquet.Brotli, func(dst, src []byte) ([]byte, error) {
		return readInto(dst, brotli.NewReader(bytes.NewReader(src)))
	}},
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
})

func readInto(dst []byte, r io.Reader) ([]byte, error) {
	page := bytes.NewBuffer(dst[:0])
	size, err := io.Copy(page, io.LimitReader(r, int64(len(dst))+1))
	if size > int64(len(dst)) {
		return nil, errFalseSize
	}
	return page.Bytes(), err
}
