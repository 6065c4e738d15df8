package graphio_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/internal/geo"
)

func lineIn(crs, coordinates string) string {
	return fmt.Sprintf(`{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":%q}},"features":[`+
		`{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":%s}}]}`, crs, coordinates)
}

const farNorth = "[[1113194,6679169],[1115420,6679169]]"

func TestProjectionsThatStretchLengthsGetAWarning(t *testing.T) {
	definition := func(method string) string {
		return `PROJCS["x",GEOGCS["y"],PROJECTION["` + method + `"],UNIT["Meter",1]]`
	}
	for says, systems := range map[string][]string{
		"Plate carrée": {"EPSG:4087", "urn:ogc:def:crs:EPSG::32662", "ESRI:54001", "+proj=eqc +datum=WGS84",
			definition("Plate_Carree"), definition("Equirectangular")},
		"Mercator":          {"ESRI:54004", "urn:ogc:def:crs:ESRI::102100", "EPSG:54004", "ESRI:3857", "EPSG:3994"},
		"maps of the world": {"ESRI:54009", "EPSG:6933", "+proj=robin", definition("Miller_Cylindrical")},
		"":                  {"EPSG:32633", "ESRI:102003", "+proj=tmerc +lon_0=9", definition("Transverse_Mercator")},
	} {
		for _, crs := range systems {
			in := read(t, lineIn(crs, farNorth), options{})
			checkSays(t, strings.Join(in.Warnings, ""), says)
			if says == "" && len(in.Warnings) > 0 || says != "" && in.Unit != "" {
				t.Errorf("%s: the unit is %q, with the warnings %q", crs, in.Unit, in.Warnings)
			}
		}
	}
}

// firstEdge returns the minor that is an input's first edge.
func firstEdge(in *graphio.Input) *graphio.Output {
	u, v, weight := in.Graph.Edge(0)
	minor := &distortion.Minor{Edges: []distortion.Edge{{Source: u, Target: v, Weight: weight}}}
	return &graphio.Output{Input: in, Minor: minor}
}

func TestLayersKeepEverySystem(t *testing.T) {
	t.Setenv("PATH", t.TempDir()) // an integration test has PROJ
	for crs, coordinates := range map[string]string{
		"ESRI:102003": farNorth, "ESRI:102100": farNorth, "+proj=laea +lat_0=52 +lon_0=10 +units=km": farNorth,
		"ESRI:104199": "[[8,50],[9,50]]", "+proj=longlat +ellps=bessel": "[[8,50],[9,50]]",
	} {
		in := read(t, lineIn(crs, coordinates), options{})
		for _, format := range []graphio.Format{graphio.GeoPackage, graphio.Parquet} {
			got := read(t, writeMinor(t, format, firstEdge(in)), options{}).Geometry
			if got.CRS != crs || got.Degrees != in.Geometry.Degrees {
				t.Errorf("%s in %s became %q", crs, format, got.CRS)
			}
		}
	}
}

func TestEsrisWebMercatorInAGeoPackageIsEPSGs(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	file := writeMinor(t, graphio.GeoPackage, firstEdge(read(t, lineIn("ESRI:102100", farNorth), options{})))
	in := read(t, file, options{Weight: graphio.WeightGeo})
	checkSays(t, summary(in.Summary), "warning: Mercator")
	snap(t, in, "SRID=3857;POINT(1113194 6679169)\n", graphio.TerminalOptions{})
}

func acrossTheAntimeridian(t *testing.T) *graphio.Output {
	return firstEdge(read(t, "LINESTRING(179 0,-179 2)\n", options{}))
}

func TestLayersAreCutAtTheAntimeridian(t *testing.T) {
	out := acrossTheAntimeridian(t)
	for format, declares := range map[graphio.Format]string{
		graphio.GeoPackage: "geom GEOMETRY", graphio.Parquet: `["LineString","MultiLineString"]`,
	} {
		file := writeMinor(t, format, out)
		if !strings.Contains(file, declares) {
			t.Errorf("%s does not declare %s", format, declares)
		}
		back := read(t, file, options{Weight: graphio.WeightGeo})
		_, _, length := back.Graph.Edge(0)
		_, _, want := out.Input.Graph.Edge(0)
		isCut := slices.Contains(back.Geometry.Bends[0], geo.Point{X: 180, Y: 1})
		if !isCut || !near(length, want, 1e-6) {
			t.Errorf("%s: the line of %g m bends at %v, want %g m", format, length, back.Geometry.Bends[0], want)
		}
	}
}

type corner struct {
	X float64 `parquet:"x"`
	Y float64 `parquet:"y"`
}

// nativeParquet has one row, whose geometry is in one of GeoArrow's encodings.
func nativeParquet[Shape any](t *testing.T, encoding string, shape Shape) string {
	type row struct {
		Shape Shape `parquet:"shape"`
	}
	return parquetOf(t, []row{{shape}}, parquet.KeyValueMetadata("geo",
		`{"primary_column": "shape", "columns": {"shape": {"encoding": "`+encoding+`", "crs": "EPSG:32632"}}}`))
}

func TestGeoParquetsNativeEncodings(t *testing.T) {
	const want = "500,0-530,40:50 530,40-530,50:10"
	line := []corner{{500, 0}, {530, 40}, {530, 50}}
	content := nativeParquet(t, "linestring", line)
	checkReads(t, []readCase{
		{name: "line", content: content, want: want},
		{name: "another layout", content: nativeParquet(t, "multilinestring", line), says: "multilinestring"},
	})
	found := snap(t, read(t, content, options{}), nativeParquet(t, "point", corner{531, 41}), graphio.TerminalOptions{})
	if got := found.Sites()[0].Vertex; got != "530,40" {
		t.Errorf("the point went to %s", got)
	}
}

func TestLanguageBytesOfDOS(t *testing.T) {
	s := polyLines(3, streetLines[3])
	for language, want := range map[byte]string{0x67: "Þý", 0x6a: "Ξα", 0x6b: "ıİ", 0x88: "ıİ"} {
		file := zipped("a.shp", s.shp, "a.dbf", dbf(language, []string{"ID C 2"}, " \x8d\x98"))
		if got := read(t, file, options{EdgeID: "id"}).EdgeIDs[0]; got != want {
			t.Errorf("%#x: got %s, want %s", language, got, want)
		}
	}
}
