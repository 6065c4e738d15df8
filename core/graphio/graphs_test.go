package graphio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

const (
	metisFile  = "% sizes, two weights a vertex, and weights on edges\n3 2 111 2\n1 7 7 2 5\n1 7 7 1 5 3 9\n1 7 7 2 9\n"
	matrixFile = "%%MatrixMarket matrix coordinate real symmetric\n% a remark\n3 3 3\n2 1 1.5\n2 2 -4\n3 2 2\n"
	gmlFile    = `Creator "by hand"
graph [ # a remark
  node [ id 1 label "A" graphics [ x 0 y 0 ] ]
  node [ id 2 label "B" graphics [ x 300 y 400 ] ]
  edge [ source 1 target 2 length 2.5 graphics [ length 9 source 7 ] ]
  edge [ source 1 target 2 length 1e1 ]
]
`
	matsimFile = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE network SYSTEM "network_v2.dtd">
<network>
<attributes><attribute name="coordinateReferenceSystem" class="java.lang.String">EPSG:25832</attribute></attributes>
<nodes><node id="a" x="0" y="0"/><node id="b" x="30" y="40"/></nodes>
<links>
<link id="1" from="a" to="b" length="60" freespeed="10" oneway="1" modes="car,bike">
<attributes><attribute name="toll" class="java.lang.Double">3</attribute></attributes></link>
<link id="2" from="b" to="a" length="55" freespeed="Infinity" oneway="2" modes="pt"/>
</links>
</network>
`
)

// metisRing has as many numbers on each line as a table of pairs has.
func metisRing(n int) string {
	var text strings.Builder
	fmt.Fprintln(&text, n, n)
	for v := range n {
		fmt.Fprintln(&text, (v+n-1)%n+1, (v+1)%n+1)
	}
	return text.String()
}

func TestMETIS(t *testing.T) {
	metis := options{Format: graphio.METIS}
	checkReads(t, []readCase{
		{name: "weights", content: metisFile, want: "1-2:5 2-3:9", says: "METIS"},
		{name: "a ring", content: metisRing(4), want: "1-4:1 1-2:1 2-3:1 3-4:1"},
		{name: "an empty line is a vertex", content: "3 1\r\n3\r\n\r\n1\r\n", want: "1-3:1"},
		{name: "no last line end", content: "2 1 1\n2 4\n1 4", want: "1-2:4"},
		{name: "a table of pairs", content: "4 4\n2 4\n1 2\n", want: "4-4:1 2-4:1 1-2:1", says: "table"},
		{name: "cut off", content: metisRing(40)[:100], says: "cut off"},
		{name: "false count", content: "2000000000 1\n2\n1\n", options: metis, says: "limit"},
		{name: "one end only", content: "3 2\n2 3\n1\n2\n", options: metis, says: "1 and 3 disagree"},
		{name: "two weights", content: "2 1 1\n2 4\n1 5\n", options: metis, says: "1 and 2 disagree"},
		{name: "no weight", content: "2 1 1\n2\n1\n", options: metis, says: "line 2|lacks a weight"},
		{name: "more lines", content: "2 1\n2\n1\n1\n", options: metis, says: "line 4|more lines"},
	})
	if in := read(t, metisRing(20_000), options{}); in.Format != graphio.METIS || in.Graph.NumEdges() != 20_000 {
		t.Errorf("a long ring was read as %s", in.Format)
	}
	in, err := graphio.Read(t.Context(), strings.NewReader("1 2 5\n2 3 6\n"), "edges.graph", options{})
	if err != nil || edges(in.Graph) != "1-2:5 2-3:6" {
		t.Errorf("a list of edges named .graph gave %v, %v", in, err)
	}
}

func TestMatrixMarket(t *testing.T) {
	const banner = "%%MatrixMarket matrix "
	const general = banner + "coordinate integer general\n"
	directed := options{Directed: true}
	checkReads(t, []readCase{
		{name: "symmetric", content: matrixFile, want: "2-1:1.5 3-2:2", says: "1 value on the diagonal"},
		{name: "both ways", content: matrixFile, options: directed, want: "2-1:1.5 1-2:1.5 3-2:2 2-3:2"},
		{name: "arcs", content: general + "2 2 2\n1 2 3\n2 1 4\n", options: directed, want: "1-2:3 2-1:4"},
		{name: "mirrored arcs", content: general + "2 2 2\n1 2 3\n2 1 3\n", want: "1-2:3"},
		{name: "pattern", content: banner + "coordinate pattern general\n2 2 1\n1 2\n", want: "1-2:1"},
		{name: "by columns", content: banner + "array real general\n2 2\n0\n5\n0\n0\n", options: directed,
			want: "2-1:5"},
		{name: "a triangle", content: banner + "array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", want: "2-1:1 3-2:2"},
		{name: "zeros", content: general + "2 2 1\n1 2 0\n", want: "1-2:0", says: "warning: 1 edge of weight 0"},
		{name: "negative", content: general + "2 2 1\n1 2 -1\n", says: "line 3|--weight one"},
		{name: "as a pattern", content: general + "2 2 1\n1 2 -1\n", options: options{Weight: "one"}, want: "1-2:1"},
		{name: "oblong", content: general + "2 3 1\n1 2 1\n", says: "2 by 3"},
		{name: "complex", content: banner + "coordinate complex general\n", says: `"complex"`},
		{name: "from 0", content: general + "2 2 1\n0 1 1\n", says: "counts from 1"},
		{name: "false count", content: general + "2 2 1000000000\n1 2 1\n", says: "cut off"},
	})
}

func TestGML(t *testing.T) {
	const networkx = `graph [ directed 1 node [ id 0 label "7" ] node [ id 1 label "B&#228;r &amp; Co" ]
		edge [ source 0 target 1 weight 4 ] ]`
	checkReads(t, []readCase{
		{name: "ids", content: gmlFile, want: "1-2:2.5 1-2:10", says: "by their ids"},
		{name: "places", content: gmlFile, options: options{Weight: "geo"}, want: "1-2:500 1-2:500"},
		{name: "labels", content: networkx, options: options{Directed: true}, want: "7-Bär & Co:4", says: "labels"},
		{name: "cut off", content: gmlFile[:len(gmlFile)-3], says: "line 6|cut off"},
		{name: "no target", content: "graph [\nedge [ source 1 ] ]", says: "line 2|target"},
		{name: "one id twice", content: "graph [ node [ id 1 ] node [ id 1 ] ]", says: "two nodes"},
		{name: "deep", content: "graph [" + strings.Repeat(" a [", 1000), says: "deeper than the limit"},
	})
}

func TestMATSim(t *testing.T) {
	checkReads(t, []readCase{
		{name: "arcs", content: matsimFile, options: options{Directed: true}, want: "a-b:60 b-a:55",
			says: "unit m|car=yes"},
		{name: "time", content: matsimFile, options: options{Weight: "time"}, want: "a-b:6 b-a:0", says: "unit s"},
		{name: "a mode", content: matsimFile, options: options{Where: graphio.NewList("bike=yes")}, want: "a-b:60"},
		{name: "its own", content: matsimFile, options: options{Weight: "toll", MissingWeight: "skip"}, want: "a-b:3"},
		{name: "cut off", content: matsimFile[:len(matsimFile)-20], says: "cut off"},
		{name: "another network", content: "<network><a/></network>", says: "not MATSim's"},
	})
	if crs := read(t, matsimFile, options{}).Geometry.CRS; crs != "EPSG:25832" {
		t.Errorf("the system is %q", crs)
	}
}

func TestMETISThatStartsWithAHub(t *testing.T) {
	const leaves = 20_000
	star := fmt.Sprintln(leaves+1, leaves) + repeated(leaves, func(i int) string { return fmt.Sprint(i+2, " ") }) +
		strings.Repeat("\n1", leaves)
	in, err := graphio.Read(t.Context(), strings.NewReader(star), "star.graph", options{})
	if err != nil || in.Format != graphio.METIS || in.Graph.NumEdges() != leaves {
		t.Errorf("got %v", err)
	}
}

func FuzzMETIS(f *testing.F) { fuzzFormat(f, graphio.METIS, metisFile) }
func FuzzMatrixMarket(f *testing.F) {
	fuzzFormat(f, graphio.MatrixMarket, matrixFile, "%%MatrixMarket matrix array real general\n2 2\n0\n5\n0\n0\n")
}
func FuzzGML(f *testing.F) { fuzzFormat(f, graphio.GML, gmlFile) }
func FuzzMATSim(f *testing.F) {
	fuzzFormat(f, graphio.MATSim, matsimFile, matsimTown("GK4", `{"car":[["bc"]]}`))
}
