package main

import (
	"io"
	"iter"
	"sync/atomic"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/spool"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/reduce"
)

// minorFiles are the outputs that describe a minor.
type minorFiles struct {
	format                                             graphio.Format
	minorName, assignmentName, pathsName, verticesName string
	minor, assignment, paths, vertices                 *output.File
	edgeID                                             string
	sums                                               []string
}

func (f *minorFiles) addFlags(flags cli.Group) {
	f.minorName = output.Standard
	flags.File(&f.minorName, "out",
		"write the minor here; the name chooses the format: "+graphio.OutputExtensions())
	flags.Choice((*string)(&f.format), "out-format", "the minor's `FORMAT`, whatever the name",
		cli.Strings(graphio.OutputFormats())...)
	flags.File(&f.assignmentName, "assignment", "write each vertex's cluster, as CSV")
	flags.File(&f.pathsName, "paths",
		"write the path in the graph that each edge of the minor stands for, as CSV; GraphML and JSON then list it too")
	flags.File(&f.verticesName, "vertices",
		"write the minor's vertices, with their names, coordinates and numbers in .gr and .stp, as CSV")
	flags.Single(&f.edgeID, "edge-id", "name the graph's edges along each path by this `COLUMN` or attribute; "+
		"or id for a format's own ids, or row for their places in the file")
	flags.Suggest("edge-id", "id", "row")
	flags.StringArrayVar(&f.sums, "sum", nil, "add up this `COLUMN` or attribute along each path, as one more column; "+
		"or geo for lengths from coordinates, or one to count edges; it may repeat")
	flags.Suggest("sum", "length", graphio.WeightTime, graphio.WeightGeo, graphio.WeightOne)
}

func (f *minorFiles) plan(run *pipeline.Run) (err error) {
	run.ReadOptions.EdgeID = f.edgeID
	run.ReadOptions.Sums = graphio.NewList(f.sums...)
	if err := run.ReadOptions.Validate(); err != nil {
		return exit.With(exit.Usage, err)
	}
	f.minor, err = run.AddOutput("--out", f.minorName)
	if err != nil {
		return err
	}
	if f.format == "" {
		f.format, err = graphio.OutputFormat(output.Uncompressed(f.minorName))
		if err != nil {
			return exit.With(exit.Usage, err)
		}
	}
	f.assignment, err = run.AddTable("--assignment", f.assignmentName)
	if err != nil {
		return err
	}
	f.paths, err = run.AddTable("--paths", f.pathsName)
	if err != nil {
		return err
	}
	f.vertices, err = run.AddTable("--vertices", f.verticesName)
	return err
}

func (f *minorFiles) checkFormat(in *graphio.Input) error {
	if _, err := graphio.CheckOutput(f.format, in); err != nil {
		return exit.With(exit.Usage, err)
	}
	return nil
}

// showsPaths is always true of GeoJSON, whose lines follow them.
func (f *minorFiles) showsPaths() bool { return f.paths != nil || f.format.Traits().DrawsPaths }

func (f *minorFiles) needPaths() bool { return f.showsPaths() || f.edgeID != "" || len(f.sums) > 0 }

func (f *minorFiles) contents(
	run *pipeline.Run, result *client.ReduceResult, paths *spool.Paths,
) ([]output.Content, error) {
	g := run.Input.Graph
	if len(result.Assignment) != g.NumVertices() {
		return nil, exit.BadAnswer("the assignment has another length")
	}
	minor := &distortion.Minor{
		Assignment: result.Assignment,
		Edges:      make([]distortion.Edge, len(result.Minor.GetEdges())),
	}
	for i, edge := range result.Minor.GetEdges() {
		source, hasSource := g.Vertex(edge.GetSource())
		target, hasTarget := g.Vertex(edge.GetTarget())
		if !hasSource || !hasTarget {
			return nil, exit.BadAnswer("the minor has an unknown vertex")
		}
		minor.Edges[i] = distortion.Edge{Source: source, Target: target, Weight: edge.GetWeight()}
	}
	out := &graphio.Output{
		Input:     run.Input,
		Minor:     minor,
		Terminals: run.Terminals.Vertices,
		Names:     run.Terminals.Names,
		OmitPaths: !f.showsPaths(),
	}
	if f.needPaths() {
		out.PathStream = paths.All
	}
	if f.needPaths() && f.paths == nil { // a sum of long paths writes too little to show movement
		out.PathStream = counted(run.Console, paths.All, len(minor.Edges))
	}
	return []output.Content{
		{File: f.minor, Write: func(w io.Writer) error { return graphio.WriteMinor(w, f.format, out) }},
		{File: f.assignment, Write: func(w io.Writer) error { return graphio.WriteAssignment(w, g, minor.Assignment) }},
		{File: f.paths, Write: func(w io.Writer) error { return graphio.WritePaths(w, out) }},
		{File: f.vertices, Write: func(w io.Writer) error { return graphio.WriteVertices(w, out) }},
	}, nil
}

// counted shows what share of so many paths has been taken.
func counted(out *console.Console, paths iter.Seq2[reduce.Path, error], count int) iter.Seq2[reduce.Path, error] {
	return func(yield func(reduce.Path, error) bool) {
		var taken atomic.Int64
		out.Watch(func() string { return words.Advanced("writing", float64(taken.Load())/float64(max(count, 1))) })
		for path, err := range paths {
			taken.Add(1)
			if !yield(path, err) {
				return
			}
		}
	}
}

// notes are the lines that the files add to the summary.
func (f *minorFiles) notes() []string {
	if f.format.Traits().Numbered && f.vertices == nil {
		return []string{
			"Ids: this format numbers the vertices; its comments give each number's id, and so would --vertices FILE",
		}
	}
	return nil
}
