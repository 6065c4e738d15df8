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
