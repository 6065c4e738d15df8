// Package parallel spreads independent tasks over the cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Workers returns how many goroutines Each may use.
func Workers() int { return runtime.GOMAXPROCS(0) }

// spareCores holds a token for each goroutine that a call has at work beside its own.
type spareCores chan struct{}

type spareCoresKey struct{}

// Limit returns a context under which all calls of [Each] together, nested ones too,
// keep at most so many goroutines at work. 0 sets no limit.
func Limit(ctx context.Context, workers int) context.Context {
	if workers <= 0 {
		return ctx
	}
	return context.WithValue(ctx, spareCoresKey{}, make(spareCores, workers-1))
}

// take reports whether one more goroutine may work. It never waits, so nested calls cannot deadlock.
func (s spareCores) take() bool {
	select {
	case s <- struct{}{}:
		return true
	default:
		return s == nil
	}
}

func (s spareCores) release() {
	if s != nil {
		<-s
	}
}

// Each calls task for every i below count, and waits for all calls to end.
// Calls with the same worker, which is below workers, never overlap, so it can
// index scratch memory. The first error, or the end of ctx, stops new calls.
//
// A panic in a task is raised again in the caller's goroutine, where a server
// can recover from it.
func Each(ctx context.Context, workers, count int, task func(worker, i int) error) error {
	var (
		next    atomic.Int64 // the first task that no worker has taken
		group   sync.WaitGroup
		mutex   sync.Mutex // guards failure and crash
		failure error      // the first error of a task, or of ctx
		crash   string     // the latest panic, with its stack
	)
	stop := func(record func()) {
		next.Store(int64(count))
		mutex.Lock()
		defer mutex.Unlock()
		record()
	}
	work := func(worker int) {
		defer func() {
			cause := recover()
			if cause != nil {
				stop(func() { crash = fmt.Sprintf("%v\n%s", cause, debug.Stack()) })
			}
		}()
		for {
			i := int(next.Add(1)) - 1
			if i >= count {
				return
			}
			err := ctx.Err()
			if err == nil {
				err = task(worker, i)
			}
			if err != nil {
				stop(func() {
					if failure == nil {
						failure = err
					}
				})
			}
		}
	}
	spare, _ := ctx.Value(spareCoresKey{}).(spareCores)
	for worker := 1; worker < min(workers, count) && spare.take(); worker++ {
		group.Go(func() {
			defer spare.release()
			work(worker)
		})
	}
	work(0)
	group.Wait()
	if crash != "" {
		panic(crash)
	}
	return failure
}

// Do runs a few different tasks side by side, as Each does.
func Do(ctx context.Context, tasks ...func() error) error {
	return Each(ctx, Workers(), len(tasks), func(_, i int) error { return tasks[i]() })
}
