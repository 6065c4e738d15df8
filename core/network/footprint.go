package network

import (
	"github.com/hammock/hammock/core/internal/hierarchy"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
)

// Size is that of a graph which is not prepared, or has not yet arrived, and of a call on it.
// Its methods estimate the call's peak memory in bytes, with the graph's own and with every option.
type Size struct {
	// Terminals may repeat.
	Vertices, Edges, Terminals int
}

// footprint has the bytes for each vertex, edge and distinct terminal, and the most distances that
// are held at once. The first three are rounded up from the peaks of the server's BenchmarkFootprint.
type footprint struct{ vertex, edge, terminal, mostDistances int64 }

// TableBytes is for a table of distances.
func (s Size) TableBytes() int64 { return s.bytes(footprint{150, 100, 200, oracle.MostInBatch}) }

// ReduceBytes is for a minor.
func (s Size) ReduceBytes() int64 { return s.bytes(footprint{380, 150, 1200, oracle.MostInTable}) }

// VerifyBytes is for the verdict on one.
func (s Size) VerifyBytes() int64 { return s.bytes(footprint{250, 130, 400, oracle.MostInTable}) }

func (s Size) bytes(f footprint) int64 {
	const distanceBytes = 8
	vertices, edges, terminals := int64(s.Vertices), int64(s.Edges), int64(s.Terminals)
	distinct := min(terminals, vertices)
	// Trimming takes an edge with each vertex, and leaves only terminals with fewer than
	// three. So roads shrink by far, and a grid does not.
	trimmedVertices := min(2*(max(edges-vertices, 0)+distinct), vertices)
	trimmedEdges := max(edges-(vertices-trimmedVertices), 0)
	return vertices*f.vertex + edges*f.edge + distinct*f.terminal +
		distanceBytes*min(terminals*max(vertices, terminals), f.mostDistances) +
		hierarchy.MostBytes(trimmedVertices, 2*trimmedEdges, distinct, int64(parallel.Workers()))
}

// KernelSize estimates the size of the [Kernel] of a call with so many terminals, and the memory
// that it takes with its ids, its details and the way back.
func (n *Network) KernelSize(terminals int) (size Size, bytes int64) {
	// An id has its text, its end and its slot. An edge's id and name share their text with the network's.
	const vertexBytes, edgeBytes, sumBytes = 16 + 8 + 32 + 16 + 4, 16 + 2*16 + 2 + 4, 8
	// A terminal may split both arcs of a street.
	size = Size{n.graph.NumVertices() + terminals, n.graph.NumEdges() + 2*terminals, terminals}
	if n.details.ObeyTurns {
		// Few junctions are split for turning round, and a turn splits a few, with their arcs.
		const copiesPerTurn, arcsPerCopy = 2, 3
		copies := min(copiesPerTurn*len(n.details.Turns), size.Edges)
		size.Vertices += size.Vertices/2 + copies
		size.Edges += size.Edges/2 + arcsPerCopy*copies
	}
	return size, int64(size.Vertices)*vertexBytes + int64(size.Edges)*int64(edgeBytes+sumBytes*len(n.details.Sums))
}
