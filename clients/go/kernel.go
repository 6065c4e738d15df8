package client

import (
	"errors"
	"fmt"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// Kernel is the graph that the ids and indexes of a [ReduceResult] refer to. In it each
// point is a vertex, closed edges are gone, and junctions are split so that trips are legal.
type Kernel struct {
	Graph *graph.Graph
	// Details are its geometry, edge ids, sums and unit.
	Details network.Details
	// InputVertices has the input's vertex that each vertex stands for, or [graph.None]
	// for a point along an edge. InputEdges is the same for edges.
	InputVertices, InputEdges []int32
	// Junctions has, for each vertex that is a part of a split junction, that junction's id.
	Junctions map[int32]string
}

// Kernel returns the one that the server sent, if the options had SendKernel.
func (r *ReduceResult) Kernel() (*Kernel, error) {
	if len(r.kernel) == 0 {
		return nil, errors.New("the result has no kernel: the options must ask for it")
	}
	k, err := joinKernel(r.kernel)
	if err != nil {
		// Not wrapped, since an input error would blame the caller.
		return nil, errors.New("the server sent a bad kernel: " + err.Error())
	}
	return k, nil
}

func joinKernel(pieces []*hammockv1.Kernel) (k *Kernel, err error) {
	k = &Kernel{Junctions: map[int32]string{}}
	if k.Graph, err = joinGraph(pieces); err != nil {
		return nil, err
	}
	var details wire.Details
	for _, piece := range pieces {
		if err := details.Add(piece.GetGraph().GetDetails()); err != nil {
			return nil, err
		}
		k.InputVertices = append(k.InputVertices, piece.GetInputVertices()...)
		k.InputEdges = append(k.InputEdges, piece.GetInputEdges()...)
		for _, junction := range piece.GetJunctions() {
			v, known := k.Graph.Vertex(junction.GetVertex())
			if !known {
				return nil, fmt.Errorf("the split vertex %q is unknown", junction.GetVertex())
			}
			k.Junctions[v] = junction.GetJunction()
		}
	}
	if len(k.InputVertices) != k.Graph.NumVertices() || len(k.InputEdges) != k.Graph.NumEdges() {
		return nil, errors.New("the way back has another length than the graph")
	}
	k.Details = details.Joined()
	_, err = network.New(k.Graph, k.Details)
	return k, err
}

func joinGraph(pieces []*hammockv1.Kernel) (*graph.Graph, error) {
	var (
		ids              graph.IDs
		sources, targets []int32
		weights          []float64
		closed           []int32
	)
	ids.AddAll(nil, kernelIDs(pieces))
	for _, piece := range pieces {
		packed := piece.GetGraph().GetPacked()
		sources = append(sources, packed.GetSources()...)
		targets = append(targets, packed.GetTargets()...)
		weights = append(weights, packed.GetWeights()...)
		for _, id := range piece.GetGraph().GetNoThrough() {
			v, known := ids.Vertex(id)
			if !known {
				return nil, fmt.Errorf("the closed vertex %q is unknown", id)
			}
			closed = append(closed, v)
		}
	}
	g, err := graph.NewWithIDs(&ids, sources, targets, weights)
	if err != nil || !pieces[0].GetGraph().GetDirected() {
		return g, err
	}
	return g.AsDirected(closed...)
}

func kernelIDs(pieces []*hammockv1.Kernel) (ids []string) {
	for _, piece := range pieces {
		packed := piece.GetGraph().GetPacked()
		text := string(packed.GetIdText())
		for _, length := range packed.GetIdLengths() {
			end := min(int(length), len(text))
			ids, text = append(ids, text[:end]), text[end:]
		}
	}
	return ids
}
