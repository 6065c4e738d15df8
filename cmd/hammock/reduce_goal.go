package main

import (
	"math"
	"strings"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// goalFlags say what a minor must meet. They fill the settings that the report repeats.
type goalFlags struct {
	*report.ReduceSettings
	mostOthers int
	keepEdges  graphio.List
	// keptIDs are those in keepEdges, if the edges' attributes are not at hand.
	keptIDs []string
}

func isNotNegative(x float64) bool { return x >= 0 }

func (g *goalFlags) add(flags cli.Group) {
	flags.Number(&g.MaxDistortion, "max-distortion",
		"keep other vertices too, so that no distance grows more than `X` times; 1 keeps all exact",
		"at least 1", func(x float64) bool { return x >= 1 })
	flags.Number(&g.Slack, "slack", "with --max-distortion, let each distance grow by `D` more, in the weights' unit",
		"not negative", isNotNegative)
	flags.BoolVar(&g.FewestEdges, "fewest-edges", false,
		"with --max-distortion, also drop the edges that it does not need")
	flags.Var(cli.Whole(&g.mostOthers), "max-non-terminals",
		"in place of --max-distortion, keep at most `N` other vertices, with the lowest distortion that is found")
	flags.Repeated(&g.keepEdges, "keep-edges", "make each edge that meets a `CONDITION` an edge of the minor, "+
		"as in type=pump,valve; a prepared network knows only id=A,B; it may repeat")
}

func (g *goalFlags) plan(run *pipeline.Run) error {
	if run.Command.Flags().Changed("max-non-terminals") {
		g.MaxNonTerminals = new(int32(min(g.mostOthers, math.MaxInt32)))
	}
	g.KeepEdges = g.keepEdges.Items()
	switch hasBudget := g.MaxDistortion != 0; {
	case g.Slack > 0 && !hasBudget:
		return exit.Usagef("--slack needs --max-distortion, to which it adds; that may be 1")
	case g.FewestEdges && !hasBudget:
		return exit.Usagef("--fewest-edges needs --max-distortion, which says what edges are needed")
	case g.MaxNonTerminals != nil && hasBudget:
		return exit.Usagef("--max-non-terminals does not go with --max-distortion: " +
			"fix the size and get the least distortion, or fix the distortion and get the least size")
	case run.SeemsPrepared():
		return g.listKeptIDs()
	}
	run.ReadOptions.KeepEdges = g.keepEdges
	return nil
}

func (g *goalFlags) listKeptIDs() error {
	for _, condition := range g.KeepEdges {
		column, ids, _ := strings.Cut(condition, "=")
		if column != "id" && column != "edge_id" || ids == "" {
			return exit.Usagef("a prepared network has no attributes, so --keep-edges takes id=A,B, and not %s",
				words.Quoted(condition))
		}
		for id := range strings.SplitSeq(ids, ",") {
			g.keptIDs = append(g.keptIDs, strings.TrimSpace(id))
		}
	}
	return nil
}

// ask comes once the terminals are read, since their points may have split edges.
func (g *goalFlags) ask(run *pipeline.Run, options *hammockv1.ReduceOptions) error {
	if g.MaxDistortion != 0 {
		options.MaxDistortion = &g.MaxDistortion
	}
	options.Slack, options.FewestEdges, options.MaxNonTerminals = g.Slack, g.FewestEdges, g.MaxNonTerminals
	options.KeepEdges, options.KeepEdgeIds = run.Input.KeptEdges, g.keptIDs
	if len(g.keptIDs) > 0 {
		return run.NeedEdgeIDs("--keep-edges")
	}
	return nil
}
