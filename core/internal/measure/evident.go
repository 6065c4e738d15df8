package measure

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/route"
)

// A sweep of dearPairs takes about 10 ms.
const dearPairs = 1 << 22

// isDear reports whether there are so many pairs that a scan is worth avoiding. With fewer, one
// also tells which pair is the worst, and how much work later ones will take.
func (m *Meter) isDear() bool { return int64(m.k)*int64(m.k) > dearPairs }

// Subject returns a minor with the cluster of each vertex, and the centre of each cluster.
func (m *Meter) Subject(minor *graph.Graph, cluster, centre []int32) Minor {
	return Minor{Graph: minor, Cluster: cluster, Lossless: m.isLossless(minor, cluster, centre)}
}

// isLossless reports whether a minor has every vertex that reaches a terminal, and a link as
// light as each of their arcs. Links may have been dropped, so the vertices alone do not tell.
func (m *Meter) isLossless(minor *graph.Graph, cluster, centre []int32) bool {
	if len(centre) != len(m.nearest.Order) {
		return false
	}
	linkTo := route.Unreached(len(centre))
	for c, v := range centre {
		links := minor.Outgoing().Arcs(int32(c))
		for _, link := range links {
			linkTo[link.To] = link.Weight
		}
		for _, arc := range m.g.Outgoing().Arcs(v) {
			if arc.To != v && linkTo[cluster[arc.To]] > arc.Weight*(1+oracle.Tie) {
				return false
			}
		}
		for _, link := range links {
			linkTo[link.To] = infinity
		}
	}
	return true
}

// CutWithoutScan may return a pair that a directed minor cuts apart. It looks only where a
// scan is dear: what reaches what is far cheaper to find than how far.
func (m *Meter) CutWithoutScan(ctx context.Context, minor *graph.Graph) ([]Pair, error) {
	if !m.isDear() || m.Listed != nil {
		return nil, nil
	}
	ends, found, err := CutPair(ctx, m.g, minor, m.k)
	if !found {
		return nil, err
	}
	return []Pair{{Source: ends[0], Target: ends[1]}}, nil
}
