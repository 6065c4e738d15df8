package convert

import (
	"fmt"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

func guaranteeOf(
	g *graph.Graph, result *reduce.Result, options *hammockv1.ReduceOptions, listed bool,
) (hammockv1.Guarantee, string) {
	switch {
	case result.Guarantee == reduce.GuaranteeBudget:
		return hammockv1.Guarantee_GUARANTEE_BUDGET, withinBudget(options, listed)
	case g.Directed():
		return hammockv1.Guarantee_GUARANTEE_NONE,
			"No bound is proven for a directed graph; there is only the measurement."
	case result.Guarantee == reduce.GuaranteeConstant:
		return hammockv1.Guarantee_GUARANTEE_CONSTANT, whyConstant(result, options.GetMethod())
	case result.Guarantee == reduce.GuaranteeLogarithmic:
		return hammockv1.Guarantee_GUARANTEE_LOGARITHMIC,
			whyNotConstant(result) + "; Relaxed Voronoi gives O(log k) for k terminals, with high probability."
	default:
		return hammockv1.Guarantee_GUARANTEE_NONE, whyNotConstant(result) + "; there is only the measurement."
	}
}

// onlyListed follows the guarantee of a call that lists its pairs.
const onlyListed = " Only the listed pairs were measured: other pairs have no promise."

func withinBudget(options *hammockv1.ReduceOptions, listed bool) string {
	pair, slack := "pair", ""
	if listed {
		pair = "listed pair"
	}
	if options.GetSlack() > 0 {
		slack = fmt.Sprintf(", plus the slack of %g", options.GetSlack())
	}
	return fmt.Sprintf("No %s of terminals is stretched by more than the budget of %g%s.",
		pair, options.GetMaxDistortion(), slack)
}

func whyConstant(result *reduce.Result, chosen hammockv1.Method) string {
	if result.SeriesParallel && chosen != hammockv1.Method_METHOD_SHORTCUT {
		return "The graph is series-parallel, so the constant bound of Hershkowitz and Li applies."
	}
	return fmt.Sprintf("The shortcut method saw a width of %d, so the constant bound of Chang et al. applies.",
		result.Width)
}

// whyNotConstant answers the reader's first question.
func whyNotConstant(result *reduce.Result) string {
	switch {
	case result.SeriesParallel:
		return "The graph is series-parallel, but the constant bound does not apply without the hammock method"
	case !result.HasWidth:
		return "The graph is not series-parallel, so the constant bound does not apply without the shortcut method"
	case result.Width > reduce.MaxConstantWidth:
		return fmt.Sprintf("The shortcut method saw a width of %d, and its constant bound needs at most %d",
			result.Width, reduce.MaxConstantWidth)
	default:
		return "The minor is not known to be as good as the shortcut method's, so the constant bound does not apply"
	}
}
