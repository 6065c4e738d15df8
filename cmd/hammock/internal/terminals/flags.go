// Package terminals gets a command its terminals, targets and pairs, and keeps them as the
// user gave them: in their order, with their names and their other columns.
package terminals

import (
	"os"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/core/graphio"
)

// The roles of the files, for messages.
const (
	terminalsRole = "the terminals"
	targetsRole   = "the targets"
	pairsRole     = "the pairs"
)

// zones stands for the graph's own, unless a file has that name.
const zones = "zones"

// Flags are those by which a command gets its terminals.
type Flags struct {
	name, targets, pairs string
	where                graphio.List
	options              graphio.TerminalOptions
	areZones             bool
}

// Add adds the flags that choose the terminals.
func (f *Flags) Add(flags cli.Group) {
	flags.File(&f.name, "terminals", "the terminals: one id a line, a table with a column of ids, or lon,lat points; "+
		"or zones for the graph's own; required unless the graph's file has terminals")
	flags.Repeated(&f.where, "terminals-where",
		"also take the vertices that meet a `CONDITION`, written as for --where, such as type=tank,reservoir")
}

// AddTargets adds --targets.
func (f *Flags) AddTargets(flags cli.Group) {
	flags.File(&f.targets, "targets",
		"where trips end, as a file like that of --terminals; the default is the same places")
}

// AddPairs adds --pairs, whose help starts with what the command does with them.
func (f *Flags) AddPairs(flags cli.Group, usage string) {
	flags.File(&f.pairs, "pairs",
		usage+": a table of source and target, by the terminals' ids or names, or TNTP's trips")
}

// AddReading adds the flags that say how to read the terminals.
func (f *Flags) AddReading(flags cli.Group) {
	o := &f.options
	flags.BoolVar(&o.LargestComponent, "largest-component", false,
		"snap points only to the graph's largest connected component; with --directed, the largest strong one")
	pipeline.AddTerminalLayerFlag(flags, o)
	flags.Choice(&o.Snap, "snap", "snap points to the nearest `PLACE`, by default a vertex; edge splits an edge there",
		graphio.SnapVertex, graphio.SnapEdge)
	flags.StringVar(&o.IDColumn, "terminal-column", "",
		"the `COLUMN` with the terminals' ids, by name or by number from 1")
	flags.StringVar(&o.PointColumns, "point-columns", "",
		"the columns with the points' longitude and latitude, as `X,Y`")
	flags.StringVar(&o.NameColumn, "name-column", "", "the `COLUMN` with names to carry into the outputs")
}

// Plan checks the flags, and declares their files.
func (f *Flags) Plan(run *pipeline.Run) error {
	info, err := os.Stat(f.name)
	if f.name == zones && (err != nil || info.IsDir()) {
		f.name, f.areZones = "", true
	}
	if err := f.check(run); err != nil {
		return err
	}
	run.ReadOptions.TerminalsWhere = f.where
	for _, input := range []struct {
		role string
		name *string
	}{{terminalsRole, &f.name}, {targetsRole, &f.targets}, {pairsRole, &f.pairs}} {
		if *input.name == "" {
			continue
		}
		*input.name = pipeline.TerminalsPath(*input.name)
		if err := run.AddInput(input.role, *input.name); err != nil {
			return err
		}
	}
	return nil
}

func (f *Flags) check(run *pipeline.Run) error {
	switch {
	case run.SeemsPrepared() && len(f.where.Items()) > 0:
		return exit.Usagef("a prepared network has no attributes for --terminals-where; list those vertices in a file")
	case run.IsServed() && f.areZones:
		return exit.Usagef("--terminals zones needs the graph, so it does not go with --network; list them in a file")
	case run.IsServed() && f.name == "" && f.pairs == "":
		return exit.Usagef("--network needs --terminals")
	case f.name != "" || f.targets != "":
		return nil
	case f.options.Layer != "":
		return exit.Usagef("--terminal-layer needs --terminals")
	case f.options.Snap != "":
		return exit.Usagef("--snap needs --terminals")
	case f.options != graphio.TerminalOptions{}:
		return exit.Usagef("--largest-component, --terminal-column, --point-columns and --name-column need --terminals")
	}
	return nil
}
