package graphio_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/network"
)

// osmTags spells tags that "&" parts, as in "highway=path&foot=no".
func osmTags(tags string) (xml string) {
	for tag := range strings.SplitSeq(tags, "&") {
		if key, value, ok := strings.Cut(tag, "="); ok && value != "" {
			xml += fmt.Sprintf(`<tag k=%q v=%q/>`, key, value)
		}
	}
	return xml
}

func osmWay(id int, tags string, nodes ...int) string {
	xml := fmt.Sprintf(`<way id="%d">`, id)
	for _, node := range nodes {
		xml += fmt.Sprintf(`<nd ref="%d"/>`, node)
	}
	if !strings.Contains(tags, "highway=") {
		tags += "&highway=residential"
	}
	return xml + osmTags(tags) + "</way>"
}

// osmGrid has nine nodes, 111.195 m apart, of which the middle one has some tags:
//
//	7 8 9
//	4 5 6
//	1 2 3
func osmGrid(middleTags string, elements ...string) string {
	xml := "<osm>"
	for i := range 9 {
		xml += fmt.Sprintf(`<node id="%d" lon="0.00%d" lat="0.00%d">`, i+1, i%3, i/3)
		if i+1 == 5 {
			xml += osmTags(middleTags)
		}
		xml += "</node>"
	}
	return xml + strings.Join(elements, "") + "</osm>"
}

const gridStep = 111.195

// legalTrip returns the length of a trip by the input's own rules, which is +Inf if it lacks an end.
func legalTrip(t testing.TB, in *graphio.Input, from, to string) (length float64) {
	t.Helper()
	u, hasSource := in.Graph.Vertex(from)
	v, hasTarget := in.Graph.Vertex(to)
	if !hasSource || !hasTarget {
		return math.Inf(1)
	}
	n, err := in.Network()
	if err == nil {
		err = n.Metric().Table(t.Context(), []network.Place{network.AtVertex(u)}, []network.Place{network.AtVertex(v)},
			network.TripOptions{}, func(_ int, row network.Row) error { length = row.Weights[0]; return nil })
	}
	if err != nil {
		t.Fatal(err)
	}
	return length
}

func checkTrip(t *testing.T, in *graphio.Input, from, to string, want float64) {
	t.Helper()
	if got := legalTrip(t, in, from, to); got != want && (math.IsInf(want, 1) || !near(got, want, 1e-4)) {
		t.Errorf("from %s to %s is %g, want %g, after:\n%s", from, to, got, want, summary(in.Summary))
	}
}

// checkPassing holds each profile to the short way from 4 to 6 if passes names it, and else to the long one.
func checkPassing(t *testing.T, nodeTags, wayTags, passes, says string) {
	t.Helper()
	file := osmGrid(nodeTags, osmWay(1, wayTags, 4, 5, 6), osmWay(2, "", 4, 1, 2, 3, 6))
	said := ""
	for _, ways := range []string{"car", "bike", "foot"} {
		for _, directed := range []bool{false, true} {
			in := read(t, file, options{Ways: ways, Directed: directed})
			steps := 4.0
			if strings.Contains(passes, ways) {
				steps = 2
			}
			checkTrip(t, in, "4", "6", steps*gridStep)
			said += summary(in.Summary)
		}
	}
	checkSays(t, said, says)
}

func TestBarriersStopTheirTraffic(t *testing.T) {
	for tags, passes := range map[string]string{
		"barrier=gate":                                 "car bike foot",
		"barrier=gate&locked=yes":                      "",
		"barrier=gate&locked=yes&foot=yes":             "foot",
		"barrier=lift_gate&locked=yes":                 "bike foot",
		"barrier=gate&access=private&motorcar=yes":     "car",
		"barrier=block":                                "bike foot",
		"barrier=bollard&bollard=rising":               "car bike foot",
		"barrier=bollard&motor_vehicle=destination":    "car bike foot",
		"barrier=kissing_gate":                         "foot",
		"barrier=hedge":                                "",
		"barrier=unheard_of":                           "bike foot",
		"barrier=kerb&kerb=flush":                      "car bike foot",
		"barrier=height_restrictor&maxheight=5'11":     "bike foot",
		"barrier=height_restrictor&maxheight=2.2 m":    "car bike foot",
		"vehicle=no":                                   "foot",
		"highway=crossing&bicycle=no":                  "car bike foot",
		"barrier=gate&access=agricultural;forestry":    "",
		"barrier=gate&access=agricultural;destination": "car bike foot",
	} {
		t.Run(tags, func(t *testing.T) { checkPassing(t, tags, "", passes, "") })
	}
	checkPassing(t, "access:conditional=no @ (22:00-06:00)", "", "car bike foot", "conditional closure, first node 5")
}

func TestWaysAreOpenToTheirTraffic(t *testing.T) {
	for _, c := range []struct{ tags, passes, says string }{
		{"highway=service&service=bus", "bike foot", ""},
		{"highway=service&area=yes", "bike foot", `by the tag "area"`},
		{"motor_vehicle=taxi", "bike foot", ""},
		{"hov:lanes=designated|designated", "bike foot", `"hov:lanes"`},
		{"hov:lanes=designated|yes", "car bike foot", ""},
		{"highway=footway&bicycle=permissive;destination", "bike foot", ""},
		{"highway=steps&bicycle=dismount", "bike foot", ""},
		{"highway=busway&bicycle=designated", "bike", ""},
		{"highway=elevator", "bike foot", ""},
		{"highway=&public_transport=platform", "foot", ""},
		{"highway=path&sac_scale=mountain_hiking", "foot", "sac_scale"},
		{"winter_road=yes", "", "winter_road"},
		{"vehicle:conditional=no @ (Nov-Apr)", "car bike foot", "conditional or seasonal closure"},
		{"highway=&route=ferry&motor_vehicle=yes", "car", `--ways "foot;route=ferry"`},
	} {
		t.Run(c.tags, func(t *testing.T) { checkPassing(t, "", c.tags, c.passes, c.says) })
	}
}

func TestATerminalAtABarrierIsReachedFromBothSides(t *testing.T) {
	file := osmGrid("barrier=bollard", osmWay(1, "", 4, 5, 6))
	for _, directed := range []bool{false, true} {
		listed := read(t, file, options{Ways: "car", Directed: directed})
		terminals := snap(t, listed, "5\n", graphio.TerminalOptions{})
		chosen := read(t, file, options{Ways: "car", Directed: directed, TerminalsWhere: where("barrier!=").Where})
		for _, in := range []*graphio.Input{listed, chosen} {
			checkTrip(t, in, "4", "5", gridStep)
			checkTrip(t, in, "5", "6", gridStep)
		}
		if directed {
			checkTrip(t, listed, "4", "6", math.Inf(1))
		} else {
			checkSays(t, summary(terminals.Summary), "other trips may pass 1 terminal at a barrier|--directed")
		}
	}
}

func TestTimesOfWays(t *testing.T) {
	const atOneKMH = gridStep * 3.6
	for _, c := range []struct {
		tags, relation string
		seconds        float64
		says           string
	}{
		{tags: "maxspeed=20 MPH", seconds: atOneKMH / 32.18688},
		{tags: "maxspeed:type=GB:nsl_single", seconds: atOneKMH / 96.56064},
		{tags: "source:maxspeed=FR:rural", seconds: atOneKMH / 80},
		{tags: "zone:maxspeed=BE:20", seconds: atOneKMH / 20},
		{tags: "maxspeed:lanes:forward=60|60", seconds: atOneKMH / 60},
		{tags: "maxspeed=fast", seconds: atOneKMH / 30, says: "maxspeed that cannot be read on 1 way"},
		{tags: "route=ferry&duration=PT1H5M", seconds: 3900},
		{tags: "route=shuttle_train&duration=0:20", seconds: 1200},
		{tags: "route=ferry&duration=10-20", seconds: 900, says: "duration of 1 crossing is in doubt"},
		{tags: "route=ferry", relation: "type=route&route=ferry&duration=00:07:30", seconds: 450},
	} {
		t.Run(c.tags, func(t *testing.T) {
			relation := `<relation id="1"><member type="way" ref="1" role=""/>` + osmTags(c.relation) + `</relation>`
			in := read(t, osmGrid("", osmWay(1, c.tags, 1, 2), relation), options{Ways: "car", Weight: "time"})
			checkTrip(t, in, "1", "2", c.seconds)
			checkSays(t, summary(in.Summary), c.says)
		})
	}
}

func TestOnlyTheLatestVersionCounts(t *testing.T) {
	in := read(t, `<osm><node id="1" version="1" lon="0" lat="0"/>
<node id="2" version="3" lon="0.002" lat="0"/><node id="2" version="2" lon="0.001" lat="0"/>
<node id="3" version="1" lon="0.003" lat="0"/>
<way id="1" version="1"><nd ref="1"/><nd ref="3"/><tag k="highway" v="path"/></way>
<way id="1" version="2"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>`, options{})
	if got := edges(in.Graph); got != "1-2:222.39" {
		t.Errorf("got %s", got)
	}
	checkSays(t, summary(in.Summary), "2 old versions")
}

func TestStreetsHaveNamesLevelsAndDirections(t *testing.T) {
	file := osmGrid("", osmWay(1, "name=High Street&tunnel=building_passage&layer=-1", 1, 2),
		osmWay(2, "ref=A 1&bridge=viaduct&oneway=-1", 2, 3), osmWay(3, "level=-2&oneway=yes", 3, 6))
	in := read(t, file, options{Directed: true, EdgeID: "id"})
	const want = `["High Street" "High Street" "A 1" ""] [0 0 1 -1] [false true true false]`
	if got := fmt.Sprintf("%q %v %v", in.EdgeNames, in.Levels, in.Backward); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if in = read(t, file, options{}); !slices.Equal(in.Levels, []int8{0, 1, -1}) || in.EdgeNames != nil {
		t.Errorf("with no flag, got the levels %v and the names %q", in.Levels, in.EdgeNames)
	}
}

// restricted has a cross at 5, whose arms are the ways 25, 45, 56 and 58, and the way 74 from 8 round to 4.
// A member is a role and an id, and a via of one digit is a node.
func restricted(tags, members string) string {
	relation := `<relation id="7">`
	for member := range strings.FieldsSeq(members) {
		role, id, _ := strings.Cut(member, ":")
		kind := map[int]string{1: "node", 2: "way"}[len(id)]
		relation += fmt.Sprintf(`<member type=%q ref=%q role=%q/>`, kind, id, role)
	}
	return osmGrid("", osmWay(25, "", 2, 5), osmWay(45, "", 4, 5), osmWay(56, "", 5, 6), osmWay(58, "", 5, 8),
		osmWay(74, "", 8, 7, 4), osmWay(12, "", 1, 2), relation+osmTags(tags+"&type=restriction")+"</relation>")
}

func TestTurnRestrictions(t *testing.T) {
	const left = "from:25 via:5 to:45"
	for _, c := range []struct {
		tags, members, ways string
		steps               float64 // from 1 to 4
		says                string
	}{
		{"restriction=no_left_turn", left, "", 5, "obeys 1 turn restriction"},
		{"restriction=no_left_turn", left, "bike", 5, ""},
		{"restriction=no_left_turn", left, "foot", 3, ""},
		{"restriction=no_left_turn&except=psv;bicycle", left, "bike", 3, ""},
		{"restriction:motorcar=no_left_turn", left, "", 5, ""},
		{"restriction:hgv=no_left_turn", left, "", 3, "states no turn restriction"},
		{"restriction=only_straight_on", "from:25 via:5 to:58", "", 5, ""},
		{"restriction=no_entry", "from:25 from:56 via:5 to:45", "", 5, ""},
		{"restriction=no_exit", "from:25 via:5 to:45 to:58", "", 5, ""}, // it turns round at the dead end
		{"restriction=no_left_turn", "from:12 via:25 to:45", "", 5, ""},
		{"restriction=only_straight_on", "from:12 via:25 to:58", "", 5, ""},
		{"restriction=only_left_turn", "from:12 via:25 via:58 to:74", "", 3, ""}, // it leaves the via early
		{"restriction:conditional=no_left_turn @ (07:00-09:00)", left, "", 3, "relation 7, which is conditional"},
		{"restriction=no_left_turn", "from:25 via:5 to:99", "", 3, "1 turn restriction cannot be obeyed|cut off"},
		{"restriction=no_left_turn", "from:12 via:5 to:45", "", 3, "do not meet"},
	} {
		t.Run(c.tags+" "+c.members+" "+c.ways, func(t *testing.T) {
			o := options{Ways: cmp.Or(c.ways, "car"), Directed: true, Turns: true}
			in := read(t, restricted(c.tags, c.members), o)
			checkTrip(t, in, "1", "4", c.steps*gridStep)
			checkSays(t, summary(in.Summary), c.says)
		})
	}
	in := read(t, restricted("restriction=no_left_turn", left), options{Ways: "car", Directed: true})
	checkTrip(t, in, "1", "4", 3*gridStep)
	checkSays(t, summary(in.Summary), "warning: the file has 1 turn restriction|--turns")
}

func TestTurnTables(t *testing.T) {
	for _, c := range []struct {
		table string
		extra float64 // metres from 1 to 4, beyond the direct way
		says  string
	}{
		{"from,to\n25,45\n", 2 * gridStep, ""},
		{"From;Via;To;Cost\n12;25;45;7,5\n", 7.5, ""},
		{"from,via,to\n12,25.0,45\n12,25 58,74\n", 2 * gridStep, ""},
		{"from,via,to,seconds\n25,NA,45,9\n", 2 * gridStep, `forbids its turn, whatever "seconds" says`},
		{"from,to\n25,45\n25,46\n", -1, `line 3|no edge has the id "46"`},
		{"from,to\n12,45\n", -1, "line 2|no path"},
		{"from,to,cost\n25,45,-1\n", -1, "line 2|not negative"},
		{"25,45\n", -1, "needs a header"},
	} {
		t.Run(c.table, func(t *testing.T) {
			o := options{Directed: true, EdgeID: "id", TurnTable: besideEachOther(t, "turns.csv", c.table)("turns.csv")}
			in, err := graphio.Read(t.Context(), strings.NewReader(restricted("type=none", "")), "file", o)
			switch {
			case c.extra < 0:
				checkRefusal(t, err, "--turn-table|"+c.says)
			case err != nil:
				t.Fatal(err)
			default:
				checkTrip(t, in, "1", "4", 3*gridStep+c.extra)
				checkSays(t, summary(in.Summary), c.says)
			}
		})
	}
}
