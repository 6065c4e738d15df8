package main

import (
	"io"
	"iter"
	"sync/atomic"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/spool"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/reduce"
)

// minorFiles are the outputs that describe a minor.
type minorFiles struct {
	format, districtsFormat                                           graphio.Format
	minorName, assignmentName, pathsName, verticesName, districtsName string
	minor, assignment, paths, vertices, districts                     *output.File
	splitArrivals                                                     bool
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
		"write the minor's vertices, with their names, coordinates and numbers in .gr, .stp and .tntp, "+
			"as CSV; each terminal has its row, in the order given, with its other columns")
	flags.File(&f.districtsName, "districts", "write the graph's edges with their lines and the cluster of each end: "+
		"as .gpkg, .geojson or .parquet, or as a table with well-known text")
	flags.BoolVar(&f.splitArrivals, "split-arrivals", false, "give each terminal that no trip may cross a second "+
		"vertex, at which trips end, so that any plain router gets the minor right")
}

func (f *minorFiles) plan(run *pipeline.Run) (err error) {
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
	if err != nil {
		return err
	}
	var isNamed bool
	if f.districtsFormat, isNamed = graphio.TableFormat(output.Uncompressed(f.districtsName)); isNamed {
		f.districts, err = run.AddOutput("--districts", f.districtsName)
		return err
	}
	f.districtsFormat = graphio.CSV
	f.districts, err = run.AddTable("--districts", f.districtsName)
	return err
}

// check refuses, before the work, what could not be written of this input.
func (f *minorFiles) check(run *pipeline.Run) error {
	if f.splitArrivals && !run.IsDirected() {
		return exit.Usagef("--split-arrivals needs --directed")
	}
	if f.districts != nil {
		if err := graphio.CheckDistricts(f.districtsFormat, run.Input); err != nil {
			return exit.With(exit.Usage, err)
		}
	}
	if run.IsServed() { // its graph is not at hand yet
		return nil
	}
	return f.checkFormat(run.Input)
}

func (f *minorFiles) checkFormat(in *graphio.Input) error {
	if _, err := graphio.CheckOutput(f.format, in); err != nil {
		return exit.With(exit.Usage, err)
	}
	return nil
}

// showsPaths is always true of GeoJSON, whose lines follow them.
func (f *minorFiles) showsPaths() bool { return f.paths != nil || f.format.Traits().DrawsPaths }

func (f *minorFiles) needPaths(run *pipeline.Run) bool {
	return f.showsPaths() || run.HasEdgeIDs() || len(run.Input.Sums) > 0
}

// complete says how a minor is to be written.
func (f *minorFiles) complete(run *pipeline.Run, out *graphio.Output, paths *spool.Paths) error {
	out.Format, out.SplitArrivals, out.OmitPaths = f.format, f.splitArrivals, !f.showsPaths()
	switch {
	case f.paths != nil:
		out.PathStream = paths.All
	case f.needPaths(run): // a sum of long paths writes too little to show movement
		out.PathStream = counted(run.Console, paths.All, len(out.Minor.Edges))
	}
	if run.IsServed() {
		return f.checkFormat(out.Input)
	}
	return nil
}

func (f *minorFiles) contents(out *graphio.Output) []output.Content {
	in, clusters := out.Input, out.Minor.Assignment
	return []output.Content{
		{File: f.minor, Write: func(w io.Writer) error { return graphio.WriteMinor(w, f.format, out) }},
		{File: f.assignment, Write: func(w io.Writer) error { return graphio.WriteAssignment(w, in.Graph, clusters) }},
		{File: f.paths, Write: func(w io.Writer) error { return graphio.WritePaths(w, out) }},
		{File: f.vertices, Write: func(w io.Writer) error { return graphio.WriteVertices(w, out) }},
		{File: f.districts, Write: func(w io.Writer) error {
			return graphio.WriteDistricts(w, f.districtsFormat, out)
		}},
	}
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
