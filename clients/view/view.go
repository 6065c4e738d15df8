// Package view draws the results of the Hammock service.
//
// A picture is made from the graph that was sent and the events that came back,
// as the Go client's results join them, so it is the same for a local job and a
// remote one. There is a function for each RPC but Verify. Each says which
// options its call needs.
//
// [Picture.WriteSVG] draws the outcome. [Picture.WriteHTML] writes one page,
// with no network access, that replays the run step by step.
package view

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/hammock/hammock/clients/view/internal/page"
	"github.com/hammock/hammock/clients/view/internal/scene"
	"github.com/hammock/hammock/clients/view/internal/svg"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
)

// DetailLimit is the most vertices, and the most edges, that are drawn in full.
const DetailLimit = 150_000

// Simplifies reports whether g is past [DetailLimit]. Its pictures then merge
// vertices that lie close together, leave out lesser steps, and say so.
func Simplifies(g *graph.Graph) bool { return max(g.NumVertices(), g.NumEdges()) > DetailLimit }

// The shares of a picture that count as done once it is laid out, and once it is drawn
// in full. They are rough, since only the layout of a large graph takes long.
const (
	laidOutShare = 0.85
	drawnShare   = 0.9
)

// Input is the graph that was sent to the service. All else is optional.
type Input struct {
	Graph *graph.Graph
	// Geometry places the vertices. Without it, a layout is computed.
	Geometry *graphio.Geometry
	// Names are shown beside the ids of some vertices.
	Names map[int32]string
	// Title heads the picture.
	Title string
	// Unit is that of the weights, such as "m".
	Unit string
	// Progress hears from 0 to 1 how much of a write's drawing is done. It gets 1
	// just before the first byte is written.
	Progress func(fraction float64)
}

// Picture is a result that is ready to draw. It keeps its input and its result,
// which must not change. Each write lays the graph out, in O(m log n) time, and
// always gives the same bytes.
type Picture struct {
	input Input
	draw  func(d *drawing) error
}

// newPicture returns a picture, unless the input is unusable or inspect finds
// that the events do not fit it.
func newPicture(in Input, inspect func(i *inspector), draw func(d *drawing) error) (*Picture, error) {
	if in.Graph == nil || in.Graph.NumVertices() == 0 {
		return nil, errors.New("the picture has no graph")
	}
	if in.Geometry != nil && len(in.Geometry.Points) != in.Graph.NumVertices() {
		return nil, fmt.Errorf("the picture has %d points for %d vertices",
			len(in.Geometry.Points), in.Graph.NumVertices())
	}
	i := &inspector{graph: in.Graph}
	inspect(i)
	if i.fault != nil {
		return nil, fmt.Errorf("the events cannot be drawn: %w", i.fault)
	}
	return &Picture{in, draw}, nil
}

// WriteSVG draws the outcome of the run, with a title and a legend.
func (p *Picture) WriteSVG(ctx context.Context, w io.Writer) error {
	s, err := p.scene(ctx, false)
	if err != nil {
		return err
	}
	return svg.Write(w, s)
}

// WriteHTML writes a page that replays the run.
func (p *Picture) WriteHTML(ctx context.Context, w io.Writer) error {
	s, err := p.scene(ctx, true)
	if err != nil {
		return err
	}
	return page.Write(w, s)
}

func (p *Picture) scene(ctx context.Context, replay bool) (*scene.Scene, error) {
	d := newDrawing(ctx, p.input, replay)
	d.Progress(0)
	if err := p.draw(d); err != nil {
		return nil, err
	}
	d.Progress(drawnShare)
	if !replay {
		d.scene.Steps = d.scene.Steps[len(d.scene.Steps)-1:]
	}
	if d.Graph.NumVertices() <= mostLabelled {
		d.labelVertices()
	}
	if Simplifies(d.Graph) {
		d.note("Simplified, as the graph has over %s vertices or edges: what lies close together is drawn once, "+
			"and crowded layers are sampled.", number(DetailLimit))
		if err := d.scene.Simplify(ctx); err != nil {
			return nil, err
		}
	}
	d.Progress(1)
	return d.scene, ctx.Err()
}
