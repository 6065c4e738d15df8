package solve

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/search"
)

// A trimmed kernel has no vertex in the middle of a chain, though one of those can stand in for
// the junctions at both ends. So the best answer moves to a finer kernel, and the search goes on there.

const (
	// An input of up to wholeInput vertices is its own finer kernel.
	wholeInput = 128
	// Any other gains at most as many vertices as it has, or leastGained.
	leastGained = 1024
)

// refine reports whether it has moved the problem and the best answer to a finer kernel.
func (j *job) refine(ctx context.Context) (bool, error) {
	if !j.mayGainByOthers() || j.clock.used(1) {
		return false, nil
	}
	others, err := j.chainVertices(ctx, j.incumbent.best)
	if err != nil || len(others) == 0 {
		return false, err
	}
	if !j.compressed {
		others = append(others, j.kernel.Origin...)
	}
	return true, j.changeKernel(ctx, others, j.effort.plan())
}

// chainVertices returns vertices of the input that are worth keeping, and that the kernel lacks.
func (p *problem) chainVertices(ctx context.Context, s *search.Solution) (vertices []int32, err error) {
	listed := make([]bool, p.input.NumVertices())
	for _, v := range p.kernel.Origin {
		listed[v] = true
	}
	list := func(path []int32) {
		for _, v := range path {
			if !listed[v] {
				listed[v], vertices = true, append(vertices, v)
			}
		}
	}
	if len(listed) <= wholeInput {
		list(oracle.Terminals(len(listed)))
		return vertices, nil
	}
	router, centres, k := oracle.NewBidirectional(p.input), p.centres(s), int32(len(p.terminals))
	room := max(p.kernel.Graph.NumVertices(), leastGained)
	// The links between two non-terminals come first, as a vertex on one may stand in for both.
	for _, terminalEnds := range [...]bool{false, true} {
		before := len(vertices)
		for e := range int32(s.Minor.NumEdges()) {
			if a, b, _ := s.Minor.Edge(e); max(a, b) >= k && (min(a, b) < k) == terminalEnds && before < room {
				work := router.Work()
				path, _ := router.Path(centres[a], centres[b])
				list(path)
				if err := progress.Check(ctx, router.Work()-work); err != nil {
					return nil, err
				}
			}
		}
		vertices = vertices[:before+thinOut(vertices[before:], room-before)]
	}
	return vertices, nil
}

// thinOut moves at most so many evenly spaced vertices to the front, and returns their number.
func thinOut(vertices []int32, most int) int {
	most = min(most, len(vertices))
	for i := range most {
		vertices[i] = vertices[i*len(vertices)/most]
	}
	return most
}

// leaveCompressed moves a minor with non-terminals to a trimmed kernel. A compressed one keeps
// only the terminals' distances, so it can make an edge at a kept non-terminal heavier than it need be.
func (j *job) leaveCompressed(ctx context.Context) error {
	if !j.compressed || j.chosen(j.incumbent.best) == 0 {
		return nil
	}
	return j.changeKernel(ctx, nil, oracle.Plan{Scans: 1})
}

// changeKernel moves the problem and the best answer to the input, trimmed but for the
// centres and some other vertices.
func (j *job) changeKernel(ctx context.Context, others []int32, plan oracle.Plan) error {
	// It works on a copy, so that the problem and its answer still agree if time runs out.
	next, best := *j.problem, j.incumbent.best
	centres, cluster := j.centres(best), j.lift(best)
	isCentre := func(v int32) bool { return cluster[v] != graph.None && centres[cluster[v]] == v }
	others = slices.DeleteFunc(others, isCentre)
	if err := next.trim(ctx, append(centres, others...)); err != nil {
		return err
	}
	next.compressed = false
	if err := next.makeMeter(ctx, planned(plan)); err != nil {
		return err
	}
	clustering := search.Clustering{Cluster: next.kernel.Restrict(cluster), Centre: oracle.Terminals(len(centres))}
	reconnect(clustering, next.kernel.Graph)
	moved, err := search.Measure(ctx, next.meter, clustering, infinity, measure.NoLimit)
	if err == nil {
		*j.problem = next
		j.incumbent.restate(moved)
	}
	return err
}

// reconnect gives each vertex that is cut off from its centre to a cluster that it touches, or to
// none. With directions, a kernel may lack the chain by which the input joins the two.
func reconnect(c search.Clustering, g *graph.Graph) {
	var queue []int32
	for v, depth := range c.Depths(g).Depth {
		if depth < infinity {
			queue = append(queue, int32(v))
		} else {
			c.Cluster[v] = graph.None
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, arc := range g.Adjacency().Arcs(queue[i]) {
			if c.Cluster[arc.To] == graph.None {
				c.Cluster[arc.To], queue = c.Cluster[queue[i]], append(queue, arc.To)
			}
		}
	}
}
