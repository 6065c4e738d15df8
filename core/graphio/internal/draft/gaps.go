package draft

import (
	"context"
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/splice"
)

// An end this near to another line gets a warning: in metres, or as a share of the
// diagonal of a plane whose unit is unknown. No street or pipe really ends so near
// another. So does a dead end that is up to partingFactor times as far from another
// component, which is less than parallel tracks are. All were set by judgement.
const (
	nearMissMetres = 0.5
	nearMissShare  = 1e-5
	partingFactor  = 6
)

// warnGaps says where --join-within, or a greater one, would matter to lines.
func warnGaps(ctx context.Context, d *Draft, n *splice.Network) error {
	g := &d.Geometry
	near := g.FromMetres(nearMissMetres)
	if near == 0 {
		near = nearMissShare * g.Distance(g.Bounds())
	}
	if d.Options.JoinWithin < near {
		gaps, err := findLevelGaps(ctx, d, n, n.LooseEnds(d.LineEnds), near)
		if err != nil {
			return err
		}
		if len(gaps) > 0 {
			d.Log.Warn(message.NearMiss, message.Plural(countEnds(gaps), "end"), d.IDs.ID(gaps[0].End), roundUp(near))
			return nil
		}
	}
	if d.Options.JoinWithin < partingFactor*near {
		return warnParted(ctx, d, n, partingFactor*near)
	}
	return nil
}

// warnParted counts the dead ends within a distance of another component.
func warnParted(ctx context.Context, d *Draft, n *splice.Network, within float64) error {
	whole, err := graph.New(d.IDs.Len(), n.Source, n.Target, make([]float64, len(n.Source)))
	if err != nil {
		return err
	}
	component, count := whole.Components()
	if count == 1 {
		return nil
	}
	gaps, err := findLevelGaps(ctx, d, n, n.DeadEnds(), within)
	if err != nil {
		return err
	}
	gaps = slices.DeleteFunc(gaps, func(gap splice.Gap) bool {
		return component[gap.End] == component[n.Source[gap.To.Edge]]
	})
	if len(gaps) > 0 {
		d.Log.Warn(message.PartedLines, count, message.Plural(countEnds(gaps), "dead end"), d.IDs.ID(gaps[0].End),
			roundUp(widest(gaps).To.Distance))
	}
	return nil
}

// findLevelGaps leaves out the ends that lie above or below the other line.
func findLevelGaps(
	ctx context.Context, d *Draft, n *splice.Network, ends []int32, within float64,
) ([]splice.Gap, error) {
	gaps, err := n.FindGaps(ctx, ends, within)
	return slices.DeleteFunc(gaps, func(gap splice.Gap) bool { return d.climb(n, gap) >= MinClearance }), err
}

// countEnds needs the gaps of each end side by side.
func countEnds(gaps []splice.Gap) int {
	return len(slices.CompactFunc(slices.Clone(gaps), func(a, b splice.Gap) bool { return a.End == b.End }))
}

// roundUp returns the least number of one significant digit that is no less.
func roundUp(x float64) float64 {
	text := strconv.FormatFloat(x, 'e', 0, 64)
	rounded, _ := strconv.ParseFloat(text, 64)
	if rounded < x {
		rounded, _ = strconv.ParseFloat(strconv.Itoa(int(text[0]-'0')+1)+text[1:], 64)
	}
	return rounded
}
