package graphio_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/reduce"
)

// checkOrderly fails unless err is a refusal that is safe to print.
func checkOrderly(t *testing.T, err error) {
	var refusal *graph.InputError
	if !errors.As(err, &refusal) {
		t.Fatalf("got %v, want an InputError", err)
	}
	checkPrintable(t, err.Error())
}

func checkPrintable(t *testing.T, texts ...string) {
	for _, text := range texts {
		if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
			t.Fatalf("%q is not safe to print", text)
		}
	}
}

// fuzzFormat checks that any bytes give an orderly refusal, or a graph whose
// first edge survives a trip through every output format.
func fuzzFormat(f *testing.F, format graphio.Format, seeds ...string) {
	choices := []options{{}, {Weight: "geo"}, {Weight: "time", MissingWeight: "skip"}, {MissingWeight: "geo"},
		{Weight: "minutes", MissingWeight: "1"}, {SourceColumn: "1", TargetColumn: "2", Header: "yes"},
		{Weight: "geo", MissingWeight: "skip"},
		{Directed: true}, {Directed: true, Weight: "cost", MissingWeight: "geo", Sums: graphio.NewList("cost", "geo")},
		{Directed: true, Weight: "time", EdgeID: "id", Sums: graphio.NewList("length", "one")},
		{EdgeID: "row", Sums: graphio.NewList("length")}, {Directed: true, Oneway: "length"},
		{JoinWithin: 1e5, NumericIDs: true}, {Where: graphio.NewList("length!=1"), Directed: true, JoinWithin: 2},
		{Directed: true, Turns: true},
		{TerminalsWhere: graphio.NewList("type!=tank"), KeepEdges: graphio.NewList("id=1"), NumericIDs: true}}
	for _, seed := range seeds {
		for choice := range choices {
			f.Add(seed, uint8(choice))
		}
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		o := choices[int(choice)%len(choices)]
		o.Format = format
		if _, err := graphio.ReadMinor(t.Context(), strings.NewReader(content), ""); err != nil {
			checkOrderly(t, err)
		}
		in, err := graphio.Read(t.Context(), strings.NewReader(content), "", o)
		if err != nil {
			checkOrderly(t, err)
			return
		}
		checkPrintable(t, append(in.Notes, in.Warnings...)...)
		if in.Graph.NumEdges() == 0 {
			return
		}
		u, v, weight := in.Graph.Edge(0)
		out := &graphio.Output{Input: in, Terminals: in.Terminals,
			Paths: []reduce.Path{{Vertices: []int32{u, v}, Edges: []int32{0}}},
			Minor: &distortion.Minor{Edges: []distortion.Edge{{Source: u, Target: v, Weight: weight}}}}
		format := graphio.OutputFormats()[len(content)%len(graphio.OutputFormats())]
		if _, err := graphio.CheckOutput(format, in); err != nil {
			return
		}
		text := writeMinor(t, format, out)
		rows, err := minorReader(o.Directed)(t.Context(), strings.NewReader(text), "")
		if want := (graphio.EdgeRow{Source: in.Graph.ID(u), Target: in.Graph.ID(v), Weight: weight}); err != nil ||
			len(rows) != 1 || rows[0] != want {
			t.Fatalf("got %#v, %v from\n%s", rows, err, text)
		}
	})
}

func FuzzTable(f *testing.F) {
	fuzzFormat(f, graphio.CSV, cleanTable, gmnsLinks,
		"Title\n;From;To;time\n0;\"a\"\"\";b;1,5\r\n", "a b {'weight': 1}\n",
		"# u v\n1 2\n", "from,to,length,oneway\na,b,1,FT\nb,c,2,N\nc,a,3,\n",
		"source,target,cost,reverse_cost,wkt\na,b,-1,2,\"LINESTRING(0 0,1 1)\"\n",
		"wkt,length\n'MULTILINESTRING Z((0 0 0,2 0 0),(1 0 9,1 1 9))',3\n'LINESTRING(180 0,191 1)',1\n",
		"u,v,key,oneway,reversed,from,to\na,b,0,False,False,b,a\n", "u\tv\ttime\n1\t#N/A\t4.1E+12\t0:01:30\n",
		"u,v,dir,time_ab,time_ba,cost,rcost\na,b,0,1,NA,2,1e6\n",
		"wkt;highway;other_tags;access_restrictions\nPOLYGON((0 0,1 0,1 1,0 0));road;;[{access_type=denied}]\n"+
			"LINESTRING(0 1,1 0,2 2);;bridge=yes,oneway=-1;\n")
}
func FuzzDIMACS(f *testing.F) {
	fuzzFormat(f, graphio.DIMACS, dimacsFile, "c vertex 1 \"a\"\np edge 1 1\ne 1 1\nv 1 2 3")
}
func FuzzSTP(f *testing.F)      { fuzzFormat(f, graphio.STP, stpFile) }
func FuzzEPANET(f *testing.F)   { fuzzFormat(f, graphio.EPANET, epanetFile, waterworks) }
func FuzzGraphML(f *testing.F)  { fuzzFormat(f, graphio.GraphML, graphMLFile) }
func FuzzNodeLink(f *testing.F) { fuzzFormat(f, graphio.JSON, nodeLinkFile, townGraph) }
func FuzzGeoJSON(f *testing.F)  { fuzzFormat(f, graphio.GeoJSON, geoJSONFile) }
func FuzzTNTP(f *testing.F)     { fuzzFormat(f, graphio.TNTP, tntpFile) }
func FuzzOSMXML(f *testing.F) {
	fuzzFormat(f, graphio.OSMXML, osmFile, street("oneway=-1 maxspeed:forward=9"),
		restricted("restriction=only_left_turn", "from:12 via:25 to:45"))
}
func FuzzOSMPBF(f *testing.F) { fuzzFormat(f, graphio.OSMPBF, pbfFile()) }

func FuzzDetection(f *testing.F) {
	seeds := []string{gzipped(cleanTable), bzip2Table, "\xff\xfea\x00,\x00b\x00"}
	for _, format := range graphio.InputFormats() {
		seeds = append(seeds, samples()[format])
	}
	fuzzFormat(f, "", seeds...)
}

func FuzzTerminals(f *testing.F) {
	inputs := []*graphio.Input{read(f, townGraph, options{}), read(f, namedGraph, options{}),
		read(f, geoJSONFile, options{}), read(f, epanetFile, options{})}
	choices := []graphio.TerminalOptions{{}, {LargestComponent: true}, {IDColumn: "2", NameColumn: "1"},
		{PointColumns: "2,1"}, {Snap: graphio.SnapEdge}, {Snap: graphio.SnapEdge, LargestComponent: true}}
	for _, seed := range []string{"a\nb\n", "name,lon,lat\nx,10,60\n", "0,0\n1,2\n", `[["a"], {"id": "a"}]`,
		`{"type": "Point", "coordinates": [1, 2]}`} {
		for choice := range len(inputs) * len(choices) {
			f.Add(seed, uint8(choice))
		}
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		in, o := new(*inputs[int(choice)%len(inputs)]), choices[int(choice)/len(inputs)%len(choices)]
		terminals, err := graphio.ReadTerminals(t.Context(), strings.NewReader(content), "", in, o)
		if err != nil {
			checkOrderly(t, err)
			return
		}
		checkPrintable(t, append(terminals.Notes, terminals.Warnings...)...)
		if err := graphio.WriteTerminals(io.Discard, in.Graph, terminals.Vertices); err != nil ||
			len(terminals.Vertices) == 0 {
			t.Fatalf("got the terminals %v: %v", terminals.Vertices, err)
		}
	})
}

func FuzzNodes(f *testing.F) {
	for _, seed := range []string{
		"id,x,y\n1,0,0\n2,3,4\n", "v 1 0 0\nv 2 3 4\n", "node;geom\n1.0;POINT(0 0)\n2;POINT(3 4)\n",
		`[{"id": 1, "lon": 0, "lat": 0}, {"id": 2, "lon": 3, "lat": 4}]`,
	} {
		f.Add(seed)
	}
	path := filepath.Join(f.TempDir(), "nodes")
	f.Fuzz(func(t *testing.T, content string) {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		in, err := graphio.Read(t.Context(), strings.NewReader("u,v\n1,2\n"), "", options{Nodes: path, Weight: "geo"})
		if err != nil {
			checkOrderly(t, err)
			return
		}
		checkPrintable(t, append(in.Notes, in.Warnings...)...)
		if points := in.Geometry.Points; len(points) != 2 || !points[0].Known() || !points[1].Known() {
			t.Fatalf("an edge was measured between %v", points)
		}
	})
}

func FuzzAssignment(f *testing.F) {
	f.Add("vertex,cluster\n'=a,\"b\"\n")
	f.Fuzz(func(t *testing.T, content string) {
		rows, err := graphio.ReadAssignment(t.Context(), strings.NewReader(content), "")
		if err != nil {
			checkOrderly(t, err)
		}
		for _, row := range rows {
			if row.Vertex == "" || row.Cluster == "" {
				t.Fatalf("got the row %q", row)
			}
		}
	})
}
