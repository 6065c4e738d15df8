// Package scatter cuts a graph into parts of small diameter so that no short
// path meets many of them. It follows Hershkowitz and Li, "O(1) Steiner Point
// Removal in Series-Parallel Graphs", but repairs their chop: docs/paper.md
// has the counterexample, and docs/proofs.md the rule and its proof.
//
// [Chop] cuts once, into annuli round a root. [Partition] chops the resulting
// pieces again, until they are small. Neither ever cuts an edge of weight zero.
//
// # Departures from the paper
//
//   - The paper perturbs weights until shortest paths are unique. Here ties stay, and a
//     bound holds for a pair's best shortest path, which is all that the rounds need. Hang
//     a chain of diamonds just past a boundary that their hammock has moved: the path
//     round their far sides is cut twice at each, and that along the tree is not.
//   - The paper chops three times at a width near delta/100. [Partition] starts at delta/2,
//     roots each piece at a far vertex, and stops when a piece is small.
//   - The paper proves for unit edges that three levels leave small pieces. The lemma
//     behind τ here is our own, for real weights.
//   - The paper takes only series-parallel graphs. [Partition] gives a piece with a K4
//     minor a plain chop, and loses only the bound on τ.
//
// # Precision
//
// Every threshold of the repaired rule is a whole number of quarters of the width, so a
// chop rounds once for each vertex, and then compares integers. A depth is the sum of two
// floats, so a length of 1e-9 still counts at a depth of 1e15. Past 32 orders of magnitude
// an edge can be lost in that sum, and [Chop] refuses a width at which it would matter.
//
// [CheckChop] and [CheckPartition] follow the paper's definitions, and share no logic with what they check.
package scatter
