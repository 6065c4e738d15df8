package shortcut

import (
	"errors"
	"math"

	"github.com/hammock/hammock/core/graph"
)

// Options tune [Decompose] and [Partition]. The zero value is the default.
type Options struct {
	// MaxWork, if positive, ends the call with [ErrTooMuchWork] once it has looked
	// at more vertices and arcs than this.
	MaxWork  int64
	Observer Observer
}

// ErrTooMuchWork is the error of a call that went past [Options.MaxWork].
var ErrTooMuchWork = errors.New("the cop decomposition needs more work than is allowed")

// Observer hears of the work as it is done. Any field may be nil, and may keep
// what it gets. Calls come one at a time, from the goroutine that began the work,
// which waits for them and stops at their first error. They never change the result.
type Observer struct {
	// Supernode gets each supernode when it is made, and is only its skeleton.
	Supernode func(Supernode) error
	// Buffer gets the vertices that join supernodes later. Each vertex of the graph
	// is in just one skeleton or buffer.
	Buffer func(Buffer) error
	// Part gets each part of [Partition], after the last supernode and buffer.
	Part func(Part) error
}

// Supernode is a connected set of vertices round a tree, its skeleton. Its domain
// is itself and its descendants.
type Supernode struct {
	// Number counts from 0. Parents come first.
	Number int32
	// Parent is the supernode above it in the partition tree, or graph.None for
	// the first of a component.
	Parent int32
	// Sees lists the ancestors that it touches, oldest first. They all touch each
	// other, so with it they are a clique minor.
	Sees []int32
	// Skeleton is a tree of shortest paths in the domain, from its first vertex.
	// Parents come first. It has at most one leaf more than Sees has entries.
	Skeleton []Joint
}

// Joint is a vertex of a skeleton.
type Joint struct {
	Vertex int32
	// Parent is the vertex above it in the skeleton, or graph.None.
	Parent int32
}

// Buffer is a margin that supernodes take from a piece of the graph. A new one
// takes a margin round its skeleton. Later ones keep the rest of a piece far from
// a supernode that it no longer touches.
type Buffer struct {
	// Hidden is the oldest supernode that the piece has lost sight of, or
	// graph.None for the margin of a new supernode.
	Hidden int32
	// Vertices[i] joins Supernodes[i].
	Vertices, Supernodes []int32
}

// Part is a part of a shortcut partition.
type Part struct {
	// Number counts from 0.
	Number int32
	// Supernode holds the part, and has Centre on its skeleton.
	Supernode, Centre int32
	Vertices          []int32
}

func checkLength(field string, length float64) error {
	if length > 0 && length <= math.MaxFloat64 {
		return nil
	}
	return graph.Errorf(field, "the %s must be positive and finite, not %g", field, length)
}
