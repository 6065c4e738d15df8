//go:build integration

package graphio_test

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

// gdalFor returns the path of one of GDAL's programs that knows a file's format.
func gdalFor(t *testing.T, program, file string) string {
	if !strings.HasSuffix(file, ".parquet") || strings.Contains(runTool(t, "ogrinfo", "--formats"), "Parquet") {
		return program
	}
	path := filepath.Join(os.Getenv("HAMMOCK_GDAL"), program)
	if _, err := os.Stat(path); err != nil {
		t.Skip("GDAL lacks Parquet, and HAMMOCK_GDAL names no other; see parquet-gdal in the Makefile")
	}
	return path
}

func convert(t *testing.T, from, name string, flags ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	runTool(t, gdalFor(t, "ogr2ogr", name), append(flags, path, from)...)
	return path
}

// gridTown returns GeoJSON of bent streets, some one-way and some in two parts, and of its corners.
func gridTown() (streets, corners string) {
	const side = 5
	at := func(x, y float64) string { return fmt.Sprintf("[%.6f,%.6f]", 15+x/500+y*y/9000, 48+y/800) }
	var lines, points []string
	for i := range side * side {
		x, y := float64(i%side), float64(i/side)
		for _, step := range [][2]float64{{1, 0}, {0, 1}} {
			if x+step[0] == side || y+step[1] == side {
				continue
			}
			from, bend, to := at(x, y), at(x+step[0]/2+0.1, y+step[1]/2+0.1), at(x+step[0], y+step[1])
			parts := from + "," + bend + strings.Repeat("],["+bend, i%2) + "," + to
			lines = append(lines, fmt.Sprintf(`{"type": "Feature", "properties": {"minutes": %g, "oneway": %q}, `+
				`"geometry": {"type": "MultiLineString", "coordinates": [[%s]]}}`,
				1+float64(len(lines)*7%11)/8, []string{"no", "no", "yes"}[len(lines)%3], parts))
		}
		if i%6 == 0 {
			points = append(points, fmt.Sprintf(`{"type": "Feature", "properties": {"name": "Łąka %d"}, `+
				`"geometry": {"type": "Point", "coordinates": %s}}`, i, at(x+0.01, y)))
		}
	}
	const collection = `{"type": "FeatureCollection", "features": [%s]}`
	return fmt.Sprintf(collection, strings.Join(lines, ",\n")), fmt.Sprintf(collection, strings.Join(points, ",\n"))
}

// distancesByName reads both files, and relaxes every edge until the distances are true.
func distancesByName(t *testing.T, streets, corners string, o options) map[string]float64 {
	t.Helper()
	in, err := graphio.ReadFile(t.Context(), streets, o)
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(corners)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	terminals, err := graphio.ReadTerminals(t.Context(), file, corners, in, graphio.TerminalOptions{})
	if err != nil {
		t.Fatal(err)
	}
	g, distances := in.Graph, map[string]float64{}
	for _, source := range terminals.Vertices {
		to := slices.Repeat([]float64{math.Inf(1)}, g.NumVertices())
		to[source] = 0
		for i := range g.NumVertices() * g.NumEdges() {
			u, v, weight := g.Edge(int32(i % g.NumEdges()))
			to[v] = min(to[v], to[u]+weight)
			if !g.Directed() {
				to[u] = min(to[u], to[v]+weight)
			}
		}
		for _, target := range terminals.Vertices {
			distances[terminals.Names[source]+" to "+terminals.Names[target]] = to[target]
		}
	}
	return distances
}

func TestEachFormatOfGDALGivesTheSameDistances(t *testing.T) {
	streetsText, cornersText := gridTown()
	streets, corners := save(t, "streets.geojson", streetsText), save(t, "corners.geojson", cornersText)
	// A sphere's lengths and a projection's differ by up to half a percent.
	tolerances := map[options]float64{{Weight: "minutes", Directed: true}: 1e-9, {Weight: "geo"}: 0.005}
	for name, flags := range map[string]string{
		"a.shp": "-lco ENCODING=CP1250", "z.shp": "-lco ENCODING=UTF-8 -dim XYZM", "a.shp.zip": "-lco ENCODING=UTF-8",
		"a.gpkg": "", "z.gpkg": "-dim XYZ -nlt PROMOTE_TO_MULTI",
		"a.parquet": "", "z.parquet": "-lco COMPRESSION=ZSTD -dim XYZ",
		"arrow.parquet": "-lco GEOMETRY_ENCODING=GEOARROW -nlt PROMOTE_TO_MULTI",
		"a.geojson":     "", "a.csv": "-lco GEOMETRY=AS_WKT", "a.xlsx": "",
	} {
		for _, system := range []string{"EPSG:4326", "EPSG:32633"} {
			t.Run(strings.ReplaceAll(name, ".", " ")+" "+system, func(t *testing.T) {
				write := func(from, geometry string) string {
					flags := append(strings.Fields(flags), "-t_srs", system)
					if name != "a.xlsx" && name != "a.csv" {
						return convert(t, from, name, flags...)
					}
					table := convert(t, from, "a.csv", "-t_srs", system, "-lco", "GEOMETRY="+geometry)
					return convert(t, table, name, "-oo", "AUTODETECT_TYPE=YES")
				}
				theirStreets, theirCorners := write(streets, "AS_WKT"), write(corners, "AS_XY")
				for o, tolerance := range tolerances {
					want := distancesByName(t, streets, corners, o)
					got := distancesByName(t, theirStreets, theirCorners, o)
					for pair, distance := range want {
						if len(got) != 25 || got[pair] != distance && !near(got[pair], distance, tolerance) {
							t.Fatalf("%+v: %s is %v, not %v, among %d pairs", o, pair, got[pair], distance, len(got))
						}
					}
				}
			})
		}
	}
}

func TestGDALReadsOurLayers(t *testing.T) {
	const siteGrid = `PROJCS["Site grid",GEOGCS["x",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],` +
		`PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],` +
		`PARAMETER["central_meridian",14.5],UNIT["Meter",1]]`
	for _, format := range []graphio.Format{graphio.GeoPackage, graphio.Parquet} {
		t.Run(string(format), func(t *testing.T) {
			ogrinfo := func(out *graphio.Output) string {
				path := saveMinor(t, format, out)
				return runTool(t, gdalFor(t, "ogrinfo", path), "-ro", "-al", path)
			}
			out := parallelOutput(t, true)
			checkSays(t, ogrinfo(out), `WGS 84|source (String) = a|weight (Real) = 3|length (Real) = 35|`+
				`edge_ids (String) = ["=fast","x;y"]|directed (Integer(Boolean)) = 1|LINESTRING (0 0,1 0,2 0)`)
			if format == graphio.GeoPackage {
				checkSays(t, ogrinfo(out),
					"Layer name: vertices|id (String) = c|POINT (2 0)|Extent: (0.000000, 0.000000) - (2.0")
			}
			out.Input.Geometry.Degrees = false
			systems := map[string]string{
				"EPSG:32633": "UTM zone 33N", siteGrid: "Site grid|14.5", "": "LINESTRING",
				"ESRI:102003": "Albers|102003", "+proj=laea +lat_0=52.25 +lon_0=10 +ellps=GRS80": "Azimuthal|52.25",
			}
			for crs, says := range systems {
				out.Input.Geometry.CRS = crs
				checkSays(t, ogrinfo(out), says)
				back := read(t, writeMinor(t, format, out), options{Weight: "geo", Directed: true})
				if crs != "" && (edges(back.Graph) != "a-c:2" || back.Unit != "m") {
					t.Errorf("%s came back as %s, in %q", says, edges(back.Graph), back.Unit)
				}
			}
			checkSays(t, ogrinfo(acrossTheAntimeridian(t)), "MULTILINESTRING ((179 0,180 1),(-180 1,-179 2))")
			out.Input.Geometry = nil
			checkSays(t, ogrinfo(out), "Geometry: None|weight (Real) = 3")

			ids := awkwardIDs()
			path := saveMinor(t, format, pathOf(t, ids, []float64{2.5}))
			flags := []string{"-f", "CSV", "-select", "source,target", "/vsistdout/", path}
			if format == graphio.GeoPackage {
				flags = append(flags, "edges")
			}
			rows, err := csv.NewReader(strings.NewReader(runTool(t, gdalFor(t, "ogr2ogr", path), flags...))).ReadAll()
			if err != nil || len(rows) != len(ids) {
				t.Fatalf("got %q, %v", rows, err)
			}
			for i, row := range rows[1:] {
				if want := strings.ReplaceAll(ids[i], "\r\n", "\n"); row[0] != want {
					t.Errorf("GDAL found %q for %q", row[0], want)
				}
			}
		})
	}
}

func TestOurGeoPackagePassesGDALsValidator(t *testing.T) {
	bare := parallelOutput(t, true)
	bare.Input.Geometry = nil
	for _, out := range []*graphio.Output{parallelOutput(t, true), bare, acrossTheAntimeridian(t)} {
		runTool(t, python, "-m", "osgeo_utils.samples.validate_gpkg", saveMinor(t, graphio.GeoPackage, out))
	}
}

// Each refusal ends in a command, which a shell runs here as it is printed.
func TestTheCommandsOfRefusalsConvert(t *testing.T) {
	kml, table := save(t, "a.kml", kmlFile), save(t, "a.csv", cleanTable)
	const meridian = "0,0-0,1:111195"
	for _, c := range []struct {
		path, weight, want string
	}{
		{kml, "", meridian},
		{save(t, "a.kmz", zipped("doc.kml", kmlFile)), "", meridian},
		{save(t, "a.json", topoJSONFile), "", meridian},
		{convert(t, kml, "a.gml"), "", meridian},
		{convert(t, kml, "a.fgb"), "", meridian},
		{convert(t, kml, "a.sqlite"), "", meridian},
		{convert(t, table, "a.ods"), "", cleanEdges},
		{save(t, "a.inp", swmmFile), "", "a-b:120 b-c:0"},
		{save(t, "a.m", matpowerFile), "x", "1-2:0.25"},
	} {
		_, err := graphio.ReadFile(t.Context(), c.path, options{})
		if err == nil {
			t.Fatalf("%s was read", c.path)
		}
		text := err.Error()
		line := text[max(strings.LastIndex(text, "ogr2ogr "), strings.LastIndex(text, "awk '"), 0):]
		command := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(line, "FILE", c.path))
		command.Dir = t.TempDir()
		shown, err := command.CombinedOutput()
		made, _ := filepath.Glob(filepath.Join(command.Dir, "*"))
		if err != nil || len(made) != 1 {
			t.Fatalf("%s: %v\n%s", line, err, shown)
		}
		in, err := graphio.ReadFile(t.Context(), made[0], options{Weight: c.weight})
		if err != nil || edges(in.Graph) != c.want {
			t.Errorf("%s: got %+v, %v", c.path, in, err)
		}
	}
}

func TestTheExamplesCanBeRemade(t *testing.T) {
	const examples = "../../docs/examples"
	remade := t.TempDir()
	runTool(t, "sh", examples+"/source/make.sh", remade)
	distances := func(folder string) map[string]float64 {
		return distancesByName(t, folder+"/streets.shp", folder+"/addresses.xlsx", options{Directed: true})
	}
	got, want := distances(remade), distances(examples)
	if len(want) != 25 || !maps.Equal(got, want) { // two of the six addresses share a vertex
		t.Errorf("the tables give %v, but the examples %v", got, want)
	}
}
