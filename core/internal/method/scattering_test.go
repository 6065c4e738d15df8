package method

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/scatter"
)

func assignByRounds(
	ctx context.Context, g *graph.Graph, terminals, labels []int32, observer RoundObserver,
) ([]int32, error) {
	return assignInRounds(ctx, g, terminals, labels, scattering(observer.Level), observer)
}

// distortionOfRounds contracts the clusters, and compares all pairs of terminals.
func distortionOfRounds(t *testing.T, c testgraph.Case) float64 {
	assignment := testgraph.Must(assignByRounds(t.Context(), c.Graph, c.Terminals, nil, RoundObserver{}))
	input := make([][]float64, len(c.Terminals))
	for i, terminal := range c.Terminals {
		input[i] = testgraph.Must(c.Graph.ShortestPaths(t.Context(), terminal)).Distance
	}
	var source, target []int32
	var weight []float64
	for e := range int32(c.Graph.NumEdges()) {
		u, v, _ := c.Graph.Edge(e)
		if assignment[u] != assignment[v] {
			i, j := slices.Index(c.Terminals, assignment[u]), slices.Index(c.Terminals, assignment[v])
			source = append(source, int32(i))
			target = append(target, int32(j))
			weight = append(weight, input[i][assignment[v]])
		}
	}
	worst := 1.0
	for i, row := range testgraph.AllPairs(testgraph.Must(graph.New(len(input), source, target, weight))) {
		for j, distance := range row {
			// The stretch is NaN for a pair that has none.
			stretch := distance / input[i][c.Terminals[j]]
			if stretch > worst {
				worst = stretch
			}
		}
	}
	return worst
}

func TestRoundsOnGeneratedCases(t *testing.T) {
	worst := map[string]float64{}
	for seed := range uint64(10) {
		for _, c := range testgraph.Generated(seed) {
			distortion := distortionOfRounds(t, c)
			worst[c.Name] = max(worst[c.Name], distortion)
			if distortion > 8 {
				t.Errorf("%s with the seed %d has the distortion %g", c.Name, seed, distortion)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(worst)) {
		t.Logf("%-24s at worst %.2f", name, worst[name])
	}
}

func TestRoundsOnStoredCases(t *testing.T) {
	for _, c := range testgraph.Stored(t) {
		distortion := distortionOfRounds(t, c)
		t.Logf("%-24s %.4f", c.Name, distortion)
		if distortion > 8 && !strings.HasPrefix(c.Name, "real-") {
			t.Errorf("%s has the distortion %g", c.Name, distortion)
		}
	}
}

// roundsReplay rebuilds an assignment from the events, and checks each round.
type roundsReplay struct {
	g          *graph.Graph
	distance   []float64
	assignment []int32
	round      Round
	chopped    []int32
}

// labelShift keeps the labels of TestRoundsKeepTheirInvariants off the vertices.
const labelShift = 1000

func (p *roundsReplay) start(round Round) error {
	if round.Delta <= p.round.Delta {
		return fmt.Errorf("%+v follows %+v", round, p.round)
	}
	p.round, p.chopped = round, nil
	return nil
}

func (p *roundsReplay) level(level *scatter.Level) error {
	for _, place := range level.Vertices {
		p.chopped = append(p.chopped, place.Vertex)
		if place.Parent != graph.None {
			p.chopped = append(p.chopped, place.Parent)
		}
	}
	for _, h := range level.Hammocks {
		p.chopped = append(p.chopped, h.LCA, h.Near, h.Far, h.Root, h.CrossEdges[0][0], h.CrossEdges[0][1])
	}
	for _, move := range level.Moves {
		p.chopped = append(p.chopped, move.LCA, move.Root, move.Far)
	}
	for _, cut := range level.Cuts {
		p.chopped = append(p.chopped, cut[:]...)
	}
	p.chopped = append(p.chopped, level.Pieces[0].Root)
	return nil
}

func (p *roundsReplay) parts(parts []RoundPart) error {
	reach := 2 * p.round.Delta
	var all []int32
	slices.SortStableFunc(parts, func(a, b RoundPart) int { return a.Layer - b.Layer })
	for _, part := range parts {
		all = append(all, part.Vertices...)
		near, touches := false, false
		for _, label := range part.Vertices {
			v := label - labelShift
			if p.assignment[v] != graph.None || p.distance[v] >= 2*reach {
				return fmt.Errorf("the vertex %d is in %+v", v, p.round)
			}
			near = near || p.distance[v] < reach
			touches = touches || slices.ContainsFunc(p.g.Adjacency().Arcs(v), func(arc graph.Arc) bool {
				return arc.Weight <= reach && p.assignment[arc.To] == part.Cluster-labelShift
			})
		}
		if near != touches || near != (part.Layer > 0) || part.Layer > 15 {
			return fmt.Errorf("%+v in %+v", part, p.round)
		}
		for _, label := range part.Vertices {
			p.assignment[label-labelShift] = max(graph.None, part.Cluster-labelShift)
		}
	}
	stray := slices.ContainsFunc(p.chopped, func(v int32) bool { return !slices.Contains(all, v) })
	if len(all) != p.round.Vertices || stray {
		return fmt.Errorf("%+v chopped %v, and has %v", p.round, p.chopped, all)
	}
	for v, distance := range p.distance {
		if distance < reach && p.assignment[v] == graph.None {
			return fmt.Errorf("the vertex %d outlasts %+v", v, p.round)
		}
	}
	return nil
}

func TestRoundsKeepTheirInvariants(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 2000 {
		weights, n := testgraph.Weights[i%len(testgraph.Weights)], 1+r.IntN(120)
		g := testgraph.WithEdges(r, testgraph.SeriesParallel(r, n, weights), i%2*r.IntN(10), weights)
		var terminals, labels []int32
		for _, v := range r.Perm(n)[:1+r.IntN(1+r.IntN(n))] {
			terminals = append(terminals, int32(v))
		}
		nearest := testgraph.Must(g.ShortestPaths(t.Context(), terminals...))
		p := &roundsReplay{g: g, distance: nearest.Distance, assignment: nearest.Source}
		for v, distance := range p.distance {
			labels = append(labels, int32(v)+labelShift)
			if distance > 0 {
				p.assignment[v] = graph.None
			}
		}
		got, err := assignByRounds(t.Context(), g, terminals, labels, RoundObserver{
			Start: p.start, Level: p.level, Parts: p.parts,
		})
		if err != nil || !slices.Equal(got, p.assignment) {
			t.Fatalf("%v, for the terminals %v of %s", err, terminals, testgraph.Format(g))
		}
		// Inside the clusters alone, each vertex must find its own terminal.
		source, target, weight := g.Columns()
		target = slices.Clone(target)
		for e, u := range source {
			if got[u] != got[target[e]] {
				target[e] = u
			}
		}
		clusters := testgraph.Must(graph.New(n, source, target, weight))
		inside := testgraph.Must(clusters.ShortestPaths(t.Context(), terminals...))
		for v, cluster := range got {
			if inside.Source[v] != cluster || (cluster == graph.None) != math.IsInf(p.distance[v], 1) {
				t.Fatalf("vertex %d is in %d, for the terminals %v of %s", v, cluster, terminals, testgraph.Format(g))
			}
		}
	}
}

func TestRoundsStop(t *testing.T) {
	c := testgraph.Generated(1)[0]
	g := testgraph.Generate("ladder", graphgen.Options{})
	stop := errors.New("stop")
	for _, observer := range []RoundObserver{
		{Start: func(Round) error { return stop }},
		{Level: func(*scatter.Level) error { return stop }},
		{Parts: func([]RoundPart) error { return stop }},
	} {
		if _, err := assignByRounds(t.Context(), g, []int32{0}, nil, observer); !errors.Is(err, stop) {
			t.Errorf("got %v", err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cancelling := RoundObserver{Start: func(Round) error { cancel(); return nil }}
	_, err := assignByRounds(ctx, c.Graph, c.Terminals, nil, cancelling)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRounds(b *testing.B) {
	prepare := func(g *graph.Graph) func(*graph.Graph) {
		// The graphs are shuffled, so these are one in a hundred at random.
		terminals := make([]int32, max(10, g.NumVertices()/100))
		for i := range terminals {
			terminals[i] = int32(i)
		}
		return func(g *graph.Graph) {
			testgraph.Must(assignByRounds(b.Context(), g, terminals, nil, RoundObserver{}))
		}
	}
	small := testgraph.Generate("random", graphgen.Options{Vertices: 100, Shuffle: true})
	b.Run("small", func(b *testing.B) {
		for job := prepare(small); b.Loop(); {
			job(small)
		}
	})
	testgraph.Benchmark(b, prepare)
}
