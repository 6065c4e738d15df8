// Package specimen holds a graph under study, numbered as a reader of its CSV would number
// it. Ties and random choices go by those numbers, so the other commands then find the same figures.
package specimen

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
)

// Edge is a row of the CSV.
type Edge struct {
	Source, Target int32
	Weight         float64
}

// Specimen is a graph with terminals. Its root is vertex 0, where the first edge starts.
type Specimen struct {
	Graph *graph.Graph
	// Terminals are distinct.
	Terminals []int32
}

// New numbers the ends of the edges, which are below limit, in order of appearance.
// It drops the terminals that repeat or are in no edge.
func New(limit int, edges []Edge, terminals []int32) (Specimen, error) {
	number := slices.Repeat([]int32{graph.None}, limit)
	count := int32(0)
	numberOf := func(v int32) int32 {
		if number[v] == graph.None {
			number[v] = count
			count++
		}
		return number[v]
	}
	source, target, weight := make([]int32, len(edges)), make([]int32, len(edges)), make([]float64, len(edges))
	for i, e := range edges {
		source[i], target[i], weight[i] = numberOf(e.Source), numberOf(e.Target), e.Weight
	}
	var kept []int32
	for _, t := range terminals {
		if number[t] != graph.None {
			kept = append(kept, number[t])
			number[t] = graph.None
		}
	}
	g, err := graph.New(int(count), source, target, weight)
	return Specimen{g, kept}, err
}

// Generate returns what "hammock generate" writes.
func Generate(family string, options graphgen.Options) (Specimen, error) {
	g, terminals, err := graphgen.Generate(family, options)
	if err != nil {
		return Specimen{}, err
	}
	return New(g.NumVertices(), Specimen{Graph: g}.Edges(), terminals)
}

// Edges returns a copy of the edges.
func (s Specimen) Edges() []Edge {
	source, target, weight := s.Graph.Columns()
	edges := make([]Edge, len(source))
	for e := range edges {
		edges[e] = Edge{source[e], target[e], weight[e]}
	}
	return edges
}

// Depth returns the distance from the root to the farthest vertex that it reaches.
func (s Specimen) Depth(ctx context.Context) (float64, error) {
	forest, err := s.Graph.ShortestPaths(ctx, 0)
	if err != nil {
		return 0, err
	}
	return forest.Distance[forest.Order[len(forest.Order)-1]], nil
}
