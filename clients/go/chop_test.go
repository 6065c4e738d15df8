package client

import (
	"strings"
	"testing"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

func TestAChopsDroppedOptionIsRefused(t *testing.T) {
	released := &hammockv1.ChopSummary{}
	for name, asked := range map[string]*hammockv1.ChopOptions{
		"rule":    {Rule: hammockv1.ChopRule_CHOP_RULE_PRINTED},
		"offset":  {Offset: new(0.0)},
		"measure": {Measure: true},
	} {
		if err := checkChop(asked, released); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if err := checkChop(&hammockv1.ChopOptions{Rule: hammockv1.ChopRule_CHOP_RULE_REPAIRED}, released); err != nil {
		t.Error(err)
	}
}
