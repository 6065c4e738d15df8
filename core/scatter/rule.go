package scatter

import (
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/decompose"
)

// region is a range of vertices, with the range of the edges among them.
type region struct {
	g                  *graph.Graph
	first, end         int32
	firstEdge, endEdge int32
	// names maps the vertices of g to the caller's, unless it is nil.
	names []int32
}

func (r region) columns() (source, target []int32, weight []float64) {
	source, target, weight = r.g.Columns()
	return source[r.firstEdge:r.endEdge], target[r.firstEdge:r.endEdge], weight[r.firstEdge:r.endEdge]
}

func (r region) name(v int32) int32 {
	if r.names == nil {
		return v
	}
	return r.names[v]
}

// The rule's lengths, in quarters of the width.
const (
	quartersPerWidth = 4
	// movedQuarters is how far a boundary moves: Fuzz times the width.
	movedQuarters = 3
)

// Past MaxAnnulus, a run of empty annuli is skipped.
const (
	// gapWidths is both the gap in depth above which that is done, and the step in
	// the annulus's number that stands for it. It is more than a boundary can move.
	gapWidths = 4
	// roundingMargin is four steps of a float64 at MaxAnnulus, so that rounding
	// renumbers no annulus up to that one.
	roundingMargin = 1024
)

// chopper chops one region after another, in the same memory.
//
// Every threshold of the rule is a whole number of quarters of the width, so
// the rule works on integers, and only measure rounds.
type chopper struct {
	placing
	tree          decompose.Tree
	decomposition decompose.Decomposition
	// quarter is, by position, the depth in quarters of the width, counted from
	// where boundary 0 would be. Boundary i lies at 4i, or moved at 4i+3.
	quarter []int64
	moved   []int64   // the boundary that each hammock moves, or 0
	deepest []float64 // in treeDiameter, the greatest depth so far below each position
}

// chop sets the annulus of each vertex of r, which c.tree must span.
func (c *chopper) chop(ctx context.Context, r region, width float64, plain bool, annulus []int64) error {
	t, d := &c.tree, &c.decomposition
	source, target, weight := r.columns()
	t.ContractZeros(source, target, weight)
	c.measure(width)
	c.moved = c.moved[:0]
	if !plain {
		if err := d.Classify(ctx, t, source, target, r.firstEdge); err != nil {
			return err
		}
		d.Build(t)
		if c.rule == RuleRepaired {
			c.moveBoundaries()
		}
	}
	first := c.firstNumber()
	for v := r.first; v < r.end; v++ {
		p := t.Position(v)
		annulus[v] = first + c.quarter[p]/quartersPerWidth
		switch {
		case c.rule == RulePrinted:
			annulus[v] += c.printedShift(p)
		case c.rule == RuleRepaired && !plain && c.heldInside(p):
			annulus[v]--
		}
	}
	return nil
}

// heldInside reports whether the vertex at a position is inside a boundary only because
// its hammock has moved that.
func (c *chopper) heldInside(p int32) bool {
	i, owner := c.quarter[p]/quartersPerWidth, c.decomposition.Owner[p]
	nearBoundary := i > 0 && c.quarter[p]%quartersPerWidth < movedQuarters
	return nearBoundary && owner != graph.None && c.moved[owner] == i
}

// moveBoundaries is the repaired rule. A hammock moves the boundary that is near
// its root, unless the whole hammock lies beyond it. In the quarter where either
// choice is safe it follows its parent, which is the memory that the printed rule
// lacks.
func (c *chopper) moveBoundaries() {
	c.moved = slices.Grow(c.moved, len(c.decomposition.Hammocks))
	for _, h := range c.decomposition.Hammocks {
		root := c.quarter[h.Root]
		i := (root + 1) / quartersPerWidth
		boundary := quartersPerWidth * i
		inherited := h.Parent != graph.None && c.moved[h.Parent] == i
		if c.quarter[h.LCA] >= boundary || root > boundary+1 || root == boundary+1 && !inherited {
			i = 0
		}
		c.moved = append(c.moved, i)
	}
}

// measure sets c.quarter.
func (c *chopper) measure(width float64) {
	depths := c.tree.Depth
	c.quarter = slices.Grow(c.quarter[:0], len(depths))[:len(depths)]
	// Past MaxAnnulus, the count starts again at anchor after each wide gap.
	var anchor decompose.Depth
	var base int64
	for p, depth := range depths {
		if c.tree.Parent[p] == graph.None {
			anchor = depth
			base = 0
		}
		if depth.High/width > MaxAnnulus+roundingMargin && depth.Minus(depths[p-1]) > gapWidths*width {
			anchor = depth
			base = (max(c.quarter[p-1]/quartersPerWidth, MaxAnnulus) + gapWidths) * quartersPerWidth
		}
		if base > 0 {
			depth = decompose.Depth{High: depth.Minus(anchor)}
		}
		whole := math.Floor(depth.High / width)
		past := math.FMA(-whole, width, depth.High) + depth.Low
		c.quarter[p] = base + quartersPerWidth*int64(whole) + c.quarterOf(past, width)
	}
}
