package geo

import (
	"encoding/hex"
	"fmt"
	"math"
	"strings"
	"testing"
)

const (
	esriDegrees = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],` +
		`PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	esriUTM = `PROJCS["WGS_1984_UTM_Zone_32N",` + esriDegrees + `,PROJECTION["Transverse_Mercator"],` +
		`PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],` +
		`PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`
	// A line of two points with heights and the SRID 4326, as PostGIS prints it.
	hexLine = "01020000A0E610000002000000" + "000000000000F03F00000000000000400000000000000840" +
		"000000000000104000000000000014400000000000001840"
)

func TestSystems(t *testing.T) {
	const (
		compound = `COMPD_CS["c",PROJCS["p",GEOGCS["g",ID["EPSG",4269]],` +
			`UNIT["f",0.3048006096],AUTHORITY["EPSG","2263"]]]`
		second = `PROJCRS["p",BASEGEOGCRS["g",ID["EPSG",4326]],AXIS["(E)",east,LENGTHUNIT["foot",0.3048]]]`
	)
	for crs, want := range map[string]string{
		"urn:ogc:def:crs:EPSG::6365":                 "6365 degrees ",
		"http://www.opengis.net/def/crs/EPSG/0/4258": "4258 degrees ",
		"urn:ogc:def:crs:OGC:1.3:CRS84":              "0 degrees ",
		"EPSG:5498":                                  "5498 degrees ", // with a height
		"EPSG:4807":                                  "4807 degrees grad",
		"EPSG:4087":                                  "4087 planar m",
		"+init=epsg:2263":                            "2263 planar ftUS",
		"EPSG:2223":                                  "2223 planar ft",
		"urn:ogc:def:crs:ESRI::104905":               "0 degrees ",
		"ESRI:102100":                                "0 planar m",
		"EPSG:999999":                                "999999  ",
		"+proj=utm +zone=10 +units=us-ft":            "0 planar ftUS",
		LocalCRS:                                     "0 planar ",
		esriDegrees:                                  "0 degrees ",
		esriUTM:                                      "0 planar m",
		compound:                                     "2263 planar ftUS",
		second:                                       "0 planar ft",
	} {
		s := ParseSystem(crs)
		if got := fmt.Sprintf("%d %s %s", s.Code, s.Kind, s.Unit); got != want {
			t.Errorf("%s: got %q, want %q", crs, got, want)
		}
	}
	if !SameSystem(esriDegrees, "urn:ogc:def:crs:OGC:1.3:CRS84") || SameSystem("EPSG:4267", WGS84) {
		t.Error("WGS 84 is not told from NAD27, or from itself")
	}
}

func TestShapes(t *testing.T) {
	for cell, want := range map[string]string{
		"linestring(1 2,3 4)":                                   "{[[1,2 3,4]] [] [] [] 0}",
		"SRID=3857;LINESTRING Z (1 2 3, 4 5 6)":                 "{[[1,2 4,5]] [[3 6]] [] [] 3857}",
		"LINESTRINGM(1 2 3, 4 5 6)":                             "{[[1,2 4,5]] [] [] [] 0}",
		"MULTILINESTRING ((1 2, 3 4), EMPTY, (5 6, 7 8))":       "{[[1,2 3,4] [5,6 7,8]] [] [] [] 0}",
		"GEOMETRYCOLLECTION(POINT(1 2),POLYGON((0 0,1 1,0 0)))": "{[] [] [1,2] [[0,0 1,1 0,0]] 0}",
		"LINESTRING EMPTY":                                      "{[] [] [] [] 0}",
		hexLine:                                                 "{[[1,2 4,5]] [[3 6]] [] [] 4326}",
		hexLine[:len(hexLine)-2]:                                "cut off",
		"LINESTRING (1 2, 3":                                    "cut off",
		"LINESTRING (1 2, 3 x)":                                 "no position",
		"COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0))":        "ogr2ogr",
		"shop,POINT(1 2)":                                       "no geometry",
		"Point Road (north)":                                    "no geometry",
	} {
		shape, err := ParseShape(cell)
		got := fmt.Sprint(shape)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", cell, got, want)
		}
	}
}

func TestCutAtAntimeridian(t *testing.T) {
	for want, line := range map[string][]Point{
		"[[170,0 180,5] [-180,5 -170,10]]": {{X: 170, Y: 0}, {X: -170, Y: 10}},
		"[[-170,0 -180,5] [180,5 170,10]]": {{X: 190, Y: 0}, {X: 170, Y: 10}},
		"[[179,0 180,0] [-180,0 -179,0]]":  {{X: 179, Y: 0}, {X: -180, Y: 0}, {X: -179, Y: 0}},
		"[[-180,0 -179,0]]":                {{X: 180, Y: 0}, {X: -179, Y: 0}},
		"[[-100,0 0,0 100,0 180,0 100,10]]": {{X: -100, Y: 0}, {X: 0, Y: 0}, {X: 100, Y: 0},
			{X: 180, Y: 0}, {X: 100, Y: 10}},
	} {
		if got := fmt.Sprint(CutAtAntimeridian(line)); got != want {
			t.Errorf("%v: got %s, want %s", line, got, want)
		}
	}
}

func FuzzShape(f *testing.F) {
	f.Add("SRID=1;MULTILINESTRING Z ((1 2 3,4 5 6),(4 5 6,7 8 9))")
	f.Add("GEOMETRYCOLLECTION(POINT(1 2),LINESTRING EMPTY)")
	f.Add(hexLine)
	binary, _ := hex.DecodeString("010500000001000000" + hexLine)
	f.Add(string(binary))
	f.Fuzz(func(t *testing.T, cell string) {
		shape, err := ParseShape(cell)
		if err != nil {
			shape, err = ParseWKB([]byte(cell))
		}
		if err != nil {
			return
		}
		var plane Geometry
		lengthOf := func(line []Point) (length float64) {
			for i := 1; i < len(line); i++ {
				length += plane.Distance(line[i-1], line[i])
			}
			return length
		}
		parts := 0.0
		for i, line := range shape.Lines {
			parts += lengthOf(line)
			if shape.Heights != nil && len(shape.Heights[i]) != len(line) {
				t.Fatalf("got %v", shape)
			}
		}
		line, jumps := Chain(shape.Lines)
		for _, jump := range jumps {
			parts += lengthOf(jump[:])
		}
		if math.Abs(lengthOf(line)-parts) > 1e-9*parts {
			t.Fatalf("%v became %v, with the jumps %v", shape.Lines, line, jumps)
		}
	})
}

// FuzzSystem checks that no text becomes an option of cs2cs, or names a file for it.
func FuzzSystem(f *testing.F) {
	for _, seed := range []string{
		esriUTM, "EPSG:4326", "ESRI:54009", "+proj=utm +zone=1", "-I +proj=utm", "+proj=utm +nadgrids=a", "-w[1]",
		`PROJCS["p",EXTENSION["PROJ4","+proj=utm +nadgrids=a"]]`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, crs string) {
		text, _, err := argument(crs)
		if err != nil {
			return
		}
		var code int
		_, err = fmt.Sscanf(text, "+init=epsg:%d", &code)
		isOwn := err == nil && len(text) <= len("+init=epsg:")+20 && !strings.Contains(text, " ")
		if !isOwn && (text[0] == '-' || text[0] == '+' || strings.Contains(text, "grids=")) {
			t.Fatalf("%q became %q", crs, text)
		}
	})
}
