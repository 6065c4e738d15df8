// Package distortion checks a minor of a graph, and measures how far it
// stretches the distances between terminals.
package distortion

import "github.com/hammock/hammock/core/internal/minor"

// Tolerance is the relative error within which no distance may shrink, and
// within which a distortion budget holds.
const Tolerance = 1e-9

// Minor is a graph made from the input by contracting disjoint, connected
// clusters. Each cluster is known by the one vertex of the input that it keeps.
//
//	Assignment []int32 // by vertex: the kept vertex of its cluster, or graph.None
//	Edges      []Edge  // they join kept vertices
//
// Its method Vertices returns the kept vertices, in increasing order, and its
// method Claim the [Claim] that it is a minor.
type Minor = minor.Minor

// Edge is an edge of a minor.
//
//	Source, Target int32 // kept vertices of the input
//	Weight         float64
type Edge = minor.Edge

// Claim is what someone says is a minor. Unlike a [Minor], it can put a vertex
// in two clusters.
//
//	Vertices, Clusters []int32    // Vertices[i] is in the cluster that keeps Clusters[i]
//	Edges              []Edge     // of parallel edges the lightest counts; loops do not
//	Pairs              [][2]int32 // unless nil, only these are measured, and must stay connected
type Claim = minor.Claim
