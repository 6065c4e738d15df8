package method

import (
	"context"

	"github.com/hammock/hammock/core/scatter"
)

// scatteringRuns returns the only run of the method of Hershkowitz and Li, which users know as
// "hammock": rounds of scattering partitions. Its distortion is constant on a series-parallel graph.
func scatteringRuns(p *Problem) []Run {
	assign := func(ctx context.Context) (Assignment, error) {
		return solveInRounds(ctx, p, scattering(p.Rounds.Level))
	}
	return []Run{{Assign: assign}}
}

// scattering makes scattering partitions, and hands their levels to tell, unless
// that is nil.
func scattering(tell func(*scatter.Level) error) partitioner {
	return func(ctx context.Context, s subgraph) ([]int32, int, error) {
		var options scatter.PartitionOptions
		if tell != nil {
			options.Observer.Level = func(level *scatter.Level) error {
				relabel(level, s.Label)
				return tell(level)
			}
		}
		parts, err := scatter.Partition(ctx, s.Graph, s.Delta, options)
		if err != nil {
			return nil, 0, err
		}
		return parts.Part, parts.Count, nil
	}
}

// relabel puts the caller's vertices in a level of a round's subgraph.
func relabel(level *scatter.Level, label func(int32) int32) {
	rename := func(vertices ...*int32) {
		for _, v := range vertices {
			*v = label(*v)
		}
	}
	renameEnds := func(edges [][2]int32) {
		for i := range edges {
			rename(&edges[i][0], &edges[i][1])
		}
	}
	for i := range level.Pieces {
		rename(&level.Pieces[i].Root)
	}
	for i := range level.Vertices {
		rename(&level.Vertices[i].Vertex, &level.Vertices[i].Parent)
	}
	for i := range level.Hammocks {
		h := &level.Hammocks[i]
		rename(&h.LCA, &h.Near, &h.Far, &h.Root)
		renameEnds(h.CrossEdges)
	}
	for i := range level.Moves {
		m := &level.Moves[i]
		rename(&m.LCA, &m.Root, &m.Far)
	}
	renameEnds(level.Cuts)
}
