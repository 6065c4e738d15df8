package region

import (
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

// trip is a pair of terminals that the search keeps within the allowance.
type trip struct {
	source, target int32
	distance       float64
	// path holds the centres of a path in the last minor, or nil.
	path []int32
}

// Watch has the search keep a pair within the allowance, and reports whether it did not before. A round
// tries to bring it within, and else lets it get no longer. path may hold the centres of a path in the minor.
func (s *Search) Watch(source, target int32, distance float64, path []int32) (fresh bool) {
	key := s.meter.Ends(source, target)
	if fresh = !s.watched[key]; fresh && distance < infinity {
		s.watched[key] = true
		s.trips = append(s.trips, trip{source, target, distance, path})
	}
	return fresh
}

// Watched returns the pairs that it watches.
func (s *Search) Watched() []measure.Pair {
	pairs := make([]measure.Pair, len(s.trips))
	for i, t := range s.trips {
		pairs[i] = measure.Pair{Source: t.source, Target: t.target, InputDistance: t.distance}
	}
	return pairs
}

// leg is a part of some trips that lies in one region, between fixed clusters.
type leg struct {
	from, to int32
	longest  float64
}

// piece says which leg stands for the clusters of a trip's path from first to last.
type piece struct {
	first, last int32
	region, leg int32
	reversed    bool
}

// itinerary is a trip in a division.
type itinerary struct {
	// clusters is its path, and far holds the length up to each. Both are empty if it has none.
	clusters []int32
	far      []float64
	pieces   []piece
}

// tripsPerTask hides the cost of a task.
const tripsPerTask = 256

// follow gives each trip its path in a minor: the old one if that still serves, and else a shortest.
func (s *Search) follow(ctx context.Context, m *Minor, longest func(float64) float64) error {
	s.itineraries = append(s.itineraries, make([]itinerary, len(s.trips)-len(s.itineraries))...)
	newSearch := func() *route.Bidirectional { return oracle.NewBidirectional(m.Graph) }
	tasks := (len(s.trips) + tripsPerTask - 1) / tripsPerTask
	searches := parallel.NewPool(parallel.Workers(), newSearch)
	return searches.Each(ctx, tasks, func(search *route.Bidirectional, task int) error {
		before := search.Work()
		for i := task * tripsPerTask; i < min(len(s.trips), (task+1)*tripsPerTask); i++ {
			t, it := &s.trips[i], &s.itineraries[i]
			it.clusters, it.far, it.pieces = it.clusters[:0], it.far[:0], it.pieces[:0]
			serves := len(t.path) > 0
			for _, centre := range t.path {
				serves = serves && it.goTo(m.Cluster[centre], m.Graph, search)
			}
			if !serves || it.length() > longest(t.distance) {
				it.clusters, it.far = it.clusters[:0], it.far[:0]
				path, _ := search.Path(t.source, t.target)
				for _, c := range path {
					it.goTo(c, m.Graph, search)
				}
			}
		}
		return progress.Check(ctx, search.Work()-before)
	})
}

func (it *itinerary) length() float64 { return it.far[len(it.far)-1] }

// goTo extends the path to a cluster, by a search if there is no link. It reports whether there is a way.
func (it *itinerary) goTo(c int32, minor *graph.Graph, search *route.Bidirectional) bool {
	if len(it.clusters) == 0 {
		it.clusters, it.far = append(it.clusters, c), append(it.far, 0)
		return true
	}
	last := it.clusters[len(it.clusters)-1]
	if c == last {
		return true
	}
	arcs, wanted := minor.Outgoing().Arcs(last), c
	if entering := minor.Incoming().Arcs(c); len(entering) < len(arcs) {
		arcs, wanted = entering, last
	}
	for _, a := range arcs {
		if a.To == wanted {
			it.clusters, it.far = append(it.clusters, c), append(it.far, it.length()+a.Weight)
			return true
		}
	}
	clusters, edges := search.Path(last, c)
	for i, e := range edges {
		_, _, weight := minor.Edge(e)
		it.clusters, it.far = append(it.clusters, clusters[i+1]), append(it.far, it.length()+weight)
	}
	return clusters != nil
}

// cut returns the legs of each region. Those of a trip share what it has to spare, by
// their lengths. So it stays within its allowance, whatever each region does.
func (s *Search) cut(d *division, longest func(float64) float64) [][]leg {
	legs, numbers := make([][]leg, len(d.regions)), make([]map[uint64]int32, len(d.regions))
	for r := range numbers {
		numbers[r] = make(map[uint64]int32, len(s.trips)/len(numbers))
	}
	for i := range s.itineraries {
		it := &s.itineraries[i]
		inside := it.findPieces(d.owner)
		for j := range it.pieces {
			p := &it.pieces[j]
			length, share := it.far[p.last]-it.far[p.first], 1/float64(len(it.pieces))
			if inside > 0 {
				share = length / inside
			}
			spare := longest(s.trips[i].distance) - it.length()
			l := leg{it.clusters[p.first], it.clusters[p.last], min(length+float64(spare*share), math.MaxFloat64)}
			if p.reversed = l.to < l.from && !d.Graph.Directed(); p.reversed {
				l.from, l.to = l.to, l.from
			}
			key := pairOf(l.from, l.to)
			number, known := numbers[p.region][key]
			if !known {
				number = int32(len(legs[p.region]))
				numbers[p.region][key], legs[p.region] = number, append(legs[p.region], l)
			}
			p.leg, legs[p.region][number].longest = number, min(l.longest, legs[p.region][number].longest)
		}
	}
	return legs
}

// findPieces lists the longest runs of links that each have an end in one region, and returns their length.
func (it *itinerary) findPieces(owner []int32) (length float64) {
	for i := int32(1); int(i) < len(it.clusters); i++ {
		r := max(owner[it.clusters[i-1]], owner[it.clusters[i]])
		if r == graph.None {
			continue
		}
		length += it.far[i] - it.far[i-1]
		if last := len(it.pieces) - 1; last >= 0 && it.pieces[last].region == r && it.pieces[last].last == i-1 {
			it.pieces[last].last = i
		} else {
			it.pieces = append(it.pieces, piece{first: i - 1, last: i, region: r})
		}
	}
	return length
}

// join gives each trip the paths that its legs have come to have.
func (s *Search) join(d *division, outcomes []*outcome) {
	for i := range s.itineraries {
		it, path, next := &s.itineraries[i], s.trips[i].path[:0], int32(0)
		for _, p := range it.pieces {
			for ; next < p.first; next++ {
				path = append(path, d.Centre[it.clusters[next]])
			}
			start := len(path)
			if path = append(path, outcomes[p.region].paths[p.leg]...); p.reversed {
				slices.Reverse(path[start:])
			}
			path, next = path[:len(path)-1], p.last
		}
		for _, c := range it.clusters[next:] {
			path = append(path, d.Centre[c])
		}
		s.trips[i].path = path
	}
}
