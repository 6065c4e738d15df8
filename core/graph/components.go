package graph

import (
	"github.com/hammock/hammock/core/internal/unionfind"
)

// Components returns each vertex's connected component, and their number.
// Directions play no part.
// Components are numbered in the order of their first vertices. It takes
// near-linear time.
func (g *Graph) Components() (component []int32, count int) {
	parent := unionfind.New(g.vertices)
	for e, u := range g.source {
		parent.Join(u, g.target[e])
	}
	for v, p := range parent {
		if int(p) == v {
			parent[v] = int32(count)
			count++
		} else {
			parent[v] = parent[p]
		}
	}
	return parent, count
}
