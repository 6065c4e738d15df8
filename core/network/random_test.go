package network

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// town is a random network with places and changes.
type town struct {
	*Metric
	places []Place
}

// streets collects the edges of a town. Those of one street share an id.
type streets struct {
	*rand.Rand
	directed       bool
	vertices       int32
	source, target []int32
	weight         []float64
	details        Details
	// twin holds the other arc of a two-way street.
	twin map[int32]int32
}

// newTown has dead ends, chains, loops, zeros, parallel edges and parts that no path joins. One seed
// in four is undirected, and half have turns, which overlap and nest.
func newTown(seed uint64, junctions int) town {
	r := rand.New(rand.NewPCG(seed, 1))
	s := &streets{Rand: r, directed: seed%4 > 0, vertices: int32(junctions), twin: map[int32]int32{}}
	s.details.Sums = []Sum{{Name: "toll"}}
	for street := range junctions + r.IntN(junctions) {
		u := r.IntN(junctions)
		s.add(strconv.Itoa(street), int32(u), int32((u+r.IntN(5))%junctions))
	}
	g := testgraph.Must(graph.New(int(s.vertices), s.source, s.target, s.weight))
	if s.directed {
		g = testgraph.Must(g.AsDirected([]int32{r.Int32N(s.vertices)}[:r.IntN(2)]...))
	}
	if s.details.ObeyTurns = seed%4 > 1; s.details.ObeyTurns {
		s.addTurns(r.IntN(2 * junctions))
	}
	t := town{Metric: testgraph.Must(New(g, s.details)).Metric()}
	for range 2 + r.IntN(6) {
		t.places = append(t.places, s.place())
	}
	t.places = append(t.places, t.places[0])
	for range r.IntN(4) {
		change := Change{EdgeID: s.details.EdgeIDs[r.IntN(len(s.source))], Kind: ChangeKind(r.IntN(3))}
		change.Value = float64(r.IntN(4))
		if s.directed {
			change.Direction = Direction(r.IntN(3))
		}
		t.Metric = testgraph.Must(t.Change(change))
	}
	return t
}

func (s *streets) add(id string, u, end int32) {
	twoWay := s.directed && s.IntN(4) > 0
	for bends := max(s.IntN(5)-2, 0); bends >= 0; bends-- {
		v := end
		if bends > 0 {
			v, s.vertices = s.vertices, s.vertices+1
		}
		e := s.addEdge(id, u, v, false)
		if twoWay {
			s.twin[e], s.twin[e+1] = s.addEdge(id, v, u, true), e
		}
		u = v
	}
}

func (s *streets) addEdge(id string, u, v int32, backward bool) int32 {
	s.source, s.target, s.weight = append(s.source, u), append(s.target, v), append(s.weight, float64(s.IntN(9)))
	d := &s.details
	d.EdgeIDs, d.Backward = append(d.EdgeIDs, id), append(d.Backward, backward)
	d.Sums[0].Values = append(d.Sums[0].Values, s.Float64())
	return int32(len(s.source) - 1)
}

func (s *streets) addTurns(count int) {
	for range count {
		edges := []int32{s.Int32N(int32(len(s.source)))}
		if listed := s.details.Turns; len(listed) > 0 && s.IntN(3) == 0 {
			edges = slices.Clone(listed[len(listed)-1].Edges[s.IntN(2):][:1])
		}
		for range 1 + max(s.IntN(5)-2, 0) {
			next := leaving(s.source, s.target[edges[len(edges)-1]])
			if len(next) > 0 {
				edges = append(edges, next[s.IntN(len(next))])
			}
		}
		if len(edges) > 1 {
			cost := []float64{math.Inf(1), math.Inf(1), 3, 0}[s.IntN(4)]
			s.details.Turns = append(s.details.Turns, graph.Turn{Edges: edges, Cost: cost})
		}
	}
}

func leaving(source []int32, v int32) (edges []int32) {
	for e, u := range source {
		if u == v {
			edges = append(edges, int32(e))
		}
	}
	return edges
}

// place is often on one of the first edges, so that places share one.
func (s *streets) place() Place {
	if s.IntN(2) == 0 {
		return AtVertex(s.Int32N(s.vertices))
	}
	e, along := s.Int32N(int32([]int{min(2, len(s.source)), len(s.source)}[s.IntN(2)])), float64(s.IntN(5))/4
	p := Place{Vertex: graph.None, On: []Position{{e, along}}}
	if twin, ok := s.twin[e]; ok {
		p.On = append(p.On, Position{twin, 1 - along})
		slices.SortFunc(p.On, func(a, b Position) int { return int(a.Edge - b.Edge) })
	}
	return p
}
