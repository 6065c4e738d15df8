package method

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/scatter"
)

// RoundObserver hears each round of a method: its start, its levels,
// and then its parts. Any field may be nil, and may keep what it gets. The rounds
// may run on a shrunk copy of the input, so their trees and hammocks can skip
// vertices. Those that they name are the input's.
type RoundObserver struct {
	Start func(Round) error
	// Level gets each level of chops, with its classes and hammocks.
	Level func(*scatter.Level) error
	Parts func([]RoundPart) error
}

// Round describes a round, which assigns every vertex that is less than twice
// Delta from a terminal.
type Round struct {
	// Number counts from 0.
	Number int
	// Delta bounds the weak diameter of the round's scattering parts. Shortcut parts
	// have a strong diameter of up to 1.5 times it.
	Delta float64
	// Vertices counts the vertices that it partitions.
	Vertices int
}

// RoundPart is a part of a round's partition.
type RoundPart struct {
	Vertices []int32
	// Cluster is the terminal that the part joined, or graph.None if its vertices
	// wait for a later round.
	Cluster int32
	// Layer is 1 if the part joined through a vertex of an earlier round, and one
	// more than that of the part through which it joined otherwise. It is 0 if the
	// part waits.
	Layer int
}

// label returns the caller's vertex for one of the graph.
func (r *rounds) label(v int32) int32 {
	if r.labels == nil || v == graph.None {
		return v
	}
	return r.labels[v]
}

// labelMember returns the caller's vertex for one of the round's subgraph.
func (r *rounds) labelMember(member int32) int32 {
	if member == graph.None {
		return member
	}
	return r.label(r.members[member])
}

func (r *rounds) tellParts() error {
	if r.observer.Parts == nil {
		return nil
	}
	parts, vertices := make([]RoundPart, len(r.parts)), make([]int32, 0, len(r.members))
	for i, part := range r.parts {
		start := len(vertices)
		for member := part.first; member != graph.None; member = r.next[member] {
			vertices = append(vertices, r.label(r.members[member]))
		}
		parts[i] = RoundPart{
			Vertices: slices.Clip(vertices[start:]), Cluster: r.label(part.cluster), Layer: int(part.layer),
		}
	}
	return r.observer.Parts(parts)
}
