package layer

import (
	"context"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/hammock/hammock/core/internal/geo"
)

// The notations of a coordinate system that [Translate] gives.
const (
	WKT      = "WKT1_GDAL"
	PROJJSON = "PROJJSON"
)

// projinfoTimeout is a round number, far above the 50 ms that a run takes.
const projinfoTimeout = 10 * time.Second

// Translate has PROJ's projinfo put a coordinate system in another notation. It
// returns nothing if that is not installed, or fails. The system is a code, well-known text,
// PROJJSON or a PROJ string of known words, so it cannot pass for an option or a file's name.
func Translate(ctx context.Context, crs, notation string) string {
	system := geo.ParseSystem(crs)
	switch {
	case strings.HasPrefix(crs, "{"):
	case system.Esri != 0 && system.WKT == "":
		crs = geo.CRSOfEsri(system.Esri)
	case system.Code != 0:
		crs = geo.CRSOfCode(system.Code)
	case geo.IsPROJ(crs):
		var err error
		if crs, err = geo.SafePROJ(crs); err != nil {
			return ""
		}
	case system.WKT == "":
		return ""
	}
	ctx, cancel := context.WithTimeout(ctx, projinfoTimeout)
	defer cancel()
	command := exec.CommandContext(ctx, "projinfo", "-q", "--single-line", "-o", notation, strings.TrimSpace(crs))
	command.Env = append(os.Environ(), "PROJ_NETWORK=OFF")
	text, err := command.Output()
	if err != nil {
		return ""
	}
	return strings.TrimSpace(string(text))
}

// IsWGS84 reports whether a system is written as that: if it is, or if it is in degrees and has
// neither a code nor a definition.
func IsWGS84(crs string) bool {
	system := geo.ParseSystem(crs)
	isDefined := system.Code != 0 || system.Esri != 0 || system.WKT != "" ||
		geo.IsPROJ(crs) && !geo.SameSystem(crs, geo.WGS84)
	return geo.CRSOfCode(system.Code) == geo.WGS84 || !isDefined && system.Kind == geo.Degrees
}
