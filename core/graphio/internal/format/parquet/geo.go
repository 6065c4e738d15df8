package parquet

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// geoKey is that of GeoParquet's metadata.
const geoKey = "geo"

type geoMetadata struct {
	Version string               `json:"version"`
	Primary string               `json:"primary_column"`
	Columns map[string]geoColumn `json:"columns"`
}

type geoColumn struct {
	Encoding string   `json:"encoding"`
	Types    []string `json:"geometry_types"`
	// CRS is left out for WGS 84, and is null if it is unknown.
	CRS json.RawMessage `json:"crs,omitempty"`
}

// geometry is the column of a file's shapes.
type geometry struct {
	column *parquet.Column
	// native is nil if they are well-known binary.
	native *native
}

// findGeometry returns the column that GeoParquet's metadata names, or else the first
// of Parquet's own types of geometry, or else one of bytes named like it, or nil.
func findGeometry(ctx context.Context, file *parquet.File) (found *geometry, crs string, err error) {
	text, isGeoParquet := file.Lookup(geoKey)
	if !isGeoParquet {
		column, crs := findPlainGeometry(ctx, file)
		if column == nil {
			return nil, "", nil
		}
		return &geometry{column: column}, crs, nil
	}
	var metadata geoMetadata
	if err := json.Unmarshal([]byte(text), &metadata); err != nil {
		return nil, "", fmt.Errorf("GeoParquet's metadata is damaged: %w", err)
	}
	column := file.Root().Column(metadata.Primary)
	found = &geometry{column: column}
	described := metadata.Columns[metadata.Primary]
	switch {
	case column == nil: // a program dropped it, and kept the metadata
		return nil, "", nil
	case holdsBytes(column):
	case !found.findNative(described.Encoding):
		return nil, "", fmt.Errorf("the geometry is encoded as %s, not as WKB; "+
			"convert it with ogr2ogr network.gpkg FILE", message.Quote(described.Encoding))
	}
	return found, parseCRS(ctx, described.CRS), nil
}

func holdsBytes(c *parquet.Column) bool {
	return c.Leaf() && !c.Repeated() && c.Type().Kind() == parquet.ByteArray
}

func findPlainGeometry(ctx context.Context, file *parquet.File) (*parquet.Column, string) {
	stated := func(crs string) string {
		key, isKey := strings.CutPrefix(crs, "projjson:")
		if isKey {
			crs, _ = file.Lookup(key)
		}
		if strings.HasPrefix(crs, "{") {
			return parseCRS(ctx, []byte(crs))
		}
		return cmp.Or(source.Repair(strings.Replace(crs, "srid:", "EPSG:", 1)), geo.WGS84)
	}
	for _, c := range file.Root().Columns() {
		if !holdsBytes(c) {
			continue
		}
		switch logical := annotation(c.Type()).(type) {
		case *format.GeometryType:
			return c, stated(logical.CRS)
		case *format.GeographyType:
			return c, stated(logical.CRS)
		case nil:
			if records.Among("geometry geom wkb wkbgeometry", records.Fold(c.Name())) {
				return c, ""
			}
		}
	}
	return nil, ""
}

// projJSON is the part of a coordinate system that names it.
type projJSON struct {
	Type, Name string
	ID         struct {
		Authority string
		Code      any
	}
	Source     *projJSON `json:"source_crs"`
	Components []*projJSON
}

// parseCRS takes PROJJSON, or the plain text of GeoParquet's first versions.
func parseCRS(ctx context.Context, raw []byte) string {
	var text string
	var system *projJSON
	switch {
	case len(raw) == 0:
		return geo.WGS84
	case json.Unmarshal(raw, &text) == nil:
		return text
	case json.Unmarshal(raw, &system) != nil:
		return ""
	}
	for system.Source != nil || len(system.Components) > 0 && system.Components[0] != nil {
		if system.Source != nil {
			system = system.Source
		} else {
			system = system.Components[0]
		}
	}
	code := fmt.Sprint(system.ID.Code)
	switch {
	case system.ID.Authority == "EPSG":
		return "EPSG:" + code
	case code == "CRS84":
		return geo.WGS84
	}
	keyword := "LOCAL_CS"
	if system.Type == "GeographicCRS" {
		keyword = "GEOGCS"
	}
	nameOnly := keyword + `["` + strings.ReplaceAll(system.Name, `"`, `""`) + `"]`
	if system.ID.Authority == "ESRI" {
		nameOnly = "ESRI:" + code
	}
	return cmp.Or(geo.CRSOfWKT(layer.Translate(ctx, string(raw), layer.WKT)), nameOnly)
}

// spellCRS returns PROJJSON. Without PROJ to make that, it returns the system's own
// text, which GDAL reads as well.
func spellCRS(m *export.Minor) json.RawMessage {
	system := m.System()
	switch {
	case m.CRS() == geo.LocalCRS:
		return json.RawMessage("null")
	case layer.IsWGS84(m.CRS()):
		return nil
	}
	translated := []byte(layer.Translate(context.Background(), m.CRS(), layer.PROJJSON))
	if json.Valid(translated) {
		return translated
	}
	name := cmp.Or(geo.CRSOfCode(system.Code), m.CRS())
	if system.Esri != 0 && system.WKT == "" {
		name = geo.CRSOfEsri(system.Esri)
	}
	text, _ := json.Marshal(name) // any string can be spelled
	return text
}
