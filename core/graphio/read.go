package graphio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/gmns"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/origin"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/network"
)

// Input is a graph, with what else its file holds.
type Input struct {
	Graph *graph.Graph
	// Format is the one that the file was read in.
	Format Format
	// Geometry is nil if the file has no coordinates.
	Geometry *Geometry
	// Terminals are the file's own, which only [STP] has.
	Terminals []int32
	// Unit is that of the weights, such as "m" or "s", if the file tells.
	Unit string
	// Summary starts with the format, and covers the unit.
	Summary
	// EdgeIDs has the id of each of the graph's edges, if [Options.EdgeID] is set.
	// The segments of a line share one, and so do the two arcs of a street.
	EdgeIDs []string
	// Sums has an item for each distinct name in [Options.Sums].
	Sums []Sum
	// EdgeNames and Backward come with EdgeIDs, if the file tells them. They, Levels and
	// Weight are as in [network.Details].
	EdgeNames []string
	Backward  []bool
	Levels    []int8
	Weight    string
	// ObeyTurns is true if [Options.Turns] or [Options.TurnTable] was set. Trips must then be
	// legal: they obey Turns, and turn round only where they have no other way on.
	ObeyTurns bool
	Turns     []graph.Turn
	// Zones are the file's own zones or centroids, which [TNTP] and GMNS have.
	Zones []int32
	// Chosen are the vertices that meet [Options.TerminalsWhere].
	Chosen []int32
	// KeptEdges meet [Options.KeepEdges], and Fittings are [EPANET]'s pumps and valves. Both rise.
	KeptEdges, Fittings []int32

	settings []origin.Setting
	// prepared is the network of a [Prepared] file.
	prepared *network.Network
	otherIDs otherIDs
}

// Sum is an attribute that writers add up along paths.
type Sum struct {
	Name string
	// Values is indexed by edge.
	Values []float64
}

// NoThrough (--no-through) replaces the graph, which must be directed, by one in
// which no path crosses these vertices, nor those that the file has closed.
func (in *Input) NoThrough(vertices []int32) error {
	if !in.Graph.Directed() {
		return needsDirected("no_through")
	}
	g, err := in.Graph.AsDirected(slices.Concat(in.Graph.NoThrough(), vertices)...)
	if err == nil {
		in.Graph = g
	}
	return err
}

// Summary tells people how a file was read. Each item is a short phrase.
type Summary struct {
	// Notes say what was assumed and what was skipped.
	Notes []string
	// Warnings say where the result may well not be what was meant.
	Warnings []string
	// Findings has those notes and warnings that name an option, as values. The String of
	// each is its text in those lists.
	Findings []graph.Finding
}

// Word returns the summary with each option as spell has it, and not as a flag.
func (s Summary) Word(spell func(graph.Remedy) string) Summary {
	worded := Summary{Notes: slices.Clone(s.Notes), Warnings: slices.Clone(s.Warnings), Findings: s.Findings}
	for _, finding := range s.Findings {
		for _, texts := range [...][]string{worded.Notes, worded.Warnings} {
			if i := slices.Index(texts, finding.String()); i >= 0 {
				texts[i] = finding.Word(spell)
			}
		}
	}
	return worded
}

// Read reads a graph in any of [InputFormats], plain, in a zip archive, or compressed
// with gzip, bzip2, zstd or xz. The graph is undirected, unless [Options.Directed] is
// set. The file's name, which may be empty, is for messages, and helps to find the
// format where the content leaves it open. The parts of a shapefile are found beside
// r if it is an [*os.File].
// Time and memory are near-linear in the size of the file.
func Read(ctx context.Context, r io.Reader, name string, options Options) (*Input, error) {
	s, err := options.parse()
	if err != nil {
		return nil, err
	}
	var in *Input
	d := draft.New(s.reading)
	err = s.opener(d).Open(ctx, r, name, func(f *source.File, row *catalog.Row) (err error) {
		if Format(row.Name) != Prepared {
			return fillDraft(ctx, d, f, row)
		}
		in, err = readPrepared(ctx, f, options)
		return err
	})
	if err == nil && in == nil {
		in, err = finishInput(ctx, d, s)
	}
	if err != nil {
		return nil, refusal(ctx, "graph", name, err)
	}
	if in.prepared == nil {
		options.Format = "" // the input has the one that was found
		in.settings = origin.Settings(options)
	}
	return in, nil
}

// ReadFile is [Read] from a path. The path "-" is standard input.
func ReadFile(ctx context.Context, path string, options Options) (*Input, error) {
	if path == "-" {
		return Read(ctx, os.Stdin, path, options)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(ctx, file, path, options)
}

func finishInput(ctx context.Context, d *draft.Draft, s settings) (*Input, error) {
	if err := finishDraft(ctx, d, s); err != nil {
		return nil, err
	}
	if d.IDs.Len() == 0 {
		return nil, errors.New("the graph is empty: the file has no edges")
	}
	g, err := graph.NewWithIDs(d.IDs, d.Edges.Source, d.Edges.Target, d.Edges.Weight)
	if err == nil && s.reading.Directed {
		g, err = g.AsDirected(d.NoThrough...)
	}
	if err != nil {
		return nil, err
	}
	in := &Input{Graph: g, Format: Format(d.Format), Terminals: d.Terminals, Unit: d.Unit, Summary: Summary(d.Log)}
	in.ObeyTurns, in.Turns, in.Zones = s.reading.Turns || s.reading.TurnTable, d.Turns, d.Zones
	if s.reading.EdgeID != "" {
		in.EdgeIDs = append([]string{}, d.Edges.EdgeIDs...)
	}
	in.EdgeNames, in.Backward, in.Levels = d.Edges.EdgeNames, d.Edges.Backward, d.Edges.Levels
	in.Weight, in.Chosen = s.reading.Weight.Name, d.Chosen
	in.setMarks(d.Edges.Marks)
	in.otherIDs = otherIDs{d.OtherIDs, d.UnusedEnds}
	for i, name := range s.reading.Sums {
		in.Sums = append(in.Sums, Sum{Name: name})
		if i < len(d.Edges.Sums) { // a file may have no edge
			in.Sums[i].Values = d.Edges.Sums[i].Values
		}
	}
	if len(d.Geometry.Points) > 0 {
		geometry := Geometry(d.Geometry)
		in.Geometry = &geometry
	}
	return in, in.reachBarriers(in.Chosen, (*message.Log)(&in.Summary))
}

// readDraft takes a file from its bytes to a finished draft.
func readDraft(ctx context.Context, r io.Reader, name string, s settings) (*draft.Draft, error) {
	d := draft.New(s.reading)
	fill := func(f *source.File, row *catalog.Row) error { return fillDraft(ctx, d, f, row) }
	if err := s.opener(d).Open(ctx, r, name, fill); err != nil {
		return nil, err
	}
	return d, finishDraft(ctx, d, s)
}

func (s settings) opener(d *draft.Draft) catalog.Opener {
	choice := source.Choice{Layer: s.layer, Option: "layer", Encoding: s.encoding}
	return catalog.Opener{Given: s.format, Choice: choice, Request: layer.RequestOf(d), MaxBytes: s.reading.MaxBytes}
}

func fillDraft(ctx context.Context, d *draft.Draft, f *source.File, row *catalog.Row) error {
	if err := cmp.Or(row.Refuse(), row.CheckOptions(&d.Options)); err != nil {
		return err
	}
	d.Format = row.Name
	links := gmns.Extend(d, f)
	if err := row.Read(ctx, f, d); err != nil {
		return err
	}
	if err := links.Finish(); err != nil {
		return err
	}
	note := "format " + catalog.RowOf(d.Format).Title
	if f.Compression != "" {
		note += ", compressed with " + f.Compression
	}
	d.Log.Notes = slices.Insert(d.Log.Notes, 0, note)
	f.NoteEncoding(&d.Log)
	return nil
}

// openText undoes the compression and the encoding of a file that must be text.
func openText(ctx context.Context, r io.Reader, name, encoding string) (*source.File, error) {
	f, err := source.Open(ctx, r, name, 0)
	if err != nil {
		return nil, err
	}
	return f, catalog.DecodeText(f, encoding)
}

// refusal turns a reader's error into the package's, which names the file.
func refusal(ctx context.Context, field, name string, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if name == "" || name == "-" {
		name = "standard input"
	}
	if printable := message.Printable(err.Error()); printable != err.Error() {
		err = quotedError{printable, err}
	}
	return message.Refuse(field, fmt.Errorf("%s: %w", message.Printable(name), err))
}

// quotedError keeps the cause of an error whose text had to be quoted.
type quotedError struct {
	text string
	err  error
}

func (e quotedError) Error() string { return e.text }

func (e quotedError) Unwrap() error { return e.err }
