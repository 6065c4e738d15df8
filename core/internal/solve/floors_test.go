package solve

import (
	"math/rand/v2"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/search"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// floor is the worst quality that some generated graphs may get: their mean distortion, or with a
// budget their mean number of non-terminals. Each is a little above what was measured, since any
// change to the random choices moves that by a few percent. Lower it when the search gains.
type floor struct {
	name, family string
	options      graphgen.Options
	directed     bool
	// pieces, unless it is 0, is into how many each edge is cut.
	pieces int
	seeds  []uint64
	budget float64
	effort float64
	most   float64
	// needs lists the parts of the search without any one of which the floor fails.
	needs []search.Part
}

var floors = []floor{
	{
		name: "fans", family: "fans", options: leaves(400, 100), seeds: []uint64{0, 2}, effort: 0.1,
		most: 2.72, needs: []search.Part{search.OptionalRuns, search.Priorities},
	},
	{
		name: "ladders", family: "ladder", options: leaves(200, 100), seeds: []uint64{0, 1}, effort: 0.1,
		most: 3.4, needs: []search.Part{search.Descent},
	},
	{
		name: "meshes", family: "grid", options: sized(900, 15), seeds: []uint64{6, 8}, effort: 1,
		most: 1.34, needs: []search.Part{search.Rerouting},
	},
	{name: "directed", family: "grid", options: sized(900, 40), directed: true, effort: 0.1, most: 1.63},
	{name: "many", family: "random", options: leaves(2000, 600), effort: 0.2, most: 4.8},
	{name: "many, directed", family: "grid", options: sized(2500, 600), directed: true, effort: 0.2, most: 2},
	{
		name: "tight budget", family: "grid", options: sized(400, 100), budget: 1.05, effort: 0.15,
		most: 69, needs: []search.Part{search.Shakes},
	},
	{
		name: "budget with leaves", family: "grid", options: leaves(900, 100), budget: 1.1, effort: 0.15,
		most: 38, needs: []search.Part{search.Repairs},
	},
	{
		name: "budget on a ladder", family: "ladder", options: leaves(400, 100), budget: 1.5, effort: 0.15,
		most: 10, needs: []search.Part{search.Swaps},
	},
	{
		name: "budget with chains", family: "binary-tree", options: sized(127, 0), pieces: 4, budget: 1.7, effort: 0.04,
		most: 41, needs: []search.Part{search.Refining},
	},
	{
		name: "budget, directed", family: "grid", options: sized(900, 40), directed: true, budget: 1.1, effort: 0.05,
		most: 50,
	},
	{name: "budget, many", family: "grid", options: sized(3600, 520), budget: 1.2, effort: 0.3, most: 199},
	{
		name: "budget, many, directed", family: "grid", options: sized(2500, 520), directed: true, budget: 1.3,
		effort: 0.2, most: 144,
	},
}

func sized(vertices, terminals int) graphgen.Options {
	return graphgen.Options{Vertices: vertices, Terminals: terminals}
}

func leaves(vertices, terminals int) graphgen.Options {
	return graphgen.Options{Vertices: vertices, Terminals: terminals, Leaves: true}
}

// streets gives each edge an arc each way, one of which is up to half longer. One in ten is one-way.
func streets(g *graph.Graph, seed uint64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 1))
	var source, target []int32
	var weight []float64
	for e := range int32(g.NumEdges()) {
		u, v, w := g.Edge(e)
		if random.IntN(2) == 0 {
			u, v = v, u
		}
		source, target, weight = append(source, u), append(target, v), append(weight, w)
		if random.IntN(10) > 0 {
			source, target, weight = append(source, v), append(target, u), append(weight, w*(2+random.Float64())/2)
		}
	}
	return testgraph.Must(testgraph.Must(graph.New(g.NumVertices(), source, target, weight)).AsDirected())
}

func subdivided(g *graph.Graph, pieces int) *graph.Graph {
	var source, target []int32
	var weight []float64
	n := int32(g.NumVertices())
	for e := range int32(g.NumEdges()) {
		u, v, w := g.Edge(e)
		for piece := 1; piece <= pieces; piece++ {
			next := v
			if piece < pieces {
				next, n = n, n+1
			}
			source, target, weight = append(source, u), append(target, next), append(weight, w)
			u = next
		}
	}
	return testgraph.Must(graph.New(int(n), source, target, weight))
}

func (f floor) measure(t *testing.T, without search.Part) (mean float64) {
	if f.seeds == nil {
		f.seeds = []uint64{0}
	}
	for _, seed := range f.seeds {
		f.options.Seed = seed
		g, terminals, err := graphgen.Generate(f.family, f.options)
		if g = testgraph.Must(g, err); f.directed {
			g = streets(g, seed)
		}
		if f.pieces > 0 {
			g = subdivided(g, f.pieces)
		}
		options := Options{Goal: within(f.budget), Effort: f.effort, Without: without}
		a := testgraph.Must(Solve(t.Context(), g, terminals, options))
		if f.budget == 0 {
			mean += a.Measurement.Distortion
		} else {
			mean += float64(len(a.Minor.Vertices()) - len(terminals))
		}
	}
	return mean / float64(len(f.seeds))
}

func TestFloorsHold(t *testing.T) {
	for _, f := range floors {
		got := f.measure(t, 0)
		t.Logf("%s: %.3f", f.name, got)
		if got > f.most {
			t.Errorf("%s: %.3f is above the floor of %g", f.name, got, f.most)
		}
	}
}

func TestEachPartEarnsItsPlace(t *testing.T) {
	unneeded := search.AllParts
	for _, f := range floors {
		for _, part := range f.needs {
			unneeded &^= part
			got := f.measure(t, part)
			t.Logf("%s without part %d: %.3f", f.name, part, got)
			if got <= f.most {
				t.Errorf("%s: %.3f meets the floor of %g without part %d", f.name, got, f.most, part)
			}
		}
	}
	if unneeded != 0 {
		t.Errorf("no floor needs the parts %b", unneeded)
	}
}
