// Package draft holds a graph while it is read. The reader of a format fills a
// [Draft], and [Finish] does what is the same for all of them: it settles the
// coordinates, measures edges, and drops those that are to be left out.
//
// The package knows no format. What differs between formats is a field that
// the reader sets.
package draft

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// Options are the user's, checked and parsed. graphio.Options documents them.
type Options struct {
	Weight                           weights.Rules
	SourceColumn, TargetColumn       string
	Header                           string
	Delimiter                        byte // or 0, to find it
	Coordinates                      geo.Kind
	Ways                             string
	MaxBytes                         int64
	Directed                         bool
	Oneway, EdgeID                   string
	Sums                             []string
	Where, TerminalsWhere, KeepEdges []filter.Condition
	NumericIDs                       bool
	JoinWithin                       float64
	// TurnTable and Nodes are true if there is such a table.
	Turns, TurnTable, Nodes bool
	// IsMinor is true when the file is a minor, which is read back for its rows.
	IsMinor bool
	// GraphWeight is, for a minor, the name by which its graph's weights were chosen.
	GraphWeight string
}

// NamesEnds reports whether the user has named a column for an edge's end.
func (o *Options) NamesEnds() bool { return o.SourceColumn != "" || o.TargetColumn != "" }

// Draft is a graph that is being read.
type Draft struct {
	Options Options
	Log     message.Log
	// Format is the name of the file's format. A reader that tells formats apart
	// as it goes replaces it.
	Format string

	IDs   *graph.IDs
	Edges Edges
	// Terminals are the file's own.
	Terminals []int32
	// Unit is that of the weights, if the file tells.
	Unit string
	// WeightName is the column of the weights, if there is one. GuessedWeight is true if the user did not choose it.
	WeightName    string
	GuessedWeight bool
	// OtherIDs are a second id for each vertex, by which terminals may be given, or nil.
	OtherIDs *graph.IDs
	// UnusedEnds are two columns named like ends, of lines that were joined by their coordinates, or nil.
	UnusedEnds []string
	// Mirrors is set if an edge that runs both ways may be listed once for each.
	Mirrors Mirrors
	// Usual is the direction of an edge that states none of its own.
	Usual Travel
	// Declared is Forward or Both if the file says that its graph is directed or
	// undirected.
	Declared Travel
	// Ignored counts the directions that an undirected reading has lost. A reader
	// adds those that are in neither Usual nor the edges' facts.
	Ignored int
	// OneWay counts the edges that became a single arc, once [Finish] has made arcs.
	OneWay int
	// NoThrough lists the vertices that the file lets no path cross.
	NoThrough []int32
	// ClosedKind is the file's word for those, if it is not "zone".
	ClosedKind string
	// Barriers are vertices that no path passes, even without directions. They need points.
	Barriers []int32
	// Zones are the vertices at which the file's trips start and end.
	Zones []int32
	// Chosen are the vertices that meet --terminals-where, after [Finish].
	Chosen []int32
	Turning
	// Extension may be nil. Retained has the cells that it has asked for, by record.
	Extension Extension
	Retained  [][]string
	// NumberedEdges is true if the format knows an edge by its place, from 1.
	NumberedEdges bool
	// MissingWeights counts the edges for which the file states no weight.
	MissingWeights int

	// Geometry may lack the points of the last vertices, until it is settled.
	Geometry geo.Geometry
	// Implied is the kind of coordinates that the format usually has.
	Implied geo.Kind
	// MeasureAlongShapes is true if a length from coordinates follows the edge's
	// bends. That is for formats in which lines are all that a file has.
	MeasureAlongShapes bool
	// MadeOfLines is true if the coordinates are the network itself, so that
	// they must be valid even if no weight depends on them.
	MadeOfLines bool
	// LineEnds has the ends of each line, if vertices are known by their coordinates.
	LineEnds []int32
	// Heights are those of the lines' vertices, or NaN. The last may lack them.
	Heights []float64

	described described
	shapes    shapes
	srids     []int // the first two that geometries have stated
	// settled is true once the kind of coordinates has been decided.
	settled        bool
	checkedDegrees bool
}

// New returns an empty draft.
func New(options Options) *Draft {
	return &Draft{Options: options, IDs: &graph.IDs{}, Edges: Edges{anyTotal: options.IsMinor}}
}

// DescribeEdge names edge e, for an error.
func (d *Draft) DescribeEdge(e int) string {
	from := d.IDs.ID(d.Edges.Source[e])
	to := d.IDs.ID(d.Edges.Target[e])
	return fmt.Sprintf("the edge from %s to %s", message.Quote(from), message.Quote(to))
}

// WarnUndeclared warns of ends that are missing from a file's list of count
// vertices, if it has such a list: a typo there would cut the graph unseen.
func (d *Draft) WarnUndeclared(count int, declared func(v int32) bool) {
	if count == 0 {
		return
	}
	for v := range int32(d.IDs.Len()) {
		if !declared(v) {
			d.Log.Warnf("edges end at %s that the file does not list, first %s",
				message.Plural(d.IDs.Len()-count, "vertex"), message.Quote(d.IDs.ID(v)))
			return
		}
	}
}

// CheckID refuses an id that no table could hold.
func CheckID(id string) error {
	if id == "" {
		return errors.New("the id is missing")
	}
	if strings.IndexByte(id, 0) >= 0 {
		return fmt.Errorf("the id %s has a NUL in it", message.Quote(id))
	}
	return nil
}

// Declare records that a file says whether its graph is directed.
func (d *Draft) Declare(directed bool) {
	d.Declared = TravelOf(true, !directed)
	d.Usual = d.Declared
}
