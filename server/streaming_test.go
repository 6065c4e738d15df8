package server

import (
	"context"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/events"
)

// With these options, endlessJob outlasts any test.
var endless = &hammockv1.ReduceOptions{Effort: 1e6}

func endlessJob() (*graph.Graph, []string) { return generate("grid", 2500, 100, 1) }

// The server is held at the event, inside the library's call, until the caller
// has the event.
func TestEventsArriveWhileTheWorkIsUnfinished(t *testing.T) {
	g, terminals := generate("ladder", 5000, 50, 1)
	for _, c := range []struct {
		kind, function string
		call           func(f *fixture, got func(proto.Message, error))
	}{
		{"classes", "core/hammock.Decompose(", func(f *fixture, got func(proto.Message, error)) {
			for event, err := range f.StreamDecompose(t.Context(), g, nil) {
				got(event, err)
			}
		}},
		{"level", "core/scatter.Partition(", func(f *fixture, got func(proto.Message, error)) {
			for event, err := range f.StreamPartition(t.Context(), g, &hammockv1.PartitionOptions{Delta: 500}) {
				got(event, err)
			}
		}},
		// Any worker may run the rounds, so Reduce itself need not be on the stack.
		{"round", "core/internal/method.assignInRounds(", func(f *fixture, got func(proto.Message, error)) {
			for event, err := range f.StreamReduce(t.Context(), g, terminals,
				&hammockv1.ReduceOptions{Rounds: true, Effort: 0.01}) {
				got(event, err)
			}
		}},
		{"supernodes", "core/shortcut.Partition(", func(f *fixture, got func(proto.Message, error)) {
			for event, err := range f.StreamReduce(t.Context(), g, terminals,
				&hammockv1.ReduceOptions{Rounds: true, Method: hammockv1.Method_METHOD_SHORTCUT}) {
				got(event, err)
			}
		}},
	} {
		t.Run(c.kind, func(t *testing.T) {
			var first sync.Once
			arrived := make(chan struct{})
			arrive := sync.OnceFunc(func() { close(arrived) })
			stack := "no such event"
			f := start(t, Config{}, afterSend(func(_ context.Context, response proto.Message) {
				if kindOf(response) == c.kind {
					first.Do(func() {
						select {
						case <-arrived:
							stack = string(debug.Stack())
						case <-time.After(patience):
							stack = "the event did not arrive"
						}
					})
				}
			}))
			c.call(f, func(event proto.Message, err error) {
				if err != nil {
					t.Fatal(err)
				}
				if kindOf(event) == c.kind {
					arrive()
				}
			})
			first.Do(func() {})
			if !strings.Contains(stack, c.function) {
				t.Errorf("the event was not sent from within %s: %s", c.function, stack)
			}
		})
	}
}

func TestSlowReaderSlowsTheWork(t *testing.T) {
	const mostAhead = window + 2*events.MaxChunkBytes + 64<<10
	var sent atomic.Int64
	f := start(t, Config{}, afterSend(func(_ context.Context, response proto.Message) {
		sent.Add(int64(proto.Size(response)))
	}))
	g, _ := generate("ladder", 150_000, 2, 1)
	var read int64
	for event, err := range f.StreamDecompose(t.Context(), g, nil) {
		if err != nil {
			t.Fatal(err)
		}
		if read == 0 {
			eventually(t, "the window is full", func() bool { return sent.Load() >= window })
			time.Sleep(300 * time.Millisecond) // enough to finish, if nothing held it
		}
		read += int64(proto.Size(event))
		ahead := sent.Load() - read
		if ahead > mostAhead {
			t.Fatalf("the server is %d bytes ahead of the reader", ahead)
		}
	}
	if read < 3*mostAhead {
		t.Errorf("%d bytes are too few to show anything", read)
	}
}

func TestEndedCallLeavesNothingRunning(t *testing.T) {
	f := start(t, Config{Limits: DefaultLimits()})
	f.wantGoodJob(t) // makes the connection
	before := goleak.IgnoreCurrent()
	g, terminals := endlessJob()
	for name, end := range map[string]func(*testing.T){
		"cancel in the work": func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			var last error
			for event, err := range f.StreamReduce(ctx, g, terminals, endless) {
				last = err
				if event.GetCandidate() != nil {
					cancel()
				}
			}
			wantCode(t, last, codes.Canceled, "")
		},
		"break from the loop": func(*testing.T) {
			for event, err := range f.StreamReduce(context.Background(), g, terminals, endless) {
				if must(event, err).GetCandidate() != nil {
					break
				}
			}
		},
		"deadline": func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			defer cancel()
			_, err := f.Reduce(ctx, g, terminals, endless)
			wantCode(t, err, codes.DeadlineExceeded, "")
		},
		"cancel in the upload": func(t *testing.T) {
			ctx, cancel := context.WithCancel(context.Background())
			defer cancel()
			f.stall(ctx, smallJob)
			f.waitForLoad(t, 1, 0)
		},
	} {
		t.Run(name, end)
		f.waitForLoad(t, 0, 0)
		eventually(t, "no goroutine is left after: "+name, func() bool { return goleak.Find(before) == nil })
	}
}

func TestShutdownLetsRunningJobsFinish(t *testing.T) {
	f := start(t, Config{Limits: Limits{Jobs: 1, Queue: 1}})
	health := grpc_health_v1.NewHealthClient(f.conn)
	probe := &grpc_health_v1.HealthCheckRequest{Service: "hammock.v1.HammockService"}
	watch := must(health.Watch(t.Context(), probe))
	got := must(watch.Recv()).GetStatus()
	if got != grpc_health_v1.HealthCheckResponse_SERVING {
		t.Fatalf("health is %v", got)
	}
	running := f.stall(t.Context(), smallJob)
	f.waitForLoad(t, 1, 0)
	queued := f.stall(t.Context(), smallJob)
	f.waitForLoad(t, 1, 1)

	stopped := make(chan error, 1)
	go func() { stopped <- f.server.Shutdown(t.Context()) }()
	_, err := queued.Recv()
	wantCode(t, err, codes.Unavailable, "shutting down")
	_, err = f.reduceJSON(t.Context(), smallJob)
	wantCode(t, err, codes.Unavailable, "shutting down")
	for _, answer := range []*grpc_health_v1.HealthCheckResponse{
		must(watch.Recv()), must(health.Check(t.Context(), probe)),
	} {
		if answer.GetStatus() != grpc_health_v1.HealthCheckResponse_NOT_SERVING {
			t.Errorf("health is %v", answer)
		}
	}
	kinds := transcript(must(exchange(running)))
	if !strings.HasSuffix(kinds, "summary") {
		t.Errorf("the running job got: %s", kinds)
	}
	// The open watch must not hold it up.
	if err := <-stopped; err != nil {
		t.Errorf("Shutdown: %v", err)
	}
}

func TestShutdownCutsJobsAfterTheGrace(t *testing.T) {
	f := start(t, Config{})
	g, terminals := endlessJob()
	uploading, computing := f.stall(t.Context()), make(chan error, 1)
	go func() {
		_, err := f.Reduce(t.Context(), g, terminals, endless)
		computing <- err
	}()
	f.waitForLoad(t, 2, 0)
	grace, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if err := f.server.Shutdown(grace); err == nil {
		t.Error("Shutdown did not tell that it cut jobs")
	}
	_, err := uploading.Recv()
	wantCode(t, err, codes.Unavailable, "")
	wantCode(t, <-computing, codes.Unavailable, "")
}
