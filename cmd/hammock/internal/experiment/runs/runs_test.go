package runs

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/hammock/hammock/core/reduce"
)

func TestAnInterruptedRunKeepsItsFinishedRows(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan := Plan{Families: []string{"fans"}, Sizes: []int{30}, Seeds: 1, Methods: []reduce.Method{
		reduce.Hammock, reduce.Voronoi, reduce.Best,
	}}
	var finished atomic.Int32
	rows, err := Run(ctx, plan, func() {
		if finished.Add(1) == 2 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || len(rows) != 2 || rows[1].Method != reduce.Voronoi {
		t.Errorf("got %+v and %v", rows, err)
	}
}
