package scatter

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/route"
)

// tolerance is the relative error that the checkers allow in a distance. Less could
// refuse the rounding of a long path, and more would pass a fault. It is not tuned.
const tolerance = 1e-9

// CheckChop returns nil if c is a fuzzy chop of g with the right depths and cut
// edges, or else its first fault. That takes O(m log n) time. If maxCuts is
// positive, it also holds every short pair's best path to that many cuts, which
// can take quadratic time: see [Measurement].
func CheckChop(ctx context.Context, g *graph.Graph, c *Chopping, maxCuts int) error {
	if err := checkChopShape(g, c); err != nil {
		return err
	}
	placing, err := newPlacing(c.Rule, c.Offset, c.Width)
	if err != nil {
		return err
	}
	above, below := placing.spread()
	offset := placing.restOf(c.Width) / c.Width
	forest, err := g.ShortestPaths(ctx, c.Roots...)
	if err != nil {
		return err
	}
	_, components := g.Components()
	if len(c.Roots) != components || len(forest.Order) != g.NumVertices() {
		return fmt.Errorf("the %d roots are not one in each of the %d components", len(c.Roots), components)
	}
	for v, depth := range forest.Distance {
		if !(math.Abs(c.Depth[v]-depth) <= depth*tolerance) {
			return fmt.Errorf("the vertex %q has the depth %g, not %g", g.ID(int32(v)), depth, c.Depth[v])
		}
		i := c.Annulus[v] - placing.firstNumber()
		widths := depth/c.Width + offset
		tooShallow := widths*(1+tolerance) < float64(i)-above
		tooDeep := widths*(1-tolerance) > float64(i)+1+below && i < MaxAnnulus
		if tooShallow || tooDeep {
			return fmt.Errorf("the vertex %q at the depth %g cannot be in annulus %d",
				g.ID(int32(v)), depth, c.Annulus[v])
		}
	}
	listed := c.CutEdges
	for e := range int32(g.NumEdges()) {
		u, v, _ := g.Edge(e)
		isListed := len(listed) > 0 && listed[0] == e
		if isListed != (c.Annulus[u] != c.Annulus[v]) {
			return fmt.Errorf("the list of cut edges is wrong about edge %d, from annulus %d to %d",
				e, c.Annulus[u], c.Annulus[v])
		}
		if isListed {
			listed = listed[1:]
		}
	}
	if len(listed) > 0 {
		return fmt.Errorf("the list of cut edges has %d too many", len(listed))
	}
	if maxCuts <= 0 {
		return nil
	}
	m, err := MeasureChop(ctx, g, c, MeasureOptions{ForceExact: true})
	if err == nil && m.Cuts > maxCuts {
		return fmt.Errorf("a short pair's best path is cut %d times, which is more than %d", m.Cuts, maxCuts)
	}
	return err
}

// CheckPartition returns nil if the parts are connected and have a weak diameter
// of at most parts.Delta, or else the first fault. That takes a few searches as
// far as Delta for each part, and at worst one for each vertex. If tau is
// positive, it also holds every short pair's best path to that many parts, which
// can take quadratic time: see [Measurement].
func CheckPartition(ctx context.Context, g *graph.Graph, parts *Parts, tau int) error {
	sizes, err := partSizes(g, parts)
	if err != nil {
		return err
	}
	empty := slices.Index(sizes, 0)
	if empty >= 0 {
		return fmt.Errorf("part %d is empty", empty)
	}
	adjacency := g.Adjacency()
	search := route.NewSearch(adjacency)
	seen := make([]bool, g.NumVertices())
	var members []int32
	for first, part := range parts.Part {
		if seen[first] {
			continue
		}
		seen[first] = true
		members = append(members[:0], int32(first))
		for i := 0; i < len(members); i++ {
			for _, arc := range adjacency.Arcs(members[i]) {
				if parts.Part[arc.To] == part && !seen[arc.To] {
					seen[arc.To] = true
					members = append(members, arc.To)
				}
			}
		}
		if len(members) < int(sizes[part]) {
			return fmt.Errorf("part %d, with the vertex %q, is not connected", part, g.ID(int32(first)))
		}
		if err := checkDiameter(ctx, g, search, parts, members); err != nil {
			return err
		}
	}
	if tau <= 0 {
		return nil
	}
	m, err := MeasureParts(ctx, g, parts, MeasureOptions{ForceExact: true})
	if err == nil && m.Tau > tau {
		return fmt.Errorf("a short pair's best path meets %d parts, which is more than %d", m.Tau, tau)
	}
	return err
}

// checkDiameter bounds the eccentricities within a part. It searches from one
// unchecked member after another. By the triangle inequality, a search also checks
// each member whose distance, added to that of the farthest unchecked one, is
// within the limit. It reorders members.
func checkDiameter(ctx context.Context, g *graph.Graph, search *route.Search, parts *Parts, members []int32) error {
	limit := parts.Delta * (1 + tolerance)
	size := len(members)
	unchecked := members
	for len(unchecked) > 1 {
		source := unchecked[0]
		missing := size // members that the search has yet to settle
		search.Start(source)
		err := search.While(ctx, func(v int32, distance float64) bool {
			if parts.Part[v] == parts.Part[source] {
				missing--
			}
			return missing > 0 && distance <= limit
		})
		if err != nil {
			return err
		}
		farthest := 0.0
		for _, v := range unchecked {
			farthest = max(farthest, search.Distance[v])
			if farthest > limit {
				return fmt.Errorf("the vertices %q and %q of part %d are more than %g apart",
					g.ID(source), g.ID(v), parts.Part[v], parts.Delta)
			}
		}
		unchecked = slices.DeleteFunc(unchecked[1:], func(v int32) bool { return search.Distance[v]+farthest <= limit })
		// The middle of a breadth-first list tends to be central.
		middle := len(unchecked) / 2
		if middle > 0 {
			unchecked[0], unchecked[middle] = unchecked[middle], unchecked[0]
		}
	}
	return nil
}
