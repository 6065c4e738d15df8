package scatter

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Witness is a measurement of a chop, with the best path of a short pair that has as many
// cut edges as [Measurement.Cuts]. It is the shortest such path, and a single vertex
// only if no two are a short pair.
type Witness struct {
	Measurement
	// Edges[i] joins Vertices[i] and Vertices[i+1].
	Vertices, Edges []int32
	Length          float64
}

// FindWitness is [MeasureChop] with the path that is cut most often. It takes one more search.
func FindWitness(ctx context.Context, g *graph.Graph, c *Chopping, options MeasureOptions) (*Witness, error) {
	s, err := measureChop(ctx, g, c, options)
	if err != nil {
		return nil, err
	}
	w := &Witness{Measurement: s.Measurement}
	if s.Sources == 0 {
		return w, nil
	}
	worst := s.worst
	clear(s.seenFrom)
	if err := s.measureFrom(ctx, worst.source, 0); err != nil {
		return nil, err
	}
	w.Length, w.Vertices = worst.length, []int32{worst.target}
	for v := worst.target; v != worst.source; {
		edge := s.lastEdge[v]
		a, b, _ := g.Edge(edge)
		v ^= a ^ b
		w.Vertices, w.Edges = append(w.Vertices, v), append(w.Edges, edge)
	}
	slices.Reverse(w.Vertices)
	slices.Reverse(w.Edges)
	return w, nil
}

// shortPair is a pair with the cuts and the length of its best path.
type shortPair struct {
	source, target, cuts int32
	length               float64
}

// beats reports whether p is a better witness than q.
func (p shortPair) beats(q shortPair) bool {
	if p.cuts != q.cuts {
		return p.cuts > q.cuts
	}
	return p.source != p.target && (q.source == q.target || p.length < q.length)
}
