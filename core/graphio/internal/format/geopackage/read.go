// Package geopackage reads and writes OGC's GeoPackage: layers of features or
// attributes, in a database of SQLite.
package geopackage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
)

// maxLayers bounds the work of choosing one. It is a round number above real use.
const maxLayers = 10_000

// sampleRows is how many rows show what a layer of any geometry holds. It is a round
// number that was not tuned.
const sampleRows = 100

// entry is what the GeoPackage's own tables say of a layer.
type entry struct {
	table, description string
	// geometry is the name of that column, if there is one.
	geometry, geometryType, system string
}

// Open is a [layer.Open].
func Open(ctx context.Context, f *source.File, r layer.Request, use func(*layer.Layer) error) (err error) {
	defer source.Recover("GeoPackage", &err)
	db, err := openDatabase(ctx, f)
	if err != nil {
		return err
	}
	defer db.close() // nothing was written
	entries, err := db.listLayers()
	if err != nil {
		return err
	}
	names, ranks := make([]string, len(entries)), make([]int, len(entries))
	for i, e := range entries {
		names[i], ranks[i] = e.table, db.rank(e, r)
	}
	chosen, err := f.Choice.Pick("layer", names, ranks, r.Log)
	if err != nil {
		return err
	}
	l, err := db.openLayer(entries[chosen], r)
	if err != nil {
		return err
	}
	return use(l)
}

func (db *database) listLayers() (entries []*entry, err error) {
	if !db.tables["gpkg_contents"] {
		return nil, errors.New("the file is a database of SQLite, such as SpatiaLite's, but no GeoPackage; " +
			"convert it with ogr2ogr network.gpkg FILE")
	}
	byTable := map[string]*entry{}
	err = db.scan("gpkg_contents", []string{"table_name", "data_type", "description"}, -1, func(values []any) error {
		e := &entry{table: textOf(values[0]), description: textOf(values[2])}
		// QGIS keeps its styles in a table of attributes.
		kind := strings.ToLower(textOf(values[1]))
		isListed := byTable[foldName(e.table)] != nil
		if records.Among("features attributes aspatial", kind) && e.table != "layer_styles" && !isListed {
			entries = append(entries, e)
			byTable[foldName(e.table)] = e
		}
		if len(entries) > maxLayers {
			return fmt.Errorf("the file has more layers than the limit of %d", maxLayers)
		}
		return nil
	})
	const table = "gpkg_geometry_columns"
	if err != nil || !db.tables[table] {
		return entries, err
	}
	names := []string{"table_name", "column_name", "geometry_type_name", "srs_id"}
	return entries, db.scan(table, names, -1, func(values []any) error {
		e := byTable[foldName(textOf(values[0]))]
		if e != nil {
			e.geometry, e.system = textOf(values[1]), textOf(values[3])
			e.geometryType = strings.ToUpper(textOf(values[2]))
		}
		return nil
	})
}

// rank leaves a layer's faults for when it is read. A view ranks as a table would, so
// that another layer is not taken in its place unseen.
func (db *database) rank(e *entry, r layer.Request) int {
	if e.geometry == "" {
		columns, _ := db.columnsOf(e.table)
		names := make([]string, len(columns))
		for i, c := range columns {
			names[i] = c.name
		}
		return r.RankHeader(names)
	}
	hasPoints := strings.HasSuffix(e.geometryType, "POINT")
	hasLines := strings.HasSuffix(e.geometryType, "STRING") || strings.HasSuffix(e.geometryType, "CURVE")
	if strings.HasPrefix(e.geometryType, "GEOM") {
		_ = db.scan(e.table, []string{e.geometry}, sampleRows, func(values []any) error {
			shape, _ := parseGeometry(values[0], 0)
			hasPoints = hasPoints || len(shape.Points) > 0
			hasLines = hasLines || len(shape.Lines) > 0
			return nil
		})
	}
	return r.RankShapes(hasLines, hasPoints)
}

func (db *database) openLayer(e *entry, r layer.Request) (*layer.Layer, error) {
	columns, err := db.columnsOf(e.table)
	if err != nil {
		return nil, err
	}
	columns = slices.DeleteFunc(columns, func(c column) bool { return foldName(c.name) == foldName(e.geometry) })
	l := &layer.Layer{HasShapes: e.geometry != ""}
	l.SetDescription(e.description)
	var selected []string
	for _, c := range columns {
		selected = append(selected, c.name)
		l.Names = append(l.Names, source.Repair(c.name))
	}
	if l.HasShapes {
		selected = append(selected, e.geometry)
		l.CRS, err = db.findSystem(e.system)
	}
	l.Each = func(visit func(*layer.Feature) error) error {
		feature := layer.Feature{Cells: make([]string, len(columns))}
		return db.scan(e.table, selected, -1, func(values []any) (err error) {
			feature.Number++
			for i, c := range columns {
				feature.Cells[i] = cellOf(values[i], c, r)
			}
			if l.HasShapes {
				feature.Shape, err = parseGeometry(values[len(columns)], feature.Number)
			}
			if err != nil {
				return err
			}
			return visit(&feature)
		})
	}
	return l, err
}

func cellOf(value any, c column, r layer.Request) string {
	switch value := value.(type) {
	case float64:
		return r.Spell(value)
	case int64:
		if c.declaredType == "BOOLEAN" {
			return strconv.FormatBool(value != 0)
		}
	}
	return source.Repair(textOf(value))
}

// The systems that every GeoPackage lists.
const (
	undefinedPlane   = -1
	undefinedDegrees = 0
	wgs84            = 4326
)

// findSystem returns nothing for undefined degrees, since GDAL has long written
// those for any coordinates with no system.
func (db *database) findSystem(id string) (crs string, err error) {
	names := []string{"srs_id", "organization", "organization_coordsys_id", "definition", "srs_name"}
	const table, secondDefinition = "gpkg_spatial_ref_sys", "definition_12_063"
	columns, err := db.columnsOf(table)
	if err != nil {
		return "", err
	}
	if slices.ContainsFunc(columns, func(c column) bool { return c.name == secondDefinition }) {
		names = append(names, secondDefinition)
	}
	err = db.scan(table, names, -1, func(values []any) error {
		code, _ := values[2].(int64)
		switch {
		case textOf(values[0]) != id, textOf(values[4]) == "Undefined SRS":
		case id == strconv.Itoa(undefinedPlane):
			crs = geo.LocalCRS
		case id == strconv.Itoa(undefinedDegrees):
		case strings.EqualFold(textOf(values[1]), "EPSG") && code > 0:
			crs = geo.CRSOfCode(int(code))
		case geo.IsPROJ(textOf(values[4])): // as we write one
			crs = textOf(values[4])
		default:
			crs = cmp.Or(geo.CRSOfWKT(textOf(values[3])), geo.CRSOfWKT(textOf(values[len(values)-1])))
			// A definition is better, as it has the unit, but for Esri's spellings of Web Mercator.
			esri := geo.CRSOfEsri(int(code))
			if strings.EqualFold(textOf(values[1]), "ESRI") && (crs == "" || geo.SameSystem(esri, geo.WebMercator)) {
				crs = esri
			}
		}
		return nil
	})
	return source.Repair(crs), err
}

// A geometry starts with "GP", a version, flags, its system and an envelope.
const (
	geometryHeaderSize = 8
	littleEndianFlag   = 1 << 0
	emptyFlag          = 1 << 4
	extendedFlag       = 1 << 5
)

// envelopeSizes are by the three bits that follow the flag of byte order.
var envelopeSizes = []int{0, 32, 48, 48, 64}

func parseGeometry(value any, row int) (geo.Shape, error) {
	if value == nil {
		return geo.Shape{}, nil
	}
	blob, _ := value.([]byte)
	if len(blob) >= geometryHeaderSize && string(blob[:2]) == "GP" {
		flags := blob[3]
		envelope := int(flags >> 1 & 7)
		if flags&emptyFlag != 0 {
			return geo.Shape{}, nil
		}
		if flags&extendedFlag == 0 && envelope < len(envelopeSizes) &&
			len(blob) > geometryHeaderSize+envelopeSizes[envelope] {
			return layer.ParseWKB(blob[geometryHeaderSize+envelopeSizes[envelope]:], row)
		}
	}
	return geo.Shape{}, fmt.Errorf("row %d: the geometry is not in GeoPackage's standard form", row)
}
