package client

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// checkChop holds a summary, if there is one, against the options that an older server would drop.
func checkChop(asked *hammockv1.ChopOptions, summary *hammockv1.ChopSummary) error {
	var ignored string
	switch {
	case summary == nil:
		return nil
	case asked.GetRule() != summary.GetRule() && asked.GetRule() != hammockv1.ChopRule_CHOP_RULE_REPAIRED:
		ignored = "rule"
	case asked.Offset != nil && summary.Offset == nil:
		ignored = "offset"
	case asked.GetMeasure() && summary.MostCuts == nil:
		ignored = "measure"
	default:
		return nil
	}
	return status.Errorf(codes.Unimplemented,
		"the server ignored the option %s, so its answer would be wrong: it needs a newer version of Hammock", ignored)
}
