package pipeline

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
)

// addMainInputFlags adds those that most real files need.
func (run *Run) addMainInputFlags(flags cli.Group) {
	o := &run.ReadOptions
	flags.StringVar(&o.Weight, "weight", "", "the `COLUMN` or attribute with the weights; or geo for lengths from "+
		"coordinates, time for OpenStreetMap's travel times, or one for 1 on every edge")
	flags.Suggest("weight", graphio.WeightGeo, graphio.WeightTime, graphio.WeightOne)
	flags.StringVar(&o.Ways, "ways", "", "which `WAYS` of OpenStreetMap to read: highway (the default), car, bike, "+
		"foot, rail, or tags such as waterway=river,canal")
	flags.Suggest("ways", "highway", "car", "bike", "foot", "rail")
	run.addDirectionFlags(flags)
	run.addTripFlags(flags)
}

// addInputFlags leaves the judging of their values to graphio.
func (run *Run) addInputFlags(flags cli.Group) {
	o := &run.ReadOptions
	text := func(value *string, flag, usage string, suggestions ...string) {
		flags.StringVar(value, flag, "", usage)
		flags.Suggest(flag, suggestions...)
	}
	formats := cli.Strings(graphio.InputFormats())
	text((*string)(&o.Format), "format", "the file's `FORMAT`: "+words.Either(formats), formats...)
	run.addLayerFlag(flags)
	text(&o.MissingWeight, "missing-weight",
		"the `WEIGHT` of an edge that has none: a number, geo, or skip to leave it out", "geo", "skip")
	text(&o.SourceColumn, "source-column", "the `COLUMN` with one end of each edge, by name or by number from 1")
	text(&o.TargetColumn, "target-column", "the `COLUMN` with the other end")
	text(&o.Header, "header", "whether a table has a header: `yes|no`", "yes", "no")
	text(&o.Delimiter, "delimiter", "a table's `DELIMITER`: comma, semicolon, tab, space or one character", "comma",
		"semicolon", "tab", "space")
	text(&o.Decimal, "decimal", "the decimal `MARK`: point or comma", "point", "comma")
	text(&o.Encoding, "encoding", "the `NAME` of the files' encoding, such as windows-1250", "utf-8", "utf-16le",
		"windows-1250", "windows-1252")
	text(&o.Coordinates, "coordinates", "the `KIND` of the coordinates: degrees or planar", "degrees", "planar")
	flags.Repeated(&o.Where, "where",
		"keep only the edges that meet a `CONDITION`, COLUMN=A,B or COLUMN!=A,B, in any case; it may repeat")
	flags.File(&o.Nodes, "nodes", "a separate table of the vertices, with their coordinates")
	flags.BoolVar(&o.NumericIDs, "numeric-ids", false,
		"make one vertex of ids that are equal as numbers, as 7 and 7.0 are")
	flags.Float64Var(&o.JoinWithin, "join-within", 0,
		"join each end of a line to the vertices and lines within `D`, in metres or the planar unit")
	flags.Var(cli.Whole(&o.MaxBytes), "max-input-bytes",
		"refuse a file that unpacks to more than `N` bytes, in place of the usual limits")
}

// checkReading refuses flags for reading that are wrong whatever the file.
func (run *Run) checkReading() error {
	o := &run.ReadOptions
	if run.IsServed() {
		if err := run.refuseReadingFlags(); err != nil {
			return err
		}
	}
	if run.SeemsPrepared() { // the file must have directions for these, and will say if it has not
		o.Directed = o.Directed || o.Turns || run.noThrough
	}
	if err := o.Validate(); err != nil {
		return exit.With(exit.Usage, err)
	}
	if run.noThrough && !o.Directed {
		return exit.Usagef("--no-through needs --directed")
	}
	return nil
}

// addInputs declares the files that the shared flags name.
func (run *Run) addInputs() error {
	if !run.IsServed() {
		if err := run.AddInput("the graph", run.graphName); err != nil {
			return err
		}
	}
	for _, input := range [][2]string{
		{"the nodes", run.ReadOptions.Nodes}, {"the turns", run.ReadOptions.TurnTable}, {changesRole, run.changesName},
	} {
		role, name := input[0], input[1]
		if name == "" {
			continue
		}
		if err := run.AddInput(role, name); err != nil {
			return err
		}
	}
	return nil
}

func isStdin(name string) bool {
	return slices.Contains([]string{output.Standard, "/dev/stdin", "/dev/fd/0"}, name)
}

// AddInput checks that a file is there, and keeps the outputs off it.
func (run *Run) AddInput(role, name string) error {
	if !isStdin(name) {
		info, err := os.Stat(name)
		if err != nil {
			return unreadable(role, name, err)
		}
		if info.IsDir() {
			return unreadable(role, name, errors.New("it is a folder"))
		}
		run.Outputs.Protect(role, info)
		return nil
	}
	if run.stdinRole != "" {
		return exit.Usagef("%s and %s cannot both come from standard input", run.stdinRole, role)
	}
	run.stdinRole = role
	if stdin, ok := run.Command.InOrStdin().(*os.File); ok {
		info, err := stdin.Stat()
		if err == nil {
			run.Outputs.Protect(role, info)
		}
		if console.IsTerminal(stdin) {
			run.Console.EndProgress() // it would overwrite what is typed
		}
	}
	return nil
}

func unreadable(role, name string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	return exit.BadInputf("cannot read %s from %s: %w", role, name, err)
}

// ReadInput gives a file to one of graphio's readers.
func ReadInput[Content any](
	run *Run, role, name string, read func(io.Reader) (Content, error),
) (content Content, err error) {
	run.Console.Progress("reading " + role)
	reader := run.Command.InOrStdin()
	if !isStdin(name) {
		file, err := os.Open(name)
		if err != nil {
			return content, unreadable(role, name, err)
		}
		defer file.Close()
		reader = file
	}
	if file, ok := reader.(*os.File); ok {
		run.Console.Watch(func() string { return words.Advanced("reading "+role, shareRead(file)) })
	}
	content, err = read(reader)
	if err != nil {
		return content, exit.With(exit.Input, err)
	}
	return content, nil
}

// shareRead asks the file where its reader is, so that the reader still gets a file
// that can seek. It is 0 for a pipe.
func shareRead(file *os.File) float64 {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return 0
	}
	offset, _ := file.Seek(0, io.SeekCurrent) // 0 once it is closed
	return float64(offset) / float64(info.Size())
}

func (run *Run) readGraph(ctx context.Context) (err error) {
	if run.IsServed() {
		return run.findNetwork(ctx)
	}
	name := run.graphName
	run.Input, err = ReadInput(run, "the graph", name, func(r io.Reader) (*graphio.Input, error) {
		return graphio.Read(ctx, r, name, run.ReadOptions)
	})
	if err == nil {
		g := run.Input.Graph
		run.Describe("Graph", words.VerticesAndEdges(g.NumVertices(), g.NumEdges()), run.Input.Summary)
	}
	return err
}

// Describe tells what was read, and what was assumed in reading it.
func (run *Run) Describe(heading, size string, summary graphio.Summary) {
	run.Console.Printf("%s: %s", heading, size)
	if len(summary.Notes) > 0 {
		run.Console.Printf("  %s", strings.Join(summary.Notes, "; "))
	}
	run.warnAll(summary.Warnings)
}
