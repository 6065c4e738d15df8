package gmns

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

const (
	metresPerFoot  = 0.3048
	metresPerMile  = 1609.344
	secondsPerHour = 3600
)

// lengthUnits are in metres, and speedUnits in metres a second, by their folded names.
var (
	lengthUnits = map[string]float64{
		"m meter meters metre metres": 1, "km kilometer kilometers kilometre kilometres": 1000,
		"ft foot feet": metresPerFoot, "mi mile miles": metresPerMile,
	}
	speedUnits = map[string]float64{
		"ms mps meterspersecond metrespersecond": 1, "fps fts": metresPerFoot,
		"kph kmh kmph kmhr kilometersperhour kilometresperhour": 1000.0 / secondsPerHour,
		"mph mih milesperhour": metresPerMile / secondsPerHour,
	}
)

// unitOf returns 0 for an unknown name.
func unitOf(units map[string]float64, name string) float64 {
	for names, size := range units {
		if records.Among(names, records.Fold(name)) {
			return size
		}
	}
	return 0
}

// config is the one row of config.csv.
type config struct{ crs, length, speed string }

func (r *Reader) readConfig() config {
	found := r.optional("config", "datasetname longlength crs")
	if found == nil || len(found.Rows) == 0 {
		return config{}
	}
	t := newTable(found)
	c := config{crs: t.cell(0, "crs"), length: t.cell(0, "longlength"), speed: t.cell(0, "speed")}
	if code, err := strconv.Atoi(plainID(c.crs)); err == nil {
		c.crs = geo.CRSOfCode(code)
	}
	return c
}

// plainID undoes what pandas does to a column of whole numbers with gaps.
func plainID(id string) string { return strings.TrimSuffix(id, ".0") }

// addTimes divides the lengths that have stood in for times by the links' speeds.
func (r *Reader) addTimes(c config) error {
	d := r.draft
	if !r.timed {
		return nil
	}
	metres, metresPerSecond := unitOf(lengthUnits, c.length), unitOf(speedUnits, c.speed)
	scale, unit := 1.0, ""
	if metres > 0 && metresPerSecond > 0 {
		scale, unit = metres/metresPerSecond, "s"
		d.Log.Notef("times from length in %s and free_speed in %s", message.Quote(c.length), message.Quote(c.speed))
		r.warnOfLengths(metres, c.length)
	} else {
		d.Log.Warnf("a time is length over free_speed, in no known unit, as no config.csv beside the links " +
			"gives a long_length such as km and a speed such as kph")
	}
	if i := slices.Index(d.Options.Sums, weights.Time); i >= 0 && i < len(d.Edges.Sums) {
		r.timeSum(d.Edges.Sums[i].Values, scale)
	}
	if d.Options.Weight.Name != weights.Time {
		return nil
	}
	d.Unit = unit
	return r.timeWeights(scale)
}

// timeOf reports false for a link that lacks a length or a speed.
func (r *Reader) timeOf(e int, scale float64) (time float64, ok bool) {
	cells, mark := r.draft.Retained[e], r.draft.Options.Weight.Decimal
	distance, _, hasLength := number.ParseLocal(cells[length], mark)
	speed, _, hasSpeed := number.ParseLocal(cells[freeSpeed], mark)
	time = distance / speed * scale
	return time, hasLength && hasSpeed && speed > 0 && time >= 0 && time <= math.MaxFloat64/math.MaxInt32
}

func (r *Reader) timeWeights(scale float64) error {
	d := r.draft
	for e, weight := range d.Edges.Weight {
		if weight == weights.Dropped {
			continue
		}
		time, ok := r.timeOf(e, scale)
		var err error
		switch {
		case ok:
		case weights.IsNull(d.Retained[e][length]): // it has been replaced
			time = weight
		default:
			d.MissingWeights++
			time, err = d.Options.Weight.ReplaceMissing()
		}
		if weights.IsUnmeasured(time) {
			err = errors.New("a length from the coordinates is no time")
		}
		if err = cmp.Or(err, d.Edges.Count(time)); err != nil {
			return fmt.Errorf("%s needs a length and a free_speed above 0: %w", d.DescribeEdge(e), err)
		}
		d.Edges.Weight[e] = time
	}
	return nil
}

func (r *Reader) timeSum(values []float64, scale float64) {
	missing := 0
	for e := range values {
		time, ok := r.timeOf(e, scale)
		if !ok {
			time = 0
		}
		if !ok && values[e] != 0 {
			missing++
		}
		values[e] = time
	}
	if missing > 0 {
		r.draft.Log.Warn(message.MissingAmounts, message.Plural(missing, "missing free_speed"))
	}
}

// maxUsualMetres is longer than most links of any road network. The example of Lima, whose
// config.csv says miles, has its lengths in feet.
const maxUsualMetres = 100_000

func (r *Reader) warnOfLengths(metres float64, unit string) {
	long := 0
	for _, cells := range r.draft.Retained {
		if distance, _, _ := number.ParseLocal(cells[length], number.Unmarked); distance*metres > maxUsualMetres {
			long++
		}
	}
	if 2*long > len(r.draft.Retained) {
		r.draft.Log.Warnf("most links are over 100 km long, so the long_length of config.csv, %s, may be wrong",
			message.Quote(unit))
	}
}
