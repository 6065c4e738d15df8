package hierarchy

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// randomGraph has ties, zeros and several components; every other one has
// directions, and a few have hubs.
func randomGraph(seed uint64) (*graph.Graph, *rand.Rand) {
	g, r := testgraph.Any(seed/2, 50)
	g = testgraph.WithEdges(r, g, r.IntN(3)*r.IntN(60), testgraph.Weights[seed%5])
	if seed%99 == 0 {
		g = testgraph.Hubs(r, 200, 4)
	}
	if seed%2 == 1 {
		g = testgraph.WithDirections(r, g)
	}
	return g, r
}

func weigh(t testing.TB, g *graph.Graph, limit int64) *Weights {
	return testgraph.Must(testgraph.Must(NewOrder(t.Context(), g, limit)).Weigh(t.Context(), g))
}

func TestSweepsMatchFloydWarshall(t *testing.T) {
	cores := 0
	for seed := range uint64(700) {
		g, r := randomGraph(seed)
		want, k := testgraph.AllPairs(g), 1+r.IntN(g.NumVertices())
		for _, limit := range []int64{0, math.MaxInt64} {
			w := weigh(t, g, limit)
			if !w.Complete() {
				cores++
			}
			sweep := w.Select(k).NewSweep()
			sweep.core.mostPasses = []int{0, 1, breakEven}[seed%3] // searches finish what passes leave
			for sources := range slices.Chunk(testgraph.Shuffled(r, k), 1+r.IntN(lanes.Width)) {
				distance, slot := sweep.From(sources)
				for lane, u := range sources {
					for v := range k {
						got := distance[slot[v]][lane]
						if !testgraph.Close(got, want[u][v]) {
							t.Fatalf("seed %d, limit %d: %d to %d is %g, want %g", seed, limit, u, v, got, want[u][v])
						}
					}
				}
			}
		}
	}
	if cores < 50 {
		t.Errorf("only %d orders left a core", cores)
	}
}

func TestQueriesAndPathsMatchFloydWarshall(t *testing.T) {
	for seed := range uint64(700) {
		g, r := randomGraph(seed)
		want, w := testgraph.AllPairs(g), weigh(t, g, math.MaxInt64)
		query, tracer := w.NewQuery(), testgraph.Must(w.Expand(t.Context(), g)).NewTracer()
		for range 100 {
			u, v := r.Int32N(int32(len(want))), r.Int32N(int32(len(want)))
			got := query.Distance(u, v)
			if !testgraph.Close(got, want[u][v]) {
				t.Fatalf("seed %d: %d to %d is %g, want %g", seed, u, v, got, want[u][v])
			}
			if got < infinity {
				vertices, edges := tracer.Path(u, v)
				testgraph.CheckPath(t, g, vertices, edges, u, v, got)
			}
		}
	}
}

// The budget's search shares tracers between regions, and its answer depends on the work that it counts.
func TestWorkDoesNotDependOnEarlierCalls(t *testing.T) {
	for seed := range uint64(20) {
		g, r := randomGraph(seed)
		x := testgraph.Must(weigh(t, g, math.MaxInt64).Expand(t.Context(), g))
		used := x.NewTracer()
		for range 20 {
			u, v := r.Int32N(int32(g.NumVertices())), r.Int32N(int32(g.NumVertices()))
			fresh, before := x.NewTracer(), used.Work()
			fresh.Path(u, v)
			used.Path(u, v)
			if got := used.Work() - before; got != fresh.Work() {
				t.Fatalf("seed %d: %d to %d took %d, and alone %d", seed, u, v, got, fresh.Work())
			}
		}
	}
}

// fillByDefinition eliminates a vertex of least degree for as long as there is
// one, and counts the edges that there have been.
func fillByDefinition(g *graph.Graph) (fill int) {
	neighbours := make([]map[int32]bool, g.NumVertices())
	for v := range neighbours {
		neighbours[v] = map[int32]bool{}
		for _, arc := range g.Adjacency().Arcs(int32(v)) {
			neighbours[v][arc.To] = true
		}
	}
	left := testgraph.Shuffled(rand.New(rand.NewPCG(1, 1)), len(neighbours))
	for len(left) > 0 {
		v := slices.MinFunc(left, func(a, b int32) int { return len(neighbours[a]) - len(neighbours[b]) })
		left = slices.DeleteFunc(left, func(u int32) bool { return u == v })
		fill += len(neighbours[v])
		for u := range neighbours[v] {
			maps.Copy(neighbours[u], neighbours[v])
			delete(neighbours[u], u)
			delete(neighbours[u], v)
		}
	}
	return fill
}

func TestTheFillIsAboutThatOfLeastDegree(t *testing.T) {
	r, options := rand.New(rand.NewPCG(1, 1)), graphgen.Options{Vertices: 1600, Shuffle: true}
	for family, g := range map[string]*graph.Graph{
		"grid": testgraph.Generate("grid", options), "random": testgraph.Generate("random", options),
		"hubs": testgraph.Hubs(r, 1600, 20), "scale-free": testgraph.ScaleFree(r, 500),
	} {
		got, want := len(weigh(t, g, math.MaxInt64).up), fillByDefinition(g)
		if got > want*5/4 {
			t.Errorf("%s has %d edges with the fill, and by least degree %d", family, got, want)
		}
	}
}

func TestExplodingFillStopsInTime(t *testing.T) {
	g := testgraph.ScaleFree(rand.New(rand.NewPCG(1, 1)), 30000)
	o := testgraph.Must(NewOrder(t.Context(), g, math.MaxInt64))
	if o.Complete() || int(o.eliminated) < g.NumVertices()/4 || len(o.up) > 3*g.NumEdges() {
		t.Errorf("%d vertices are eliminated, and %d edges have become %d", o.eliminated, g.NumEdges(), len(o.up))
	}
}

func TestTheTreeOfAWheelIsLow(t *testing.T) {
	const rim = 5000
	var source, target []int32
	for v := range int32(rim) {
		source, target = append(source, v, v), append(target, rim, (v+1)%rim)
	}
	g := testgraph.Must(graph.New(rim+1, source, target, slices.Repeat([]float64{1}, 2*rim)))
	query := weigh(t, g, math.MaxInt64).NewQuery()
	for v := range int32(100) {
		if got := query.Distance(v, v+rim/2); got != 2 {
			t.Fatalf("the distance across from %d is %g", v, got)
		}
	}
	if perQuery := query.Work() / 100; perQuery > rim/10 {
		t.Errorf("a query took %d work", perQuery)
	}
}
