// Package parquet reads and writes Apache Parquet, with the geometries of GeoParquet.
package parquet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

const magic = "PAR1"

// Recognize reports whether a file starts as Parquet does: with its magic, and then
// a page or the footer. A table's header may start with those letters too.
var Recognize = source.HasMagic(magic+"\x15", magic+"\x00")

// descriptionKey is that of the metadata in which a minor says what it is.
const descriptionKey = "hammock"

// batchRows is how many rows of each column are held. It trades memory for fewer
// calls, and was not tuned.
const batchRows = 256

// Open is a [layer.Open]. It leaves out the columns that hold lists or groups.
func Open(ctx context.Context, f *source.File, r layer.Request, use func(*layer.Layer) error) (err error) {
	defer source.Recover("Parquet", &err)
	file, err := openFile(f)
	if err != nil {
		return err
	}
	geometry, crs, err := findGeometry(ctx, file)
	if err != nil {
		return err
	}
	l := &layer.Layer{HasShapes: geometry != nil, CRS: crs}
	t := &table{source: f, file: file, hasShapes: l.HasShapes}
	var nested []string
	for _, c := range file.Root().Columns() {
		switch {
		case c == geometry:
		case c.Leaf() && !c.Repeated():
			l.Names = append(l.Names, source.Repair(c.Name()))
			t.columns = append(t.columns, columnOf(c, speller(c.Type(), r)))
		default:
			nested = append(nested, c.Name())
		}
	}
	if len(nested) > 0 {
		r.Log.Notef("left out the lists and groups %s", message.QuoteAll(nested))
	}
	if geometry != nil {
		t.columns = append(t.columns, columnOf(geometry, bytesOf))
	}
	if err := checkSizes(f, file, t.columns); err != nil {
		return err
	}
	// As in any table, named ends come before lines.
	l.ByEnds = len(records.LikelyEnds(l.Names)) > 0
	description, _ := file.Lookup(descriptionKey)
	l.SetDescription(description)
	l.Each = t.each
	return use(l)
}

func damaged(err error) error { return fmt.Errorf("the Parquet data is damaged: %.200s", err.Error()) }

func openFile(f *source.File) (*parquet.File, error) {
	content, err := f.Seekable()
	if err != nil {
		return nil, err
	}
	if err := checkFooter(f, content); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(content, content.Size(),
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.FileCompressionCodecs(boundedCodecs...))
	if err != nil {
		return nil, damaged(err)
	}
	return file, nil
}

// table turns columns into rows. The geometry, if any, is the last column.
type table struct {
	source    *source.File
	file      *parquet.File
	columns   []column
	hasShapes bool
	feature   layer.Feature
	values    [batchRows]parquet.Value
	unpacked  int64 // the bytes of all cells so far, which a dictionary repeats
}

type column struct {
	index    int
	codec    compress.Codec
	optional bool
	spell    func(parquet.Value) string
	// reader is that of the current group of rows, and cells are the current batch.
	reader parquet.ColumnChunkValueReader
	cells  []string
}

func columnOf(c *parquet.Column, spell func(parquet.Value) string) column {
	codec := cmp.Or[compress.Codec](c.Compression(), &parquet.Uncompressed)
	return column{index: c.Index(), codec: codec, optional: c.Optional(), spell: spell}
}

func (t *table) each(visit func(*layer.Feature) error) error {
	if len(t.columns) == 0 {
		return errors.New("the file has no column of plain values")
	}
	for _, group := range t.file.RowGroups() {
		if err := t.readGroup(group, visit); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) readGroup(group parquet.RowGroup, visit func(*layer.Feature) error) error {
	for i := range t.columns {
		c := &t.columns[i]
		c.reader = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.index])
		defer c.reader.Close()
	}
	for left := group.NumRows(); left > 0; left -= batchRows {
		count := int(min(left, batchRows))
		for i := range t.columns {
			if err := t.readBatch(&t.columns[i], count); err != nil {
				return err
			}
		}
		for row := range count {
			if err := t.setFeature(row); err != nil {
				return err
			}
			if err := visit(&t.feature); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *table) readBatch(c *column, count int) error {
	c.cells = c.cells[:0]
	for len(c.cells) < count {
		n, err := c.reader.ReadValues(t.values[:count-len(c.cells)])
		if n == 0 || err != nil && !errors.Is(err, io.EOF) {
			return damaged(cmp.Or(err, io.ErrNoProgress))
		}
		for _, value := range t.values[:n] {
			cell := ""
			if !value.IsNull() {
				cell = c.spell(value)
			}
			c.cells = append(c.cells, cell)
			t.unpacked += int64(len(cell))
			if err := t.source.CheckSize(t.unpacked); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *table) setFeature(row int) (err error) {
	f := &t.feature
	f.Number++
	f.Cells = f.Cells[:0]
	for i := range t.columns {
		f.Cells = append(f.Cells, t.columns[i].cells[row])
	}
	if t.hasShapes {
		last := len(f.Cells) - 1
		f.Shape, err = layer.ParseWKB([]byte(f.Cells[last]), f.Number)
		f.Cells = f.Cells[:last]
	}
	return err
}
