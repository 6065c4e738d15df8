package network_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/network"
)

func pointAt(x, y float64) network.NamedPoint {
	return network.NamedPoint{Point: network.Point{X: x, Y: y}}
}

// scattered is a random network with bends, twins and vertices that have no place.
func scattered(random *rand.Rand, degrees bool, draw func() network.Point) *network.Network {
	const vertices = 150
	geometry := &network.Geometry{Degrees: degrees, Bends: map[int32][]network.Point{}}
	for v := range vertices {
		geometry.Points = append(geometry.Points, draw())
		if v%30 == 29 {
			geometry.Points[v] = geo.Nowhere()
		}
	}
	var source, target []int32
	for range vertices {
		u, v := random.Int32N(vertices), random.Int32N(vertices)
		var bends []network.Point
		for range random.IntN(3) * random.IntN(7) {
			bends = append(bends, draw())
		}
		for range 1 + random.IntN(2) {
			if len(bends) > 0 {
				geometry.Bends[int32(len(source))] = slices.Clone(bends)
			}
			source, target, u, v = append(source, u), append(target, v), v, u
			slices.Reverse(bends)
		}
	}
	g := testgraph.Must(graph.New(vertices, source, target, make([]float64, len(source))))
	return testgraph.Must(network.New(testgraph.Must(g.AsDirected()), network.Details{Geometry: geometry}))
}

func lineOf(n *network.Network, e int32) []network.Point {
	u, v, _ := n.Graph().Edge(e)
	g := n.Details().Geometry
	return slices.Concat([]network.Point{g.Points[u]}, g.Bends[e], []network.Point{g.Points[v]})
}

// slowDistance tries every segment of a planar network.
func slowDistance(n *network.Network, p network.Point) float64 {
	least := math.Inf(1)
	for e := range int32(n.Graph().NumEdges()) {
		line := lineOf(n, e)
		for i := 1; i < len(line) && line[0].Known() && line[len(line)-1].Known(); i++ {
			a, dx, dy := line[i-1], line[i].X-line[i-1].X, line[i].Y-line[i-1].Y
			along := min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/max(dx*dx+dy*dy, 1e-300), 0), 1)
			least = min(least, math.Hypot(a.X+along*dx-p.X, a.Y+along*dy-p.Y))
		}
	}
	return least
}

// pointAlong walks a share of a planar line.
func pointAlong(line []network.Point, share float64) network.Point {
	gap := func(i int) float64 { return math.Hypot(line[i].X-line[i-1].X, line[i].Y-line[i-1].Y) }
	left := 0.0
	for i := 1; i < len(line); i++ {
		left += share * gap(i)
	}
	i := 1
	for ; i < len(line)-1 && left > gap(i); i++ {
		left -= gap(i)
	}
	a, b := line[i-1], line[i]
	return network.Point{X: a.X + (b.X-a.X)*left/gap(i), Y: a.Y + (b.Y-a.Y)*left/gap(i)}
}

const pointsPerNetwork = 100

// snapBothWays holds the indexes of a network's file against its own.
func snapBothWays(t *testing.T, n, read *network.Network, p network.Point, o network.SnapOptions) network.Snapped {
	t.Helper()
	points := []network.NamedPoint{{Point: p}}
	own, stored := testgraph.Must(n.Snap(t.Context(), points, o)), testgraph.Must(read.Snap(t.Context(), points, o))
	a, b := own[0], stored[0]
	if a.Vertex != b.Vertex || !slices.Equal(a.On, b.On) || a.Point != b.Point || a.Distance != b.Distance {
		t.Fatalf("%v went to %+v, but in the file to %+v", p, own, stored)
	}
	return own[0]
}

func TestSnapFindsTheNearestEdge(t *testing.T) {
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 1))
		draw := func() network.Point { return network.Point{X: 1000 * random.Float64(), Y: 1000 * random.Float64()} }
		n := scattered(random, false, draw)
		read := testgraph.Must(readFile(t, fileOf(t, n)))
		for range pointsPerNetwork {
			p := draw()
			got := snapBothWays(t, n, read, p, network.SnapOptions{})
			snapBothWays(t, n, read, p, network.SnapOptions{LargestComponent: true})
			const rounding = 0.01
			if want := slowDistance(n, p); math.Abs(got.Distance-want) > rounding {
				t.Fatalf("seed %d: %v is %g away, want %g", seed, p, got.Distance, want)
			}
			var twins []int32
			for _, position := range got.On {
				twins = append(twins, position.Edge)
				at := pointAlong(lineOf(n, position.Edge), position.Along)
				if math.Hypot(at.X-got.Point.X, at.Y-got.Point.Y) > rounding {
					t.Fatalf("seed %d: %v lies at %v, want %v", seed, position, at, got.Point)
				}
			}
			for e := int32(0); len(twins) > 0 && int(e) < n.Graph().NumEdges(); e++ {
				line, own := lineOf(n, e), lineOf(n, twins[0])
				isTwin := slices.Equal(line, own)
				slices.Reverse(line)
				if isTwin = isTwin || slices.Equal(line, own); isTwin != slices.Contains(twins, e) {
					t.Fatalf("seed %d: the place is on %v, which is wrong of edge %d", seed, twins, e)
				}
			}
		}
	}
}

func TestSnapFindsTheNearestVertex(t *testing.T) {
	for seed, box := range []struct{ x, y, size float64 }{{8, 50, 0.1}, {179.5, -17, 1}, {-90, 0, 90}, {0, 89, 1}} {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		draw := func() network.Point {
			return geo.Wrap(network.Point{X: box.x + box.size*random.Float64(), Y: box.y + box.size*random.Float64()})
		}
		n := scattered(random, true, draw)
		read := testgraph.Must(readFile(t, fileOf(t, n)))
		g := (*geo.Geometry)(n.Details().Geometry)
		component, count := n.Graph().StrongComponents()
		sizes := make([]int, count)
		for _, c := range component {
			sizes[c]++
		}
		for i := range pointsPerNetwork {
			p, o := draw(), network.SnapOptions{ToVertices: true, LargestComponent: i%2 == 0}
			want := math.Inf(1)
			for v, at := range g.Points {
				if at.Known() && (!o.LargestComponent || sizes[component[v]] == slices.Max(sizes)) {
					want = min(want, g.Distance(p, at))
				}
			}
			got := snapBothWays(t, n, read, p, o)
			snapBothWays(t, n, read, p, network.SnapOptions{})
			if !testgraph.Close(got.Distance, want) || g.Points[got.Vertex] != got.Point {
				t.Fatalf("seed %d: %v went to %+v, want one %g away", seed, p, got, want)
			}
		}
	}
}

func TestSnapWarnsOfAFarPoint(t *testing.T) {
	n := gridTown(3, false)
	points := []network.NamedPoint{pointAt(0.001, 0.0011), {Name: "depot", Point: network.Point{X: 0.1, Y: 0}}}
	got := testgraph.Must(n.Snap(t.Context(), points, network.SnapOptions{}))
	const want = `1 point far from the graph: the point "depot" (0.1,0) ` +
		`snapped to the vertex "crossing 2", 10902.3 m away`
	if got[0].Far || got[0].Warning != "" || !got[1].Far || got[1].Warning != want {
		t.Errorf("got %+v", got)
	}
}

func TestSnapRefusesWhatIsNoPoint(t *testing.T) {
	bare := testgraph.Must(network.New(testgraph.Parse("a b"), network.Details{}))
	for _, c := range []struct {
		network *network.Network
		point   network.NamedPoint
		says    string
	}{
		{gridTown(3, false), pointAt(math.NaN(), 0), "not two finite numbers"},
		{gridTown(3, false), pointAt(0, math.Inf(1)), "not two finite numbers"},
		{gridTown(3, false), pointAt(24, 120), "no longitude and latitude"},
		{bare, pointAt(0, 0), "no coordinates"},
	} {
		_, err := c.network.Snap(t.Context(), []network.NamedPoint{c.point}, network.SnapOptions{})
		input, ok := errors.AsType[*graph.InputError](err)
		if !ok || input.Field != "points" || !strings.Contains(input.Reason, c.says) ||
			strings.Contains(input.Reason, "--") {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}

// A minor from a served network is verified against the map by these ids.
func TestAKernelHasEachPointJustWhereItSnapped(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() network.Point { return network.Point{X: 25 + random.Float64(), Y: 60 + random.Float64()} }
	n := scattered(random, true, draw)
	points := make([]network.NamedPoint, pointsPerNetwork)
	for i := range points {
		points[i].Point = draw()
	}
	snapped := testgraph.Must(n.Snap(t.Context(), points, network.SnapOptions{}))
	var places []network.Place
	for _, s := range snapped {
		places = append(places, s.Place)
	}
	k := testgraph.Must(n.Metric().Kernel(t.Context(), places))
	for i, v := range k.Terminals {
		if got := k.Network.Details().Geometry.Points[v]; got != snapped[i].Point {
			t.Fatalf("point %d snapped to %v, and is at %v", i, snapped[i].Point, got)
		}
	}
}

func TestATripTurnsRoundWhereTwoCarriagewaysMeet(t *testing.T) {
	g := testgraph.Must(graph.New(3, []int32{0, 1, 1, 2}, []int32{1, 0, 2, 1}, []float64{4, 6, 100, 100}))
	n := testgraph.Must(network.New(testgraph.Must(g.AsDirected()), network.Details{Geometry: &network.Geometry{
		Points: []network.Point{{X: 0}, {X: 4}, {X: 8}}, Bends: map[int32][]network.Point{1: {{X: 2, Y: 2}}},
	}}))
	var places []network.Place
	points := []network.NamedPoint{pointAt(2, -1), pointAt(2, 3)}
	for _, s := range testgraph.Must(n.Snap(t.Context(), points, network.SnapOptions{})) {
		places = append(places, s.Place)
	}
	if got, want := testgraph.Must(tripsOf(t, n, places)), []float64{0, 5, 5, 0}; !slices.Equal(got, want) {
		t.Errorf("the table is %v, want %v", got, want)
	}
}
