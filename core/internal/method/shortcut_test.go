package method

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/shortcut"
)

// distortionOf contracts the clusters, and compares all pairs of terminals. It
// fails unless each cluster is connected, and has just one terminal.
func distortionOf(t *testing.T, g *graph.Graph, terminals, assignment []int32) float64 {
	input := map[int32][]float64{}
	for _, terminal := range terminals {
		input[terminal] = testgraph.Must(g.ShortestPaths(t.Context(), terminal)).Distance
	}
	source, target, weight := g.Columns()
	inside := slices.Clone(target)
	var from, to []int32
	var length []float64
	for e, u := range source {
		a, b := assignment[u], assignment[target[e]]
		if a != b {
			inside[e] = u
			from = append(from, int32(slices.Index(terminals, a)))
			to = append(to, int32(slices.Index(terminals, b)))
			length = append(length, input[a][b])
		}
	}
	clusters := testgraph.Must(graph.New(g.NumVertices(), source, inside, weight))
	if !slices.Equal(testgraph.Must(clusters.ShortestPaths(t.Context(), terminals...)).Source, assignment) {
		t.Fatal("the clusters are not a minor on the terminals")
	}
	worst := 1.0
	for i, row := range testgraph.AllPairs(testgraph.Must(graph.New(len(terminals), from, to, length))) {
		for j, distance := range row {
			// The stretch is NaN for a pair that has none.
			stretch := distance / input[terminals[i]][terminals[j]]
			if stretch > worst {
				worst = stretch
			}
		}
	}
	return worst
}

func TestPlanarFamiliesMeetTheTargets(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, family := range testgraph.PlanarFamilies {
		worst, width := map[bool]float64{}, 0
		for kind, typicalEdge := range []float64{1, 25, 100} {
			for _, leaf := range []float64{0, 10, 30, 1000} {
				g := testgraph.Planar(random, family, 1600, testgraph.Weights[kind])
				terminals := testgraph.Shuffled(random, g.NumVertices())[:60]
				if leaf > 0 {
					g, terminals = testgraph.WithLeaves(g, terminals, leaf*typicalEdge)
				}
				r := &shortcutRun{}
				assignment, err := assignInRounds(t.Context(), g, terminals, nil, r.partition, RoundObserver{})
				worst[leaf > 0] = max(worst[leaf > 0], distortionOf(t, g, terminals, testgraph.Must(assignment, err)))
				width = max(width, r.width)
			}
		}
		t.Logf("%-18s width %d, distortion %.2f, and %.2f with leaves", family, width, worst[false], worst[true])
		if width > 3 || max(worst[false], worst[true]) > 8 {
			t.Errorf("%s misses its targets", family)
		}
	}
}

// audit holds the rounds to each step of the proof in docs/proofs.md.
type audit struct {
	g        *graph.Graph
	distance [][]float64
	nearest  []float64
	run      shortcutRun

	round    Round
	hops     int     // the most of any round so far
	layers   int     // likewise
	waiting  []int32 // from the round before
	unheard  map[int32]bool
	parts    map[int32]int32 // by vertex: the centre of its part
	skeleton map[int32]bool
}

func (a *audit) start(round Round) error {
	if round.Delta < 2*a.round.Delta {
		return fmt.Errorf("%+v follows %+v", round, a.round)
	}
	a.round, a.unheard, a.parts, a.skeleton = round, map[int32]bool{}, map[int32]int32{}, map[int32]bool{}
	return nil
}

func (a *audit) partition(ctx context.Context, s subgraph) ([]int32, int, error) {
	index := map[int32]int32{}
	for v := range int32(s.Graph.NumVertices()) {
		a.unheard[s.Label(v)], index[s.Label(v)] = true, v
	}
	part, count, err := a.run.partition(ctx, s)
	if err != nil {
		return nil, 0, err
	}
	parts := &shortcut.Parts{Delta: 1.5 * s.Delta, Part: part, Centres: make([]int32, count)}
	for v, centre := range a.parts {
		parts.Centres[part[index[v]]] = index[centre]
	}
	a.hops = max(a.hops, testgraph.Must(shortcut.MeasureHops(ctx, s.Graph, parts)))
	if len(a.unheard) > 0 || len(a.parts) != len(part) || float64(a.hops) > shortcut.MaxHops(a.run.width) {
		return nil, 0, fmt.Errorf("no event names %v, or %d hops are too many", a.unheard, a.hops)
	}
	return part, count, shortcut.CheckPartition(ctx, s.Graph, parts, 0)
}

func (a *audit) observer() shortcut.Observer {
	return shortcut.Observer{
		Supernode: func(s shortcut.Supernode) error {
			for i, joint := range s.Skeleton {
				delete(a.unheard, joint.Vertex)
				a.skeleton[joint.Vertex] = true
				isParent := func(arc graph.Arc) bool { return arc.To == joint.Parent }
				if (i > 0) != slices.ContainsFunc(a.g.Adjacency().Arcs(joint.Vertex), isParent) {
					return fmt.Errorf("%+v is no edge of the input", joint)
				}
			}
			return nil
		},
		Buffer: func(b shortcut.Buffer) error {
			for _, v := range b.Vertices {
				delete(a.unheard, v)
			}
			return nil
		},
		Part: func(p shortcut.Part) error {
			for _, v := range p.Vertices {
				a.parts[v] = p.Centre
			}
			if !a.skeleton[p.Centre] {
				return fmt.Errorf("%+v has its centre on no skeleton", p)
			}
			return nil
		},
	}
}

func (a *audit) joined(parts []RoundPart) error {
	delta, waited := a.round.Delta, a.waiting
	a.waiting = nil
	for _, part := range parts {
		a.layers = max(a.layers, part.Layer)
		for _, v := range part.Vertices {
			if part.Cluster == graph.None {
				a.waiting = append(a.waiting, v)
				if a.nearest[v] < 2*delta || a.nearest[v] >= 4*delta || slices.Contains(waited, v) {
					return fmt.Errorf("the vertex %d waits in %+v", v, a.round)
				}
			} else if a.nearest[v] > 3.5*delta || a.distance[v][part.Cluster] > 7*float64(a.layers)*delta {
				return fmt.Errorf("the vertex %d joins %d in %+v", v, part.Cluster, a.round)
			}
		}
	}
	for _, v := range waited {
		if _, isMember := a.parts[v]; !isMember {
			return fmt.Errorf("the vertex %d waited, but is not in %+v", v, a.round)
		}
	}
	return nil
}

func TestRoundsKeepTheInvariantsOfTheProof(t *testing.T) {
	waits := 0
	for seed := range uint64(600) {
		g, random := testgraph.Any(seed, 80)
		if seed%2 == 0 {
			family := testgraph.PlanarFamilies[random.IntN(len(testgraph.PlanarFamilies))]
			g = testgraph.Planar(random, family, 100, testgraph.Weights[random.IntN(len(testgraph.Weights))])
		}
		terminals := testgraph.Terminals(random, g)
		terminals = terminals[:min(len(terminals), 1+random.IntN(8))]
		a := &audit{g: g, distance: testgraph.AllPairs(g)}
		a.nearest = testgraph.Must(g.ShortestPaths(t.Context(), terminals...)).Distance
		a.run.observer = a.observer()
		observer := RoundObserver{Start: a.start, Parts: func(parts []RoundPart) error {
			waits += len(a.waiting)
			return a.joined(parts)
		}}
		assignment, err := assignInRounds(t.Context(), g, terminals, nil, a.partition, observer)
		if err != nil || a.layers > a.hops {
			t.Fatalf("seed %d: %v, with %d layers and %d hops", seed, err, a.layers, a.hops)
		}
		distortion := distortionOf(t, g, terminals, assignment)
		if distortion > 456*math.Pow(float64(max(a.hops, 1)), 3) {
			t.Fatalf("seed %d: the distortion is %g, with %d hops", seed, distortion, a.hops)
		}
	}
	if waits == 0 {
		t.Error("no vertex ever waited for a second round")
	}
}

func TestALargeRoundKeepsItsNumbers(t *testing.T) {
	g := testgraph.Generate("grid", graphgen.Options{
		Vertices: fitsCache + 1000, Weights: graphgen.Uniform, Shuffle: true,
	})
	centre := make([]int32, g.NumVertices())
	parts := &shortcut.Parts{Delta: 1.5 * 400}
	r := &shortcutRun{observer: shortcut.Observer{Part: func(p shortcut.Part) error {
		parts.Centres = append(parts.Centres, p.Centre)
		for _, v := range p.Vertices {
			centre[v] = p.Centre
		}
		return nil
	}}}
	same := func(v int32) int32 { return v }
	part, _, err := r.partition(t.Context(), subgraph{Graph: g, Delta: 400, Label: same})
	parts.Part = testgraph.Must(part, err)
	testgraph.WantFault(t, shortcut.CheckPartition(t.Context(), g, parts, 0), "")
	for v, p := range part {
		if parts.Centres[p] != centre[v] {
			t.Fatalf("the vertex %d has the centre %d, but its event says %d", v, parts.Centres[p], centre[v])
		}
	}
}

// BenchmarkGrids has a terminal for every thousand vertices.
func BenchmarkGrids(b *testing.B) {
	for _, n := range []int{1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 1))
			grid := testgraph.Planar(random, "grid", n, testgraph.Weights[1])
			terminals := testgraph.Shuffled(random, grid.NumVertices())[:n/1000]
			var r shortcutRun
			testgraph.Time(b, grid, func(g *graph.Graph) {
				r = shortcutRun{}
				testgraph.Must(assignInRounds(b.Context(), g, terminals, nil, r.partition, RoundObserver{}))
			})
			b.ReportMetric(float64(r.work)/float64(grid.NumVertices()+2*grid.NumEdges()), "passes")
		})
	}
}
