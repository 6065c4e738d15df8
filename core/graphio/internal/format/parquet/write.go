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
	writer, err := newWriter(w, m, columns)
	if err != nil {
		return err
	}
	var row parquet.Row
	var writeErr error
	err = m.EachEdge(m.Geometry != nil || m.ListsPaths, func(edge export.Edge) {
		row = row[:0]
		for i, c := range columns {
			row = append(row, parquet.ValueOf(c.Of(edge)).Level(0, 0, i))
		}
		if m.Geometry != nil {
			row = append(row, lineValue(m.Shape(edge), len(columns)))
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

func lineValue(line []geo.Point, column int) parquet.Value {
	if len(line) < 2 {
		return parquet.NullValue().Level(0, 0, column)
	}
	return parquet.ByteArrayValue(layer.AppendLine(nil, line)).Level(0, 1, column)
}

func newWriter(w *bufio.Writer, m *export.Minor, columns []layer.Column) (*parquet.GenericWriter[any], error) {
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
) (*parquet.GenericWriter[any], error) {
	options = append(options, parquet.Compression(&parquet.Snappy), parquet.DefaultEncoding(&parquet.Plain),
		parquet.DataPageVersion(1), parquet.SkipPageBounds(geometryName))
	if m.Geometry != nil {
		group.add(geometryName, parquet.Optional(parquet.Leaf(parquet.ByteArrayType)))
		lines := geoColumn{Encoding: "WKB", Types: []string{"LineString"}, CRS: spellCRS(m)}
		metadata, err := json.Marshal(geoMetadata{
			Version: "1.0.0", Primary: geometryName, Columns: map[string]geoColumn{geometryName: lines},
		})
		if err != nil {
			return nil, err
		}
		options = append(options, parquet.KeyValueMetadata(geoKey, string(metadata)))
	}
	return parquet.NewGenericWriter[any](w, append(options, parquet.NewSchema(name, group))...), nil
}
