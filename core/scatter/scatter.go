package scatter

import (
	"math"

	"github.com/hammock/hammock/core/annulus"
	"github.com/hammock/hammock/core/graph"
)

// Fuzz is the paper's c. Boundary i, where annulus i begins, lies at the depth
// (i - Fuzz/2) times the width, or at (i + Fuzz/2) times it once it is moved.
const Fuzz = annulus.Fuzz

// MaxCuts is the proven bound for a chop: between two vertices that are at most
// the width apart, some shortest path has at most this many cut edges.
const MaxCuts = 59

// Observer hears of the work as it is done. Any field may be nil. Calls come one
// at a time, from the goroutine that began the work, which waits for them and
// stops at their first error. They never change the result.
type Observer struct {
	// Level gets each level before the next is begun, and may keep it. [Chop] has
	// just one.
	Level func(*Level) error
}

// Level is a chop of each piece that is still too large. It names vertices, and
// no edges. Its hammocks are those of the piece with its edges of weight zero
// contracted, and name the first of the vertices that such edges join.
type Level struct {
	// Number counts from 0.
	Number int
	Width  float64
	Pieces []Piece
	// Vertices lists each piece in turn, by depth. Parents come first.
	Vertices []Placement
	// Hammocks lists each piece's, parents first. Each is an lca-equivalence
	// class too.
	Hammocks []Hammock
	Moves    []Move
	// Cuts holds the ends of each edge that joins two annuli.
	Cuts [][2]int32
}

// Piece is a connected subgraph that is chopped on its own.
type Piece struct {
	Root int32
	// Size is the number of its entries in [Level.Vertices].
	Size int
	// Plain marks a piece with a K4 minor. It has no hammocks, so no boundary
	// moves, and no bound on its cuts holds.
	Plain bool
}

// Placement is where a vertex lies in its piece.
type Placement struct {
	Vertex int32
	// Parent is the vertex above it in the shortest-path tree, or graph.None.
	Parent int32
	// Hammock is an index into [Level.Hammocks], or graph.None in the base tree.
	Hammock int32
	// Depth is the distance from the root.
	Depth   float64
	Annulus int64
}

// Hammock is a hammock of a piece, with the names of package hammock.
type Hammock struct {
	LCA, Near, Far, Root int32
	// Parent is an index into [Level.Hammocks], or graph.None for the base tree.
	Parent int32
	// CrossEdges holds the ends of each cross edge, the one below Near first.
	CrossEdges [][2]int32
}

// Move is a boundary that a hammock has moved outwards. The hammock's vertices
// with a depth from From up to To are in annulus Boundary-1, not in Boundary.
//
// With [RulePrinted] a boundary may move inwards too, and To is then less than From. A
// hammock may move several, and only those that pass one of its vertices are listed.
// So are those of the base tree, whose Hammock, LCA, Root and Far are graph.None.
type Move struct {
	// Hammock is an index into [Level.Hammocks]. LCA, Root and Far are its.
	Hammock, LCA, Root, Far int32
	Boundary                int64
	From, To                float64
}

func checkLength(field string, length float64) error {
	if length > 0 && length <= math.MaxFloat64 {
		return nil
	}
	return graph.Errorf(field, "the %s must be positive and finite, not %g", field, length)
}
