package graphio_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/network"
)

// prepare returns the content of an input's prepared file.
func prepare(t testing.TB, in *graphio.Input) string {
	t.Helper()
	var file strings.Builder
	if err := testgraph.Must(in.Network()).Write(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func saved(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOptionsMustAgreeWithAPreparedFile(t *testing.T) {
	const links, nodes = "id,u,v,time,length,kind\n1,a,b,2,20,x\n2,b,c,3,30,y\n", "id,lon,lat\na,8,50\nb,8,51\nc,9,51\n"
	own := options{
		Weight: "time", Directed: true, EdgeID: "id", Sums: graphio.NewList("length", "one"), Nodes: saved(t, nodes),
		Where: graphio.NewList("kind=x,y", "id!=3"),
	}
	file := prepare(t, read(t, links, own))
	own.Nodes = saved(t, nodes)
	if prepare(t, read(t, links, own)) != file || prepare(t, read(t, file, options{})) != file {
		t.Error("the same input gives another file")
	}
	const want = "a-b:2 b-c:3"
	checkReads(t, []readCase{
		{name: "none", content: file, want: want, says: "a prepared network|format table"},
		{name: "all", content: file, options: own, want: want},
		{name: "packed", content: gzipped(file), want: want},
		{name: "its format", content: file, options: options{Format: graphio.Prepared}, want: want},
		{name: "its source's format", content: file, options: options{Format: "csv"}, want: want},
		{name: "in another order", content: file, options: where("id!=3", "kind=x,y"), want: want},
		{name: "another format", content: file, options: options{Format: "pbf"}, says: "--format"},
		{name: "another weight", content: file, options: options{Weight: "length"}, says: `another --weight: "time"`},
		{name: "fewer conditions", content: file, options: where("id!=3"), says: "another --where"},
		{
			name: "another sum", content: file, options: options{Sums: graphio.NewList("time")},
			says: `--sum|"length", "one"`,
		},
		{name: "turns", content: file, options: options{Directed: true, Turns: true}, says: "--turns|without it"},
		{name: "numeric", content: file, options: options{NumericIDs: true}, says: "--numeric-ids|without it"},
		{name: "other nodes", content: file, options: options{Nodes: saved(t, nodes+"d,1,1\n")}, says: "other content"},
		{name: "cut short", content: file[:len(file)/2], says: "cut short"},
		{name: "no magic", content: "X" + file[1:], says: "damaged"},
		{name: "not one", content: links, options: options{Format: graphio.Prepared}, says: "not a prepared network"},
	})
	in := read(t, file, options{Sums: graphio.NewList("one")})
	hasOneSum := len(in.Sums) == 1 && in.Sums[0].Name == "one"
	if !hasOneSum || !in.Graph.Directed() || !slices.Equal(in.EdgeIDs, []string{"1", "2"}) {
		t.Errorf("got %+v", in)
	}
	if testgraph.Must(in.Network()).Digest() == "" {
		t.Error("the input does not give the file's own network")
	}
	if in.NoThrough([]int32{1}) != nil || len(testgraph.Must(in.Network()).Graph().NoThrough()) != 1 {
		t.Error("the network lacks a change to the input")
	}
}

func tableOf(t *testing.T, n *network.Network, places []network.Place) (table []float64) {
	t.Helper()
	err := n.Metric().Table(t.Context(), places, places, network.TripOptions{}, func(_ int, row network.Row) error {
		table = append(table, row.Weights...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// crookedTown has bends, one-way streets, tunnels and bridges, and turns that are banned or cost.
func crookedTown(random *rand.Rand) (links, turns string) {
	const side = 5
	links, turns = "id,u,v,time,oneway,layer,wkt\n", "from,to,cost\n"
	add := func(x, y, dx, dy int) {
		at := func(x, y float64) string { return fmt.Sprintf("%.5f %.5f", 8+x/1000, 50+y/1000) }
		fx, fy := float64(x), float64(y)
		bend := at(fx+float64(dx)/2+random.Float64()/5, fy+float64(dy)/2+random.Float64()/5)
		links += fmt.Sprintf("e%d%d%d,n%d%d,n%d%d,%d,%t,%d,\"LINESTRING(%s,%s,%s)\"\n", x, y, dx, x, y, x+dx, y+dy,
			1+random.IntN(20), random.IntN(5) == 0, random.IntN(8)/7,
			at(fx, fy), bend, at(fx+float64(dx), fy+float64(dy)))
	}
	for x := range side {
		for y := range side {
			add(x, y, 1, 0)
			add(x, y, 0, 1)
			if x+1 < side && random.IntN(2) == 0 {
				turns += fmt.Sprintf("e%d%d1,e%d%d0,%s\n", x, y, x+1, y, []string{"", "7"}[random.IntN(2)])
			}
		}
	}
	return links, turns
}

// The edges are split for the points of a file, but not for those of a network.
func TestPointsGiveOneTableEveryWay(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 3))
		links, turns := crookedTown(random)
		o := options{Weight: "time", EdgeID: "id", Directed: seed%3 > 0}
		if seed%3 == 2 {
			o.TurnTable = saved(t, turns)
		}
		text, points := "lon,lat\n", make([]network.NamedPoint, 25)
		for i := range points {
			points[i].X, points[i].Y = 8+random.Float64()/200, 50+random.Float64()/200
			text += points[i].String() + "\n"
		}
		toVertices := seed%4 == 0
		file := prepare(t, read(t, links, o))
		var want []float64
		for way := range 4 {
			in := read(t, links, o)
			if way%2 == 1 {
				in = read(t, file, options{})
			}
			var places []network.Place
			if way < 2 {
				to := map[bool]string{true: graphio.SnapVertex, false: graphio.SnapEdge}[toVertices]
				for _, v := range snap(t, in, text, graphio.TerminalOptions{Snap: to}).Listed {
					places = append(places, network.AtVertex(v))
				}
			} else {
				n := testgraph.Must(in.Network())
				snapping := network.SnapOptions{ToVertices: toVertices}
				for _, s := range testgraph.Must(n.Snap(t.Context(), points, snapping)) {
					places = append(places, s.Place)
				}
			}
			got := tableOf(t, testgraph.Must(in.Network()), places)
			if way == 0 {
				want = got
			}
			for i := range got {
				if got[i] != want[i] && !(math.Abs(got[i]-want[i]) < 1e-6) {
					t.Fatalf("seed %d, way %d: from %d to %d is %g, want %g", seed, way, i/25, i%25, got[i], want[i])
				}
			}
		}
	}
}
