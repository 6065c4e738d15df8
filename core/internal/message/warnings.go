package message

// This file words the warnings and notes that name an option. Released texts are promises.

// Warnings and notes of tables and ids.
var (
	GuessedEncoding = Cause{"guessed_encoding",
		"bytes that are not UTF-8 were read as %s", " (else give {encoding})"}
	GuessedNoHeader = Cause{"guessed_no_header",
		"no header, so line %d is an edge", " (else give {header yes})"}
	LoneFirstEdge = Cause{"lone_first_edge",
		"line %d, %s, touches no other edge", "; if it is a header, give {header yes}"}
	Lookalikes = Cause{"lookalikes",
		"the ids %+.80q and %+.80q look alike, but are different vertices, as ids are compared as text (%s " +
			"in all)",
		"%s"}
	EqualAsNumbers = Cause{"", "", "; {numeric_ids} makes them one"}
	EmptyEdgeIDs   = Cause{"empty_edge_ids",
		"{edge_id}: some edges have nothing in %s, so their ids are empty", ""}
)

// Warnings and notes of weights.
var (
	UnusedNumbers = Cause{"unused_numbers",
		"every edge has the weight 1, though edges have numbers in %s", "; to use one, give {weight}"}
	NoLengths = Cause{"no_lengths",
		"no attribute holds lengths, so every edge has the weight 1",
		" ({weight geo} takes lengths from the coordinates)"}
	WeightInDegrees = Cause{"lengths_in_degrees",
		"the weights in %q seem to be lengths in degrees, in which a step east counts too much",
		"; {weight geo} measures metres"}
	ReplacedDegrees = Cause{"lengths_in_degrees",
		"the lengths in %q are in degrees, so the lines were measured in metres instead", "; {weight %q} keeps them"}
	SumInDegrees = Cause{"lengths_in_degrees",
		"the values of %q seem to be lengths in degrees", "; {sum geo} adds metres"}
	MissingAmounts = Cause{"missing_amounts", "{sum} took 0 for %s", ""}
)

// Warnings of directions.
var (
	IgnoredDirections = Cause{"ignored_directions",
		"the directions of %s were ignored, so distances may be too short", "; {directed} obeys them"}
	CrossedZones = Cause{"crossed_zones",
		"paths may cross %s, though the file forbids it", "; {directed} obeys that"}
	PartlyOneWay = Cause{"partly_one_way",
		"%s taken to run both ways, though one-way for some traffic, at some times or in part, by %s",
		"; {oneway} takes a column of your own"}
	Unmirrored = Cause{"unmirrored_lines",
		"most edges have a feature for each direction, but not %s, taken to run %s",
		"; {oneway} takes a column of directions"}
	UnusedOneway = Cause{"unused_oneway",
		"the file says that it is undirected, so %s was not obeyed", "; to obey it, give {oneway}"}
)

// Warnings and notes of which edges count.
var (
	LeftOut            = Cause{"left_out", "skipped %s by {where}", ""}
	UnmatchedCondition = Cause{"unmatched_condition",
		"{where}: no %s has %q in %q, so that left out nothing", ""}
	IdleEdges = Cause{"idle_edges",
		"paths may take %s marked as not in use, as by %q in %s", "; {where %q} leaves out those"}
	CarlessLinks = Cause{"carless_links",
		"the file has %s closed to cars, such as transit's", "; {where car=yes} keeps only the links of that mode"}
	OtherWays = Cause{"other_ways", "skipped %s", " (see {ways})"}
)

// Warnings and notes of coordinates.
var (
	GuessedDegrees = Cause{"guessed_degrees",
		"coordinates taken for longitude and latitude, as they fit", " (else give {coordinates planar})"}
	GuessedPlanar = Cause{"guessed_planar",
		"the coordinate system %s was taken for a projected one", "; if it is in degrees, give {coordinates degrees}"}
	PastAntimeridian = Cause{"past_antimeridian",
		"most points, such as %v, were taken for longitudes past 180",
		"; if they are projected, give {coordinates planar}"}
	PreferredDegrees = Cause{"preferred_degrees",
		"coordinates from longitude and latitude", " ({coordinates planar} takes x and y, with the edges' shapes)"}
	DroppedHeights = Cause{"dropped_heights",
		"the third coordinate, which sets %s apart, was dropped, so {weight geo} and points are in plan only", ""}
	NodeIDs       = Cause{"node_ids", "{nodes} has its ids in the column %q", ""}
	PlacedNodes   = Cause{"placed_nodes", "{nodes} placed %s", ""}
	UnusedNodes   = Cause{"unused_nodes", "skipped %s of {nodes} that no edge ends at", ""}
	UnplacedNodes = Cause{"unplaced_nodes", "{nodes} gives no place to %s, first %q", ""}
)

// Warnings and notes of joining lines.
var (
	UnusedEnds = Cause{"unused_ends",
		"", "to join lines by %s instead, give {source_column} and {target_column}"}
	JoinedLevels = Cause{"joined_levels",
		"lines at different %s were joined at %s, such as %s, where they are %.3g apart",
		"; if those are bridges, name each line's ends with {source_column} and {target_column}"}
	JoinedLayers = Cause{"joined_layers",
		"lines that pass on different layers were joined at %s, first %s",
		"; if those are bridges, name each line's ends with {source_column} and {target_column}"}
	NearMiss = Cause{"near_miss",
		"a line is touched or nearly touched, but not joined, by %s, first %s", "; {join_within %g} joins those"}
	PartedLines = Cause{"parted_lines",
		"the lines fall into %d components, and %s may stop short of another, first %s",
		"; if so, {join_within %g} joins those"}
	NoGaps     = Cause{"no_gaps", "{join_within} found no gap", ""}
	ClosedGaps = Cause{"closed_gaps", "{join_within} closed %s, of at most %s", ""}
	SteepGaps  = Cause{"steep_gaps",
		"{join_within} joined lines at different heights at %s, first %s, where they are %.3g apart", ""}
)

// Warnings and notes of terminals.
var (
	FarPoints   = Cause{"far_points", "%s far from the graph: %s", "%s"}
	SwappedAxes = Cause{"",
		"", "; longitude and latitude seem to be swapped, which {point_columns} can mend"}
	OutsideLargest = Cause{"outside_largest",
		"%s snapped outside the largest component, first %s", " ({largest_component} prevents that)"}
	NearerEdge = Cause{"nearer_edge",
		"%s snapped to a vertex, though an edge is nearer", "; {snap edge} would move %s by %s"}
	UnusedIDs = Cause{"unused_ids",
		"the points were snapped, though the column %q holds ids of other vertices",
		"; to use those, give {terminal_column}"}
)
