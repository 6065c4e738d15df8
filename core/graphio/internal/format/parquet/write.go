package parquet

import (
	"bufio"
	"cmp"
	"encoding/json"

	"github.com/parquet-go/parquet-go"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/internal/geo"
)

const geometryName = "geometry"

// groupRows trades the memory of writing for fewer groups of rows. It is GDAL's choice.
const groupRows = 1 << 16

var nodes = map[layer.Type]parquet.Node{
	layer.Text:    parquet.String(),
	layer.Real:    parquet.Leaf(parquet.DoubleType),
	layer.Boolean: parquet.Leaf(parquet.BooleanType),
}

// ordered is a group whose columns keep their order. The library's sorts them by name.
type ordered struct {
	parquet.Group
	places map[string]int
}

func (o *ordered) add(name string, node parquet.Node) {
	if o.places == nil {
		o.places = map[string]int{}
	}
	o.places[name] = len(o.Group)
	o.Group[name] = node
}

func (o *ordered) Fields() []parquet.Field {
	fields := make([]parquet.Field, len(o.Group))
	for _, field := range o.Group.Fields() {
		fields[o.places[field.Name()]] = field
	}
	return fields
}

// Write writes a row for each edge. If the input has coordinates, the file is GeoParquet.
func Write(w *bufio.Writer, m *export.Minor) error {
	columns := layer.EdgeColumns(m, geometryName)
	writer := newWriter(w, m, columns)
	var row parquet.Row
	var writeErr error
	err := m.EachEdge(m.Geometry != nil || m.ListsPaths, func(edge export.Edge) {
		row = row[:0]
		for i, c := range columns {
			row = append(row, parquet.ValueOf(c.Of(edge)).Level(0, 0, i))
		}
		if m.Geometry != nil {
			row = append(row, writer.lineValue(m.Shape(edge), len(columns)))
		}
		if writeErr == nil {
			_, writeErr = writer.WriteRows([]parquet.Row{row})
		}
	})
	if err != nil || writeErr != nil {
		return cmp.Or(err, writeErr)
	}
	return writer.Close()
}

// fileWriter knows the lines that it has written.
type fileWriter struct {
	*parquet.GenericWriter[any]
	geometry *geo.Geometry
	lines    geoColumn
}

func (w *fileWriter) lineValue(line []geo.Point, column int) parquet.Value {
	if len(line) < 2 {
		return parquet.NullValue().Level(0, 0, column)
	}
	parts := layer.Parts(line, w.geometry)
	if len(parts) > 1 {
		w.lines.Types = append(w.lines.Types[:1], "MultiLineString")
	}
	return parquet.ByteArrayValue(layer.AppendParts(nil, parts)).Level(0, 1, column)
}

// Close adds GeoParquet's metadata, which lists the types of the lines.
func (w *fileWriter) Close() error {
	if w.geometry != nil {
		metadata, err := json.Marshal(geoMetadata{
			Version: "1.0.0", Primary: geometryName, Columns: map[string]geoColumn{geometryName: w.lines},
		})
		if err != nil {
			return err
		}
		w.SetKeyValueMetadata(geoKey, string(metadata))
	}
	return w.GenericWriter.Close()
}

func newWriter(w *bufio.Writer, m *export.Minor, columns []layer.Column) *fileWriter {
	group := &ordered{Group: parquet.Group{}}
	for _, c := range columns {
		group.add(c.Name, nodes[c.Type])
	}
	return startFile(w, "minor", group, m,
		parquet.MaxRowsPerRowGroup(groupRows), parquet.KeyValueMetadata(descriptionKey, layer.Describe(m)))
}

// startFile adds a column of lines if m has coordinates. It keeps to the encodings and pages
// that every reader of Parquet knows.
func startFile(
	w *bufio.Writer, name string, group *ordered, m *export.Minor, options ...parquet.WriterOption,
) *fileWriter {
	options = append(options, parquet.Compression(&parquet.Snappy), parquet.DefaultEncoding(&parquet.Plain),
		parquet.DataPageVersion(1), parquet.SkipPageBounds(geometryName))
	writer := &fileWriter{geometry: m.Geometry}
	if m.Geometry != nil {
		group.add(geometryName, parquet.Optional(parquet.Leaf(parquet.ByteArrayType)))
		writer.lines = geoColumn{Encoding: "WKB", Types: []string{"LineString"}, CRS: spellCRS(m)}
		// This holds its place among the keys, which are sorted here and not when one is set.
		options = append(options, parquet.KeyValueMetadata(geoKey, ""))
	}
	writer.GenericWriter = parquet.NewGenericWriter[any](w, append(options, parquet.NewSchema(name, group))...)
	return writer
}
