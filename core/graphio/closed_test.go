package graphio_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/reduce"
)

// wholeGraph returns the minor that has every edge, and closes some vertices.
func wholeGraph(t *testing.T, in *graphio.Input, terminals []int32, closed ...int32) *graphio.Output {
	t.Helper()
	if len(closed) > 0 {
		if err := in.NoThrough(closed); err != nil {
			t.Fatal(err)
		}
	}
	out := &graphio.Output{Input: in, Terminals: terminals, Minor: &distortion.Minor{}}
	for e := range int32(in.Graph.NumEdges()) {
		u, v, weight := in.Graph.Edge(e)
		out.Minor.Edges = append(out.Minor.Edges, distortion.Edge{Source: u, Target: v, Weight: weight})
	}
	return out
}

// relaxed is Bellman and Ford's algorithm.
func relaxed(arcs []graphio.EdgeRow, closed []string, from, to string) float64 {
	reached := map[string]float64{from: 0}
	for range arcs {
		for _, arc := range arcs {
			start, isReached := reached[arc.Source]
			earlier, isKnown := reached[arc.Target]
			if isReached && (arc.Source == from || !slices.Contains(closed, arc.Source)) &&
				(!isKnown || start+arc.Weight < earlier) {
				reached[arc.Target] = start + arc.Weight
			}
		}
	}
	if length, ok := reached[to]; ok {
		return length
	}
	return math.Inf(1)
}

func arcsOf(in *graphio.Input) (arcs []graphio.EdgeRow, closed []string) {
	for e := range int32(in.Graph.NumEdges()) {
		u, v, weight := in.Graph.Edge(e)
		arcs = append(arcs, graphio.EdgeRow{Source: in.Graph.ID(u), Target: in.Graph.ID(v), Weight: weight})
	}
	for _, v := range in.Graph.NoThrough() {
		closed = append(closed, in.Graph.ID(v))
	}
	return arcs, closed
}

// zonedMinor has four terminals among six vertices, of which one has the id that an arrival would.
func zonedMinor(t *testing.T, seed uint64) *graphio.Output {
	random := rand.New(rand.NewPCG(seed, 0))
	ids := []string{"a", "7", "a (arrival)", "3", "x", "y"}
	table := "source,target,weight,x1,y1,x2,y2\n"
	for i := range 12 {
		u, v := i%len(ids), random.IntN(len(ids))
		table += fmt.Sprintf("%s,%s,%d,%d,%d,%d,%d\n", ids[u], ids[v], random.IntN(9), u, u*u, v, v*v)
	}
	in := read(t, table, options{Directed: true})
	var terminals, closed []int32
	for i, id := range ids {
		if i < 4 {
			terminals = append(terminals, vertex(t, in.Graph, id))
		}
		if i == 0 || random.IntN(2) == 0 {
			closed = append(closed, vertex(t, in.Graph, id))
		}
	}
	return wholeGraph(t, in, terminals, closed...)
}

func eachTrip(out *graphio.Output, visit func(from, to string)) {
	for _, u := range out.Terminals {
		for _, v := range out.Terminals {
			if u != v {
				visit(out.Input.Graph.ID(u), out.Input.Graph.ID(v))
			}
		}
	}
}

func TestClosedVerticesStayClosedInEveryFormat(t *testing.T) {
	for seed := range uint64(8) {
		out := zonedMinor(t, seed)
		arcs, closed := arcsOf(out.Input)
		for _, format := range graphio.OutputFormats() {
			o := options{Directed: true}
			if format == graphio.GeoJSON {
				o.SourceColumn, o.TargetColumn, o.Weight = "source", "target", "weight"
			}
			again, closedAgain := arcsOf(read(t, writeMinor(t, format, out), o))
			eachTrip(out, func(from, to string) {
				if got, want := relaxed(again, closedAgain, from, to), relaxed(arcs, closed, from, to); got != want {
					t.Errorf("seed %d, %s: from %s to %s is %g, want %g", seed, format, from, to, got, want)
				}
			})
		}
	}
}

func TestSplitArrivalsSuitAPlainRouter(t *testing.T) {
	warned := 0
	for seed := range uint64(40) {
		out := zonedMinor(t, seed)
		arcs, closed := arcsOf(out.Input)
		caveats, err := out.Caveats(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		out.SplitArrivals = true
		format := graphio.OutputFormats()[int(seed)%len(graphio.OutputFormats())]
		split, err := minorReader(true)(t.Context(), strings.NewReader(writeMinor(t, format, out)), "")
		if err != nil {
			t.Fatal(err)
		}
		arrivals, hasShortcut := out.Arrivals(), false
		eachTrip(out, func(from, to string) {
			want := relaxed(arcs, closed, from, to)
			hasShortcut = hasShortcut || relaxed(arcs, nil, from, to) < want
			if arrival, ok := arrivals[to]; ok {
				to = arrival
			}
			if got := relaxed(split, nil, from, to); got != want {
				t.Errorf("seed %d, %s: from %s to %s is %g, want %g", seed, format, from, to, got, want)
			}
		})
		if strings.Contains(summary(caveats), "--split-arrivals") != hasShortcut {
			t.Errorf("seed %d: a shortcut is %t, but the warnings are %q", seed, hasShortcut, caveats.Warnings)
		}
		warned += len(caveats.Warnings)
		graphio.JoinArrivals(split, []graphio.AssignmentRow{{Vertex: "a (arrival)", Cluster: "a (arrival)"}})
		if !slices.Equal(split, arcs) {
			t.Errorf("seed %d, %s: joined again, the arcs are %v, want %v", seed, format, split, arcs)
		}
	}
	if warned == 0 || warned == 40 {
		t.Errorf("%d of 40 minors have a shortcut", warned)
	}
}

func TestZonesKeepTheirNumbersInTNTP(t *testing.T) {
	in := read(t, "from,to,time,length\n50,2,1,10\n2,60,2,20\n60,1,3,30\n",
		options{Directed: true, Weight: "time", Sums: graphio.NewList("length")})
	zones := []int32{vertex(t, in.Graph, "2"), vertex(t, in.Graph, "1")}
	out := wholeGraph(t, in, zones, zones...)
	out.Format = graphio.TNTP
	for e, edge := range out.Minor.Edges {
		out.Paths = append(out.Paths,
			reduce.Path{Vertices: []int32{edge.Source, edge.Target}, Edges: []int32{int32(e)}})
	}
	checkSays(t, writeMinor(t, graphio.TNTP, out), "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n|"+
		"\t3\t2\t1\t10\t1\t0\t1\t0\t0\t1\t;\n\t2\t4\t1\t20\t2\t|~ vertex 4 \"60\"")
	vertices := written(t, func(w io.Writer) error { return graphio.WriteVertices(w, out) })
	checkSays(t, vertices, "\n1,1,true,|\n50,3,false,")
}

func TestASplitJunctionIsOneVertexOfAPath(t *testing.T) {
	in := read(t, "id,source,target,weight,x1,y1,x2,y2\nax,a,x#1,2,0,0,1,1\n,x#1,x,0,1,1,1,1\nxb,x,b,3,1,1,2,0\n",
		options{Directed: true, EdgeID: "id"})
	out := &graphio.Output{
		Input: in, Terminals: []int32{0, 3}, Junctions: map[int32]string{1: "x"},
		Minor: &distortion.Minor{
			Assignment: []int32{0, 1, 1, 3},
			Edges:      []distortion.Edge{{Source: 0, Target: 1, Weight: 2}, {Source: 1, Target: 3, Weight: 3}},
		},
		Paths: []reduce.Path{
			{Vertices: []int32{0, 1}, Edges: []int32{0}}, {Vertices: []int32{1, 2, 3}, Edges: []int32{1, 2}},
		},
	}
	checkSays(t, writeMinor(t, graphio.GeoJSON, out), `"path": ["x","b"], "edge_ids": ["xb"], "directed": true, `+
		`"source_junction": "x"|[[1,1],[2,0]]|{"id": "x#1", "terminal": false, "junction": "x"}`)
	checkSays(t, writeMinor(t, graphio.GraphML, out), `<data key="junction">x</data>`)
	const want = "source,target,weight,source_cluster,target_cluster,edge_id," +
		"source_junction,target_junction,geometry\n" +
		"a,x#1,2,a,x#1,ax,,x,\"LINESTRING (0 0,1 1)\"\nx,b,3,x#1,b,xb,,,\"LINESTRING (1 1,2 0)\"\n"
	if got := written(t, func(w io.Writer) error { return graphio.WriteDistricts(w, graphio.CSV, out) }); got != want {
		t.Errorf("the districts are\n%s", got)
	}
	for _, format := range []graphio.Format{graphio.GeoJSON, graphio.GeoPackage, graphio.Parquet} {
		districts := written(t, func(w io.Writer) error { return graphio.WriteDistricts(w, format, out) })
		byClusters := options{SourceColumn: "source_cluster", TargetColumn: "target_cluster", Weight: "weight"}
		again := read(t, districts, byClusters)
		if got := edges(again.Graph); got != "a-x#1:2 x#1-b:3" || again.Geometry == nil {
			t.Errorf("%s has the districts %s", format, got)
		}
	}
	checkRefusal(t, graphio.CheckDistricts(graphio.GeoPackage, read(t, cleanTable, options{})), "--districts|--nodes")
}

func TestDroppedPumpsAndValvesAreCounted(t *testing.T) {
	in := read(t, waterworks+"[END]\n", options{Directed: true})
	out := wholeGraph(t, in, nil)
	for dropped, want := range []string{"", "", "for 1 of 2 pumps and valves; --keep-edges", "for 2 of 2"} {
		caveats, err := out.Caveats(t.Context(), in)
		if err != nil || (want == "") != (len(caveats.Warnings) == 0) {
			t.Errorf("with %d arcs dropped, got %q, %v", dropped, caveats.Warnings, err)
		}
		checkSays(t, summary(caveats), want)
		out.Minor.Edges = out.Minor.Edges[:len(out.Minor.Edges)-1]
	}
}

func TestSitesKeepTheirRowsAmongTheVertices(t *testing.T) {
	out := wholeGraph(t, read(t, "a,b,1\nb,c,1\n", options{}), []int32{0, 2})
	out.Columns = []string{"demand", "Number"}
	out.Sites = []graphio.Site{
		{Vertex: "c", Name: "Inn", Cells: []string{"5", "x"}}, {Vertex: "c", Name: "Mill", Cells: []string{"=1", ""}},
	}
	const want = "vertex,number,terminal,name,demand,Number (2)\n" +
		"c,3,true,Inn,5,x\nc,3,true,Mill,'=1,\na,1,true,,,\nb,2,false,,,\n"
	if got := written(t, func(w io.Writer) error { return graphio.WriteVertices(w, out) }); got != want {
		t.Errorf("got\n%s", got)
	}
}
