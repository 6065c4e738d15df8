package geopackage

import (
	"bufio"
	"cmp"
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/internal/geo"
)

// schema is the least that version 1.2 of the standard asks for.
const schema = `
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (
	srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
	organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
	table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
	last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
	min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE gpkg_geometry_columns (
	table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
	geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
	z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));`

const (
	wgs84Definition = `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],` +
		`PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]`
	// ownSystem is the number of a system with no code. It lies above EPSG's.
	ownSystem = 100_000
	// lastChange is fixed, so that equal minors give equal files.
	lastChange = "1970-01-01T00:00:00.000Z"

	keyColumn, geometryColumn = "fid", "geom"
)

var sqlTypes = map[layer.Type]string{layer.Text: "TEXT", layer.Real: "REAL", layer.Boolean: "BOOLEAN"}

// Write writes the layers edges and vertices. They are tables of attributes if the
// input has no coordinates.
func Write(w *bufio.Writer, m *export.Minor) error {
	return writeLayers(w, m, func(b *builder) error {
		if err := b.addEdges(); err != nil {
			return err
		}
		b.addVertices()
		return nil
	})
}

// writeLayers writes those that fill adds, in the coordinate system of m. SQLite needs a
// file that it can seek in, so it builds a temporary one, with no journal.
func writeLayers(w *bufio.Writer, m *export.Minor, fill func(*builder) error) error {
	file, err := os.CreateTemp("", "hammock-")
	if err != nil {
		return fmt.Errorf("cannot make a temporary file: %w", err)
	}
	defer os.Remove(file.Name())
	defer file.Close()
	ctx := context.Background()
	c, err := connect(ctx, file.Name(), "_pragma=journal_mode(off)&_pragma=synchronous(off)")
	if err != nil {
		return err
	}
	os.Remove(file.Name()) // where an open file can lose its name, not even a kill leaves it behind
	b := &builder{ctx: ctx, conn: c.Conn, minor: m}
	if err := errors.Join(b.build(fill), c.close()); err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return err
}

// builder keeps its first error, and does nothing from then on.
type builder struct {
	ctx    context.Context
	conn   *sql.Conn
	minor  *export.Minor
	system int
	err    error
}

func (b *builder) exec(statement string, values ...any) {
	if b.err == nil {
		_, b.err = b.conn.ExecContext(b.ctx, statement, values...)
	}
}

func (b *builder) build(fill func(*builder) error) error {
	b.exec("BEGIN")
	b.exec(schema)
	b.addSystems()
	if err := fill(b); err != nil {
		return err
	}
	b.exec("COMMIT")
	return b.err
}

func (b *builder) addSystems() {
	add := func(name string, id int, organization, definition string) {
		b.exec("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)",
			name, id, organization, id, cmp.Or(definition, "undefined"))
	}
	add("Undefined Cartesian SRS", undefinedPlane, "NONE", "")
	add("Undefined geographic SRS", undefinedDegrees, "NONE", "")
	add("WGS 84", wgs84, "EPSG", wgs84Definition)
	crs, system := b.minor.CRS(), b.minor.System()
	organization := "NONE"
	switch {
	case layer.IsWGS84(crs):
		b.system = wgs84
		return
	case system.Esri > 0:
		b.system, organization = system.Esri, "ESRI"
	case system.Code > 0:
		b.system, organization = system.Code, "EPSG"
	case system.WKT != "" && crs != geo.LocalCRS, geo.IsPROJ(crs): // the latter is its own name
		b.system = ownSystem
	default:
		b.system = undefinedPlane
		return
	}
	definition := system.WKT
	if definition == "" {
		definition = layer.Translate(b.ctx, crs, layer.WKT)
	}
	add(system.Name, b.system, organization, definition)
}

func (b *builder) addEdges() error {
	m := b.minor
	columns := layer.EdgeColumns(m, keyColumn, geometryColumn)
	t := b.newTable("edges", "LINESTRING", columns)
	values := make([]any, len(columns))
	err := m.EachEdge(m.Geometry != nil || m.ListsPaths, func(edge export.Edge) {
		for i, c := range columns {
			values[i] = c.Of(edge)
		}
		var line []geo.Point
		if m.Geometry != nil {
			line = m.Shape(edge)
		}
		t.insertLine(values, line)
	})
	t.close(layer.Describe(m))
	return err
}

func (b *builder) addVertices() {
	m := b.minor
	columns := []layer.Column{
		{Name: "id", Type: layer.Text}, {Name: "terminal", Type: layer.Boolean}, {Name: "name", Type: layer.Text},
	}
	traits := m.VertexTraits()
	for _, trait := range traits {
		columns = append(columns, layer.Column{Name: trait.Name, Type: layer.TypeOf(trait)})
	}
	t := b.newTable("vertices", "POINT", columns)
	for _, v := range m.Vertices {
		values := []any{m.Graph.ID(v), m.IsTerminal[v], sql.NullString{String: m.Names[v], Valid: m.Names[v] != ""}}
		for _, trait := range traits {
			values = append(values, trait.Value(v))
		}
		p := m.Point(v)
		if p.Known() {
			t.insert(values, []geo.Point{p}, layer.AppendPoint(t.geometryHeader(), p))
		} else {
			t.insert(values, nil, nil)
		}
	}
	t.close("the minor's vertices")
}

// table is a layer that is being written.
type table struct {
	*builder
	name, geometryType string // the type is empty if there is no geometry
	// definitions are those of the columns, with the geometry's last.
	definitions []string
	// isCut is true once a line has several parts.
	isCut     bool
	statement *sql.Stmt
	low, high geo.Point
}

func (b *builder) newTable(name, geometryType string, columns []layer.Column) *table {
	t := &table{builder: b, name: name}
	t.low, t.high = geo.Point{X: math.Inf(1), Y: math.Inf(1)}, geo.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, c := range columns {
		t.definitions = append(t.definitions, quote(c.Name)+" "+sqlTypes[c.Type])
	}
	if b.minor.Geometry != nil {
		t.geometryType = geometryType
		t.definitions = append(t.definitions, geometryColumn+" "+geometryType)
	}
	t.create(name)
	if b.err == nil {
		insert := fmt.Sprintf("INSERT INTO %s VALUES (NULL%s)", name, strings.Repeat(", ?", len(t.definitions)))
		t.statement, b.err = b.conn.PrepareContext(b.ctx, insert)
	}
	return t
}

func (t *table) create(name string) {
	t.exec(fmt.Sprintf("CREATE TABLE %s (%s INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, %s)",
		name, keyColumn, strings.Join(t.definitions, ", ")))
}

// widen lets the layer hold lines of one part and of several. SQLite cannot change a column's type
// but by copying its table.
func (t *table) widen() {
	t.geometryType = "GEOMETRY"
	t.definitions[len(t.definitions)-1] = geometryColumn + " " + t.geometryType
	t.create("widened")
	t.exec(fmt.Sprintf("INSERT INTO widened SELECT * FROM %[1]s; DROP TABLE %[1]s; ALTER TABLE widened RENAME TO %[1]s",
		t.name))
}

func (t *table) geometryHeader() []byte {
	return binary.LittleEndian.AppendUint32([]byte{'G', 'P', 0, littleEndianFlag}, uint32(t.system))
}

// insertLine adds a row, whose line may be empty.
func (t *table) insertLine(values []any, line []geo.Point) {
	if len(line) < 2 || t.geometryType == "" {
		t.insert(values, nil, nil)
		return
	}
	parts := layer.Parts(line, t.minor.Geometry)
	t.isCut = t.isCut || len(parts) > 1
	t.insert(values, slices.Concat(parts...), layer.AppendParts(t.geometryHeader(), parts))
}

// insert adds a row. The geometry, which has these points, is a blob or nil.
func (t *table) insert(values []any, points []geo.Point, geometry any) {
	for _, p := range points {
		t.low = geo.Point{X: min(t.low.X, p.X), Y: min(t.low.Y, p.Y)}
		t.high = geo.Point{X: max(t.high.X, p.X), Y: max(t.high.Y, p.Y)}
	}
	if t.geometryType != "" {
		values = append(values, geometry)
	}
	if t.err == nil {
		_, t.err = t.statement.ExecContext(t.ctx, values...)
	}
}

// close lists the layer in the GeoPackage's own tables.
func (t *table) close(description string) {
	if t.statement != nil {
		t.err = errors.Join(t.err, t.statement.Close())
	}
	if t.isCut {
		t.widen()
	}
	t.exec("INSERT INTO gpkg_contents (table_name, data_type, identifier, description, last_change) "+
		"VALUES (?, 'attributes', ?, ?, ?)", t.name, t.name, description, lastChange)
	if t.geometryType == "" {
		return
	}
	t.exec("UPDATE gpkg_contents SET data_type = 'features', srs_id = ? WHERE table_name = ?", t.system, t.name)
	t.exec("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)",
		t.name, geometryColumn, t.geometryType, t.system)
	if t.low.X <= t.high.X {
		t.exec("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?",
			t.low.X, t.low.Y, t.high.X, t.high.Y, t.name)
	}
}
