package parallel

import (
	"runtime"
	"sync/atomic"
	"testing"
)

func TestLimitBoundsNestedCalls(t *testing.T) {
	for limit := 1; limit <= 3; limit++ {
		ctx := Limit(t.Context(), limit)
		var atWork, done atomic.Int64
		err := Each(ctx, 8, 8, func(_, _ int) error {
			return Each(ctx, 8, 50, func(_, _ int) error {
				if now := atWork.Add(1); now > int64(limit) {
					t.Errorf("%d tasks run under a limit of %d", now, limit)
				}
				runtime.Gosched()
				atWork.Add(-1)
				done.Add(1)
				return nil
			})
		})
		if err != nil || done.Load() != 400 {
			t.Errorf("%d tasks were done, with the error %v", done.Load(), err)
		}
	}
}
