package oracle

import (
	"context"
	"math"
	"sync"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/route"
)

// Router finds one distance or path at a time. It serves one goroutine, and its
// answers do not depend on its earlier calls.
type Router interface {
	// Distance returns the distance from u to v, or +Inf.
	Distance(u, v int32) float64
	// Path returns a shortest path from u to v, or nil if there is none.
	Path(u, v int32) (vertices, edges []int32)
	// Work returns that of all calls so far.
	Work() int64
}

// NewBidirectional returns the router that searches g from both ends.
func NewBidirectional(g *graph.Graph) *route.Bidirectional {
	return route.NewBidirectional(g.Outgoing(), g.Incoming())
}

// newRouters returns a maker of routers for g. They use weights, which may be nil,
// if those have no core.
func newRouters(g *graph.Graph, weights *hierarchy.Weights) func() Router {
	if weights == nil || !weights.Complete() {
		return func() Router { return NewBidirectional(g) }
	}
	shared := &routerHierarchy{g: g, weights: weights}
	shared.expansion = sync.OnceValue(func() *hierarchy.Expansion {
		expansion, _ := weights.Expand(context.Background(), g) // only a context can fail it
		return expansion
	})
	query, n := weights.NewQuery(), g.NumVertices()
	for i := range probedSources {
		query.Distance(int32(i*n/probedSources), int32((2*i+1)*n/probedSources%n))
	}
	shared.farQuery = query.Work() / probedSources
	return func() Router { return &hierarchyRouter{routerHierarchy: shared} }
}

// routerHierarchy is what the routers of a complete hierarchy share.
type routerHierarchy struct {
	g       *graph.Graph
	weights *hierarchy.Weights
	// expansion is made when a path first needs it.
	expansion func() *hierarchy.Expansion
	// farQuery is about the work of a query for two far vertices.
	farQuery int64
}

// Up to cheapQuery work for far vertices, a hierarchy beats a search even for
// near ones, since its walks then prune. Roads are below it, and grids above.
const cheapQuery = 1 << 13

// hierarchyRouter walks a complete hierarchy. Where that is dear, it first gives a
// search as much work, so it never does more than twice that of the better way.
type hierarchyRouter struct {
	*routerHierarchy
	// These are made at their first use.
	search *route.Bidirectional
	query  *hierarchy.Query
	tracer *hierarchy.Tracer
}

// Tracing paths in a hierarchy first takes as long as weighing it twice. That pays only
// if a query is pathGain times cheaper than a whole search: on roads, and not on grids.
const pathGain = 16

func (r *hierarchyRouter) searchFinds(u, v int32, limit int64) bool {
	if r.farQuery <= cheapQuery {
		return false
	}
	if r.search == nil {
		r.search = NewBidirectional(r.g)
	}
	return r.search.Meet(u, v, limit)
}

func (r *hierarchyRouter) Distance(u, v int32) float64 {
	if v < u && !r.g.Directed() {
		u, v = v, u // the same rounding both ways
	}
	if r.searchFinds(u, v, r.farQuery) {
		return r.search.Length()
	}
	if r.query == nil {
		r.query = r.weights.NewQuery()
	}
	return r.query.Distance(u, v)
}

func (r *hierarchyRouter) Path(u, v int32) (vertices, edges []int32) {
	limit := r.farQuery
	if pathGain*r.farQuery > Size(r.g) {
		limit = math.MaxInt64
	}
	if r.searchFinds(u, v, limit) {
		return r.search.Trace()
	}
	if r.tracer == nil {
		r.tracer = r.expansion().NewTracer()
	}
	return r.tracer.Path(u, v)
}

func (r *hierarchyRouter) Work() (work int64) {
	if r.search != nil {
		work += r.search.Work()
	}
	if r.query != nil {
		work += r.query.Work()
	}
	if r.tracer != nil {
		work += r.tracer.Work()
	}
	return work
}
