package convert

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/scatter"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

var chopRules = map[hammockv1.ChopRule]scatter.Rule{
	hammockv1.ChopRule_CHOP_RULE_UNSPECIFIED: scatter.RuleRepaired,
	hammockv1.ChopRule_CHOP_RULE_PLAIN:       scatter.RulePlain,
	hammockv1.ChopRule_CHOP_RULE_PRINTED:     scatter.RulePrinted,
	hammockv1.ChopRule_CHOP_RULE_REPAIRED:    scatter.RuleRepaired,
}

// ChopOptions returns the library's options for a chop of g.
func ChopOptions(g *graph.Graph, options *hammockv1.ChopOptions) (scatter.ChopOptions, error) {
	rule, known := chopRules[options.GetRule()]
	if !known {
		return scatter.ChopOptions{}, graph.Errorf("options.rule", "the rule %d is unknown", options.GetRule())
	}
	roots, err := Roots(g, options.Root)
	return scatter.ChopOptions{Roots: roots, Rule: rule, Offset: options.Offset}, err
}
