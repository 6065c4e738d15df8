package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/core/scatter"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type chopTask struct {
	labelsFile[int64]
	root                rootFlag
	rule                string
	width, offset       float64
	measure, forceExact bool
}

// chopRules has each value of --rule, as the library and the schema know it.
var chopRules = map[string]struct {
	library scatter.Rule
	schema  hammockv1.ChopRule
}{
	"plain":    {scatter.RulePlain, hammockv1.ChopRule_CHOP_RULE_PLAIN},
	"printed":  {scatter.RulePrinted, hammockv1.ChopRule_CHOP_RULE_PRINTED},
	"repaired": {scatter.RuleRepaired, hammockv1.ChopRule_CHOP_RULE_UNSPECIFIED},
}

func newChopCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "chop GRAPH --width W",
		Short: "Cut a series-parallel graph into annuli",
		Long: `Cut a series-parallel graph into annuli round a root, each about W wide. Hammocks
move the boundaries, so that short paths are cut few times.

That is the repaired rule. The plain one moves no boundary, and the printed one is
that of Hershkowitz and Li. Both can cut a short path any number of times.

Any other graph is refused, with exit code 1.`,
		Example: `  hammock chop graph.csv --width 100 --root harbour --out annuli.csv
  hammock generate chop-fan --vertices 302 --out fan.csv
  hammock chop fan.csv --width 24000 --rule printed --measure --out annuli.csv`,
	}
	t := &chopTask{labelsFile: labelsFile[int64]{column: "annulus"}, rule: scatter.RuleRepaired.String()}
	cli.AddFlags(command, cli.MainGroup, func(flags cli.Group) {
		flags.RequiredLength(&t.width, "width", "the width `W` of an annulus, in the unit of the weights")
		t.root.addFlag(flags)
		flags.Choice(&t.rule, "rule", "place the boundaries by this `RULE`", "plain", "printed", "repaired")
		flags.Number(&t.offset, "offset",
			"add `X` to every depth, in place of the rule's own offset: 3W/8 for repaired, and otherwise 0",
			"in the unit of the weights", func(x float64) bool { return !math.IsNaN(x) })
		flags.BoolVar(&t.measure, "measure", false,
			"find the pair within W whose best shortest path is cut most often, by a search from each vertex "+
				"as far as W; past a few seconds, only from a sample")
		flags.BoolVar(&t.forceExact, "force-exact", false, "measure from every vertex, which can take quadratic time")
	})
	cli.AddFlags(command, cli.OutputGroup, t.addFlag)
	pipeline.RefuseDirections(command, "a chop")
	return pipeline.Command(command, t)
}

func (t *chopTask) Plan(run *pipeline.Run) error {
	if math.Abs(t.offset/t.width) > scatter.MaxOffset {
		return exit.Usagef("--offset must be within %g times --width of 0", scatter.MaxOffset)
	}
	return t.labelsFile.Plan(run)
}

func (t *chopTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	root, err := t.root.find(ctx, run)
	if err != nil {
		return nil, err
	}
	g, rule := run.Input.Graph, chopRules[t.rule]
	options := &hammockv1.ChopOptions{
		OmitVertices: true,
		Root:         root,
		Width:        t.width,
		Rule:         rule.schema,
		Measure:      t.measure || t.forceExact,
		ForceExact:   t.forceExact,
	}
	if run.Command.Flags().Changed("offset") {
		options.Offset = &t.offset
	}
	var summary *hammockv1.ChopSummary
	var witness []string
	run.Console.Progress("chopping")
	err = pipeline.Follow(ctx, run, run.Client.StreamChop, options, func(event *hammockv1.ChopResponse) error {
		if event.GetSummary() != nil {
			summary = event.GetSummary()
		}
		if event.GetAnnuli() != nil && options.Measure {
			run.Console.Progress("measuring")
		}
		for _, v := range event.GetWitness().GetVertices() {
			if !g.Has(v) {
				return exit.BadAnswer("the witness has a vertex that is not in the graph")
			}
			witness = append(witness, g.ID(v))
		}
		return t.add(g, event.GetAnnuli().GetVertices(), event.GetAnnuli().GetAnnuli())
	})
	if err != nil {
		return nil, err
	}
	contents, err := t.contents(g)
	chop := report.NewChop(run.Source(), summary, rule.library, t.width, witness)
	return &pipeline.Answer{Contents: contents, Report: chop}, err
}
