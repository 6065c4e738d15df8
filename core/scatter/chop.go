package scatter

import (
	"cmp"
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/decompose"
	"github.com/hammock/hammock/core/seriesparallel"
)

// MaxAnnulus is the last annulus whose number tells its depth. A width that is
// tiny beside the depths needs larger numbers than an int64 holds, so those past
// this one keep their order, but skip runs of empty annuli.
const MaxAnnulus = 1 << 60

// Chopping is a fuzzy chop. By default, a vertex in annulus i has a depth from (i - Fuzz/2)
// times the width up to, but not including, (i + 1 + Fuzz/2) times it.
type Chopping struct {
	Width float64
	// Rule and Offset are those of the [ChopOptions].
	Rule   Rule
	Offset *float64
	// Roots has the root of each component.
	Roots []int32
	// Annulus and Depth, the distance from the root, are indexed by vertex.
	Annulus []int64
	Depth   []float64
	Moves   []Move
	// CutEdges lists the edges that join two annuli, in increasing order.
	CutEdges []int32
}

// ChopOptions tune [Chop]. The zero value is the default.
type ChopOptions struct {
	// Roots names at most one vertex in each component. A component without one
	// is rooted at its first vertex.
	Roots    []int32
	Observer Observer
	// Rule places the boundaries. Only the default is scattering.
	Rule Rule
	// Offset is added to every depth. nil stands for the rule's own: see [Rule.Offset].
	Offset *float64
}

// Chop cuts a series-parallel graph into annuli of about this width, in
// O(m log n) time. By default the chop is scattering, at any offset: see [MaxCuts]. The
// rule that Hershkowitz and Li print can cut a short path any number of times.
//
// A graph that is not series-parallel gives a [*seriesparallel.Error] before any
// event, and a bad option, or a directed graph, a [*graph.InputError].
func Chop(ctx context.Context, g *graph.Graph, width float64, options ChopOptions) (*Chopping, error) {
	if err := cmp.Or(decompose.RefuseDirections(g), checkLength("width", width)); err != nil {
		return nil, err
	}
	placing, err := newPlacing(options.Rule, options.Offset, width)
	if err != nil {
		return nil, err
	}
	c := chopper{placing: placing}
	require := func() error { return seriesparallel.Require(ctx, g) }
	if err := c.tree.SpanWhile(ctx, g, options.Roots, require); err != nil {
		return nil, err
	}
	if err := checkPrecision(g, &c.tree, width); err != nil {
		return nil, err
	}
	whole := region{g: g, end: int32(g.NumVertices()), endEdge: int32(g.NumEdges())}
	result := &Chopping{
		Width: width, Rule: options.Rule, Offset: options.Offset,
		Annulus: make([]int64, whole.end), Depth: make([]float64, whole.end),
	}
	if err := c.chop(ctx, whole, width, false, result.Annulus); err != nil {
		return nil, err
	}
	if options.Observer.Level != nil {
		level := &Level{Width: width}
		c.describe(level, whole, false, result.Annulus)
		if err := options.Observer.Level(level); err != nil {
			return nil, err
		}
	}
	for p, v := range c.tree.Vertex {
		result.Depth[v] = c.tree.Depth[p].High
		if c.tree.Parent[p] == graph.None {
			result.Roots = append(result.Roots, v)
		}
	}
	result.Moves = c.appendMoves(nil, whole, width, 0)
	source, target, _ := g.Columns()
	for e, u := range source {
		if result.Annulus[u] != result.Annulus[target[e]] {
			result.CutEdges = append(result.CutEdges, int32(e))
		}
	}
	return result, ctx.Err()
}

// negligible is the share of the width up to which an edge may be lost in rounding.
// Less refuses more widths, and more lets depths be further off. It is not tuned.
const negligible = 1.0 / 1024

// checkPrecision refuses a width at which an edge matters that a depth is too
// coarse to show. That takes weights more than 32 orders of magnitude apart.
func checkPrecision(g *graph.Graph, tree *decompose.Tree, width float64) error {
	for p, parent := range tree.Parent {
		if parent == graph.None || tree.Depth[p] != tree.Depth[parent] {
			continue
		}
		_, _, weight := g.Edge(tree.Edge[p])
		if weight > width*negligible {
			return graph.Errorf("width",
				"the width %g is too small: an edge of weight %g is lost in rounding at the depth %g",
				width, weight, tree.Depth[p].High)
		}
	}
	return nil
}
