package message

// This file words the errors that name an option. Released texts are promises.

// Errors in the options, whatever the file.
var (
	BadOption       = Cause{"bad_option", "%s is %q, but must be %s", ""}
	UnknownFormat   = Cause{"unknown_format", "%s %q is not one of %s", ""}
	NeedsDirected   = Cause{"needs_directed", "%s needs {directed}", ""}
	UnknownEncoding = Cause{"unknown_encoding",
		"the encoding %.40q is unknown", "; give {encoding} a name such as utf-8, windows-1250 or shift_jis"}
	UnknownExtension = Cause{"unknown_extension",
		"%s: no output format has the extension %q", "; use %s, or give {out_format}"}
	InOption = Cause{"", "%s: %w", ""}
	InNodes  = Cause{"", "{nodes %s}: %w", ""}
)

// Errors of formats and layers.
var (
	MisplacedOption = Cause{"misplaced_option", "%s is for %s, but the format is %s", ""}
	MisplacedEnds   = Cause{"misplaced_option",
		"{source_column} and {target_column} are for tables and JSON, but the format is %s", ""}
	NoSuchMember   = Cause{"no_such_member", "%s %q: there is no such member; the archive has %s", ""}
	NoSuchLayer    = Cause{"no_such_layer", "%s %q: there is no such %s; the file has %s", ""}
	AmbiguousLayer = Cause{"ambiguous_layer", "more than one %s would do: %s", "; choose one with %s"}
	TooLarge       = Cause{"too_large",
		"the decompressed size passes the limit of %s", "; if that is expected, set a limit with {max_input_bytes}"}
	NotOfFormat = Cause{"not_of_format", "%w", "; if the file is not %s, give {format}"}
	NoPipes     = Cause{"no_pipes",
		"the graph is empty: the file has no pipes", "; if it is not for EPANET, give {format}"}
	NoBanner = Cause{"no_banner",
		"the first line is not like %%%%MatrixMarket matrix coordinate real general",
		"; if the file is a table, give {format csv}"}
	NoWays = Cause{"no_ways",
		"the graph is empty: the file has %s, but no %s", "; choose others with {ways}"}
	UndirectedMinor = Cause{"undirected_minor",
		"the minor is undirected, so it must be verified without {directed}", ""}
	DirectedMinor = Cause{"directed_minor",
		"the minor is directed, so it must be verified with {directed}", ""}
)

// Errors of columns.
var (
	NoSuchColumn = Cause{"no_such_column", "%s %q: there is no such %s; %s", ""}
	NoHeader     = Cause{"no_header",
		"%s %q: the table has no header", ", so give a column's number, from 1 to %d, or {header yes}"}
	UnnamedColumns = Cause{"unnamed_columns",
		"line %d: the table has %d columns and no header that names them",
		"; give the numbers of {source_column}, {target_column} and {weight}"}
	OneColumn = Cause{"one_column",
		"line %d: %q is no edge, which needs two columns", "; give {delimiter}, or {format} if this is not a table"}
	UnknownEnds = Cause{"unknown_ends",
		"cannot tell which columns are the ends of an edge", "; give {source_column} and {target_column}; %s"}
	SameEnds = Cause{"same_ends",
		"column %d cannot be both ends of an edge", "; give {source_column} and {target_column}"}
	MissingEnd = Cause{"missing_end",
		"line %d: edge %d has no %s", "; if that has another name, give %s"}
	NoEdgeIDs  = Cause{"no_such_column", "%w", "; {edge_id row} numbers the edges from 1"}
	BadAmount  = Cause{"bad_amount", "{sum}: %s has %q, which is no number that can be added up", ""}
	NoneMatch  = Cause{"none_match", "the graph is empty, by {where}: no %s has %q in %q", ""}
	AllLeftOut = Cause{"all_left_out", "the graph is empty: {where} left out all of %s", ""}
)

// Errors of weights.
var (
	AmbiguousWeight = Cause{"ambiguous_weight",
		"the weight is ambiguous: it could be the %s %s", "; choose one with {weight}"}
	UnknownWeight = Cause{"unknown_weight",
		"no column is named like a length",
		"; choose one of %s with {weight}, or give {weight one} for 1 on every edge"}
	OnlyOwnWeights = Cause{"no_such_weight",
		"{weight %q}: the format %s has only its own lengths, geo and one", ""}
	NoSuchWayWeight = Cause{"no_such_weight", "{weight %q}: OpenStreetMap has length, time and one", ""}
	MissingWeight   = Cause{"missing_weight",
		"the weight is missing", "; give {missing_weight} a number, skip or geo, or choose another {weight}"}
	NullWeight = Cause{"null_weight",
		"%w", "; if that means none, give {missing_weight} a number, or skip"}
	OtherDecimal  = Cause{"other_decimal", "%w, with {decimal %s}", ""}
	MixedDecimals = Cause{"mixed_decimals",
		"line %d: the weight %q has a decimal comma, but %q (line %d) has a point",
		"; mend one, or give {decimal point} or {decimal comma}"}
	AmbiguousDecimal = Cause{"ambiguous_decimal",
		"line %d: the weight %q is ambiguous, as its comma may mark decimals or thousands",
		"; give {decimal point} or {decimal comma}"}
	ArcWithoutWeight = Cause{"arc_without_weight",
		"the arc needs two vertices and a weight", "; the file may be cut off, or else give {weight one}"}
	Capacities = Cause{"capacities",
		"the file is a maximum-flow problem, whose capacities are not lengths",
		"; give {weight one}, or {weight weight} to take them for lengths all the same"}
	NegativeEntry = Cause{"negative_entry", "%w", "; {weight one} takes only the matrix's pattern"}
)

// Errors of coordinates.
var (
	OffGlobe = Cause{"off_globe",
		"the point %v is no longitude and latitude", "; if the coordinates are projected, give {coordinates planar}"}
	NoPlacesToWeigh = Cause{"no_coordinates",
		"geo weights cannot be had: %w", "; {nodes} takes a table of them"}
	NoPlacesToJoin = Cause{"no_coordinates", "{join_within}: %w", "; {nodes} takes a table of them"}
	NoPlacesToSum  = Cause{"no_coordinates", "{sum geo}: %w", ""}
	UnplacedEnd    = Cause{"unplaced_vertex", "{sum geo}: %s has an end with no coordinates", ""}
	UnplacedVertex = Cause{"unplaced_vertex",
		"the vertex %q has no coordinates", "; give {missing_weight} a number, or skip"}
)

// Errors of terminals.
var (
	NoPlacesToSnap = Cause{"no_coordinates",
		"the terminals are points, but %w to snap them to",
		"; give ids instead, or a table of the vertices' coordinates with {nodes}"}
	UnplacedComponent = Cause{"unplaced_component",
		"{largest_component}: no vertex of that component has coordinates", ""}
	NoEdgeToSnap = Cause{"no_edge_to_snap",
		"{snap edge}: there is no edge to snap to, with coordinates at both ends", ""}
	DegreesOnPlane = Cause{"degrees_on_plane",
		"line %d: %s is in degrees, but the graph's coordinates are planar",
		"; give x,y points in its system, or {coordinates degrees} if it is in degrees"}
	TerminalOffGlobe = Cause{"terminal_off_globe",
		"line %d: %s is no longitude and latitude, in that order, as the graph's are",
		"; if the columns are the other way round, give {point_columns}; if the points are projected, give " +
			"them in a file that states its system, such as a GeoPackage"}
	BadPointColumns = Cause{"bad_option",
		"{point_columns} is %q, but must be two columns, such as lon,lat", ""}
	UnknownTerminalColumn = Cause{"unknown_terminal_column",
		"line %d: cannot tell which column holds the terminals", "; give {terminal_column}, or {point_columns}"}
	UnknownTerminal = Cause{"unknown_terminal", "%w %q: the graph has no such vertex%s", ""}
	SameNumber      = Cause{"", "", "; did you mean %q? ({numeric_ids} compares ids as numbers)"}
	PerhapsPoints   = Cause{"",
		"%w", "; if the rows are points, name their two columns with {point_columns}"}
	PerhapsEnds = Cause{"", "%w",
		"; if the terminals are ids in the columns of the lines' ends, give {source_column %q} and {target_column %q}"}
	PerhapsTable  = Cause{"", "%w", "; if the file is a table, give {terminal_column} or {point_columns}"}
	PerhapsHeader = Cause{"", "%w", " (if it is a header, name it with {terminal_column})"}
)

// Prepared networks.
var (
	PreparedWithout = Cause{"differs_from_prepared",
		"%s is given, but the network was prepared without it", "; leave it out, or prepare the network again with it"}
	PreparedOtherwise = Cause{"differs_from_prepared",
		"the network was prepared with another %s: %s", "; leave it out, or prepare the network again"}
)

// The end of a refusal.
var (
	MATPOWER = Cause{"no_lengths",
		", which has no lengths", "; list its branches in service, and then give {weight x} or {weight one}: %s"}
)
