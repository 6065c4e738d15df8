package measure

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// plateaus holds, for each vertex, the set of those that are at distance 0 from it both ways. No
// search can be pruned within one, so very many terminals there would each flood it.
type plateaus []int32

// findPlateaus returns nil unless two of the first k vertices share one.
func findPlateaus(g *graph.Graph, k int) (plateaus, error) {
	source, target, weight := g.Columns()
	var from, to []int32
	for e, w := range weight {
		if w == 0 {
			from, to = append(from, source[e]), append(to, target[e])
		}
	}
	if len(from) == 0 {
		return nil, nil
	}
	flat, err := graph.New(g.NumVertices(), from, to, make([]float64, len(from)))
	if err == nil && g.Directed() {
		flat, err = flat.AsDirected()
	}
	if err != nil {
		return nil, err
	}
	component, _ := flat.StrongComponents()
	if len(slices.Compact(slices.Sorted(slices.Values(component[:k])))) == k {
		return nil, nil
	}
	return component, nil
}

func (p plateaus) join(u, v int32) bool { return p != nil && p[u] == p[v] }

// distinctSources leaves out each source that shares a plateau with an earlier one, in the graph
// and in a minor. It has that one's distances in both.
func (m *Meter) distinctSources(minor Minor, sources []int32) ([]int32, error) {
	if m.plateaus == nil {
		return sources, nil
	}
	inMinor, err := findPlateaus(minor.Graph, m.k)
	if inMinor == nil {
		return sources, err
	}
	seen := map[[2]int32]bool{}
	return slices.DeleteFunc(slices.Clone(sources), func(t int32) bool {
		key := [2]int32{m.plateaus[t], inMinor[t]}
		repeated := seen[key]
		seen[key] = true
		return repeated
	}), nil
}
