package graphio_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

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

func TestLayersAreCutAtTheAntimeridian(t *testing.T) {
	in := read(t, "LINESTRING(179 0,-179 2)\n", options{})
	for format, declares := range map[graphio.Format]string{
		graphio.GeoPackage: "geom GEOMETRY", graphio.Parquet: `["LineString","MultiLineString"]`,
	} {
		file := writeMinor(t, format, firstEdge(in))
		if !strings.Contains(file, declares) {
			t.Errorf("%s does not declare %s", format, declares)
		}
		back := read(t, file, options{Weight: graphio.WeightGeo})
		_, _, length := back.Graph.Edge(0)
		_, _, want := in.Graph.Edge(0)
		isCut := slices.Contains(back.Geometry.Bends[0], geo.Point{X: 180, Y: 1})
		if !isCut || !near(length, want, 1e-6) {
			t.Errorf("%s: the line of %g m bends at %v, want %g m", format, length, back.Geometry.Bends[0], want)
		}
	}
}
