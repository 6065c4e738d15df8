package pipeline

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// IsServed reports whether a server's network takes the place of the graph.
func (run *Run) IsServed() bool { return run.networkName != "" }

// IsPrepared reports whether the graph has come from a prepared file.
func (run *Run) IsPrepared() bool { return run.Input.Format == graphio.Prepared }

// SeemsPrepared tells from the name alone, for checks that come before the reading.
func (run *Run) SeemsPrepared() bool {
	return run.IsServed() || strings.EqualFold(filepath.Ext(run.graphName), ".hammock")
}

// checkArguments wants either GRAPH or --network.
func (run *Run) checkArguments(command *cobra.Command, args []string) error {
	switch {
	case !run.IsServed():
		return cli.OneArgument("GRAPH")(command, args)
	case len(args) > 0:
		return exit.Usagef("--network takes the place of GRAPH, so %q is one argument too many", args[0])
	case !run.Connection.IsRemote():
		return exit.Usagef("--network needs --server; a prepared file goes in the place of GRAPH")
	}
	return nil
}

// flagsOfOtherFiles bear on the terminals and the pairs too, and so go with --network.
var flagsOfOtherFiles = []string{"encoding", "max-input-bytes"}

// refuseReadingFlags refuses those that a served network cannot be held against.
func (run *Run) refuseReadingFlags() (err error) {
	run.Command.Flags().Visit(func(flag *pflag.Flag) {
		isOfReading := cli.InGroup(flag, cli.InputGroup) && !slices.Contains(flagsOfOtherFiles, flag.Name)
		if isOfReading || slices.Contains([]string{"ways", "oneway", "turn-table", "no-through"}, flag.Name) {
			err = exit.Usagef("--%s does not go with --network, whose graph is already prepared", flag.Name)
		}
	})
	return err
}

// findNetwork takes the place of reading. The input that it makes has no graph.
func (run *Run) findNetwork(ctx context.Context) error {
	run.Console.Progress("asking for the network")
	networks, err := run.Client.ListNetworks(ctx)
	if err != nil {
		return run.Connection.Explain(err)
	}
	var names []string
	for _, n := range networks {
		names = append(names, n.GetName())
	}
	at := slices.Index(names, run.networkName)
	switch {
	case len(names) == 0:
		return exit.BadInputf("the server has no network, so not %s; see 'hammock serve --network'",
			words.Quoted(run.networkName))
	case at < 0:
		return exit.BadInputf("the server has no network %s; it has %s", words.Quoted(run.networkName),
			words.QuotedList(names))
	}
	run.Network, run.Input = networks[at], outlineOf(networks[at])
	if err := run.checkAgreement(); err != nil {
		return err
	}
	size := run.Network.GetSize()
	run.Describe("Network", words.VerticesAndEdges(size.GetVertices(), size.GetEdges()), run.Input.Summary)
	return nil
}

// outlineOf returns what readers and writers need to know of a network. Its only points are two corners.
func outlineOf(n *hammockv1.Network) *graphio.Input {
	in := &graphio.Input{Format: graphio.Prepared, Weight: n.GetWeight(), Unit: n.GetUnit(), ObeyTurns: n.GetTurns()}
	for _, name := range n.GetSums() {
		in.Sums = append(in.Sums, graphio.Sum{Name: name})
	}
	if b := n.GetBounds(); b != nil {
		corners := []network.Point{{X: b.GetMinX(), Y: b.GetMinY()}, {X: b.GetMaxX(), Y: b.GetMaxY()}}
		in.Geometry = &graphio.Geometry{Points: corners, Degrees: n.GetDegrees(), CRS: n.GetCrs()}
	}
	return in
}

// checkAgreement lets a flag be repeated only if the network was prepared so.
func (run *Run) checkAgreement() error {
	o, n := &run.ReadOptions, run.Network
	isUnknown := func(name string) bool { return !slices.Contains(n.GetSums(), name) }
	unknownSum := slices.IndexFunc(o.Sums.Items(), isUnknown)
	lacks := ""
	switch {
	case o.Turns && !n.GetTurns():
		lacks = "--turns"
	case o.Directed && !n.GetDirected():
		lacks = "--directed"
	case o.Weight != "" && o.Weight != n.GetWeight():
		lacks = "--weight " + words.Quoted(o.Weight)
	case o.EdgeID != "" && !n.GetEdgeIds():
		lacks = "--edge-id"
	case unknownSum >= 0:
		lacks = "--sum " + words.Quoted(o.Sums.Items()[unknownSum])
	default:
		return nil
	}
	return exit.BadInputf("the network %s was prepared without %s", words.Quoted(n.GetName()), lacks)
}

// IsDirected reports whether the graph or the network is.
func (run *Run) IsDirected() bool {
	if run.IsServed() {
		return run.Network.GetDirected()
	}
	return run.Input.Graph.Directed()
}

// HasEdgeIDs reports whether the edges of the graph or the network have some.
func (run *Run) HasEdgeIDs() bool { return run.Network.GetEdgeIds() || run.Input.EdgeIDs != nil }

// NeedEdgeIDs refuses what cannot be done without them.
func (run *Run) NeedEdgeIDs(what string) error {
	switch {
	case run.HasEdgeIDs():
		return nil
	case run.IsPrepared():
		return exit.Usagef("%s needs ids of edges, and the network was prepared without --edge-id", what)
	}
	return exit.Usagef("%s needs ids of edges: give --edge-id COLUMN, or --edge-id id for the format's own", what)
}

// Sums names those that --sum asks for, or else all that the input has.
func (run *Run) Sums() (names []string) {
	for _, name := range run.ReadOptions.Sums.Items() {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) > 0 {
		return names
	}
	for _, sum := range run.Input.Sums {
		names = append(names, sum.Name)
	}
	return names
}
