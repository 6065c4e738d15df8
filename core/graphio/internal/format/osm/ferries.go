package osm

import (
	"regexp"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// crossings are the values of the tag route on which one is carried. Their speeds, in km/h,
// are for those with no duration, and are estimates.
var crossings = map[string]float64{"ferry": 20, "shuttle_train": 60}

// duration is the time that a crossing states.
type duration struct {
	seconds float64 // or 0, if it states none that can be read
	// doubtful is true if it states several, of which this is the mean, or one that cannot be read.
	doubtful bool
}

// durationSpellings each have a group for each of their units, in seconds.
var durationSpellings = []struct {
	pattern *regexp.Regexp
	units   []float64
}{
	{regexp.MustCompile(`^(\d+):(\d+)(?::(\d+))? ?h?$`), []float64{3600, 60, 1}},
	{
		regexp.MustCompile(`^p(?:([\d.]+)d)?(?:t(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?)?$`),
		[]float64{86400, 3600, 60, 1},
	},
	{regexp.MustCompile(`^(?:([\d.]+) ?h(?:ours?|rs?)? ?)?(?:(\d+) ?(?:m|mins?|minutes?)?)?$`), []float64{3600, 60}},
}

// parseDuration reads minutes, hh:mm, hh:mm:ss or ISO 8601, or a list or a range of those.
func parseDuration(tag string) (d duration) {
	items := strings.FieldsFunc(strings.ToLower(tag), func(r rune) bool { return strings.ContainsRune(";-–/", r) })
	for _, item := range items {
		seconds := parseSeconds(strings.TrimSpace(item))
		if seconds == 0 {
			return duration{doubtful: true}
		}
		d.seconds += seconds / float64(len(items))
	}
	d.doubtful = len(items) > 1
	return d
}

// maxSeconds is a year. A longer crossing is taken for a mistake.
const maxSeconds = 365 * 86400

func parseSeconds(text string) (seconds float64) {
	for _, spelling := range durationSpellings {
		groups := spelling.pattern.FindStringSubmatch(text)
		if groups == nil {
			continue
		}
		for i, unit := range spelling.units {
			count, ok := number.Parse(groups[i+1])
			if ok {
				seconds += count * unit
			}
			if !ok && groups[i+1] != "" || seconds > maxSeconds {
				return 0
			}
		}
		return seconds
	}
	return 0
}

// sailing is a relation that states the duration of some ways together.
type sailing struct {
	duration
	ways []int64
}

// sailingOf returns nil for any other relation.
func sailingOf(tags []pbf.Tag, members []pbf.Member) *sailing {
	if crossings[tagValue(tags, "route")] == 0 || tagValue(tags, "duration") == "" {
		return nil
	}
	s := &sailing{duration: parseDuration(tagValue(tags, "duration"))}
	for _, m := range members {
		if m.Kind == pbf.Way && !strings.HasPrefix(m.Role, "platform") && !strings.HasPrefix(m.Role, "stop") {
			s.ways = append(s.ways, m.ID)
		}
	}
	return s
}

// timeCrossings gives the ways of ferries and car trains the speeds at which they take their
// stated times. A way's own time comes before that of a relation.
func (b *builder) timeCrossings() {
	lengths := map[int64]float64{} // in metres, of those that are whole
	byID := map[int64]*way{}
	var doubtful census
	for i := range b.ways {
		w := &b.ways[i]
		if w.crossing == nil {
			continue
		}
		lengths[w.ID], byID[w.ID] = b.lengthOf(w), w
		if w.crossing.seconds > 0 && lengths[w.ID] > 0 {
			w.setSpeed(lengths[w.ID] / w.crossing.seconds)
		}
		if w.crossing.doubtful || w.crossing.seconds > 0 && lengths[w.ID] == 0 {
			doubtful.add(w.ID, "way")
		}
	}
	for _, r := range b.relations {
		if r.sailing != nil && r.sailing.apply(byID, lengths) {
			doubtful.add(r.ID, "relation")
		}
	}
	if doubtful.count > 0 && b.needsTimes {
		b.draft.Log.Warnf("the duration of %s is in doubt, first that of %s %d: "+
			"a range or a list gives its mean, and one that is unreadable or cut off gives way to a usual speed",
			message.Plural(doubtful.count, "crossing"), doubtful.about, doubtful.first)
	}
}

// apply times the ways that have no time yet, and reports whether that is in doubt.
func (s *sailing) apply(byID map[int64]*way, lengths map[int64]float64) (doubtful bool) {
	var untimed []*way
	metres, usable := 0.0, s.seconds > 0
	for _, id := range s.ways {
		metres += lengths[id]
		usable = usable && lengths[id] > 0
		if w := byID[id]; w != nil && !w.tagged {
			untimed = append(untimed, w)
		}
	}
	if usable {
		for _, w := range untimed {
			w.setSpeed(metres / s.seconds)
		}
	}
	return len(untimed) > 0 && (s.doubtful || !usable)
}

func (w *way) setSpeed(metresPerSecond float64) {
	w.pace = pace{speed: metresPerSecond * kmhPerMetrePerSecond, tagged: true}
	w.backSpeed = w.speed
}

// lengthOf returns 0 for a way that is not whole.
func (b *builder) lengthOf(w *way) (metres float64) {
	for step := 1; step < len(w.nodes); step++ {
		from, to := b.find(w.nodes[step-1]), b.find(w.nodes[step])
		if from < 0 || to < 0 {
			return 0
		}
		metres += b.draft.Geometry.Distance(b.nodes[from].point(), b.nodes[to].point())
	}
	return metres
}
