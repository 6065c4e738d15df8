package graphio_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

// besideEachOther saves names and contents in one folder, and returns what gives their paths.
func besideEachOther(t *testing.T, files ...string) func(name string) string {
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return func(name string) string { return filepath.Join(folder, name) }
}

// readFirst reads the first of some files in one folder.
func readFirst(t *testing.T, o options, files ...string) *graphio.Input {
	t.Helper()
	path := besideEachOther(t, files...)
	if o.Nodes != "" {
		o.Nodes = path(o.Nodes)
	}
	in, err := graphio.ReadFile(t.Context(), path(files[0]), o)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func idsOfVertices(in *graphio.Input, vertices []int32) string {
	var ids []string
	for _, v := range vertices {
		ids = append(ids, in.Graph.ID(v))
	}
	return strings.Join(ids, " ")
}

// From 1 to 3 it is 2 by the zone 9, 7 by 2, and 9 by 2 and 4.
const gmnsLinks = `link_id,from_node_id,to_node_id,directed,length,free_speed,facility_type,allowed_uses
a,1,2,true,3,30,road,all
b,3,2,false,4,60,road,auto
c,2,4,true,2,60,road,"walk, bike"
d,4,3,true,4,60,road,
e,1,9,true,1,1,connector,walk
f,9,3,true,1,1,connector,walk
`

func TestCentroidsOfGMNS(t *testing.T) {
	for _, c := range []struct {
		nodes, zones string
		length       float64
		says         string
	}{
		{"node_id;node_type\n1;\n9;Zone Centroid\n", "9", 7, "no path crosses the 1 centroid"},
		{"node_id,zone_id\n1,9\n2,9\n9,9.0\n", "9", 7, "of a type apart"},
		{"node_id,zone_id\n2,2\n9,9\n", "2 9", 2, "warning: paths may cross 2 nodes with a zone_id|--no-through"},
		{"node_id,zone_id\n1,100\n2,\n3,101\n", "1 3", 2, "centroids"},
		{"node_id,zone_id\n1,100\n2,100\n", "", 2, ""},
		{"a,b\n", "", 2, `was not used: in "town_nodes.csv"`},
	} {
		t.Run(c.nodes, func(t *testing.T) {
			in := readFirst(t, options{Directed: true}, "town_links.csv", gmnsLinks, "town_nodes.csv", c.nodes)
			checkTrip(t, in, "1", "3", c.length)
			checkSays(t, summary(in.Summary), c.says)
			if got := idsOfVertices(in, in.Zones); got != c.zones {
				t.Errorf("got the zones %q, want %q", got, c.zones)
			}
		})
	}
	in := readFirst(t, options{Nodes: "n.csv"}, "link.csv", gmnsLinks,
		"n.csv", "node_id,x_coord,y_coord,is_centroid\n9,1,1,true\n")
	checkSays(t, summary(in.Summary), "paths may cross 1 centroid|--directed")
}

func TestUsesOfGMNS(t *testing.T) {
	for condition, want := range map[string]float64{"=truck": 7, "=hov2": 7, "=bike": 9, "=WALK": 2, "!=walk": 7} {
		checkTrip(t, readFirst(t, where("allowed_uses"+condition), "link.csv", gmnsLinks), "1", "3", want)
	}
	in := readFirst(t, where("allowed_uses=van"), "link.csv", gmnsLinks, "use_group.csv", "use_group,uses\nauto,van\n")
	checkTrip(t, in, "1", "3", 7)
	checkSays(t, summary(readFirst(t, where("allowed_uses=bkie"), "link.csv", gmnsLinks).Summary), `has "bkie"`)
	checkSays(t, summary(read(t, gmnsLinks, options{}).Summary), `warning: paths may take|--where "allowed_uses=auto"`)
}

const gmnsConfig = "dataset_name,long_length,speed,crs\ntown,mile,mph,3735\n"

func TestTimesAndMovementsOfGMNS(t *testing.T) {
	const header = "mvmt_id,node_id,ib_link_id,ob_link_id,penalty,allowed_uses\n"
	for _, c := range []struct {
		movements, weight string
		length            float64
		says              string
	}{
		{"1,2,a,b,,\n", "time", 600, "obeys 1 movement|unit s"},
		{"1,2,a,c,,\n", "time", 720, ""},
		{"1,2,a,b,45,\n2,2,a,b,30,\n3,2,a,c,,\n", "time", 630, ""},
		{"1,,a,b,500,\n2,,a,c,,\n", "time", 720, ""},
		{"1,2,a,b,30,\n", "free_speed", 2, "penalties of 1 movement were left out|--weight time"},
		{"1,2,a,b,,\n2,2,a,z,,\n3,4,a,c,,\n", "time", 600, `2 movements cannot be obeyed|line 3|"z"`},
	} {
		t.Run(c.movements, func(t *testing.T) {
			in := readFirst(t, options{Directed: true, Turns: true, Weight: c.weight},
				"link.csv", gmnsLinks, "config.csv", gmnsConfig, "movement.csv", header+c.movements)
			checkTrip(t, in, "1", "3", c.length)
			checkSays(t, summary(in.Summary), c.says)
		})
	}
	in := readFirst(t, options{Directed: true, EdgeID: "id", Sums: graphio.NewList("time")},
		"link.csv", gmnsLinks, "movement.csv", header+"1,2,a,c,,\n")
	checkSays(t, summary(in.Summary), "1 movement, which paths do not obey; --turns|in no known unit")
	if in.EdgeIDs[0] != "a" || in.Sums[0].Values[0] != 0.1 {
		t.Errorf("got the ids %q and the sums %v", in.EdgeIDs, in.Sums)
	}
	checkReads(t, []readCase{{name: "no speed", content: strings.Replace(gmnsLinks, "3,30", "3,0", 1),
		options: options{Weight: "time"}, says: `from "1" to "2"|free_speed|--missing-weight`}})
}

func TestShapesOfGMNSInAnArchive(t *testing.T) {
	in := read(t, zipped(
		"net/link.csv", "from_node_id,to_node_id,geometry_id\n1,2,7.0\n",
		"net/movement.csv", "from,to,ib_link_id\n",
		"net/geometry.csv", "geometry_id;geometry\n7;LINESTRING (0 0, 0 30, 40 30)\n",
		"net/config.csv", gmnsConfig), options{Weight: "geo"})
	if got := edges(in.Graph); got != "1-2:70" || in.Geometry.CRS != "EPSG:3735" {
		t.Errorf("got %s in %s", got, in.Geometry.CRS)
	}
}

// matsimTown goes from a to d by b and c in 3, or by b alone in 6.
func matsimTown(crs, bans string) string {
	return `<network><attributes><attribute name="coordinateReferenceSystem">` + crs + `</attribute></attributes>
<nodes><node id="a" x="0" y="0" type="stop"/><node id="b" x="1" y="0"/><node id="c" x="2" y="0"/>
<node id="d" x="3" y="0"/></nodes><links><link id="ab" from="a" to="b" length="1" modes="car,bike">
<attributes><attribute name="disallowedNextLinks">` + bans + `</attribute></attributes></link>
<link id="bc" from="b" to="c" length="1" modes="car,bike"/><link id="cd" from="c" to="d" length="1" modes="car,bike"/>
<link id="bd" from="b" to="d" length="5" modes="car,bike"/><link id="da" from="d" to="a" length="1" modes="pt"/>
</links></network>`
}

func TestBansOfMATSim(t *testing.T) {
	for _, c := range []struct {
		bans, where string
		length      float64
		says        string
	}{
		{`{&quot;car&quot;:[[&quot;bc&quot;,&quot;cd&quot;]]}`, "car=yes", 6, "obeys 1 turn restriction"},
		{`{"bike":[["bc"]]}`, "car=yes", 3, ""},
		{`{"bike":[["bc"]]}`, "modes=bike", 6, ""},
		{`{"car":[["cd"],["x"],[]]}`, "car=true", 3, "3 turn restrictions cannot be obeyed|line 3"},
		{`none`, "car=yes", 3, "cannot be obeyed"},
	} {
		in := read(t, matsimTown("", c.bans), options{Directed: true, Turns: true, Where: graphio.NewList(c.where)})
		checkTrip(t, in, "a", "d", c.length)
		checkSays(t, summary(in.Summary), c.says)
		if strings.Contains(summary(in.Summary), "closed to cars") {
			t.Errorf("the warning of modes stays after --where %s", c.where)
		}
	}
}

func TestSystemsOfMATSim(t *testing.T) {
	for name, want := range map[string]string{
		"WGS84_UTM35S": "EPSG:32735", "CH1903_LV03_Plus": "EPSG:2056", "EPSG:25832": "EPSG:25832", "Atlantis": "",
	} {
		if got := read(t, matsimTown(name, ""), options{}).Geometry.CRS; got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

const waterworks = `[JUNCTIONS]
a 10 5
b 12 0
[RESERVOIRS]
r 30
[TANKS]
t 20 1 0 5 10
[PIPES]
p1 a b 100 200 100
p2 r t 900 200 100
[PUMPS]
u r a POWER 5
[VALVES]
v b t 100 TCV 1
[STATUS]
u Closed
v Closed
`

func TestLinksThatAControlOpens(t *testing.T) {
	const opensValve = "[CONTROLS]\nLINK v 5 AT TIME 1\n"
	for controls, want := range map[string]float64{
		"LINK u 0.8 AT TIME 2\n":                                                  100,
		"LINK u CLOSED AT TIME 2\nLINK u 0 AT TIME 3\n":                           900,
		"[RULES]\nRULE 1\nIF TANK t LEVEL BELOW 1\nTHEN PUMP u STATUS IS OPEN\n":  100,
		"[RULES]\nRULE 1\nIF PUMP u STATUS IS OPEN\nTHEN PIPE p1 STATUS = OPEN\n": 900,
	} {
		checkTrip(t, read(t, waterworks+opensValve+controls+"[END]\n", where("status!=closed")), "r", "t", want)
	}
}

func TestConditionsChooseVertices(t *testing.T) {
	const graphML = `<graphml><key id="k" for="node" attr.name="kind"><default>shop</default></key><graph>` +
		`<node id="a"/><node id="b"><data key="k">home</data></node><edge source="a" target="b"/></graph></graphml>`
	for _, c := range []struct{ file, conditions, want, says string }{
		{waterworks + "[END]\n", "type=tank,reservoir", "r t", ""},
		{waterworks + "[END]\n", "type=Tank demand=5", "a t", "chose 2 vertices"},
		{waterworks + "[END]\n", "type=tank,lake", "t", `warning: --terminals-where: no vertex has "lake"`},
		{graphML, "kind=shop", "a", ""},
		{graphML, "id!=a", "b", ""},
		{`{"links":[{"source":1,"target":2}],"nodes":[{"id":1},{"id":2,"depot":true}]}`, "depot=true", "2", ""},
		{`graph [ node [ id 1 role "hub" ] node [ id 2 ] edge [ source 1 target 2 ] ]`, "role=", "2", ""},
		{matsimTown("", ""), "type=stop", "a", ""},
		{osmGrid("highway=bus_stop", osmWay(1, "", 4, 5, 6)), "highway=bus_stop", "5", ""},
	} {
		in := read(t, c.file, options{TerminalsWhere: graphio.NewList(strings.Fields(c.conditions)...)})
		if got := idsOfVertices(in, in.Chosen); got != c.want {
			t.Errorf("%s chose %q, want %q", c.conditions, got, c.want)
		}
		checkSays(t, summary(in.Summary), c.says)
	}
	o := options{TerminalsWhere: graphio.NewList("kind=depot"), Nodes: "n.csv", NumericIDs: true}
	in := readFirst(t, o, "g.csv", "from,to\n1.0,2\n1,3\n", "n.csv", "node,kind\n1,\n3,depot\n")
	if got := idsOfVertices(in, in.Chosen); got != "3" {
		t.Errorf("the table of nodes chose %q", got)
	}
	checkReads(t, []readCase{{name: "no such attribute", content: graphML,
		options: options{TerminalsWhere: graphio.NewList("type=shop")}, says: `"type"|"id", "kind"|--nodes`}})
}

func TestConditionsKeepEdges(t *testing.T) {
	for _, c := range []struct {
		file, conditions, want string
		directed               bool
	}{
		{waterworks + "[END]\n", "type=pump,valve", "[2 3]", false},
		{waterworks + "[END]\n", "type=tcv id=p1", "[0 1 5 6]", true},
		{gmnsLinks, "allowed_uses=bike", "[3]", true},
		{osmGrid("", osmWay(1, "", 1, 2), osmWay(2, "bridge=yes", 2, 3, 6)), "bridge=yes", "[1 2]", false},
		{matsimTown("", ""), "modes=pt", "[4]", true},
	} {
		conditions := graphio.NewList(strings.Fields(c.conditions)...)
		in := read(t, c.file, options{KeepEdges: conditions, Directed: c.directed})
		if got := fmt.Sprint(in.KeptEdges); got != c.want {
			t.Errorf("%s kept %s, want %s", c.conditions, got, c.want)
		}
	}
}

func TestWhereLooksIntoLists(t *testing.T) {
	const table = "from\tto\tlength\tuse\tname\n" +
		"a\tb\t1\tcar; bus\tSmith, John\nb\tc\t2\t{bus,tram}\tSmith;Jones\nc\td\t3\tc(\"tram\", \"car\")\t\n" +
		"d\te\t4\t1,5\t\ne\tf\t5\t[1, 5]\t\n"
	checkReads(t, []readCase{
		{name: "any item", content: table, options: where("use=bus"), want: "a-b:1 b-c:2"},
		{name: "no item", content: table, options: where("use!=car"), want: "b-c:2 d-e:4 e-f:5"},
		{name: "a decimal comma", content: table, options: where("use=5"), want: "e-f:5"},
		{name: "a comma in a name", content: table, options: where("name=Smith"), want: "b-c:2"},
		{name: "a value with a comma", content: table, options: where("name=Smith, John"), want: "a-b:1 b-c:2"},
		{name: "a slip", content: table, options: where("use!=car,trma"), want: "b-c:2 d-e:4 e-f:5",
			says: `warning: --where: no edge has "trma" in "use"`},
	})
}

func TestZonesOfTNTP(t *testing.T) {
	in := read(t, "<NUMBER OF ZONES> 3\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n4 2 1 1 ;\n2 1 1 1 ;\n",
		options{Directed: true})
	zones, err := in.ZoneTerminals()
	if err != nil || idsOfVertices(in, zones.Vertices) != "1 2" || math.IsInf(legalTrip(t, in, "4", "1"), 1) {
		t.Errorf("got %v, %v", zones, err)
	}
	checkSays(t, summary(in.Summary), "skipped 1 zone with no link")
	_, err = read(t, cleanTable, options{}).ZoneTerminals()
	checkRefusal(t, err, "names no zones")
}
