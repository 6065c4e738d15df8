package search

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/route"
)

// These minors take near-linear time on any graph, for when time has run out.

// Whole returns the solution that keeps every vertex that reaches a terminal.
func Whole(ctx context.Context, meter *measure.Meter) (*Solution, error) {
	n := meter.Graph().NumVertices()
	c := Clustering{Cluster: slices.Repeat([]int32{graph.None}, n)}
	for v, terminal := range meter.Nearest().Source {
		if terminal != graph.None {
			c.Cluster[v] = int32(len(c.Centre))
			c.Centre = append(c.Centre, int32(v))
		}
	}
	minor, err := c.contractHastily(ctx, meter, make([]float64, n))
	return &Solution{c, minor, meter.Lossless()}, err
}

// HastyVoronoi returns the Voronoi cells of an undirected graph, hardly scanned.
func HastyVoronoi(ctx context.Context, meter *measure.Meter) (*Solution, error) {
	c := OfTerminals(meter.NumTerminals(), meter.Nearest().Source)
	minor, err := c.contractHastily(ctx, meter, meter.Nearest().Distance)
	if err != nil {
		return nil, err
	}
	return (&Solution{Clustering: c, Minor: minor}).Rescan(ctx, meter, infinity, 0)
}

// Each edge of a hasty minor gets its share of hastySearches whole searches, and at least
// leastHastyWork: enough to find a way round it in a street grid, and too little to scan a hub.
const hastySearches, leastHastyWork = 16, 128

// contractHastily is [Clustering.Contract], but an edge weighs the shortest path through its
// two clusters unless a short search finds a shorter. depth is each vertex's distance
// from its centre.
func (c Clustering) contractHastily(ctx context.Context, meter *measure.Meter, depth []float64) (*graph.Graph, error) {
	g := meter.Graph()
	source, target, length := g.Columns()
	edges := kernel.NewEdges(g, 2*len(c.Centre))
	for e, u := range source {
		edges.Add(c.Cluster[u], c.Cluster[target[e]], depth[u]+length[e]+depth[target[e]])
	}
	from, to, weight := edges.Columns(len(c.Centre))
	limit := max(hastySearches*oracle.Size(g)/int64(len(weight)+1), leastHastyWork)
	searches := parallel.NewPool(parallel.Workers(), func() *route.Bidirectional {
		return oracle.NewBidirectional(meter.LinkGraph())
	})
	err := searches.Each(ctx, len(weight), func(search *route.Bidirectional, e int) error {
		search.Meet(c.Centre[from[e]], c.Centre[to[e]], limit)
		weight[e] = min(weight[e], search.Length())
		return nil
	})
	if err != nil {
		return nil, err
	}
	return kernel.Like(g, len(c.Centre), from, to, weight)
}
