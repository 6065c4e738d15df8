package hammock

import "fmt"

// Tree is a shortest-path tree of each component. Each slice but Roots and Order
// is indexed by vertex.
type Tree struct {
	Roots []int32
	// Order lists each component in turn, by depth. Parents come first.
	Order []int32
	// Parent and ParentEdge are graph.None at a root.
	Parent, ParentEdge []int32
	// Depth is the distance from the root.
	Depth []float64
}

// Class is an lca-equivalence class: the cross edges between the subtrees of two
// siblings.
type Class struct {
	// Index is the place of the class's hammock in [Decomposition.Hammocks].
	Index int32
	// LCA is the lowest common ancestor of each cross edge's ends. Near and Far
	// are the two siblings, its children. Far is also the hammock's second root,
	// the paper's r'.
	LCA, Near, Far int32
	CrossEdges     []int32
}

// Hammock is a class with two subtrees: one from Root down, and one from Far.
type Hammock struct {
	Class
	// Root is the paper's r, which is Near or below it. It is the one vertex
	// that the hammock shares with its parent.
	Root int32
	// Parent is the index of an earlier hammock, or graph.None for T_0.
	Parent int32
	// ParentEdge joins LCA and Far. It belongs to E_p, and not to the hammock.
	ParentEdge int32
	// TreeEdges are the edges of the two subtrees, upper ones first.
	TreeEdges []TreeEdge
}

// TreeEdge is a tree edge of a hammock, with the reason why it is there.
type TreeEdge struct {
	Edge  int32
	Stage Stage
}

// Stage is a step of the paper's construction.
type Stage uint8

// The stages, in the paper's order.
const (
	// Initial edges connect the cross edges of one class.
	Initial Stage = iota
	// JoiningPath edges connect two classes, and avoid the lca of both.
	JoiningPath
	// LCAPath edges extend a hammock up to a child of its lca.
	LCAPath
	// DanglingTree edges are the rest.
	DanglingTree
)

// String names the stage, for people.
func (s Stage) String() string {
	if s > DanglingTree {
		return fmt.Sprintf("Stage(%d)", uint8(s))
	}
	return [...]string{"initial", "joining path", "lca path", "dangling tree"}[s]
}

// Decomposition places each edge of a graph once: in Base, in Redundant, or in a
// hammock as a cross edge, a tree edge or its parent edge.
type Decomposition struct {
	Tree *Tree
	// Hammocks are listed parents first.
	Hammocks []Hammock
	// Base lists the edges of T_0, upper ones first.
	Base []int32
	// Redundant lists the loops, and the edges outside the tree that join a
	// vertex to its ancestor. None is shorter than the tree's path.
	Redundant []int32
	// Owner holds, for each vertex, the one hammock that has it other than as
	// its Root, or graph.None if it is in T_0.
	Owner []int32
	// Ears is set on request: see [Options.Ears].
	Ears []Ear
}

// Options tune [Decompose]. The zero value is the default.
type Options struct {
	// Roots names at most one vertex in each component. A component without one
	// is rooted at its first vertex.
	Roots []int32
	// Ears asks for the nested ear decomposition too.
	Ears     bool
	Observer Observer
}

// Observer hears of the work as it is done, in the order of the fields. Any may
// be nil. Calls come one at a time, from the goroutine that called [Decompose];
// the work waits for them, and stops at their first error. What they get is
// part of the result: they may keep it, but must not change it.
type Observer struct {
	Tree    func(*Tree) error
	Class   func(Class) error
	Hammock func(Hammock) error
	Ear     func(Ear) error
}
