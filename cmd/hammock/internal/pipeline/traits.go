package pipeline

import (
	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/core/graphio"
)

// A Trait gives a command some of the flags that several share.
type Trait string

// The traits.
const (
	// Directions gives --directed and --oneway, the flags for turns, and --edge-id.
	Directions Trait = "directed"
	// Trips gives --no-through and --changes.
	Trips Trait = "trips"
	// Sums shows --sum. Any command with Directions takes it, so that all can share the flags for reading.
	Sums Trait = "sums"
	// Networks lets --network take the place of the graph.
	Networks Trait = "networks"
	// Offline takes away the flags for a server.
	Offline Trait = "offline"
)

// Give gives a command some traits. It comes before [Command].
func Give(command *cobra.Command, traits ...Trait) {
	if command.Annotations == nil {
		command.Annotations = map[string]string{}
	}
	for _, trait := range traits {
		command.Annotations[string(trait)] = "yes"
	}
}

func has(command *cobra.Command, trait Trait) bool { return command.Annotations[string(trait)] != "" }

// RefuseDirections makes --directed an error of usage, since the command's result has
// no meaning then.
func RefuseDirections(command *cobra.Command, result string) {
	directed := command.Flags().Bool("directed", false, "")
	_ = command.Flags().MarkHidden("directed") // the flag exists
	command.PreRunE = func(*cobra.Command, []string) error {
		if !*directed {
			return nil
		}
		return exit.Usagef("%s cannot take --directed: %s is defined only where distances are the same both ways; "+
			"reduce, verify, distances, routes, prepare and check take it", command.Name(), result)
	}
}

func (run *Run) addDirectionFlags(flags cli.Group) {
	if !has(flags.Command, Directions) {
		return
	}
	o := &run.ReadOptions
	flags.BoolVar(&o.Directed, "directed", false,
		"obey the file's directions, such as one-way streets; where it states none, a row of a table is one arc, "+
			"and a line runs both ways")
	flags.StringVar(&o.Oneway, "oneway", "",
		"with --directed, the `COLUMN` or attribute with each edge's direction, where its name is not a usual one")
	flags.BoolVar(&o.Turns, "turns", false,
		"with --directed, obey the file's turn restrictions, and turn round only where there is no other way on")
	flags.File(&o.TurnTable, "turn-table", "with --directed and --edge-id, a table of turns: from, via and to, "+
		"and a cost, without which the turn is forbidden")
	flags.Single(&o.EdgeID, "edge-id", "name the graph's edges, for paths, turns and changes, by this `COLUMN` or "+
		"attribute; or id for a format's own ids, or row for their places in the file")
	flags.Suggest("edge-id", "id", "row")
}

func (run *Run) addTripFlags(flags cli.Group) {
	if has(flags.Command, Directions) {
		flags.Repeated(&run.ReadOptions.Sums, "sum", "add up this `COLUMN` or attribute along each path, as one more "+
			"column; or geo for lengths from coordinates, or one to count edges; it may repeat")
		flags.Suggest("sum", "length", graphio.WeightTime, graphio.WeightGeo, graphio.WeightOne)
		flags.Lookup("sum").Hidden = !has(flags.Command, Sums)
	}
	if has(flags.Command, Trips) {
		flags.BoolVar(&run.noThrough, "no-through", false,
			"with --directed, let no path cross a terminal, as for the centroids of zones")
		flags.File(&run.changesName, "changes", "close or reweigh edges, once points have snapped: "+
			"a table of edge_id, one of closed, factor and weight, and perhaps direction")
	}
}

func (run *Run) addServerFlags(flags cli.Group) {
	if has(flags.Command, Offline) {
		return
	}
	run.Connection.Add(flags)
	if has(flags.Command, Networks) {
		flags.StringVar(&run.networkName, "network", "",
			"in place of GRAPH, the `NAME` of a network that the server holds")
	}
}

// NoThrough reports whether paths must not cross terminals.
func (run *Run) NoThrough() bool { return run.noThrough }
