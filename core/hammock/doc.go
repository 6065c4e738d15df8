// Package hammock computes the hammock decomposition of Hershkowitz and Li,
// "O(1) Steiner Point Removal in Series-Parallel Graphs", and their nested ears.
//
// Fix a shortest-path tree. A hammock is two of its subtrees, neither below the
// other, with the cross edges between them. A series-parallel graph falls into a
// base tree T_0, a forest of hammocks that hangs from it, and a set E_p with one
// tree edge for each hammock.
//
// The paper has unit weights and unique shortest paths. Here weights are any,
// and an edge to an ancestor is set aside as redundant. Each component has its
// own tree and T_0. Vertices and edges keep their indexes in the graph.
//
// # Departures from the paper
//
//   - Weights stay as they are. The paper splits each edge into unit edges, which takes
//     time in proportion to the weights. Zeros, loops, parallel edges and ties are kept.
//   - The paper builds hammocks in four stages. [Decompose] builds them in one pass, and
//     tags each tree edge with its [Stage]. An edge that a hammock claims is initial, and
//     one that does not escape (the paper's "connected below") is in a dangling tree. Any
//     other is on a joining path if the climb from it meets a second hammock, or the climb
//     from one, while it still escapes. If not, it is on an lca path.
//   - The paper has ears for a two-connected graph, each with at most one edge of E_p. Here
//     each block has them, and an ear over a redundant edge may have more.
//   - The paper says that ears which stay connected without E_p share an lca. That is not
//     promised: two classes with different lcas can each have several cross edges at one vertex.
//   - The paper lets the paths of a clawed cycle overlap. Ours share only their root, and
//     meet the cycle only at their ends, or else there need be no K4 minor.
//
// The stages and the ears are tested against twins, and not proven. [CheckDecomposition]
// and [CheckEars] follow the paper's definitions, and share no logic with the construction.
package hammock
