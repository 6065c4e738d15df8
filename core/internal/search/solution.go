// Package search looks for good minors of a kernel: with the terminals alone
// and the least distortion, or within a budget and with the fewest vertices.
//
// Both are local searches over clusterings. Their terms:
//
//   - A cluster's centre is the vertex that the minor keeps.
//   - A link is an edge of the minor, and a contact an edge of the kernel between
//     two clusters.
//   - A chain is one Markov chain of moves, as in simulated annealing.
//   - A demand is a pair of terminals whose stretch a chain watches.
//   - A scan is an exact measurement of all pairs.
//
// Work is counted in about the time that it takes to look at an arc. The small
// numbers that the moves add to it are estimates of that time. They decide when
// a search ends, so changing one changes the answers.
package search

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/route"
)

// Clustering parts the vertices that reach a terminal into connected clusters.
type Clustering struct {
	// Cluster holds each vertex's cluster, or graph.None.
	Cluster []int32
	// Centre holds each cluster's kept vertex. Terminal t is that of cluster t.
	Centre []int32
}

// OfTerminals returns the clustering whose only centres are the k terminals.
func OfTerminals(k int, cluster []int32) Clustering { return Clustering{cluster, oracle.Terminals(k)} }

// Solution is a clustering with its minor, measured.
type Solution struct {
	Clustering
	Minor *graph.Graph
	*measure.Findings
}

// Contract returns the minor in which clusters that touch are joined by an edge, which
// weighs the distance between their centres. An arc with no such path is left out.
func (c Clustering) Contract(ctx context.Context, meter *measure.Meter) (*graph.Graph, error) {
	g := meter.Graph()
	source, target, _ := g.Columns()
	edges := kernel.NewEdges(g, 2*len(c.Centre))
	for e, u := range source {
		if a, b := c.Cluster[u], c.Cluster[target[e]]; a != b {
			edges.Add(meter.Departure(a), meter.Arrival(b), 0)
		}
	}
	from, to, weight := edges.Columns(len(c.Centre))
	err := meter.WeighLinks(ctx, weight, func(e int) (int32, int32) { return c.Centre[from[e]], c.Centre[to[e]] })
	if err != nil {
		return nil, err
	}
	kept := 0
	for e, w := range weight {
		if w < infinity {
			from[kept], to[kept], weight[kept] = from[e], to[e], w
			kept++
		}
	}
	return kernel.Like(g, len(c.Centre), from[:kept], to[:kept], weight[:kept])
}

// Measure contracts and scans a clustering; see [measure.Meter.Scan].
func Measure(ctx context.Context, meter *measure.Meter, c Clustering, above float64, limit int64) (*Solution, error) {
	minor, err := c.Contract(ctx, meter)
	if err != nil {
		return nil, err
	}
	return (&Solution{Clustering: c, Minor: minor}).Rescan(ctx, meter, above, limit)
}

// Subject returns the minor as a meter takes it.
func (s *Solution) Subject(meter *measure.Meter) measure.Minor {
	return meter.Subject(s.Minor, s.Cluster, s.Centre)
}

// Rescan returns the solution with the findings of another scan.
func (s *Solution) Rescan(ctx context.Context, meter *measure.Meter, above float64, limit int64) (*Solution, error) {
	findings, err := meter.Scan(ctx, s.Subject(meter), above, limit)
	return &Solution{s.Clustering, s.Minor, findings}, err
}

// Depths returns the clusters with each vertex's distance from its centre, inside
// its cluster and with directions dropped.
func (c Clustering) Depths(g *graph.Graph) kernel.Clusters {
	depth := route.Unreached(len(c.Cluster))
	search := route.NewSearchInto(g.Adjacency(), depth)
	search.Admit = func(from int32, arc graph.Arc, _ float64) bool { return c.Cluster[arc.To] == c.Cluster[from] }
	// A search for each cluster keeps the heap small.
	for _, centre := range c.Centre {
		search.Reach(centre, 0)
		search.Finish()
	}
	return kernel.Clusters{Of: slices.Clone(c.Cluster), Depth: depth}
}
