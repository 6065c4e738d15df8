package splice

import "slices"

// manyNeighbours is the count at which a vertex is a junction, and counting stops.
const manyNeighbours = 3

// countNeighbours counts a vertex with a loop as a junction.
func (n *Network) countNeighbours() []uint8 {
	counts := make([]uint8, len(n.Geometry.Points))
	seen := make([][manyNeighbours]int32, len(counts))
	meet := func(u, v int32) {
		switch {
		case u == v:
			counts[u] = manyNeighbours
		case counts[u] < manyNeighbours && !slices.Contains(seen[u][:counts[u]], v):
			seen[u][counts[u]] = v
			counts[u]++
		}
	}
	for e, u := range n.Source {
		meet(u, n.Target[e])
		meet(n.Target[e], u)
	}
	return counts
}

// DeadEnds returns the vertices that have a place, and just one neighbour.
func (n *Network) DeadEnds() (ends []int32) {
	for v, count := range n.countNeighbours() {
		if count == 1 && n.Geometry.Points[v].Known() {
			ends = append(ends, int32(v))
		}
	}
	return ends
}

// LooseEnds returns, once each, those of some ends that are no junction. Two lines may
// end together on a third, as the halves of a street do that crosses it.
func (n *Network) LooseEnds(ends []int32) (loose []int32) {
	counts := n.countNeighbours()
	for _, v := range ends {
		if counts[v] < manyNeighbours {
			loose = append(loose, v)
			counts[v] = manyNeighbours
		}
	}
	return loose
}
