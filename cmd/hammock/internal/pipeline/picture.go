package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"strings"

	"google.golang.org/protobuf/proto"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/clients/view"
	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// pictureFile joins a run's events, and draws them at its end.
type pictureFile struct {
	name string
	file *output.File
	// replays is true for a page, which needs more events than an SVG does.
	replays bool
	join    func(event proto.Message)
	picture func() (*view.Picture, error)
}

func newPictureFile(flags cli.Group) *pictureFile {
	p := &pictureFile{}
	flags.File(&p.name, "picture", "draw the result as .svg, or write a .html page that replays the run")
	return p
}

func (p *pictureFile) plan(run *Run) (wanted bool, err error) {
	if p.name == "" {
		return false, nil
	}
	switch strings.ToLower(filepath.Ext(output.Uncompressed(p.name))) {
	case ".html", ".htm":
		p.replays = true
	case ".svg":
	default:
		if p.name != output.Standard {
			return false, exit.Usagef("--picture %q must end in .svg or .html, or be - for SVG on standard output",
				p.name)
		}
	}
	p.file, err = run.AddOutput("--picture", p.name)
	return p.file != nil, err
}

func (p *pictureFile) start(run *Run, options proto.Message) error {
	in := view.Input{Graph: run.Input.Graph, Geometry: run.Input.Geometry, Unit: run.Input.Unit}
	in.Progress = func(fraction float64) {
		run.Console.Progress(words.Advanced("drawing the picture", fraction))
		if fraction == 1 {
			run.MakeWayFor(p.file)
		}
	}
	if !isStdin(run.graphName) {
		in.Title = cmp.Or(run.networkName, filepath.Base(run.graphName))
	}
	size := run.Source().Size()
	isSmall := max(size.Vertices, size.Edges) <= view.DetailLimit
	replaysLevels := p.replays && isSmall
	switch options := options.(type) {
	case *hammockv1.CheckOptions:
		var result client.CheckResult
		p.join, p.picture = joiner(result.Add), func() (*view.Picture, error) { return view.Check(in, &result) }
	case *hammockv1.DecomposeOptions:
		var result client.DecomposeResult
		p.join, p.picture = joiner(result.Add), func() (*view.Picture, error) { return view.Decompose(in, &result) }
	case *hammockv1.ChopOptions:
		var result client.ChopResult
		options.Decomposition = true
		p.join = joiner(result.Add)
		p.picture = func() (*view.Picture, error) { return view.Chop(in, options.GetWidth(), &result) }
	case *hammockv1.PartitionOptions:
		var result client.PartitionResult
		options.OmitLevels = options.OmitLevels && !replaysLevels
		p.join = joiner(func(event *hammockv1.PartitionResponse) {
			if replaysLevels || event.GetLevel() == nil { // without its start, none of a level is kept
				result.Add(event)
			}
		})
		p.picture = func() (*view.Picture, error) { return view.Partition(in, options.GetDelta(), &result) }
	case *hammockv1.ReduceOptions:
		var result client.ReduceResult
		hasSupernodes := options.GetMethod() == hammockv1.Method_METHOD_SHORTCUT
		drawsRounds := replaysLevels || hasSupernodes && isSmall
		options.Details, options.Rounds = true, options.Rounds || drawsRounds
		p.join = joiner(func(event *hammockv1.ReduceResponse) {
			isDrawn := event.GetPaths() == nil && event.GetKernel() == nil
			if isDrawn && (drawsRounds || event.GetRound() == nil) {
				result.Add(event)
			}
		})
		p.picture = func() (*view.Picture, error) { return drawMinor(in, run.Minor, &result) }
	default:
		return fmt.Errorf("there is no picture for %T", options)
	}
	return nil
}

// drawMinor draws on the graph that was reduced, which may be the call's kernel.
func drawMinor(in view.Input, minor *graphio.Output, result *client.ReduceResult) (*view.Picture, error) {
	in.Graph, in.Geometry, in.Names = minor.Input.Graph, minor.Input.Geometry, map[int32]string{}
	for v, junction := range minor.Junctions {
		in.Names[v] = "junction " + junction
	}
	maps.Copy(in.Names, minor.Names)
	terminals := make([]string, len(minor.Terminals))
	for i, v := range minor.Terminals {
		terminals[i] = in.Graph.ID(v)
	}
	return view.Reduce(in, terminals, result)
}

// joiner adapts add to the events of its own RPC.
func joiner[Event proto.Message](add func(Event)) func(proto.Message) {
	return func(event proto.Message) { add(event.(Event)) }
}

func (p *pictureFile) add(event proto.Message) error {
	p.join(event)
	return nil
}

// finish draws a refused job too: its picture is the witness.
func (p *pictureFile) finish(ctx context.Context, _ bool) error {
	picture, err := p.picture()
	if err != nil {
		return exit.BadAnswer(err.Error())
	}
	return p.file.Fill(func(w io.Writer) error {
		if p.replays {
			return picture.WriteHTML(ctx, w)
		}
		return picture.WriteSVG(ctx, w)
	})
}
