// Package osm reads OpenStreetMap's XML and PBF. Each segment of a chosen way
// becomes an edge.
//
// Nodes are found by a binary search that is written out. BenchmarkFind holds
// it against slices.BinarySearchFunc.
package osm

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// builder turns an extract into a draft.
type builder struct {
	*extract
	draft *draft.Draft
	// The edges of way i are those from firstEdge[i] up to firstEdge[i+1].
	firstEdge []int
	// vertexOf holds, for each node, its vertex plus 1, or 0 if it has none yet.
	vertexOf []int32
	clipped  int // the segments with a node that the file lacks
}

// build makes an edge of each segment whose two nodes are in the file.
func (x *extract) build(ctx context.Context, d *draft.Draft) error {
	if outdated := x.keepLatest(); outdated > 0 {
		d.Log.Warnf("the file has history, so %s gave way to a later one", message.Plural(outdated, "old version"))
	}
	if err := x.tally.Report(x.where, "way", &d.Log); err != nil {
		return err
	}
	d.Geometry.Degrees = true
	d.Implied = geo.Degrees
	d.Usual = draft.Both
	b := &builder{extract: x, draft: d, vertexOf: make([]int32, len(x.nodes)), firstEdge: []int{0}}
	b.reserve()
	b.timeCrossings()
	for i := range x.ways {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := b.addWay(&x.ways[i]); err != nil {
			return err
		}
	}
	switch others := x.countOthers(); {
	case len(x.ways)+others == 0:
		return errors.New("the graph is empty: the file has no ways; it may be cut off")
	case len(x.ways) == 0:
		return message.NoWays.Err(message.Plural(others, "way"), x.profile.description)
	case d.Edges.Len() == 0:
		return errors.New("the graph is empty: the file lacks the nodes of its ways")
	}
	b.summarize()
	b.addBarriers()
	b.addRestrictions()
	b.describeNodes()
	if x.detailed {
		if err := b.addFacts(); err != nil {
			return err
		}
	}
	d.Edges.Levels = spread(b, func(w *way) int8 { return w.level })
	d.Edges.EdgeNames = spread(b, func(w *way) string { return w.name })
	return nil
}

// reserve makes room for all edges at once. Growing their columns took a fifth of what
// reading Delaware allocated.
func (b *builder) reserve() {
	segments := 0
	for i := range b.ways {
		segments += max(len(b.ways[i].nodes)-1, 0)
	}
	d, vertices := b.draft, min(len(b.nodes), segments)
	d.Edges.Source, d.Edges.Target = make([]int32, 0, segments), make([]int32, 0, segments)
	d.Edges.Weight = make([]float64, 0, segments)
	d.Geometry.Points = make([]geo.Point, 0, vertices)
	d.IDs.Grow(vertices, 0)
	b.firstEdge = slices.Grow(b.firstEdge, len(b.ways))
}

func (b *builder) addWay(w *way) error {
	before := b.draft.Edges.Len()
	previous := -1
	for step, id := range w.nodes {
		current := b.find(id)
		switch {
		case step == 0:
		case previous < 0 || current < 0:
			b.clipped++
		case current != previous:
			u := b.vertex(previous)
			v := b.vertex(current)
			if err := b.draft.Edges.Add(u, v, b.weight(u, v, w.speed)); err != nil {
				return err
			}
		}
		previous = current
	}
	b.firstEdge = append(b.firstEdge, b.draft.Edges.Len())
	if w.travel != draft.Both && !b.directed {
		b.draft.Ignored += b.draft.Edges.Len() - before
	}
	return nil
}

// vertex returns the vertex of node i, which it adds if need be.
func (b *builder) vertex(i int) int32 {
	if b.vertexOf[i] == 0 {
		n, d := b.nodes[i], b.draft
		b.vertexOf[i] = d.IDs.Add(strconv.FormatInt(n.id, 10)) + 1
		d.Geometry.Points = append(d.Geometry.Points, n.point())
	}
	return b.vertexOf[i] - 1
}

// findVertex returns the vertex of the node with an id, or graph.None.
func (b *builder) findVertex(id int64) int32 {
	i := b.find(id)
	if i < 0 {
		return graph.None
	}
	return b.vertexOf[i] - 1
}

func (b *builder) weight(u, v int32, speed float64) float64 {
	if b.draft.Options.Weight.Name == weights.One {
		return 1
	}
	if b.timed {
		return b.seconds(u, v, speed)
	}
	return b.metres(u, v)
}

func (b *builder) metres(u, v int32) float64 {
	g := &b.draft.Geometry
	return g.Distance(g.Points[u], g.Points[v])
}

func (b *builder) seconds(u, v int32, speed float64) float64 {
	return b.metres(u, v) / (speed / kmhPerMetrePerSecond)
}
