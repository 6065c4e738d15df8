package graphio

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/attach"
	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/origin"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/snap"
)

// TerminalOptions settles what a file of terminals leaves open. The zero value
// finds everything from the file. A column is given by name, or by number from 1.
type TerminalOptions struct {
	// IDColumn (--terminal-column) is the column of the vertices' ids.
	IDColumn string
	// PointColumns (--point-columns) are the columns of longitude and latitude,
	// with a comma between them, as in "lng,lat" or "2,1".
	PointColumns string
	// NameColumn (--name-column) is the column of the names that are carried
	// into the outputs. For points, it is by default a name or id column.
	NameColumn string
	// LargestComponent (--largest-component) snaps points only to the connected
	// component with the most vertices: in a directed graph, the strong one.
	LargestComponent bool
	// Encoding (--encoding) is as in [Options]. The file need not have it: if ids
	// are unknown, UTF-8 and the usual code pages are tried too.
	Encoding string
	// KeepRepeats is for a caller that takes [Terminals.Listed], so that no note says
	// that repeated ids were skipped, and no warning that points share a vertex.
	KeepRepeats bool
	// Layer (--terminal-layer) and MaxBytes (--max-input-bytes) are as in [Options].
	Layer    string
	MaxBytes int64
	// Snap (--snap) is where points go: to the nearest [SnapVertex], which is the
	// default, or [SnapEdge].
	Snap string
	// NumericIDs (--numeric-ids) is as in [Options], and should be the same.
	NumericIDs bool
}

// The values of [TerminalOptions.Snap].
const (
	SnapVertex = "vertex"
	// SnapEdge splits the nearest edge at each point, so that [ReadTerminals] replaces
	// the Graph, Geometry, EdgeIDs, Sums and Turns of its input. The vertices and edges that
	// there were keep their numbers, and a new vertex's id is its "x,y".
	SnapEdge = "edge"
)

// Terminals are the vertices that a file of terminals names.
type Terminals struct {
	// Vertices lists each once, in the file's order.
	Vertices []int32
	// Names holds the names of those that have one. The names of points that
	// snap to the same vertex are joined by "; ".
	Names map[int32]string
	// Snaps has an item for each point, and is empty if the file gave ids.
	Snaps []Snap
	// Summary includes a warning for points that snapped far.
	Summary
	// Listed has the vertex of each of the file's ids or points, with repeats.
	Listed []int32
	// Columns are those of the file that hold no id, point or name, such as "demand".
	Columns []string

	found *attach.Terminals
}

// Site is a row of a file of terminals.
type Site struct {
	// Vertex is the id of its vertex. It is empty for a point that has not snapped.
	Vertex string
	// Name is its own, though others may share its place.
	Name    string
	IsPoint bool
	// Point and Line are as in [Snap], and only a point has them.
	Point Point
	Line  int
	// Cells has a text for each of [Terminals.Columns].
	Cells []string
}

// Sites returns the file's rows, in its order, with repeats.
func (t *Terminals) Sites() (sites []Site) {
	if t.found != nil {
		sites = make([]Site, max(len(t.found.Listed), len(t.found.Snaps)))
	}
	for i := range sites {
		sites[i] = Site(t.found.Site(i))
	}
	return sites
}

// Snap is a point, and the vertex that stands for it.
type Snap struct {
	// Point is in the graph's coordinate system.
	Point Point
	// Name is empty if the point has none.
	Name string
	// Line is the point's line in its file.
	Line   int
	Vertex int32
	// Distance is in metres, or in the unit of planar coordinates.
	Distance float64
	// Far is true past 500 m, or on a plane past 5% of the graph's diagonal.
	Far bool
}

// Describe says, for people, where a point went and how far.
func (s Snap) Describe(in *Input) string { return attach.Snap(s).Describe(in.model()) }

// ReadTerminals reads the terminals of a graph: one id a line, a table with a
// column of ids, or points that snap to the nearest vertex. Points are a table
// with the columns lon and lat, bare lon,lat lines, GeoJSON, or a GTFS feed's stops. A
// table may be a workbook, a shapefile, a GeoPackage or Parquet, and packed as for [Read].
// A file whose every line is a vertex's id is a list of ids. The name is for messages.
//
// Points in another coordinate system than the graph's are reprojected by PROJ's
// cs2cs, which must then be on the path.
//
// For k points on n vertices, snapping takes O((n + k) log n) time on the
// usual maps.
func ReadTerminals(
	ctx context.Context, r io.Reader, name string, in *Input, options TerminalOptions,
) (*Terminals, error) {
	return readTerminals(ctx, r, name, in, options, false)
}

// ReadSites is [ReadTerminals] for a caller who has a service snap the points. It only brings them
// into the input's coordinate system, and gives [Terminals.Sites], Columns and Summary.
// The input's Graph may be nil. Any text is then an id, and its Geometry need hold only two corners.
func ReadSites(ctx context.Context, r io.Reader, name string, in *Input, options TerminalOptions) (*Terminals, error) {
	t, err := readTerminals(ctx, r, name, in, options, true)
	if err != nil {
		return nil, err
	}
	return &Terminals{Summary: t.Summary, Columns: t.Columns, found: t.found}, nil
}

func readTerminals(
	ctx context.Context, r io.Reader, name string, in *Input, o TerminalOptions, keepPoints bool,
) (*Terminals, error) {
	if o.Snap != "" && o.Snap != SnapVertex && o.Snap != SnapEdge {
		return nil, badOption("snap", o.Snap, "vertex or edge")
	}
	fromStart := source.Replayable(r)
	read := func(in *Input) (*Terminals, error) { return attachTerminals(ctx, fromStart, name, in, o, keepPoints) }
	t, err := read(in)
	if err != nil {
		t, err = in.tryOtherIDs(err, read)
	}
	if err != nil {
		return nil, refusal(ctx, "terminals", name, err)
	}
	return t, nil
}

func attachTerminals(
	ctx context.Context, fromStart func() io.Reader, name string, in *Input, o TerminalOptions, keepPoints bool,
) (*Terminals, error) {
	target := attach.Target{Network: in.model(), ObeyTurns: in.ObeyTurns}
	if n := in.unchanged(); n != nil {
		target.Snapper = snap.Of(n)
	}
	if in.prepared != nil && slices.Contains(in.settings, origin.Setting{Name: origin.NumericIDs}) {
		o.NumericIDs = true
	}
	options := attach.Options{
		IDColumn: o.IDColumn, PointColumns: o.PointColumns, NameColumn: o.NameColumn, NumericIDs: o.NumericIDs,
		LargestComponent: o.LargestComponent, SnapToEdges: o.Snap == SnapEdge,
		KeepRepeats: o.KeepRepeats, KeepPoints: keepPoints, Encoding: o.Encoding,
	}
	columns := append(strings.Split(o.PointColumns, ","), o.IDColumn, o.NameColumn)
	var file catalog.Rows
	found, log, err := attach.Read(ctx, func(encoding string, log *message.Log) (_ attach.Content, err error) {
		file, err = catalog.Opener{
			Choice:   source.Choice{Layer: o.Layer, Option: "terminal_layer", Encoding: encoding},
			Request:  layer.Request{Columns: columns, Log: log},
			MaxBytes: o.MaxBytes,
		}.ReadRows(ctx, fromStart(), name)
		return file.Content, err
	}, target, options)
	if err == nil && found.Split != nil {
		in.setModel(found.Split)
	}
	if err == nil && in.Graph != nil {
		err = in.reachBarriers(found.Vertices, &log)
	}
	if err != nil {
		return nil, file.Reword(err)
	}
	t := &Terminals{
		Vertices: found.Vertices, Names: found.Names, Listed: found.Listed, Summary: Summary(log),
		Columns: found.Columns, found: found,
	}
	t.Snaps = slices.Grow(t.Snaps, len(found.Snaps))
	for _, s := range found.Snaps {
		t.Snaps = append(t.Snaps, Snap(s))
	}
	return t, nil
}

// FindVertex returns the vertex with this id, such as a root that a user has
// typed. Its error names the field, and suggests a near match.
func FindVertex(ctx context.Context, g *graph.Graph, field, id string) (int32, error) {
	return attach.FindVertex(ctx, g, field, id)
}
