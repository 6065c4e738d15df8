package matsim

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// systems has MATSim's own names of coordinate systems, in upper case. Atlantis is none.
var systems = map[string]string{
	"ATLANTIS": "", "WGS84": "EPSG:4326", "GK4": "EPSG:31468", "DHDN_GK4": "EPSG:31468",
	"DHDN_SOLDNERBERLIN": "EPSG:3068", "NAD83_UTM17N": "EPSG:26917", "KROVAK": "EPSG:5514",
	"CH1903_LV03": "EPSG:21781", "CH1903_LV03_GT": "EPSG:21781",
	"CH1903_LV03_PLUS": "EPSG:2056", "CH1903_LV03_PLUS_GT": "EPSG:2056",
	"WGS84_SVY21": "EPSG:3414", "WGS84_TM": "EPSG:3414",
	"WGS84_ALBERS":    "+proj=aea +lat_0=0 +lon_0=25 +lat_1=20 +lat_2=-23 +datum=WGS84 +units=m",
	"WGS84_SA_ALBERS": "+proj=aea +lat_0=0 +lon_0=24 +lat_1=-18 +lat_2=-32 +datum=WGS84 +units=m",
}

var (
	utmName = regexp.MustCompile(`^WGS84_UTM(\d\d?)([NS])$`)
	// South Africa's zones are named by their meridians.
	loName = regexp.MustCompile(`^(?:SA|HARTEBEESTHOEK94)_LO(\d\d)$`)
)

// The codes of UTM's zones on WGS 84 follow these.
var utmBase = map[string]int{"N": 32600, "S": 32700}

// standardSystem returns a name that PROJ knows. Any but MATSim's own is one already.
func standardSystem(name string) string {
	upper := strings.ToUpper(name)
	if system, ok := systems[upper]; ok {
		return system
	}
	if parts := utmName.FindStringSubmatch(upper); parts != nil {
		zone, _ := strconv.Atoi(parts[1])
		return fmt.Sprint("EPSG:", utmBase[parts[2]]+zone)
	}
	if parts := loName.FindStringSubmatch(upper); parts != nil {
		return "+proj=tmerc +lat_0=0 +lon_0=" + parts[1] + " +k=1 +datum=WGS84 +units=m"
	}
	return name
}
