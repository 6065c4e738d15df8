package trips

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/route"
)

// searches is the finder that runs Dijkstra's algorithm from each source.
type searches struct {
	metric *Metric
	states *expansion
	arcs   *graph.Adjacency
	// values holds the call's sums, by arc.
	values [][]float64
}

func (m *Metric) newSearches(ctx context.Context, e *expansion, sums []int) (s *searches, err error) {
	s = &searches{metric: m, states: e}
	for _, column := range sums {
		s.values = append(s.values, e.columns.Values(column))
	}
	s.arcs, err = m.arcsOf(ctx, e, false)
	return s, err
}

func (s *searches) rowWork() int64 { return oracle.Size(s.states.States) }

func (s *searches) newRouter() router { return s.newSearcher(s.arcs, nil) }

func (s *searches) rows(ctx context.Context, targets [][]seed, backward bool, _ int) (func() filler, error) {
	arcs, err := s.metric.arcsOf(ctx, s.states, backward)
	return func() filler { return s.newSearcher(arcs, targets) }, err
}

// searcher goes on with one search for as long as the source stays. It serves one goroutine.
type searcher struct {
	*searches
	search  *route.Search
	targets [][]seed
	// parent holds the arc into each state, or the complement of its seed, and sums its values in turn.
	parent []int32
	sums   []float64
}

func (s *searches) newSearcher(arcs *graph.Adjacency, targets [][]seed) *searcher {
	n := s.states.States.NumVertices()
	r := &searcher{s, route.NewSearch(arcs), targets, make([]int32, n), make([]float64, n*len(s.values))}
	r.search.Admit = func(from int32, arc route.Arc, _ float64) bool {
		r.parent[arc.To] = arc.Edge
		for i, values := range r.values {
			r.sumsOf(arc.To)[i] = r.sumsOf(from)[i] + values[arc.Edge]
		}
		return true
	}
	return r
}

func (r *searcher) sumsOf(state int32) []float64 {
	return r.sums[int(state)*len(r.values):][:len(r.values)]
}

func (r *searcher) From(source []seed) {
	r.search.Clear()
	for i, s := range source {
		if s.Distance < r.search.Distance[s.Vertex] {
			r.search.Reach(s.Vertex, s.Distance)
			r.parent[s.Vertex] = ^int32(i)
			copy(r.sumsOf(s.Vertex), s.Sums)
		}
	}
}

// nearest searches until it knows the first seed that gives the least distance.
func (r *searcher) nearest(target []seed) (best int, distance float64) {
	distance = infinity
	for i, s := range target {
		if through := r.search.DistanceWithin(s.Vertex, distance) + s.Distance; through < distance {
			best, distance = i, through
		}
	}
	return best, distance
}

func (r *searcher) Fill(source []seed, distance []float64, sums [][]float64) {
	r.From(source)
	for j, target := range r.targets {
		var best int
		best, distance[j] = r.nearest(target)
		for i := 0; i < len(sums) && distance[j] < infinity; i++ {
			sums[i][j] = r.sumsOf(target[best].Vertex)[i] + target[best].Sums[i]
		}
	}
}

func (r *searcher) To(target []seed, path bool) (trip hierarchy.Trip) {
	trip.Target, trip.Distance = r.nearest(target)
	if trip.Distance == infinity {
		return trip
	}
	at := target[trip.Target].Vertex
	for i, sum := range r.sumsOf(at) {
		trip.Sums = append(trip.Sums, sum+target[trip.Target].Sums[i])
	}
	if path {
		for r.parent[at] >= 0 {
			trip.Edges = append(trip.Edges, r.parent[at])
			at, _, _ = r.states.States.Edge(r.parent[at])
		}
		slices.Reverse(trip.Edges)
		trip.Source = int(^r.parent[at])
	}
	return trip
}
