// Package parquet reads and writes Apache Parquet, with the geometries of GeoParquet.
package parquet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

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

// Open is a [layer.Open]. It leaves out the lists and groups that the request has no use for.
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
	t := &table{source: f, file: file, hasShapes: geometry != nil && geometry.native == nil}
	var nested []string
	for _, c := range file.Root().Columns() {
		switch {
		case geometry != nil && c == geometry.column:
		case c.Leaf() && !c.Repeated():
			l.Names = append(l.Names, source.Repair(c.Name()))
			t.columns = append(t.columns, columnOf(c, speller(c.Type(), r)))
		case r.Wants != nil && r.Wants(c.Name(), len(fieldsOf(c, "", r)) == 1):
			l.Names = append(l.Names, source.Repair(c.Name()))
			t.nested = append(t.nested, newNested(c, len(l.Names)-1, r))
			t.columns = append(t.columns, column{})
		default:
			nested = append(nested, c.Name())
		}
	}
	if len(nested) > 0 {
		r.Log.Notef("left out the lists and groups %s", message.QuoteAll(nested))
	}
	if t.hasShapes {
		t.columns = append(t.columns, columnOf(geometry.column, bytesOf))
	} else if geometry != nil {
		t.native = geometry.native
	}
	if err := checkSizes(f, file, t.leaves()); err != nil {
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

// table turns columns into rows. If hasShapes, the last column is well-known binary.
type table struct {
	source    *source.File
	file      *parquet.File
	columns   []column
	hasShapes bool
	nested    []*nested
	native    *native
	feature   layer.Feature
	values    [batchRows]parquet.Value
	unpacked  int64 // the bytes of all cells so far, which a dictionary repeats
}

// column has no leaf where it only keeps the place of a nested one.
type column struct {
	*leaf
	spell func(parquet.Value) string
	cells []string // the current batch
}

// leaf is a column as it is stored.
type leaf struct {
	index int
	codec compress.Codec
	// The highest levels of definition and of repetition.
	definition, repetition int
	// reader is that of the current group of rows.
	reader parquet.ColumnChunkValueReader
}

func leafOf(c *parquet.Column) *leaf {
	codec := cmp.Or[compress.Codec](c.Compression(), &parquet.Uncompressed)
	return &leaf{index: c.Index(), codec: codec, definition: c.MaxDefinitionLevel(), repetition: c.MaxRepetitionLevel()}
}

func columnOf(c *parquet.Column, spell func(parquet.Value) string) column {
	return column{leaf: leafOf(c), spell: spell}
}

// leaves lists all that are read.
func (t *table) leaves() (all []*leaf) {
	for _, c := range t.columns {
		if c.leaf != nil {
			all = append(all, c.leaf)
		}
	}
	for _, n := range t.nested {
		for _, field := range n.fields {
			all = append(all, field.leaf)
		}
	}
	if t.native != nil {
		for _, axis := range t.native.axes {
			all = append(all, axis.leaf)
		}
	}
	return all
}

func (t *table) each(visit func(*layer.Feature) error) error {
	if len(t.leaves()) == 0 {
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
	for _, c := range t.leaves() {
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
	if c.leaf == nil {
		c.cells = slices.Grow(c.cells[:0], count)[:count]
		return nil
	}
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
			if err := t.count(len(cell)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *table) count(bytes int) error {
	t.unpacked += int64(bytes)
	return t.source.CheckSize(t.unpacked)
}

func (t *table) setFeature(row int) (err error) {
	f := &t.feature
	f.Number++
	f.Cells = f.Cells[:0]
	for i := range t.columns {
		f.Cells = append(f.Cells, t.columns[i].cells[row])
	}
	for _, n := range t.nested {
		if f.Cells[n.place], err = n.readCell(t); err != nil {
			return err
		}
	}
	if t.native != nil {
		f.Shape, err = t.native.readShape(t, f.Number)
	}
	if t.hasShapes {
		last := len(f.Cells) - 1
		f.Shape, err = layer.ParseWKB([]byte(f.Cells[last]), f.Number)
		f.Cells = f.Cells[:last]
	}
	return err
}
