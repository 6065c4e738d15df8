package main

import (
	"slices"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/terminals"
	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
)

// minorOutput puts the service's answer as the writers take it, but for its paths.
func minorOutput(run *pipeline.Run, list *terminals.List, result *client.ReduceResult) (*graphio.Output, error) {
	in, out := *run.Input, &graphio.Output{}
	if run.HasKernel() {
		kernel, err := result.Kernel()
		if err != nil {
			return nil, exit.BadAnswer(err.Error())
		}
		in, out.Junctions = *graphio.NewInput(kernel.Graph, kernel.Details), kernel.Junctions
		in.Weight = run.Input.Weight
	}
	in.Sums = chosenSums(in.Sums, run.Sums())
	out.Input = &in
	var err error
	if out.Minor, err = minorOf(in.Graph, result); err != nil {
		return nil, err
	}
	if out.Terminals, err = list.Vertices(in.Graph); err != nil {
		return nil, err
	}
	out.Sites, out.Columns = list.Sites()
	if names := list.Names(); len(names) > 0 {
		out.Names = make(map[int32]string, len(names))
		for id, name := range names {
			v, _ := in.Graph.Vertex(id) // it is a terminal
			out.Names[v] = name
		}
	}
	return out, nil
}

// chosenSums returns those with some names, in that order. A prepared network may have more.
func chosenSums(all []graphio.Sum, names []string) (chosen []graphio.Sum) {
	for _, name := range names {
		if at := slices.IndexFunc(all, func(sum graphio.Sum) bool { return sum.Name == name }); at >= 0 {
			chosen = append(chosen, all[at])
		}
	}
	return chosen
}

func minorOf(g *graph.Graph, result *client.ReduceResult) (*distortion.Minor, error) {
	if len(result.Assignment) != g.NumVertices() {
		return nil, exit.BadAnswer("the assignment has another length")
	}
	minor := &distortion.Minor{
		Assignment: result.Assignment,
		Edges:      make([]distortion.Edge, len(result.Minor.GetEdges())),
	}
	for i, edge := range result.Minor.GetEdges() {
		source, hasSource := g.Vertex(edge.GetSource())
		target, hasTarget := g.Vertex(edge.GetTarget())
		if !hasSource || !hasTarget {
			return nil, exit.BadAnswer("the minor has an unknown vertex")
		}
		minor.Edges[i] = distortion.Edge{Source: source, Target: target, Weight: edge.GetWeight()}
	}
	return minor, nil
}
