package fewest

import (
	"slices"
)

// narrowByConnection applies the rule that a cluster is connected: c is a centre of v only
// if it reaches v through vertices that could all have that centre.
func (b *prover) narrowByConnection() {
	if b.spent() {
		return
	}
	claimants := make([][]int32, len(b.centres))
	for v, centres := range b.centres {
		for _, c := range centres {
			if int(c) != v {
				claimants[c] = append(claimants[c], int32(v))
			}
		}
		b.work += int64(1 + len(centres))
	}
	for c, junctions := range claimants {
		if len(junctions) == 0 || b.spent() || !b.growCluster(int32(c), len(junctions)) {
			continue
		}
		for _, v := range junctions {
			if !b.bypass.seen.has(v) {
				b.drop(v, func(centre int32) bool { return int(centre) == c })
			}
		}
	}
}

// clusterAtMost is where the growing of a cluster gives up.
const clusterAtMost = 1024

// growCluster marks as seen the largest cluster that c could have. It reports false if
// it gave up, or had reached all the junctions that claim c.
func (b *prover) growCluster(c int32, claimants int) bool {
	y := b.bypass
	y.seen.clear()
	y.seen.add(c)
	y.queue = append(y.queue[:0], c)
	for head := 0; head < len(y.queue); head++ {
		if claimants == 0 || len(y.queue) > clusterAtMost {
			return false
		}
		arcs := b.adjacency.Arcs(y.queue[head])
		b.work += int64(1 + len(arcs))
		for _, arc := range arcs {
			v := arc.To
			if b.dead[v] || y.seen.has(v) {
				continue
			}
			_, claims := slices.BinarySearch(b.centres[v], c)
			if claims {
				claimants--
			}
			if claims || b.centres[v] == nil {
				y.seen.add(v)
				y.queue = append(y.queue, v)
			}
		}
	}
	return true
}
