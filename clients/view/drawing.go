package view

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/clients/view/internal/layout"
	"github.com/hammock/hammock/clients/view/internal/scene"
	"github.com/hammock/hammock/core/graph"
)

// drawing builds the scene of one picture.
type drawing struct {
	Input
	ctx   context.Context
	scene *scene.Scene
	// replay is false if only the last step will be shown.
	replay bool
	// chapter is that of the steps being added.
	chapter string
	// plane is nil until layOut, unless it is mapped.
	plane  *layout.Layout
	bounds layout.Box
	// mapped means that the plane has the input's coordinates.
	mapped bool
	// backdrop is the whole input, drawn faintly.
	backdrop *scene.Layer
	// oneWay is nil until inputArrows needs it.
	oneWay []*scene.Layer
	// links finds an edge of the scene by its ends. It is nil until link needs it.
	links map[[2]int32]int32
}

func newDrawing(ctx context.Context, in Input, replay bool) *drawing {
	d := &drawing{Input: in, ctx: ctx, replay: replay}
	if d.Progress == nil {
		d.Progress = layout.Silent
	}
	d.Unit = scene.Plain(in.Unit, 16)
	d.scene = &scene.Scene{Title: scene.Plain(in.Title, 60), ID: in.Graph.ID, Names: in.Names}
	d.scene.Directed = in.Graph.Directed()
	sources, targets, weights := in.Graph.Columns()
	// Clipped, so that adding edges cannot write into the graph.
	d.scene.Sources, d.scene.Targets, d.scene.Weights = slices.Clip(sources), slices.Clip(targets), slices.Clip(weights)
	d.backdrop = layer("", faintEdge, upTo(len(sources)))
	if in.Geometry == nil {
		return d
	}
	d.plane = layout.Coordinates(in.Graph, in.Geometry)
	if d.plane == nil {
		d.note("The input's coordinates are not used: most vertices have none, or all are at one point.")
		return d
	}
	d.bounds, d.mapped = d.plane.Bounds().Grown(1e-3), true
	unknown := 0
	for _, point := range in.Geometry.Points {
		if !point.Known() {
			unknown++
		}
	}
	if unknown > 0 {
		d.note("Drawn at made-up places, for lack of coordinates: %s.", count(unknown, "vertex", "vertices"))
	}
	return d
}

// layOut computes the plane, unless the input's coordinates gave it.
func (d *drawing) layOut() (err error) {
	if d.plane != nil {
		return nil
	}
	d.plane, err = layout.Stress(d.ctx, d.Graph, func(fraction float64) { d.Progress(fraction * laidOutShare) })
	if err != nil {
		return err
	}
	d.bounds = d.plane.Bounds().Grown(1e-3)
	return nil
}

func ends(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

func (d *drawing) addEdge(u, v int32, weight float64) int32 {
	s := d.scene
	s.Sources = append(s.Sources, u)
	s.Targets = append(s.Targets, v)
	s.Weights = append(s.Weights, weight)
	return int32(len(s.Sources) - 1)
}

// link returns the lightest edge between two vertices. Where the input has none,
// as when the service worked on a shrunk copy, it adds one that stands for a path.
func (d *drawing) link(u, v int32) int32 {
	if d.links == nil {
		sources, targets, weights := d.Graph.Columns()
		d.links = make(map[[2]int32]int32, len(sources))
		for e, source := range sources {
			key := ends(source, targets[e])
			if other, seen := d.links[key]; !seen || weights[e] < weights[other] {
				d.links[key] = int32(e)
			}
		}
	}
	e, seen := d.links[ends(u, v)]
	if !seen {
		e = d.addEdge(u, v, scene.Shortcut)
		d.links[ends(u, v)] = e
	}
	return e
}

func (d *drawing) step(name, heading, caption string, panels ...*scene.Panel) {
	d.scene.Steps = append(d.scene.Steps, &scene.Step{
		Chapter: d.chapter,
		Name:    name,
		Heading: heading,
		Caption: caption,
		Panels:  panels,
	})
}

// inputStep adds the first step of a replay, with some marks on top.
func (d *drawing) inputStep(caption string, marks ...*scene.Layer) {
	d.step("Input", "the input", d.size()+". "+caption, d.panel("", append(d.plainGraph(), marks...)))
}

// mostLabelled is the largest graph whose vertices all show their ids. More crowd the picture.
const mostLabelled = 40

// labelVertices names the plain dots of every step.
func (d *drawing) labelVertices() {
	for _, step := range d.scene.Steps {
		for _, panel := range step.Panels {
			for _, l := range panel.Layers {
				l.Named = l.Named || l.Style.Shape == scene.Dot && !l.Style.Tint
			}
		}
	}
}

func (d *drawing) plainGraph() []*scene.Layer {
	edges := layer("edge", plainEdge, d.backdrop.Items)
	vertices := named(layer("vertex", plainVertex, upTo(d.Graph.NumVertices())))
	var isolated []int32
	for _, v := range vertices.Items {
		if len(d.Graph.Adjacency().Arcs(v)) == 0 {
			isolated = append(isolated, v)
		}
	}
	return append([]*scene.Layer{edges, layer("", loneVertex, isolated), vertices}, d.inputArrows()...)
}

// panel returns a view of the whole plane.
func (d *drawing) panel(title string, layers []*scene.Layer, facts ...*scene.Fact) *scene.Panel {
	return &scene.Panel{Title: title, Layout: d.plane, Frame: d.bounds, Layers: layers, Facts: facts}
}

func (d *drawing) note(format string, args ...any) {
	d.scene.Notes = append(d.scene.Notes, fmt.Sprintf(format, args...))
}

func (d *drawing) name(v int32) string { return d.scene.Name(v, 40) }

func (d *drawing) size() string {
	return count(d.Graph.NumVertices(), "vertex", "vertices") + " and " + count(d.Graph.NumEdges(), "edge", "edges")
}

func (d *drawing) length(x float64) string { return strings.TrimSpace(scene.Number(x) + " " + d.Unit) }

func number[N int | int32 | int64](n N) string { return scene.Number(float64(n)) }

func count[N int | int32 | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return number(n) + " " + many
}

func upTo(n int) []int32 {
	indexes := make([]int32, n)
	for i := range indexes {
		indexes[i] = int32(i)
	}
	return indexes
}

// spread turns two columns into a value for each vertex, or graph.None.
func (d *drawing) spread(vertices, values []int32) []int32 {
	byVertex := slices.Repeat([]int32{graph.None}, d.Graph.NumVertices())
	for i, v := range vertices {
		byVertex[v] = values[i]
	}
	return byVertex
}

func fact[N int32 | int64 | float64](name string, items []int32, values []N) *scene.Fact {
	f := &scene.Fact{Name: name, Items: items, Values: make([]float64, len(values))}
	for i, value := range values {
		f.Values[i] = float64(value)
	}
	return f
}

func edgeFact[N int32 | float64](name string, edges []int32, values []N) *scene.Fact {
	f := fact(name, edges, values)
	f.OfEdges = true
	return f
}
