package message

// This file words what is said of turns, barriers, zones and the like, where it names an option.

// Errors of turns.
var (
	TurnTableNeedsIDs = Cause{"needs_edge_id", "{turn_table} names edges by their ids", ", so give {edge_id} too"}
	InTurnTable       = Cause{"", "{turn_table %s}: %w", ""}
)

// Warnings and notes of turns and barriers.
var (
	IgnoredTurns = Cause{"ignored_turns", "the file has %s, which paths do not obey", "; {turns} obeys them"}
	NoTurns      = Cause{"no_turns",
		"the file states no turn restriction, so {turns} only keeps trips from turning round",
		"; {turn_table} takes a table of them"}
	OpenedBarriers = Cause{"opened_barriers",
		"other trips may pass %s at a barrier, first %q, as an undirected graph must let them",
		"; {directed} keeps the barrier shut"}
)

// Warnings of OpenStreetMap's ways.
var (
	ClosedAtTimes = Cause{"closed_at_times",
		"paths may take %s with a conditional or seasonal closure, first way %d", "; {where %q} leaves out its kind"}
	FerriesLeftOut = Cause{"ferries_left_out",
		"left out %s with no sign for this traffic, first way %d", "; {ways %q} adds ferries"}
	WaysLeftOut = Cause{"ways_left_out", "left out %s by the tag %q, first way %d", "; {ways %q} adds such ways"}
)

// Warnings of a minor that has been written.
var (
	Shortcut = Cause{"shortcut",
		"a router that crosses terminals, as other tools do, would find too short a trip from %q to %q in the minor",
		"; {split_arrivals} writes one that any router gets right"}
	PossibleShortcut = Cause{"shortcut",
		"a router that crosses terminals, as other tools do, may find trips that are too short in the minor",
		"; {split_arrivals} writes one that any router gets right"}
	DroppedFittings = Cause{"dropped_fittings",
		"the minor has no edge of their own for %d of %d pumps and valves", "; {keep_edges type=pump,valve} keeps them"}
)

// Errors, warnings and notes of conditions, zones and districts.
var (
	NoZones = Cause{"no_zones",
		"{terminals zones}: the graph's file names no zones, as TNTP and GMNS can", "; give {terminals} a file"}
	NoVertexAttribute = Cause{"no_such_column",
		"{terminals_where %q}: the vertices have no such attribute, but only %s", "; {nodes} adds those of a table"}
	NoPlacesForDistricts = Cause{"no_coordinates", "{districts} cannot be written, as %w", "; {nodes} gives them"}
	UnmatchedValue       = Cause{"unmatched_value", "%s: no %s has %s in %q", ""}
	ChosenVertices       = Cause{"chosen_vertices", "{terminals_where} chose %s", ""}
)

// Warnings of GMNS.
var (
	MixedUses = Cause{"mixed_uses",
		"paths may take any link, though allowed_uses keeps %s for some of %s", "; {where %q} keeps those of one use"}
	OpenZones = Cause{"open_zones",
		"paths may cross %s with a zone_id, as no node_type says that they are centroids",
		"; if they are, give {terminals zones}, {directed} and {no_through}"}
	UnusedPenalties = Cause{"unused_penalties",
		"the penalties of %s were left out, as the weights are no times in a known unit", "; {weight time} adds them"}
)
