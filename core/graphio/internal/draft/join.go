package draft

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/splice"
)

// joinEnds obeys --join-within, and says where more would matter. It follows all that
// drops edges or makes arcs.
func joinEnds(ctx context.Context, d *Draft) error {
	g, within := &d.Geometry, d.Options.JoinWithin
	switch {
	case within > 0 && len(g.Points) == 0:
		return message.NoPlacesToJoin.Err(geo.ErrNoCoordinates)
	case within == 0 && len(d.LineEnds) == 0:
		return nil
	}
	es := &d.Edges
	n := &splice.Network{Growing: &model.Growing{
		IDs: d.IDs, Source: es.Source, Target: es.Target, Weight: es.Weight, Columns: es.Columns,
		Geometry: g, Directed: d.Options.Directed, Turns: d.Turns,
	}}
	if within > 0 {
		if err := closeGaps(ctx, d, n); err != nil {
			return err
		}
	}
	if len(d.LineEnds) == 0 {
		return nil
	}
	err := warnGaps(ctx, d, n)
	if errors.Is(err, splice.ErrCrowded) {
		d.Log.Warnf("lines that nearly touch were not looked for: %v", err)
		return nil
	}
	return err
}

func closeGaps(ctx context.Context, d *Draft, n *splice.Network) error {
	es := &d.Edges
	// Where ids say what meets, only a dead end can be in doubt.
	ends := slices.Compact(slices.Sorted(slices.Values(d.LineEnds)))
	if len(ends) == 0 {
		ends = n.DeadEnds()
	}
	gaps, err := n.FindGaps(ctx, ends, d.Options.JoinWithin)
	if err != nil {
		return message.InOption.Err(message.Option("join_within"), err)
	}
	if len(gaps) == 0 {
		d.Log.Note(message.NoGaps)
		return nil
	}
	warnClimbs(d, n, gaps)
	n.Join(gaps)
	d.Turns = n.Turns
	es.Source, es.Target, es.Weight, es.Columns = n.Source, n.Target, n.Weight, n.Columns
	d.Log.Note(message.ClosedGaps,
		message.Plural(len(gaps), "gap"), d.Geometry.FormatDistance(widest(gaps).To.Distance))
	return nil
}

func widest(gaps []splice.Gap) splice.Gap {
	return slices.MaxFunc(gaps, func(a, b splice.Gap) int { return cmp.Compare(a.To.Distance, b.To.Distance) })
}

// MinClearance is the difference in height, in the file's unit, from which lines that
// meet in plan may not meet at all. In metres, it is below any bridge, and above the
// errors of a survey. It was set by judgement.
const MinClearance = 2

// climb returns the difference in height across a gap, or NaN if that is unknown.
func (d *Draft) climb(n *splice.Network, gap splice.Gap) float64 {
	g, u, v := &d.Geometry, n.Source[gap.To.Edge], n.Target[gap.To.Edge]
	if int(max(gap.End, u, v)) >= len(d.Heights) {
		return math.NaN()
	}
	share := g.Distance(g.Points[u], gap.To.At) / g.Distance(g.Points[u], g.Points[v])
	return math.Abs(d.Heights[u] + share*(d.Heights[v]-d.Heights[u]) - d.Heights[gap.End])
}

func warnClimbs(d *Draft, n *splice.Network, gaps []splice.Gap) {
	var steep []splice.Gap
	for _, gap := range gaps {
		if d.climb(n, gap) >= MinClearance {
			steep = append(steep, gap)
		}
	}
	if len(steep) > 0 {
		d.Log.Warn(message.SteepGaps,
			message.Plural(countEnds(steep), "end"), d.IDs.ID(steep[0].End), d.climb(n, steep[0]))
	}
}
