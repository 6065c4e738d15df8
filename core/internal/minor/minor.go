// Package minor holds the types of an answer. They stand apart so that
// writers can take a minor without linking the algorithms that make one.
package minor

import "github.com/hammock/hammock/core/graph"

// Minor is a graph made from the input by contracting disjoint, connected
// clusters. Each cluster is known by the one vertex of the input that it keeps.
type Minor struct {
	// Assignment holds, for each vertex of the input, the kept vertex of its
	// cluster, or graph.None if it is in no cluster.
	Assignment []int32
	// Edges join kept vertices.
	Edges []Edge
}

// Edge is an edge of a minor. Its ends are kept vertices of the input.
type Edge struct {
	Source, Target int32
	Weight         float64
}

// Vertices returns the kept vertices, in increasing order.
func (m *Minor) Vertices() []int32 {
	var kept []int32
	for v, cluster := range m.Assignment {
		if int(cluster) == v {
			kept = append(kept, cluster)
		}
	}
	return kept
}

// Path is a shortest path in the input, from the source of an edge of the
// minor to its target. Edges[i] joins Vertices[i] and Vertices[i+1].
type Path struct {
	Vertices, Edges []int32
}

// Claim is what someone says is a minor. Unlike a [Minor], it can put a vertex
// in two clusters.
type Claim struct {
	// Vertices[i] is in the cluster that keeps the vertex Clusters[i].
	Vertices, Clusters []int32
	// Edges may be parallel, when the lightest counts, or loops, which do not.
	Edges []Edge
	// Pairs, unless it is nil, lists the only pairs of terminals that are measured, and that
	// must stay connected. With directions a pair is ordered. No distance may shrink, listed or not.
	Pairs [][2]int32
}

// Claim returns the claim that m is a minor.
func (m *Minor) Claim() Claim {
	claim := Claim{Edges: m.Edges}
	for v, cluster := range m.Assignment {
		if cluster != graph.None {
			claim.Vertices, claim.Clusters = append(claim.Vertices, int32(v)), append(claim.Clusters, cluster)
		}
	}
	return claim
}
