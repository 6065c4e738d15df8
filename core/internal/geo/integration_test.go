//go:build integration

package geo

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"testing"
)

func run(t *testing.T, input, program string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Stdin = strings.NewReader(input)
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v", program, err)
	}
	return strings.TrimSpace(string(output))
}

func TestKindsAgreeWithPROJ(t *testing.T) {
	for types, want := range map[string]Kind{"geographic": Degrees, "projected": Planar} {
		lines := strings.Split(run(t, "", "projinfo", "--list-crs", types, "--authority", "EPSG"), "\n")
		if len(lines) < 500 {
			t.Fatalf("PROJ lists %d systems that are %s", len(lines), types)
		}
		for _, line := range lines {
			code, _, _ := strings.Cut(line, " ")
			if got := ParseSystem(code).Kind; got != want {
				t.Errorf("%s is %q, want %q", line, got, want)
			}
		}
	}
}

func TestOtherAuthoritiesAgreeWithGDAL(t *testing.T) {
	for _, crs := range []string{
		"ESRI:102003", "urn:ogc:def:crs:ESRI::54009", "ESRI:104199", "OGC:CRS83", "OGC:CRS27",
	} {
		var want Point
		judged := run(t, "-74 40.7", "gdaltransform", "-s_srs", WGS84, "-t_srs", crs)
		got := []Point{{X: -74, Y: 40.7}}
		_, err := fmt.Sscan(judged, &want.X, &want.Y)
		if err := errors.Join(err, Reproject(t.Context(), got, WGS84, crs)); err != nil {
			t.Fatal(err)
		}
		if gap(got[0], want) > 1e-6 {
			t.Errorf("%s: got %v, want %v", crs, got[0], want)
		}
	}
}

// GDAL, which always has east first, judges systems whose axes come in either order, as a
// code and in each dialect with no code.
func TestReprojectionAgreesWithGDAL(t *testing.T) {
	for code, p := range map[int]Point{
		32632: {X: 8, Y: 50}, 31467: {X: 9, Y: 50}, 3035: {X: 8, Y: 50}, 2193: {X: 174, Y: -41},
		2263: {X: -74, Y: 40.7}, 4269: {X: -74, Y: 40.7},
		3413: {X: -40, Y: 75}, 3857: {X: 8, Y: 50},
	} {
		var want Point
		judged := run(t, fmt.Sprint(p.X, p.Y), "gdaltransform", "-s_srs", WGS84, "-t_srs", CRSOfCode(code))
		if _, err := fmt.Sscan(judged, &want.X, &want.Y); err != nil {
			t.Fatal(err)
		}
		spellings := []string{CRSOfCode(code)}
		for _, dialect := range []string{"WKT1_ESRI", "WKT1_GDAL", "WKT2_2019", "PROJ"} {
			text := run(t, "", "projinfo", "-q", "--single-line", "-o", dialect, CRSOfCode(code))
			for _, id := range []string{`,AUTHORITY["EPSG","%d"]`, `,ID["EPSG",%d]`} {
				text = strings.Replace(text, fmt.Sprintf(id, code), "", 1)
			}
			losesDatum := dialect == "PROJ" && code == 31467
			if !losesDatum && !strings.Contains(text, "EXTENSION") && !strings.Contains(text, "nadgrids") {
				spellings = append(spellings, text)
			}
		}
		for _, crs := range spellings {
			tolerance := 5.0 // dialects differ in how they shift the datum
			if code == 4269 {
				tolerance = 1e-4
			}
			there, back := []Point{p}, []Point{want}
			err := errors.Join(Reproject(t.Context(), there, WGS84, crs), Reproject(t.Context(), back, crs, WGS84))
			if err != nil {
				t.Fatal(err)
			}
			if gap(there[0], want) > tolerance || gap(back[0], p) > 1e-4 {
				t.Errorf("%.100s: got %v and %v, want %v and %v", crs, there[0], back[0], want, p)
			}
		}
	}
}

func TestStretchesAgreeWithPROJ(t *testing.T) {
	for _, crs := range []string{
		"EPSG:3349", "EPSG:3388", "EPSG:3994", "EPSG:5641", "ESRI:54004", "ESRI:102100", "EPSG:4087", "EPSG:32662",
		"ESRI:54001", "ESRI:102425", "EPSG:6933", "EPSG:8857", "ESRI:54009", "ESRI:54030", "EPSG:32633", "EPSG:2056",
	} {
		for _, dialect := range []string{"WKT1_ESRI", "WKT2_2019", "PROJ"} {
			text := run(t, "", "projinfo", "-q", "--single-line", "-o", dialect, crs)
			if got, want := ParseSystem(text).Stretch, ParseSystem(crs).Stretch; got != want {
				t.Errorf("%s is %q, but in %s it is %q", crs, want, dialect, got)
			}
		}
	}
}
