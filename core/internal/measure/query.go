package measure

import (
	"cmp"
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

// Query answers for the distance between any two vertices of a meter's graph:
// from the oracle where that knows it, and else by a search. It serves one goroutine.
type Query struct {
	meter  *Meter
	router oracle.Router
	// around serves [Query.Link], if edges are kept.
	around *Query
	// nearby is the search of Nearby, once that is called.
	nearby *route.Search
	// searched holds the distances that took a search, by their [Meter.Ends].
	searched map[[2]int32]float64
}

// mostSearched trades repeated searches for memory: so many take about 40 MB.
const mostSearched = 1 << 20

// NewQuery returns a query that remembers what it had to search for.
func (m *Meter) NewQuery() *Query {
	q := &Query{meter: m, router: m.oracle.NewRouter(), searched: map[[2]int32]float64{}}
	if m.around != nil {
		q.around = m.around.NewQuery()
	}
	return q
}

// NewLinkQuery returns a query for very many links of minors that have about so many clusters.
func (m *Meter) NewLinkQuery(clusters int) *Query {
	// A search between two neighbours scans about this many clusters.
	const scanned = 3
	q := m.NewQuery()
	links := cmp.Or(q.around, q)
	links.router = oracle.WithMemo(links.router, scanned*oracle.Size(m.g)/int64(clusters))
	return q
}

// Work returns how many vertices and arcs the query's searches have scanned.
func (q *Query) Work() int64 {
	work := q.router.Work()
	if q.nearby != nil {
		work += q.nearby.Work
	}
	if q.around != nil {
		work += q.around.Work()
	}
	return work
}

// Path returns the vertices of a shortest path from u to v, which must be connected.
func (q *Query) Path(u, v int32) []int32 {
	vertices, _ := q.router.Path(u, v)
	return vertices
}

// lookUp returns a distance that takes no search.
func (m *Meter) lookUp(u, v int32) (distance float64, known bool) {
	if m.plateaus.join(u, v) {
		return 0, true
	}
	return m.oracle.Lookup(u, v)
}

// Distance returns the distance between two distinct vertices.
func (q *Query) Distance(u, v int32) float64 {
	if distance, known := q.meter.lookUp(u, v); known {
		return distance
	}
	key := q.meter.Ends(u, v)
	if distance, known := q.searched[key]; known {
		return distance
	}
	if len(q.searched) >= mostSearched {
		clear(q.searched)
	}
	distance := q.router.Distance(u, v)
	q.searched[key] = distance
	return distance
}

// nearbySlack is how many times its even share of the graph a search for nearby
// terminals may scan. Less would miss some on roads; more would scan hubs.
const nearbySlack = 8

// Nearby returns the pairs of t with about count of the terminals near it,
// without their distance in a minor. Among hubs it may find fewer.
func (q *Query) Nearby(t int32, count int) []Pair {
	g, k := q.meter.g, q.meter.k
	var near []Pair
	if partners := q.meter.partners(t); q.meter.Listed != nil && len(partners) <= count {
		for _, partner := range partners {
			if partner != t {
				near = append(near, Pair{Source: t, Target: partner, InputDistance: q.Distance(t, partner)})
			}
		}
		return near
	}
	if q.nearby == nil {
		q.nearby = route.NewSearch(g.Outgoing())
	}
	adjacency, search := g.Outgoing(), q.nearby
	until := search.Work + nearbySlack*int64(count)*(oracle.Size(g)/int64(k)+1)
	search.Start(t)
	for seen := 1; len(near) < count; {
		next, _ := search.Next()
		if next == graph.None || search.Work+int64(len(adjacency.Arcs(next))) > until {
			break
		}
		search.Settle()
		for reached := search.Reached(); seen < len(reached) && len(near) < count; seen++ {
			if int(reached[seen]) < k && q.meter.Counts(t, reached[seen]) {
				near = append(near, Pair{Source: t, Target: reached[seen]})
			}
		}
	}
	// Distances up to the search's radius are exact.
	_, radius := search.Next()
	for i, p := range near {
		near[i].InputDistance = search.Distance[p.Target]
		if near[i].InputDistance > radius {
			near[i].InputDistance = q.Distance(t, p.Target)
		}
	}
	return near
}

const (
	// weighBatch is how many edges make a task: enough to hide the cost of one.
	weighBatch = 256
	// worthRemembering is the work of a search that costs more than storing it.
	worthRemembering = 300
)

// Weigh sets each weight[i] to the distance between the distinct vertices that
// ends(i) returns.
func (m *Meter) Weigh(ctx context.Context, weight []float64, ends func(i int) (u, v int32)) error {
	routers := parallel.NewPool(parallel.Workers(), m.oracle.NewRouter)
	batches := (len(weight) + weighBatch - 1) / weighBatch
	return routers.Each(ctx, batches, func(r oracle.Router, b int) error {
		for i := b * weighBatch; i < min(len(weight), (b+1)*weighBatch); i++ {
			u, v := ends(i)
			distance, known := m.lookUp(u, v)
			if !known {
				before := r.Work()
				distance = m.searchFor(r, u, v)
				if err := progress.Check(ctx, r.Work()-before); err != nil {
					return err
				}
			}
			weight[i] = distance
		}
		return nil
	})
}

func (m *Meter) searchFor(router oracle.Router, u, v int32) float64 {
	key := m.Ends(u, v)
	if distance, known := m.weighed.Load(key); known {
		return distance.(float64)
	}
	before := router.Work()
	distance := router.Distance(u, v)
	if router.Work()-before > worthRemembering {
		m.weighed.Store(key, distance)
	}
	return distance
}
