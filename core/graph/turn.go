package graph

// Turn is a rule about some arcs that follow one another in a directed graph.
type Turn struct {
	// Edges has at least two arcs, each of which starts where the one before it ends.
	Edges []int32
	// Cost is added to a trip each time that it takes them all in a row. +Inf forbids that.
	Cost float64
}
