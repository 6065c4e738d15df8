package network

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/testgraph"
)

func rowsOf(t testing.TB, m *Metric, places []Place, o TripOptions) (rows []Row) {
	err := m.Table(t.Context(), places, places, o, func(_ int, row Row) error {
		kept := Row{Weights: slices.Clone(row.Weights)}
		for _, sums := range row.Sums {
			kept.Sums = append(kept.Sums, slices.Clone(sums))
		}
		rows = append(rows, kept)
		return nil
	})
	if err != nil {
		t.Error(err)
	}
	return rows
}

func TestTablesAndRoutesMatchTheSlowSearch(t *testing.T) {
	for _, seed := range seeds() {
		town := newTown(seed, 3+int(seed%11))
		if p := &town.places[1]; seed%7 == 3 && len(p.On) > 1 {
			p.On = p.On[:1] // one side of its street
		}
		slow := newSlow(town.Metric)
		searched := rowsOf(t, town.Metric, town.places, TripOptions{})
		switch n := town.network; seed % 3 {
		case 1:
			testgraph.Must(0, n.Prepare(t.Context()))
		case 2:
			testgraph.Must(0, n.Prepare(t.Context()))
			testgraph.Must(0, n.Warm(t.Context()))
		}
		o := TripOptions{Sums: []string{"toll"}}
		plain, summed := rowsOf(t, town.Metric, town.places, TripOptions{}), rowsOf(t, town.Metric, town.places, o)
		var pairs []Pair
		for i := range int32(len(town.places) * len(town.places)) {
			pairs = append(pairs, Pair{i / int32(len(town.places)), i % int32(len(town.places))})
		}
		err := town.Routes(t.Context(), town.places, pairs, o, func(i int, route Route) error {
			u, v := pairs[i].Source, pairs[i].Target
			want := slow.distance(town.places[u], town.places[v])
			found := []float64{searched[u].Weights[v], plain[u].Weights[v], summed[u].Weights[v], route.Weight}
			for _, got := range found {
				if !same(got, want) {
					t.Fatalf("seed %d: the distance from %v to %v is %g, not %g",
						seed, town.places[u], town.places[v], want, got)
				}
			}
			if toll := summed[u].Sums[0][v]; !same(toll, route.Sums[0]) {
				t.Fatalf("seed %d: pair %v has the sum %g in the table, and %g on its route",
					seed, pairs[i], toll, route.Sums[0])
			}
			weight, toll := slow.measure(route)
			if want != closed && !(same(weight, want) && same(toll, route.Sums[0])) {
				t.Fatalf("seed %d: the route %v has the weight %g and the sum %g", seed, route, weight, toll)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

// measure returns NaN for a route that is no legal walk.
func (s slow) measure(r Route) (weight, toll float64) {
	var walk []int32
	for _, piece := range r.Pieces {
		arc, share := piece.Edge, math.Abs(piece.To-piece.From)
		if piece.From > piece.To {
			arc += int32(s.network.graph.NumEdges())
		}
		walk = append(walk, arc)
		weight += share * s.Weight(piece.Edge)
		toll += share * s.network.details.Sums[0].Values[piece.Edge]
	}
	return weight + s.follow(walk), toll
}

func TestGoroutinesShareOneOrderUnderSeveralMetrics(t *testing.T) {
	town := newTown(6, 40)
	n := town.network
	_, _, own := n.graph.Columns()
	other := slices.Clone(own)
	slices.Reverse(other)
	busy := n.details.EdgeIDs[0]
	metrics := []*Metric{n.Metric(), testgraph.Must(n.Weigh(other))}
	for _, m := range metrics {
		metrics = append(metrics, testgraph.Must(m.Change(Change{EdgeID: busy, Kind: Close})))
	}
	source, target, _ := n.graph.Edge(0)
	places := slices.Concat(town.places, []Place{AtVertex(source), AtVertex(target)})
	tables := make([][]Row, 4*len(metrics))
	var group sync.WaitGroup
	for i := range tables {
		group.Go(func() {
			if err := n.Prepare(t.Context()); err != nil {
				t.Error(err)
			}
			tables[i] = rowsOf(t, metrics[i%len(metrics)], places, TripOptions{Sums: []string{"toll"}})
		})
	}
	group.Go(func() {
		if _, _, err := metrics[2].Reduce(t.Context(), places, ReduceOptions{}); err != nil {
			t.Error(err)
		}
	})
	group.Wait()
	last := len(places) - 1
	if tables[0][last-1].Weights[last] == tables[2][last-1].Weights[last] {
		t.Error("the closure changed nothing")
	}
	for i, m := range metrics {
		for u, from := range places {
			for v, to := range places {
				want := newSlow(m).distance(from, to)
				for j := i; j < len(tables); j += len(metrics) {
					if got := tables[j][u].Weights[v]; !same(got, want) {
						t.Fatalf("metric %d: the distance from %d to %d is %g, not %g", i, u, v, want, got)
					}
				}
			}
		}
	}
}

func TestBadCallsNameTheirCause(t *testing.T) {
	m := testgraph.Must(New(testgraph.Parse("a b 1, b c 2"), Details{EdgeIDs: []string{"x", "y"}})).Metric()
	table := func(p Place, sums ...string) error {
		one := []Place{p}
		return m.Table(t.Context(), one, one, TripOptions{Sums: sums}, func(int, Row) error { return nil })
	}
	change := func(c Change) error {
		_, err := m.Change(c)
		return err
	}
	_, short := m.network.Weigh([]float64{1})
	_, negative := m.network.Weigh([]float64{1, -1})
	for text, err := range map[string]error{
		"at vertex 3":             table(AtVertex(3)),
		"on edge 2":               table(Place{Vertex: graph.None, On: []Position{{2, 0}}}),
		"NaN along":               table(Place{Vertex: graph.None, On: []Position{{0, math.NaN()}}}),
		`no sum "toll"`:           table(AtVertex(0), "toll"),
		"has terminal 1":          m.Pairs(t.Context(), []Place{{}}, []Pair{{0, 1}}, TripOptions{}, nil),
		`the id "z"`:              change(Change{EdgeID: "z"}),
		`factor for edge "x"`:     change(Change{EdgeID: "x", Kind: Scale, Value: -1}),
		`weight for edge "y"`:     change(Change{EdgeID: "y", Kind: Set, Value: math.NaN()}),
		"makes a weight of over":  change(Change{EdgeID: "y", Kind: Scale, Value: math.MaxFloat64}),
		"the graph is undirected": change(Change{EdgeID: "x", Direction: Forward}),
		"1 weights for 2 edges":   short,
		"edge 1 has the weight":   negative,
	} {
		testgraph.WantFault(t, err, text)
	}
}
