package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

var directed = options{Directed: true}

const (
	pgRoutingTable = "id,source,target,cost,reverse_cost,metres\n" +
		"7,a,b,2,4,10\n8,b,c,3,-1,20\n9,a,c,-1,20,30\n6,c,d,-1,-1,40\n"
	tntpFile = "<NUMBER OF ZONES> 3\t\t\n<FIRST THRU NODE>\t4\t\n<NUMBER OF LINKS> 5\n<END OF METADATA> \n\n" +
		"~ \tInit node \tTerm node\tCapacity\tLength (km)\tFree Flow Time\t;\n" +
		"\t1\t4\t900\t0\t1\t;\n4\t5\t900\t1e+003\t2;\n~ 4 2 900 1 1 ;\n" +
		" 5 2 900 0 3\n\t4\t3\t900\t0\t4\t;\n3 5 900 0 5 ;"
)

func TestDirectionsOfTables(t *testing.T) {
	column := func(name string, cells ...string) string {
		table := "from,to,length," + name + "\n"
		for i, cell := range cells {
			table += fmt.Sprintf("%c,%c,%d,%s\n", 'a'+i, 'b'+i, i+1, cell)
		}
		return table
	}
	const mixed = "a-b:1 c-b:2 c-d:3 d-c:3" // forward, backward, both
	checkReads(t, []readCase{
		{"a row is an arc", "source,target,weight\n1,2,2\n2,3,3\n", directed, "1-2:2 2-3:3", "states no directions"},
		{"two costs", pgRoutingTable, directed, "a-b:2 b-a:4 b-c:3 c-a:20", "reverse_cost|both negative"},
		{"two costs ignored", pgRoutingTable, options{}, "a-b:2 b-c:3 a-c:20", "warning: the directions of 3 edges"},
		{"costs close for any weight", pgRoutingTable, options{Directed: true, Weight: "metres"},
			"a-b:10 b-a:10 b-c:20 c-a:30", "1 edge closed both ways"},
		{"costs in seconds", "source,target,cost_s,reverse_cost_s\na,b,-2,2\n", directed, "b-a:2", ""},
		{"GMNS", "from_node_id,to_node_id,directed,dir_flag,length\n1,2,true,-1,2\n2,3,,0,3\n1,3,FALSE,1,9\n",
			directed, "1-2:2 2-3:3 1-3:9 3-1:9", `column "directed"`},
		{"GMNS ignored", "from_node_id,to_node_id,directed,length\n1,2,1,2\n2,1,1,2\n2,3,1,3\n3,2,1,4\n3,4,1,1\n",
			options{}, "1-2:2 2-1:2 2-3:3 3-2:4 3-4:1", "directions of 2 edges|--directed"},
		{"OSMnx has a row for each arc", "u,v,key,oneway,reversed,length\na,b,0,False,False,1\nb,a,0,False,True,2\n",
			directed, "a-b:1 b-a:2", ""},
		{"words", column("oneway", "Yes", "-1", "no"), directed, mixed, "2 edges one way, and 1 both"},
		{"floats and gaps", column("ONE_WAY", "1.0", "-1.0", ""), directed, mixed, ""},
		{"an accountant's minus", column("oneway", "1", "(1)", "0"), directed, mixed, ""},
		{"an unknown sign", column("oneway", "~1"), directed, "", `line 2|"~1"`},
		{"ArcGIS", column("Oneway", "FT", "TF", "", "N"), directed, mixed, "closed both ways"},
		{"Geofabrik", column("oneway", "F", "T", "B"), directed, mixed, ""},
		{"Y and N", column("oneway", "Y", "N"), directed, "a-b:1 b-c:2 c-b:2", ""},
		{"PostgreSQL", column("oneway", "t", "f"), directed, "a-b:1 b-c:2 c-b:2", "true and false"},
		{"AequilibraE", column("direction", "1", "-1", "0"), directed, mixed, ""},
		{"reversible", column("oneway", "reversible"), directed, "a-b:1 b-a:1", "warning: 1 reversible edge"},
		{"named", column("flow", "with", "against", "both"), options{Directed: true, Oneway: "Flow"}, mixed, ""},
		{"by number", "a,b,1,no\n", options{Directed: true, Weight: "3", Oneway: "4"}, "a-b:1 b-a:1", ""},
		{"compass points", column("direction", "N", "SW"), directed, "a-b:1 b-c:2", `not taken|"SW" (line 3)`},
		{"unknown", column("oneway", "yes", "0.1"), directed, "", `line 3|"0.1"`},
		{"unknown and ignored", column("oneway", "yes", "maybe"), options{}, "a-b:1 b-c:2", "directions of 1 edge"},
		{"no such column", column("oneway", "yes"), options{Directed: true, Oneway: "x"}, "", "--oneway|no such"},
		{"oneway alone", column("oneway", "yes"), options{Oneway: "oneway"}, "", "needs --directed"},
	})
}

func TestDirectionsOfOtherFormats(t *testing.T) {
	graphML := func(kind string) string {
		return `<graphml><key id="o" attr.name="oneway"/><graph edgedefault="` + kind + `">
<edge source="a" target="b"><data key="o">False</data></edge><edge source="b" target="c" directed="true"/>
<edge source="c" target="d" directed="false"/></graph></graphml>`
	}
	const (
		links = `"links": [{"source": "a", "target": "b", "oneway": false}]`
		lines = `{"features": [
{"properties": {"oneway": -1, "cost": 8}, "geometry": {"type": "LineString", "coordinates": [[0,0],[1,0],[4,0]]}},
{"properties": {"cost": 1}, "geometry": {"type": "LineString", "coordinates": [[4,0],[4,2]]}}]}`
		pipes = "[PIPES]\np a b 1 9 9 0 Open\nq b c 2 9 9 0 cv\nr c d 3 9 9 CV\n[PUMPS]\ns d e HEAD 1\n" +
			"[VALVES]\nt e f 9 PRV 5 0\nu f g 9 TCV 5 0\nv g h 9 PSV 5 0\n[STATUS]\nv Open\n[END]\n"
		mixedSTP = "SECTION Graph\nNodes 3\nEdges 1\nArcs 1\nE 1 2 4\nA 3 2 5\nEND\nEOF\n"
	)
	checkReads(t, []readCase{
		{"directed GraphML", graphML("directed"), directed, "a-b:1 b-c:1 c-d:1 d-c:1", ""},
		{"undirected GraphML", graphML("undirected"), directed, "a-b:1 b-a:1 b-c:1 c-d:1 d-c:1", "give --oneway"},
		{"an edge's own, ignored", graphML("undirected"), options{}, "a-b:1 b-c:1 c-d:1", "directions of 1 edge"},
		{"directed JSON", `{` + links + `, "directed": true}`, directed, "a-b:1", ""},
		{"undirected JSON", `{"directed": false, ` + links + `}`, directed, "a-b:1 b-a:1", ""},
		{"JSON that does not say", `[["a", "b", 2]]`, directed, "a-b:2", "states no directions"},
		{"lines", lines, options{Directed: true, Weight: "cost", Coordinates: "planar"},
			"1,0-0,0:2 4,0-1,0:6 4,0-4,2:1 4,2-4,0:1", `property "oneway"`},
		{"lines ignored", lines, options{Coordinates: "planar"}, "0,0-1,0:1 1,0-4,0:3 4,0-4,2:2", "of 2 edges"},
		{"DIMACS", "p sp 3 3\na 1 2 4\na 2 1 4\na 3 2 5\n", directed, "1-2:4 2-1:4 3-2:5", ""},
		{"DIMACS edges", "p edge 2 1\ne 1 2\n", directed, "1-2:1 2-1:1", ""},
		{"STP", mixedSTP, directed, "1-2:4 2-1:4 3-2:5", ""},
		{"STP ignored", mixedSTP, options{}, "1-2:4 3-2:5", "directions of 1 edge"},
		{"EPANET", pipes, directed, "a-b:1 b-a:1 b-c:2 c-d:3 d-e:0 e-f:0 f-g:0 g-f:0 g-h:0 h-g:0", "4 edges one way"},
	})
	for _, content := range []string{"p sp 2 2\na 1 2 4\na 2 1 4\n", cleanTable, street("oneway=no"),
		`{"directed": true, "links": [["a", "b", 1], ["b", "a", 1]]}`} {
		if warnings := read(t, content, options{}).Warnings; len(warnings) > 0 {
			t.Errorf("no direction is lost, but got %q from\n%s", warnings, content)
		}
	}
}

// street is a residential way of 111.195 m from node 1 to node 2, unless its tags say otherwise.
func street(tags string) string {
	way := `<osm><way id="70"><nd ref="1" lat="0" lon="0"/><nd ref="2" lat="0.001" lon="0"/>`
	for tag := range strings.FieldsSeq(tags + " highway=residential") {
		key, value, _ := strings.Cut(tag, "=")
		way += fmt.Sprintf(`<tag k=%q v=%q/>`, key, value)
	}
	return way + `</way><relation><tag k="type" v="restriction"/></relation></osm>`
}

func TestDirectionsOfOpenStreetMap(t *testing.T) {
	const ahead, back, both = "1-2:1", "2-1:1", "1-2:1 2-1:1"
	var cases []readCase
	for _, c := range [][4]string{
		{"car", "", both, "1 turn restriction"},
		{"car", "oneway=yes", ahead}, {"car", "oneway=true", ahead}, {"car", "oneway=1", ahead},
		{"car", "oneway=-1", back}, {"car", "oneway=reverse", back}, {"car", "oneway=alternating", both},
		{"car", "oneway=reversible", both, "warning: 1 reversible"},
		{"car", "oneway=perhaps", both, "not obeyed on 1 way"},
		{"car", "oneway=yes oneway:conditional=no@Su", ahead, "not obeyed on 1 way"},
		{"car", "junction=roundabout", ahead}, {"car", "junction=circular", ahead}, {"car", "highway=motorway", ahead},
		{"car", "junction=roundabout oneway=no", both}, {"car", "highway=motorway oneway=-1", back},
		{"car", "oneway=yes oneway:bicycle=no cycleway=opposite", ahead},
		{"car", "oneway:motor_vehicle=yes", ahead}, {"car", "motor_vehicle:forward=no", back},
		{"car", "access=no motor_vehicle:backward=yes", back}, {"car", "vehicle:backward=no motorcar=yes", both},
		{"bike", "oneway=yes", ahead}, {"bike", "oneway=yes oneway:bicycle=no", both},
		{"bike", "oneway:bicycle=-1", back}, {"bike", "oneway=yes cycleway:left=opposite_lane", both},
		{"bike", "oneway=yes cycleway:left=lane cycleway:left:oneway=-1", both},
		{"bike", "oneway=yes cycleway:left=separate cycleway:left:oneway=-1", ahead},
		{"bike", "oneway=yes bicycle:backward=yes", both}, {"bike", "junction=roundabout", ahead},
		{"foot", "oneway=yes junction=roundabout", both}, {"foot", "oneway:foot=yes", ahead},
		{"foot", "highway=steps conveying=backward", back},
		{"", "oneway=-1", back}, {"rail", "railway=tram oneway=yes", ahead},
	} {
		o := options{Directed: true, Ways: c[0], Weight: "one"}
		cases = append(cases, readCase{c[0] + " " + c[1], street(c[1]), o, c[2], c[3]})
	}
	speeds := street("maxspeed=36 maxspeed:backward=18")
	restriction := pbfBlock("OSMData", message(1, message(1, message(1, "", 1, "type", 1, "restriction"),
		2, message(4, message(1, 5, 2, "\x01", 3, "\x02", 9, []int64{7})))))
	checkReads(t, append(cases,
		readCase{"speeds", speeds, options{Directed: true, Weight: "time"}, "1-2:11.1195 2-1:22.239", ""},
		readCase{"speeds ignored", speeds, options{Weight: "time"}, "1-2:11.1195", "directions of 1 edge"},
		readCase{"ignored", street("oneway=yes"), options{}, "1-2:111.195", "directions of 1 edge|--directed"},
		readCase{"another key", street("flow=-1"), options{Directed: true, Oneway: "flow"}, "2-1:111.195", ""},
		readCase{"PBF", pbfFile() + restriction, options{Directed: true, Weight: "one"},
			"1-2:1 2-1:1 2-3:1 3-2:1", "1 turn restriction"},
	))
}

func TestTNTP(t *testing.T) {
	const want = "1-4:0 4-5:1000 5-2:0 4-3:0 3-5:0"
	change := func(old, text string) string { return strings.Replace(tntpFile, old, text, 1) }
	checkReads(t, []readCase{
		{"directed", tntpFile, directed, want, "format TNTP|unit km|the 3 zones"},
		{"undirected", tntpFile, options{}, want, "directions of 5 edges|warning: paths may cross 3 zones"},
		{"times", tntpFile, options{Weight: "time"}, "1-4:1 4-5:2 5-2:3 4-3:4 3-5:5", "Free Flow Time"},
		{"no header", change("Init node", "Links"), directed, want, "standard"},
		{"a comment first", "~ made by hand\n" + tntpFile, directed, want, "TNTP"},
		{"cut after a row", change("3 5 900 0 5 ;", ""), directed, "", "cut off|5 links"},
		{"a cell is missing", change("5 2 900", "5 2"), directed, "", "line 10|4 columns"},
		{"empty and infinite cells", change("3 5 900 0 5", "3\t5\t\t0\tinf"),
			options{Weight: "time", MissingWeight: "skip"}, "1-4:1 4-5:2 5-2:3 4-3:4", "1 edge with no weight"},
		{"bad length", change("1e+003", "-1"), directed, "", "file: line 8: the weight"},
		{"bad node", change(" 5 2", " 5 x"), directed, "", `line 10|"x"`},
		{"trips", "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 6\n", directed, "", "_net"},
		{"nodes", "Node X Y ;\n1 2 3 ;\n", options{Format: graphio.TNTP}, "", "_net"},
	})
	in := read(t, tntpFile, directed)
	if got := distance(t, in, "1", "2"); got != 1000 {
		t.Errorf("the distance is %v, want 1000: the path must not cross zone 3", got)
	}
	if err := in.NoThrough([]int32{vertex(t, in.Graph, "5")}); err != nil || len(in.Graph.NoThrough()) != 4 {
		t.Errorf("got %v, %v, want the zones and one more", in.Graph.NoThrough(), err)
	}
	checkRefusal(t, read(t, tntpFile, options{}).NoThrough(nil), "--directed")
}

func distance(t testing.TB, in *graphio.Input, from, to string) float64 {
	t.Helper()
	forest, err := in.Graph.ShortestPaths(t.Context(), vertex(t, in.Graph, from))
	if err != nil {
		t.Fatal(err)
	}
	return forest.Distance[vertex(t, in.Graph, to)]
}

func TestArcsKeepTheirShapes(t *testing.T) {
	in := read(t, "from,to,oneway,length,wkt\na,b,no,1,\"LINESTRING(0 0,1 5,2 6,3 0)\"\n", directed)
	ahead := []graphio.Point{{X: 1, Y: 5}, {X: 2, Y: 6}}
	back := []graphio.Point{ahead[1], ahead[0]}
	if bends := in.Geometry.Bends; !slices.Equal(bends[0], ahead) || !slices.Equal(bends[1], back) {
		t.Errorf("got the bends %v", bends)
	}
}

func TestLargestComponentIsStrong(t *testing.T) {
	in := read(t, "from,to,length,x1,y1,x2,y2\na,b,1,0,0,1,0\nb,c,1,1,0,2,0\nc,b,1,2,0,1,0\n", directed)
	terminals, err := graphio.ReadTerminals(t.Context(), strings.NewReader("0,0\n"), "", in,
		graphio.TerminalOptions{LargestComponent: true})
	if err != nil || in.Graph.ID(terminals.Vertices[0]) != "b" {
		t.Fatalf("got %v, %v, want b, since nothing leads to a", terminals, err)
	}
}

// An arc is lost on an undirected reading if the way back is then too short.
func TestIgnoredArcsAreThoseWithNoReverseAsLight(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		table := "source,target,weight,directed\n"
		arcs := make([][3]int, 1+random.IntN(12))
		for i := range arcs {
			arcs[i] = [3]int{random.IntN(4), random.IntN(4), random.IntN(3)}
			table += fmt.Sprintf("%d,%d,%d,true\n", arcs[i][0], arcs[i][1], arcs[i][2])
		}
		want := 0
		for _, arc := range arcs {
			mirrors := func(b [3]int) bool { return b[0] == arc[1] && b[1] == arc[0] && b[2] <= arc[2] }
			if !slices.ContainsFunc(arcs, mirrors) {
				want++
			}
		}
		got := 0
		for _, warning := range read(t, table, options{}).Warnings {
			_, _ = fmt.Sscanf(warning, "the directions of %d", &got)
		}
		if got != want {
			t.Fatalf("got %d, want %d for\n%s", got, want, table)
		}
	}
}
