package convert

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// ReduceOptions returns the library's options, if they are valid. They have no observer,
// pairs or edges to keep, and ask for no paths, which the server traces as it sends them.
func ReduceOptions(given *hammockv1.ReduceOptions) (reduce.Options, error) {
	method, known := libraryMethod(given.GetMethod())
	options := reduce.Options{
		Method:        method,
		MaxDistortion: given.GetMaxDistortion(),
		Effort:        given.GetEffort(),
		Seed:          given.GetSeed(),
		TimeLimit:     given.GetTimeLimit().AsDuration(),
		ForceExact:    given.GetForceExact(),
		Slack:         given.GetSlack(),
		FewestEdges:   given.GetFewestEdges(),
	}
	if given.MaxNonTerminals != nil {
		options.MaxNonTerminals = new(int(given.GetMaxNonTerminals()))
	}
	switch {
	case !known:
		return options, graph.Errorf("method", "the method %d is unknown", given.GetMethod())
	case given.MaxDistortion != nil && options.MaxDistortion == 0:
		return options, graph.Errorf("max_distortion", "the distortion budget must be at least 1, not 0")
	case given.GetTimeLimit() != nil && !given.GetTimeLimit().IsValid():
		return options, graph.Errorf("time_limit", "the time limit is not a valid duration")
	case len(given.GetSums()) > 0 && !given.GetPaths():
		return options, graph.Errorf("sums", "sums are added up along the paths, and none are asked for")
	}
	return options, options.Validate()
}

// KeepEdges returns the edges of n that the options list, by index and then by id. The library checks the first.
func KeepEdges(n *network.Network, given *hammockv1.ReduceOptions) ([]int32, error) {
	edges, listed := slices.Clone(given.GetKeepEdges()), map[string]bool{}
	for i, id := range given.GetKeepEdgeIds() {
		named := n.EdgesWithID(id)
		if named == nil {
			return nil, ItemErrorf("keep_edge_ids", i, "the edge %.200q is to be kept, but no edge has that id", id)
		}
		if !listed[id] {
			edges, listed[id] = append(edges, named...), true
		}
	}
	return edges, nil
}
