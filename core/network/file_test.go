package network_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/network"
)

// gridTown is a square of two-way streets with one of every detail. The stored file has that of side 3.
func gridTown(side int, turns bool) *network.Network {
	ids := &graph.IDs{}
	d := network.Details{
		Geometry: &network.Geometry{Degrees: true, CRS: "EPSG:4326", Bends: map[int32][]network.Point{}},
		Sums:     []network.Sum{{Name: "length"}}, Weight: "time", Unit: "s", ObeyTurns: turns,
		Terminals: []int32{1, 4}, Zones: []int32{0},
		Origin: network.Origin{
			Format: "osm", Settings: []network.Setting{{Name: "ways", Value: "car"}, {Name: "directed"}},
			Chosen: []int32{2}, KeptEdges: []int32{4, 5}, Fittings: []int32{6},
			Notes: []string{"a note"}, Warnings: []string{"give --turns"},
			Findings: []graph.Finding{{Cause: "turns", Remedies: []graph.Remedy{{Option: "turns"}},
				Phrases: []graph.Phrase{
					{Text: "give "}, {Text: "--turns", Names: graph.Remedy{Option: "turns"}, Advice: true},
				}}},
		},
	}
	for v := range side * side {
		ids.Add(fmt.Sprint("crossing ", v))
		at := network.Point{X: float64(v%side) / 1024, Y: float64(v/side) / 1024}
		d.Geometry.Points = append(d.Geometry.Points, at)
	}
	var source, target []int32
	var weight []float64
	addStreet := func(u, v int, name string) {
		street := len(source) / 2
		source, target = append(source, int32(u), int32(v)), append(target, int32(v), int32(u))
		weight = append(weight, float64(10+street%7), float64(10+street%5))
		d.EdgeIDs = append(d.EdgeIDs, fmt.Sprint("w", street), fmt.Sprint("w", street))
		d.EdgeNames, d.Backward = append(d.EdgeNames, name, name), append(d.Backward, false, true)
		d.Levels, d.Sums[0].Values = append(d.Levels, 0, 0), append(d.Sums[0].Values, 100, 100)
	}
	for v := range side * side {
		if v%side > 0 {
			addStreet(v-1, v, "Väg")
		}
		if v >= side {
			addStreet(v-side, v, "")
		}
	}
	bend := []network.Point{{X: 0.5 / 1024, Y: -0.25 / 1024}}
	d.Geometry.Bends[0], d.Geometry.Bends[1] = bend, bend
	d.Levels[len(source)-1], d.Levels[len(source)-2] = -1, -1
	if turns {
		d.Turns = []graph.Turn{{Edges: []int32{0, 2}, Cost: math.Inf(1)}, {Edges: []int32{3, 1}, Cost: 2.5}}
	}
	g := testgraph.Must(testgraph.Must(graph.NewWithIDs(ids, source, target, weight)).AsDirected(0))
	return testgraph.Must(network.New(g, d))
}

func fileOf(t testing.TB, n *network.Network) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := n.Write(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func readFile(t testing.TB, file []byte) (*network.Network, error) {
	return network.Read(t.Context(), bytes.NewReader(file), int64(len(file)))
}

// tripsOf returns the weights and the sums between some places, row by row.
func tripsOf(t testing.TB, n *network.Network, places []network.Place) (trips []float64, err error) {
	var o network.TripOptions
	for _, sum := range n.Details().Sums {
		o.Sums = append(o.Sums, sum.Name)
	}
	err = n.Metric().Table(t.Context(), places, places, o, func(_ int, row network.Row) error {
		trips = append(append(trips, row.Weights...), slices.Concat(row.Sums...)...)
		return nil
	})
	return trips, err
}

func firstVertices(n *network.Network, most int) (places []network.Place) {
	for v := range min(n.Graph().NumVertices(), most) {
		places = append(places, network.AtVertex(int32(v)))
	}
	return places
}

// checkAlike holds a network that was read against the one that was written.
func checkAlike(t *testing.T, got, want *network.Network) {
	t.Helper()
	if !reflect.DeepEqual(got.Details(), want.Details()) {
		t.Errorf("the details are\n%+v, want\n%+v", got.Details(), want.Details())
	}
	g, w := got.Graph(), want.Graph()
	if testgraph.Format(g) != testgraph.Format(w) || g.NumVertices() != w.NumVertices() ||
		g.Directed() != w.Directed() || !slices.Equal(g.NoThrough(), w.NoThrough()) {
		t.Fatalf("the graph is %s, want %s", testgraph.Format(g), testgraph.Format(w))
	}
	for v := range int32(w.NumVertices()) {
		if found, _ := g.Vertex(w.ID(v)); found != v || g.ID(v) != w.ID(v) {
			t.Fatalf("the id %q is of vertex %d, want %d", w.ID(v), found, v)
		}
	}
	if want.Details().Geometry != nil {
		snapBothWays(t, want, got, network.Point{X: 4e-4, Y: 1e-4}, network.SnapOptions{})
		snapBothWays(t, want, got, network.Point{X: 2e-3, Y: 1.4e-3}, network.SnapOptions{ToVertices: true})
	}
	places := firstVertices(want, 20)
	a, b := testgraph.Must(tripsOf(t, got, places)), testgraph.Must(tripsOf(t, want, places))
	if !slices.EqualFunc(a, b, testgraph.Close) {
		t.Errorf("the trips are %v, want %v", a, b)
	}
}

func TestFileKeepsTheNetwork(t *testing.T) {
	networks := []*network.Network{gridTown(6, false), gridTown(6, true)}
	for seed := range uint64(40) {
		g, random := testgraph.Any(seed, 30)
		if seed%2 == 0 {
			g = testgraph.WithDirections(random, g)
		}
		networks = append(networks, testgraph.Must(network.New(g, network.Details{})))
	}
	for _, n := range networks {
		file := fileOf(t, n)
		read := testgraph.Must(readFile(t, file))
		checkAlike(t, read, n)
		if !bytes.Equal(fileOf(t, read), file) || read.Digest() != n.Digest() || len(n.Digest()) != 64 {
			t.Errorf("a network that was read gives another file, or digest: %s and %s", read.Digest(), n.Digest())
		}
		if read.Bytes() < int64(len(file))/2 {
			t.Errorf("a file of %d bytes takes %d", len(file), read.Bytes())
		}
	}
}

func TestFileIsTheSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := fileOf(t, gridTown(40, true))
	runtime.GOMAXPROCS(8)
	used := gridTown(40, true)
	testgraph.Must(tripsOf(t, used, firstVertices(used, 50)))
	if !bytes.Equal(fileOf(t, used), want) {
		t.Error("the bytes differ")
	}
}

// The stored file is never made again. A new version gets one of its own.
func TestStoredFileOfVersion1(t *testing.T) {
	n, err := network.Open(t.Context(), "testdata/version1.hammock")
	if err != nil {
		t.Fatal(err)
	}
	checkAlike(t, n, gridTown(3, true))
	if want := "1aa4bf63bd5a3eb12ee08636adc8130f5563527393fcae89576876029690cdaf"; n.Digest() != want {
		t.Errorf("the digest is %s, want %s", n.Digest(), want)
	}
}

const headerSize, trailerSize = 32, 36

// sealed returns the file of a body, with the right size and checksums.
func sealed(version uint32, body []byte) []byte {
	table := crc32.MakeTable(crc32.Castagnoli)
	file := binary.LittleEndian.AppendUint32([]byte("\x89HAMMOCK\r\n\x1a\n"), version)
	file = binary.LittleEndian.AppendUint64(file, uint64(headerSize+len(body)+trailerSize))
	file = binary.LittleEndian.AppendUint64(file, uint64(crc32.Checksum(file, table)))
	file = append(append(file, body...), make([]byte, trailerSize-crc32.Size)...)
	return binary.LittleEndian.AppendUint32(file, crc32.Checksum(file, table))
}

func bodyOf(file []byte) []byte { return file[headerSize : len(file)-trailerSize] }

func TestBadFilesAreRefusedWithTheirCause(t *testing.T) {
	file := fileOf(t, gridTown(3, true))
	check := func(bad []byte, cause error, says string) {
		t.Helper()
		_, err := readFile(t, bad)
		input, ok := errors.AsType[*graph.InputError](err)
		if !ok || input.Finding.Cause == "" || !errors.Is(err, cause) || !strings.Contains(err.Error(), says) {
			t.Fatalf("%d bytes: got %v, want %v", len(bad), err, cause)
		}
	}
	for at := range file {
		check(file[:at], network.ErrCutShort, "cut short")
		flipped := slices.Clone(file)
		flipped[at] ^= 1 << (at % 8)
		check(flipped, network.ErrDamaged, "checksum")
	}
	check(append(slices.Clone(file), 0), network.ErrDamaged, "should have")
	check(bytes.ReplaceAll(file, []byte("\r\n"), []byte("\n")), network.ErrDamaged, "damaged")
	check(sealed(2, bodyOf(file)), network.ErrLaterVersion, "version 2")
	check(sealed(1, bytes.Repeat([]byte{0x7f}, 64)), network.ErrDamaged, "past its end")
	check([]byte("source,target,weight\na,b,1\n"), network.ErrNotPrepared, "not a prepared")
	if _, err := network.Open(t.Context(), "testdata/absent"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v for a file that is absent", err)
	}
}

// useFile asks a network for all that it can do, if its file is taken. Only a panic or a hang is a fault:
// a file whose checksum was made to match may well hold other lengths.
func useFile(t *testing.T, file []byte) {
	n, err := readFile(t, file)
	if err != nil {
		if _, ok := errors.AsType[*graph.InputError](err); !ok {
			t.Fatalf("%v is no InputError", err)
		}
		return
	}
	places := firstVertices(n, 5)
	points := []network.NamedPoint{{Point: network.Point{X: 4e-4, Y: 1e-4}}, {Point: network.Point{X: 2e-3, Y: 1.5e-3}}}
	for _, o := range []network.SnapOptions{{}, {ToVertices: true}, {LargestComponent: true}} {
		snapped, _ := n.Snap(t.Context(), points, o)
		for _, s := range snapped {
			places = append(places, s.Place)
		}
	}
	var pairs []network.Pair
	for i := range int32(len(places)) {
		pairs = append(pairs, network.Pair{Source: i, Target: int32(len(places)) - 1 - i})
	}
	route := func(m *network.Metric) {
		_ = m.Routes(t.Context(), places, pairs, network.TripOptions{Workers: 1}, func(_ int, r network.Route) error {
			n.Line(r)
			n.RouteEdgeIDs(r)
			return nil
		})
	}
	for range 2 {
		_, _ = tripsOf(t, n, places)
		route(n.Metric())
		if changed, err := n.Metric().Change(network.Change{EdgeID: "w1", Kind: network.Close}); err == nil {
			route(changed)
		}
		_ = n.Warm(t.Context())
	}
	n.FindEdges("vag")
	n.Bytes()
}

func TestFaultsBehindTheChecksum(t *testing.T) {
	body := bodyOf(fileOf(t, gridTown(3, true)))
	random := rand.New(rand.NewPCG(1, 2))
	for at := 0; at < len(body); at += 4 {
		changed := slices.Clone(body)
		changed[at+3*random.IntN(2)] ^= 1 << random.IntN(8)
		useFile(t, sealed(1, changed))
	}
}

// FuzzRead takes its input both as a file, and as a body that gets the right checksums.
func FuzzRead(f *testing.F) {
	plain := testgraph.Must(network.New(testgraph.Parse("a b, b c 2, c a 0, c d 3, d a, b d 2"), network.Details{}))
	for _, n := range []*network.Network{gridTown(3, true), gridTown(3, false), plain} {
		file := fileOf(f, n)
		f.Add(file)
		f.Add(bodyOf(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		useFile(t, data)
		useFile(t, sealed(1, data))
	})
}
