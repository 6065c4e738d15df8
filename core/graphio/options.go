package graphio

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/format/osm"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// The values of [Options.Weight] that name no column. A column or attribute of
// the same name comes first.
const (
	// WeightGeo takes lengths from the vertices' coordinates: great-circle metres
	// from degrees, or else straight lines in the coordinates' own unit.
	WeightGeo = "geo"
	// WeightOne gives every edge the weight 1.
	WeightOne = "one"
	// WeightTime gives OpenStreetMap's ways their travel time, in seconds.
	WeightTime = "time"
)

// Options settles what a graph's file leaves open. The zero value finds
// everything from the file. Each field takes the text of its flag.
type Options struct {
	// Format (--format) is one of [InputFormats].
	Format Format
	// Weight (--weight) names the column, attribute or property that holds the
	// weights, or is [WeightGeo], [WeightOne] or [WeightTime].
	Weight string
	// MissingWeight (--missing-weight) is for edges that have none while others
	// do: a number, "skip" to leave them out, or "geo". Unset, they are an error.
	MissingWeight string
	// SourceColumn and TargetColumn (--source-column, --target-column) name the
	// ends of an edge in a table, or in the properties of JSON. A table's
	// columns, that of Weight too, may also be given by number, from 1.
	SourceColumn, TargetColumn string
	// Header (--header) says whether a table has one: "yes" or "no".
	Header string
	// Delimiter (--delimiter) is a table's: "comma", "semicolon", "tab",
	// "space" or one character.
	Delimiter string
	// Decimal (--decimal) is the decimal mark: "point" or "comma".
	Decimal string
	// Encoding (--encoding) is that of a file with no byte-order mark, such as
	// "windows-1250".
	Encoding string
	// Coordinates (--coordinates) says what they are: "degrees" of longitude and
	// latitude, or "planar".
	Coordinates string
	// Ways (--ways) chooses OpenStreetMap's ways: "highway" (the default),
	// "car", "bike", "foot", "rail", or tags, as in "waterway=river,canal" and
	// "power=line;power=cable".
	Ways string
	// MaxBytes (--max-input-bytes) replaces the limits on the decompressed size,
	// if it is positive.
	MaxBytes int64
	// Directed (--directed) obeys the file's directions, so that the graph has an
	// arc for each direction in which an edge is open. Where a file states none, a
	// row of a table is one arc, and a line runs both ways.
	Directed bool
	// Oneway (--oneway) names the column or attribute with each edge's direction,
	// where its name is not a usual one. It needs Directed.
	Oneway string
	// EdgeID (--edge-id) names the column or attribute for [Input.EdgeIDs].
	// Formats with ids of their own take "id", and all take "row", which numbers
	// the file's edges or lines from 1.
	EdgeID string
	// Sums (--sum) names the columns or attributes for [Input.Sums]. It may also
	// have [WeightGeo] and [WeightOne], and in OpenStreetMap "length" and [WeightTime].
	Sums List
	// Where (--where) keeps only the edges that meet all of its conditions, each
	// COLUMN=A,B or COLUMN!=A,B. Values are compared in any case.
	Where List
	// Nodes (--nodes) is the path of a separate table of vertices, with their coordinates.
	Nodes string
	// NumericIDs (--numeric-ids) makes one vertex of ids that are equal as numbers,
	// such as 7 and 7.0. It then has the plainest spelling.
	NumericIDs bool
	// JoinWithin (--join-within), if it is positive, joins each end of a line to the
	// vertices and lines within that distance, in metres or the planar unit.
	JoinWithin float64
	// Layer (--layer) names the layer, sheet or member of an archive, where several
	// would do. For a layer of a member, it is "member/layer".
	Layer string
	// Turns (--turns) obeys the turn restrictions that the file states. It needs Directed.
	Turns bool
	// TurnTable (--turn-table) is the path of a table of turns, with the columns from and to, and
	// perhaps via and cost. It needs Directed, and EdgeID for the ids that it has.
	TurnTable string
	// TerminalsWhere (--terminals-where) and KeepEdges (--keep-edges) have conditions, written as for
	// Where. [Input.Chosen] has the vertices that meet any of the first, and [Input.KeptEdges] the
	// edges that meet any of the second.
	TerminalsWhere, KeepEdges List
}

// List holds the values of a flag that may repeat. Unlike a slice, it leaves
// [Options] comparable. The zero value is empty.
type List struct{ joined string }

// NewList returns a list of items, which must have no NUL in them.
func NewList(items ...string) List {
	var list List
	for _, item := range items {
		list.joined += item + "\x00"
	}
	return list
}

// Items returns the items, in their order.
func (l List) Items() []string {
	items := strings.Split(l.joined, "\x00")
	return items[:len(items)-1]
}

// Validate refuses values that are wrong whatever the file. [Read] calls it
// too; a command can call it first, to tell bad usage from bad input.
func (o Options) Validate() error {
	_, err := o.parse()
	return err
}

// settings are options that have been checked and parsed.
type settings struct {
	format    *catalog.Row // nil if it is to be detected
	encoding  string
	nodes     string
	turnTable string
	layer     string
	reading   draft.Options
}

var decimalMarks = map[string]number.Mark{
	"": number.Unmarked, "point": number.Point, ".": number.Point, "comma": number.Comma, ",": number.Comma,
}

func (o Options) parse() (s settings, err error) {
	if o.Format != "" {
		s.format, err = catalog.Resolve("format", o.Format, InputFormats())
		if err != nil {
			return s, err
		}
	}
	delimiter, delimiterOK := delimited.ParseDelimiter(o.Delimiter)
	decimal, decimalOK := decimalMarks[o.Decimal]
	missing, missingOK := parseMissingWeight(o.MissingWeight)
	coordinates := geo.Kind(o.Coordinates)
	_, encodingErr := source.Named(o.Encoding)
	switch {
	case !delimiterOK:
		return s, badOption("delimiter", o.Delimiter,
			"comma, semicolon, tab, space, or one character that is no part of a number")
	case !decimalOK:
		return s, badOption("decimal", o.Decimal, "point or comma")
	case o.Header != "" && o.Header != "yes" && o.Header != "no":
		return s, badOption("header", o.Header, "yes or no")
	case coordinates != "" && coordinates != geo.Degrees && coordinates != geo.Planar:
		return s, badOption("coordinates", o.Coordinates, "degrees or planar")
	case !missingOK:
		return s, badOption("missing_weight", o.MissingWeight, "skip, geo, or a number that is not negative")
	case o.Encoding != "" && encodingErr != nil:
		return s, message.Refuse("encoding", encodingErr)
	case o.Oneway != "" && !o.Directed:
		return s, needsDirected("oneway")
	case o.Turns && !o.Directed:
		return s, needsDirected("turns")
	case o.TurnTable != "" && !o.Directed:
		return s, needsDirected("turn_table")
	case o.TurnTable != "" && o.EdgeID == "":
		return s, message.Refuse("turn_table", message.TurnTableNeedsIDs.Err())
	case slices.Contains(o.Sums.Items(), ""):
		return s, badOption("sum", "", "the name of a column or attribute")
	case !(o.JoinWithin >= 0 && o.JoinWithin <= math.MaxFloat64):
		return s, badOption("join_within", fmt.Sprint(o.JoinWithin), "a distance that is not negative")
	case !osm.ValidWays(o.Ways):
		return s, badOption("ways", o.Ways, "highway, car, bike, foot, rail, or tags such as waterway=river,canal")
	}
	s.encoding = o.Encoding
	s.nodes = o.Nodes
	s.turnTable = o.TurnTable
	s.layer = o.Layer
	s.reading = draft.Options{
		Weight: weights.Rules{
			Name:         o.Weight,
			Missing:      o.MissingWeight,
			MissingValue: missing,
			Decimal:      decimal,
			DecimalName:  o.Decimal,
		},
		SourceColumn: o.SourceColumn,
		TargetColumn: o.TargetColumn,
		Header:       o.Header,
		Delimiter:    delimiter,
		Coordinates:  coordinates,
		Ways:         o.Ways,
		MaxBytes:     o.MaxBytes,
		Directed:     o.Directed,
		Oneway:       o.Oneway,
		EdgeID:       o.EdgeID,
		NumericIDs:   o.NumericIDs,
		JoinWithin:   o.JoinWithin,
		Turns:        o.Turns,
		TurnTable:    o.TurnTable != "",
		Nodes:        o.Nodes != "",
	}
	if err := cmp.Or(
		parseConditions("where", o.Where, &s.reading.Where),
		parseConditions("terminals_where", o.TerminalsWhere, &s.reading.TerminalsWhere),
		parseConditions("keep_edges", o.KeepEdges, &s.reading.KeepEdges),
	); err != nil {
		return s, err
	}
	for _, name := range o.Sums.Items() {
		if !slices.Contains(s.reading.Sums, name) {
			s.reading.Sums = append(s.reading.Sums, name)
		}
	}
	return s, nil
}

func parseConditions(field string, texts List, conditions *[]filter.Condition) error {
	for _, text := range texts.Items() {
		condition, ok := filter.Parse(text)
		if !ok {
			return badOption(field, text, "COLUMN=A,B or COLUMN!=A,B")
		}
		*conditions = append(*conditions, condition)
	}
	return nil
}

func parseMissingWeight(text string) (weight float64, ok bool) {
	if text == "" || text == weights.Skip || text == weights.Geo {
		return 0, true
	}
	weight, ok = number.Parse(text)
	return weight, ok && weight >= 0 && weight <= math.MaxFloat64
}

func badOption(field, value, want string) error {
	return message.Refuse(field, message.BadOption.Err(message.Option(field), value, want))
}

func needsDirected(field string) error {
	return message.Refuse(field, message.NeedsDirected.Err(message.Option(field)))
}
