package geo

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"

	"github.com/hammock/hammock/core/internal/message"
)

// IsStated reports whether a text names a system that lies somewhere on the Earth.
func IsStated(crs string) bool {
	return crs != "" && !parseDefinition(crs).is("LOCAL_CS ENGCRS ENGINEERINGCRS")
}

// SameSystem reports whether two systems are known to be one.
func SameSystem(a, b string) bool {
	code := func(crs string) int {
		s := ParseSystem(crs)
		isWGS84 := s.Code == 4979 || s.Kind == Degrees && wgs84Name.MatchString(s.Name)
		switch {
		case isWGS84:
			return 4326
		case s.Code == 900913 || s.Code == 3785 || s.Esri == 102100 || s.Esri == 102113:
			return 3857
		}
		return cmp.Or(s.Code, s.Esri)
	}
	return a == b || code(a) != 0 && code(a) == code(b)
}

var (
	wgs84Name = regexp.MustCompile(`(?i)crs:?84|^(gcs_)?wgs[ _-]?(19)?84$|=longlat.*=wgs84`)
	// These are the parts of a definition that can make PROJ open a file.
	opensFiles = regexp.MustCompile(`(?i)extension|file|grid\w*=|init=|proj=|\.(tif|gsb|gtx|json)`)
	projWord   = regexp.MustCompile(`^\+?(\w+)(=[\w.,+-]+)?$`)
)

// projKeys are those of a PROJ string that only hold numbers and names.
const projKeys = "proj zone south datum ellps towgs84 units to_meter a b rf f R k k_0 x_0 y_0 lat_0 lat_1 lat_2 " +
	"lat_ts lon_0 lonc alpha gamma pm no_defs no_uoff wktext type"

// argument returns the one argument of cs2cs that stands for a system, and whether
// cs2cs will take north before east in it. Whatever a file says, that argument is a
// number of ours or starts with a letter, so it is never an option.
func argument(crs string) (text string, northFirst bool, err error) {
	s := ParseSystem(crs)
	switch {
	case SameSystem(crs, WGS84):
		return "+init=epsg:4326", false, nil // this spelling, unlike EPSG:4326, has east first
	case SameSystem(crs, WebMercator):
		return "+init=epsg:3857", false, nil
	case s.Esri > 0 && (s.Code > 0 || s.WKT == "" || opensFiles.MatchString(s.WKT)):
		return CRSOfEsri(s.Esri), s.Kind == Degrees, nil
	case s.Code > 0:
		return fmt.Sprint("+init=epsg:", s.Code), false, nil
	case s.WKT == "" && strings.HasSuffix(crs, "CRS83"):
		return "+init=epsg:4269", false, nil
	case s.WKT == "" && strings.HasSuffix(crs, "CRS27"):
		return "+init=epsg:4267", false, nil
	case s.WKT != "" && !opensFiles.MatchString(s.WKT):
		return s.WKT, hasNorthFirst(parseDefinition(s.WKT)), nil
	case IsPROJ(crs):
		text, err = SafePROJ(crs)
		return text, false, err
	}
	return "", false, fmt.Errorf("%s is no EPSG code, nor a definition that needs no other file", s)
}

// IsPROJ reports whether a system's text is a PROJ string.
func IsPROJ(crs string) bool { return strings.Contains(crs, "proj=") && parseDefinition(crs) == nil }

// SafePROJ spells a PROJ string as one argument, unless it might make PROJ open a file.
func SafePROJ(crs string) (string, error) {
	var words []string
	for word := range strings.FieldsSeq(crs) {
		match := projWord.FindStringSubmatch(word)
		if match == nil || !among(projKeys, match[1]) {
			return "", fmt.Errorf("%s is not passed on to PROJ", message.Quote(word))
		}
		words = append(words, match[1]+match[2])
	}
	return strings.Join(append(words, "type=crs"), " "), nil
}

// hasNorthFirst goes by the axes' names too, since both of a polar system point north.
func hasNorthFirst(root *element) bool {
	for root.is(wrapperWords) && len(root.children) > 0 {
		root = root.children[0]
	}
	axis := root.child("AXIS")
	name, direction := strings.ToLower(axis.value(0)), strings.ToLower(axis.value(1))
	isEasting := strings.HasPrefix(name, "east") || strings.HasPrefix(name, "(e)") || strings.HasPrefix(name, "(x)")
	return strings.HasPrefix(name, "northing") || direction == "north" && !isEasting
}

// Reproject moves points from one system to another, with PROJ's cs2cs. That runs with
// no shell and no network. East comes before north in both, as in every GIS file.
func Reproject(ctx context.Context, points []Point, from, to string) error {
	err := reproject(ctx, points, from, to)
	if err != nil {
		return fmt.Errorf("the points are in %s, but the graph is in %s, and %w",
			ParseSystem(from), ParseSystem(to), err)
	}
	return nil
}

func reproject(ctx context.Context, points []Point, from, to string) error {
	source, swapsInput, sourceErr := argument(from)
	target, swapsOutput, targetErr := argument(to)
	if err := errors.Join(sourceErr, targetErr); err != nil {
		return fmt.Errorf("%w; convert one file with ogr2ogr", err)
	}
	program, err := exec.LookPath("cs2cs")
	if err != nil {
		return errors.New("reprojecting needs PROJ's cs2cs on the path; install it (proj-bin in Debian and Ubuntu, " +
			"proj in conda-forge and Homebrew), or convert one file with ogr2ogr")
	}
	var input []byte
	for _, p := range points {
		p = swapIf(swapsInput, p)
		input = fmt.Appendf(input, "%.12f %.12f\n", p.X, p.Y)
	}
	command := exec.CommandContext(ctx, program, "-f", "%.10f", source, "+to", target)
	command.Env = append(os.Environ(), "PROJ_NETWORK=OFF")
	command.Stdin = bytes.NewReader(input)
	var complaint strings.Builder
	command.Stderr = &complaint
	output, err := command.Output()
	if err != nil {
		return fmt.Errorf("cs2cs failed (%w): %.200s", err, strings.Join(strings.Fields(complaint.String()), " "))
	}
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	if len(lines) != len(points) {
		return fmt.Errorf("cs2cs gave %s for %d", message.Plural(len(lines), "point"), len(points))
	}
	for i, line := range lines {
		words := append(strings.Fields(line), "", "")
		moved := ParsePoint(words[0], words[1])
		if !moved.Known() {
			return fmt.Errorf("PROJ cannot convert %v; x or the longitude must come first", points[i])
		}
		points[i] = swapIf(swapsOutput, moved)
	}
	return nil
}

func swapIf(swaps bool, p Point) Point {
	if swaps {
		return Point{X: p.Y, Y: p.X}
	}
	return p
}
