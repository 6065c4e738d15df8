package geo

import (
	"regexp"
	"strings"
)

// Stretch is a kind of projection that is made for maps of the world, so that its lengths are not
// those on the ground. It is empty for any other.
type Stretch string

// The kinds, as messages name them.
const (
	Mercator    Stretch = "Mercator"
	PlateCarree Stretch = "Plate carrée (equidistant cylindrical)"
	WorldMap    Stretch = "world map"
)

// stretches has the signs of each kind, and the first that fits counts.
var stretches = []struct {
	kind Stretch
	// codes are EPSG's and Esri's, which do not overlap. An integration test holds them against PROJ.
	codes codeSet
	// methods matches a method of well-known text, in lower case and with only its letters.
	methods *regexp.Regexp
	// projections are the values of +proj.
	projections string
}{
	{
		Mercator, parseCodes("3349 3388 3395 3752 3785 3832 3857 3994 5641 53004 54004 102100 102113 900913"),
		regexp.MustCompile(`^(mercator|popular)`), "merc webmerc",
	},
	{
		PlateCarree, parseCodes("3786 4087-4088 32662-32663 53001-53002 54001-54002 102421-102428 102430-102437"),
		regexp.MustCompile(`^(platecarr|equidistantcylindrical|equirectangular)`), "eqc",
	},
	{
		WorldMap, parseCodes("3410 3975 6933 8857-8859 53001-54999"),
		regexp.MustCompile(`cylindrical|aitoff|behrmann|eckert|equalearth|gallstereo|goode|mollweide|naturalearth|` +
			`robinson|sinusoidal|vandergrinten|wagner|winkel`),
		"aitoff cea eck1 eck2 eck3 eck4 eck5 eck6 eqearth gall goode hammer igh mill moll natearth natearth2 " +
			"robin sinu vandg wintri",
	},
}

func stretchOfCode(code int) Stretch {
	for _, s := range stretches {
		if s.codes.has(code) {
			return s.kind
		}
	}
	return ""
}

var (
	notLetters = regexp.MustCompile(`[^a-z]`)
	projName   = regexp.MustCompile(`\+proj=(\w+)`)
)

func stretchOfMethod(method string) Stretch {
	method = notLetters.ReplaceAllString(strings.ToLower(method), "")
	for _, s := range stretches {
		if s.methods.MatchString(method) {
			return s.kind
		}
	}
	return ""
}

func stretchOfPROJ(text string) Stretch {
	name := projName.FindStringSubmatch(text)
	for _, s := range stretches {
		if name != nil && among(s.projections, name[1]) {
			return s.kind
		}
	}
	return ""
}

// Warning says what such coordinates do to lengths.
func (s Stretch) Warning() string {
	const remedy = "; for true metres, convert the file to " + WGS84
	if s == WorldMap {
		return "the coordinates are in a projection for maps of the world, which stretches lengths" + remedy
	}
	return string(s) + " coordinates overstate lengths away from the equator" + remedy
}
