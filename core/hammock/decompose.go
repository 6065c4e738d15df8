package hammock

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/decompose"
	"github.com/hammock/hammock/core/seriesparallel"
)

// Decompose returns a hammock decomposition of g, in O(m log n) time. It meets
// the definition of Hershkowitz and Li by a shorter route than theirs, which
// docs/proofs.md describes.
//
// A graph that is not series-parallel gives a [*seriesparallel.Error] before any
// event, and a bad root or a directed graph a [*graph.InputError].
func Decompose(ctx context.Context, g *graph.Graph, options Options) (*Decomposition, error) {
	if err := decompose.RefuseDirections(g); err != nil {
		return nil, err
	}
	b := &builder{observer: options.Observer}
	require := func() error { return seriesparallel.Require(ctx, g) }
	if err := b.tree.SpanWhile(ctx, g, options.Roots, require); err != nil {
		return nil, err
	}
	if err := b.publishTree(); err != nil {
		return nil, err
	}
	source, target, _ := g.Columns()
	if err := b.engine.Classify(ctx, &b.tree, source, target, 0); err != nil {
		return nil, err
	}
	if err := b.publishClasses(ctx); err != nil {
		return nil, err
	}
	b.engine.Build(&b.tree)
	if err := b.publishHammocks(ctx); err != nil {
		return nil, err
	}
	if options.Ears {
		if err := b.findEars(ctx); err != nil {
			return nil, err
		}
	}
	result := b.result
	return &result, nil
}

// builder turns the engine's positions into the graph's vertices and edges.
type builder struct {
	tree     decompose.Tree
	engine   decompose.Decomposition
	observer Observer
	result   Decomposition
}

func (b *builder) publishTree() error {
	t := &b.tree
	n := len(t.Vertex)
	tree := &Tree{Order: t.Vertex, Parent: make([]int32, n), ParentEdge: make([]int32, n), Depth: make([]float64, n)}
	for p, v := range t.Vertex {
		parent := t.Parent[p]
		if parent == graph.None {
			tree.Roots = append(tree.Roots, v)
		} else {
			parent = t.Vertex[parent]
		}
		tree.Parent[v] = parent
		tree.ParentEdge[v] = t.Edge[p]
		tree.Depth[v] = t.Depth[p].High
	}
	b.result.Tree = tree
	if b.observer.Tree == nil {
		return nil
	}
	return b.observer.Tree(tree)
}

func (b *builder) publishClasses(ctx context.Context) error {
	vertex := b.tree.Vertex
	b.result.Redundant = make([]int32, len(b.engine.Redundant))
	for i, edge := range b.engine.Redundant {
		b.result.Redundant[i] = edge.Edge
	}
	b.result.Hammocks = make([]Hammock, len(b.engine.Hammocks))
	edges := make([]int32, 0, len(b.engine.Cross))
	for i := range b.engine.Hammocks {
		h := &b.engine.Hammocks[i]
		start := len(edges)
		for _, edge := range b.engine.CrossEdges(h) {
			edges = append(edges, edge.Edge)
		}
		class := Class{int32(i), vertex[h.LCA], vertex[h.Near], vertex[h.Far], edges[start:len(edges):len(edges)]}
		b.result.Hammocks[i].Class = class
		if err := tell(ctx, b.observer.Class, i, class); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) publishHammocks(ctx context.Context) error {
	t := &b.tree
	hammocks := b.engine.Hammocks
	inHammock := func(p int, owner int32) bool { return owner != graph.None && !b.engine.IsFar(int32(p)) }
	b.result.Owner = make([]int32, len(t.Vertex))
	next := make([]int32, len(hammocks)+1) // where each hammock's next edge goes
	for p, owner := range b.engine.Owner {
		b.result.Owner[t.Vertex[p]] = owner
		if inHammock(p, owner) {
			next[owner+1]++
		} else if owner == graph.None && t.Edge[p] != graph.None {
			b.result.Base = append(b.result.Base, t.Edge[p])
		}
	}
	for i := range hammocks {
		next[i+1] += next[i]
	}
	edges := make([]TreeEdge, int(next[len(hammocks)]))
	for p, stage := range b.engine.Stages(t) {
		owner := b.engine.Owner[p]
		if inHammock(p, owner) {
			edges[next[owner]] = TreeEdge{t.Edge[p], Stage(stage)}
			next[owner]++
		}
	}
	start := int32(0)
	for i, built := range hammocks {
		h := &b.result.Hammocks[i]
		h.Root = t.Vertex[built.Root]
		h.Parent = built.Parent
		h.ParentEdge = t.Edge[built.Far]
		h.TreeEdges = edges[start:next[i]:next[i]]
		start = next[i]
		if err := tell(ctx, b.observer.Hammock, i, *h); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// itemsPerCheck is how often tell looks at its context. More often answers a
// cancellation sooner, and takes a lock more often. It is not tuned.
const itemsPerCheck = 1024

// tell hands the i-th item of a list to an observer, if there is one.
func tell[T any](ctx context.Context, observe func(T) error, i int, item T) error {
	if i%itemsPerCheck == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	if observe == nil {
		return nil
	}
	return observe(item)
}
