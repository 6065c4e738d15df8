package weights

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// clock is h:mm:ss, after the days that pandas puts first. With one colon, it could be hours or minutes.
var clock = regexp.MustCompile(`^(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$`)

// SecondsIn has the size of each unit of time that a column's name may state.
var SecondsIn = map[string]float64{"ms": 0.001, "s": 1, "min": 60, "h": 3600}

// ParseTime returns a duration such as 0:12:30 in a unit of time, or in seconds if that is empty.
func ParseTime(cell, unit string) (time float64, ok bool) {
	match := clock.FindStringSubmatch(cell)
	size, isTime := SecondsIn[cmp.Or(unit, "s")]
	if match == nil || !isTime {
		return 0, false
	}
	for i, seconds := range [...]float64{24 * 60 * 60, 60 * 60, 60, 1} {
		count, _ := strconv.ParseFloat(strings.Replace(match[i+1], ",", ".", 1), 64) // no days are 0
		time += count * seconds
	}
	return time / size, true
}
