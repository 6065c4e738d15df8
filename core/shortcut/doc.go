// Package shortcut cuts a graph into parts of small diameter so that a few of
// them lead from one end of any short path to the other. It follows Chang, Conroy,
// Le, Milenković, Solomon and Than, "Shortcut Partitions in Minor-Free Graphs".
// docs/proofs.md has the steps and their proofs.
//
// [Decompose] makes a buffered cop decomposition, and [Partition] cuts its
// supernodes into parts. Both take any graph, and ignore directions. How few the
// parts are depends only on the width that they report, which is at most 3 on a
// planar graph.
//
// # Departures from the paper
//
//   - The paper is given the excluded minor K_r, and has buffers of R/r. Here each buffer
//     is sized by the width so far, so any graph will do, with no test of planarity.
//   - The paper counts a supernode in its own width. Ours is 1 less, as treewidth is counted.
//   - The paper takes any root, and one path for each supernode that is seen. Here the root
//     is on the piece's rim, and a spare path follows the heaviest branch of the search's
//     tree. Pieces then split evenly, which halves the work on large grids.
//   - A supernode starts with a margin of R/2, which halves the buffers. With bare
//     skeletons, the distortion passes 8 on grids with terminals on long leaves.
//   - Only the oldest supernode that is lost gets a buffer. It serves the others too.
//   - Weights may be zero, and unlike a chop, a partition may cut such an edge.
//   - The paper multiplies delta by about τ² from round to round, for a distortion of O(τ¹³).
//     Our rounds leave out the vertices that are 4 delta or more from a terminal, so
//     doubling is enough, for O(τ³).
//
// # Cost
//
// Each supernode costs a search of its piece. On planar graphs and roads, pieces shrink by
// a constant factor, which makes O(m log² n) time. That is measured, and not proven. Pieces
// of an expander do not split, and the worst case is O(mn log n): see [Options.MaxWork].
package shortcut
