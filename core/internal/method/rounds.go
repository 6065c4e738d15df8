package method

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/oracle"
)

// subgraph is what a round asks to have partitioned.
type subgraph struct {
	Graph *graph.Graph
	// Delta is the round's scale. Parts must be connected, with a diameter near it.
	Delta float64
	// Label returns the vertex that observers know for one of Graph. It leaves
	// graph.None as it is.
	Label func(int32) int32
}

// partitioner returns each vertex's part, numbered from 0 up to count.
type partitioner func(context.Context, subgraph) (part []int32, count int, err error)

// assignInRounds turns partitions into clusters. It is Filtser's reduction ("Scattering and
// Sparse Partitions, and their Applications"), and docs/proofs.md bounds its distortion.
//
// It returns each vertex's terminal, or graph.None where the vertex reaches
// none. Clusters are connected. labels, unless nil, maps the vertices of g to those
// that the observer hears of. The observer's Level is left to the partitioner.
//
// A round partitions the unassigned vertices less than 4Δ from a terminal, and each
// part with one less than 2Δ from it joins a neighbouring cluster. Δ is the least such
// distance, so it at least doubles from round to round. Powers of two would tie the
// answer to the unit of length, and measured worse. A vertex is in at most two
// rounds, so all of them cost about as much as two partitions of g. The proof for
// shortcut partitions needs that too.
func assignInRounds(
	ctx context.Context, g *graph.Graph, terminals, labels []int32,
	partition partitioner, observer RoundObserver,
) (assignment []int32, err error) {
	nearest, err := g.ShortestPaths(ctx, terminals...)
	if err != nil {
		return nil, err
	}
	r := &rounds{
		adjacency: g.Adjacency(), distance: nearest.Distance, labels: labels,
		partitioner: partition, observer: observer,
		assignment: nearest.Source, index: nearest.ParentEdge,
	}
	for v, distance := range r.distance {
		r.index[v] = graph.None
		if distance > 0 {
			r.assignment[v] = graph.None
		}
	}
	waiting := nearest.Order
	for number := 0; ; number++ {
		for len(waiting) > 0 && r.assignment[waiting[0]] != graph.None {
			waiting = waiting[1:]
		}
		if len(waiting) == 0 {
			return r.assignment, nil
		}
		if err := r.run(ctx, number, waiting); err != nil {
			return nil, err
		}
	}
}

// rounds is the state of assignInRounds.
type rounds struct {
	adjacency   *graph.Adjacency
	distance    []float64 // to the nearest terminal
	assignment  []int32
	labels      []int32
	partitioner partitioner
	observer    RoundObserver

	// The round's subgraph numbers members in turn. index is the inverse, and
	// graph.None elsewhere.
	members, index []int32
	part           []int32 // by member
	next           []int32 // by member: the next one in its part, or graph.None
	parts          []roundPart
	layer, offered []int32 // parts
}

type roundPart struct {
	first int32 // member
	// cluster is the best offer so far, and length what it is judged by. The part
	// has taken it once layer is not 0.
	cluster, layer int32
	length         float64
}

// run is one round. waiting lists vertices by distance, from an unassigned one on.
func (r *rounds) run(ctx context.Context, number int, waiting []int32) error {
	delta := r.distance[waiting[0]]
	r.members = r.members[:0]
	for _, v := range waiting {
		if r.distance[v] >= 4*delta {
			break
		}
		if r.assignment[v] == graph.None {
			r.index[v] = int32(len(r.members))
			r.members = append(r.members, v)
		}
	}
	if r.observer.Start != nil {
		if err := r.observer.Start(Round{Number: number, Delta: delta, Vertices: len(r.members)}); err != nil {
			return err
		}
	}
	if err := r.partition(ctx, delta); err != nil {
		return err
	}
	r.joinInLayers(2 * delta)
	for _, v := range r.members {
		r.index[v] = graph.None
	}
	return r.tellParts()
}

// partition partitions the subgraph that the members induce.
func (r *rounds) partition(ctx context.Context, delta float64) error {
	n := len(r.members)
	source, target, weight := make([]int32, 0, n), make([]int32, 0, n), make([]float64, 0, n)
	for i, u := range r.members {
		for _, arc := range r.adjacency.Arcs(u) {
			// No part would keep a longer edge.
			j := r.index[arc.To]
			if j > int32(i) && arc.Weight <= delta {
				source = append(source, int32(i))
				target = append(target, j)
				weight = append(weight, arc.Weight)
			}
		}
	}
	induced, err := graph.New(n, source, target, weight)
	if err != nil {
		return err
	}
	part, count, err := r.partitioner(ctx, subgraph{Graph: induced, Delta: delta, Label: r.labelMember})
	if err != nil {
		return err
	}
	r.part, r.next = part, slices.Grow(r.next[:0], n)[:n]
	r.parts = slices.Grow(r.parts[:0], count)[:count]
	for i := range r.parts {
		r.parts[i] = roundPart{first: graph.None, cluster: graph.None}
	}
	for i := int32(n) - 1; i >= 0; i-- {
		part := &r.parts[r.part[i]]
		r.next[i], part.first = part.first, i
	}
	return nil
}

// joinInLayers assigns each part that has a vertex less than reach from a
// terminal. That vertex's path to the terminal has only edges shorter than reach,
// and only vertices that are assigned or in such parts, so none is left over.
func (r *rounds) joinInLayers(reach float64) {
	// offer lets a part consider the cluster of the assigned end of an edge.
	offer := func(member, assigned int32, weight float64) {
		part := &r.parts[r.part[member]]
		// Members are in order of distance, so first is the nearest of the part.
		if weight > reach || part.layer > 0 || r.distance[r.members[part.first]] >= reach {
			return
		}
		length := r.distance[assigned] + weight
		if part.cluster == graph.None {
			r.offered = append(r.offered, r.part[member])
		} else if length >= part.length {
			return
		}
		part.cluster, part.length = r.assignment[assigned], length
	}
	for i, v := range r.members {
		for _, arc := range r.adjacency.Arcs(v) {
			if r.assignment[arc.To] != graph.None {
				offer(int32(i), arc.To, arc.Weight)
			}
		}
	}
	for layer := int32(1); len(r.offered) > 0; layer++ {
		r.layer, r.offered = r.offered, r.layer[:0]
		for _, part := range r.layer {
			r.parts[part].layer = layer
		}
		for _, part := range r.layer {
			for i := r.parts[part].first; i != graph.None; i = r.next[i] {
				v := r.members[i]
				r.assignment[v] = r.parts[part].cluster
				for _, arc := range r.adjacency.Arcs(v) {
					j := r.index[arc.To]
					if j != graph.None {
						offer(j, v, arc.Weight)
					}
				}
			}
		}
	}
}

// solveInRounds runs the rounds on a problem's kernel, or on its input if it prefers that.
// A bound on the distortion holds for the input either way: the kernel is a minor
// of it, with the same distances between terminals.
func solveInRounds(ctx context.Context, p *Problem, partition partitioner) (Assignment, error) {
	if !p.PreferInput {
		terminals := oracle.Terminals(len(p.Terminals))
		cluster, err := assignInRounds(ctx, p.Kernel.Graph, terminals, p.Kernel.Origin, partition, p.Rounds)
		return Assignment{Cluster: cluster}, err
	}
	ofInput, err := assignInRounds(ctx, p.Input, p.Terminals, nil, partition, p.Rounds)
	if err != nil {
		return Assignment{}, err
	}
	number := make(map[int32]int32, len(p.Terminals)+1)
	number[graph.None] = graph.None
	for i, t := range p.Terminals {
		number[t] = int32(i)
	}
	cluster := p.Kernel.Restrict(ofInput)
	for v, t := range cluster {
		cluster[v] = number[t]
	}
	return Assignment{Cluster: cluster, OfInput: ofInput}, nil
}
