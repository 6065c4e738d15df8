package server

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"net/http/httptest"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/emptypb"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/intercept"
)

type logBuffer struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (b *logBuffer) Write(line []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.Write(line)
}

func (b *logBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.String()
}

func TestCallIsLoggedCountedAndTraced(t *testing.T) {
	const token, traceID = "s3cret-token", "0af7651916cd43dd8448eb211c80319c"
	var log logBuffer
	registry, spans := prometheus.NewRegistry(), tracetest.NewSpanRecorder()
	f := start(t, Config{
		Token: token, Logger: slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug})),
		Metrics: registry, Traces: trace.NewTracerProvider(trace.WithSpanProcessor(spans)),
	})
	ctx := metadata.AppendToOutgoingContext(t.Context(),
		"authorization", "Bearer "+token, intercept.RequestIDHeader, "job-17", "traceparent",
		"00-"+traceID+"-b7ad6b7169203331-01")
	_, err := f.reduceJSON(ctx, smallJob, `{"terminals": ["x\n\u001b[2J"]}`)
	wantCode(t, err, codes.InvalidArgument, "terminal")
	id := detail[errdetails.RequestInfo](err).GetRequestId()
	if id != "job-17" {
		t.Errorf("the error has the request id %q", id)
	}
	eventually(t, "the span has ended", func() bool { return len(spans.Ended()) == 1 })

	for _, want := range []string{
		"[request id logs metrics traces errors authentication admission recovery]",
		"request_id=job-17", "trace_id=" + traceID, "grpc.method=Reduce", "grpc.code=InvalidArgument",
	} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("the log lacks %q:\n%s", want, &log)
		}
	}
	text := log.String()
	if strings.Contains(text, token) || strings.Contains(text, "\x1b") || strings.Count(text, "\n") != 2 {
		t.Errorf("the log has the token, or the caller's raw text:\n%s", text)
	}
	attributes := attribute.NewSet(spans.Ended()[0].Attributes()...)
	if !attributes.HasValue("request_id") {
		t.Errorf("the span has only %v", attributes.ToSlice())
	}

	f.stall(ctx)
	f.waitForLoad(t, 1, 0)
	wantMetrics(t, registry, "hammock_jobs_running 1",
		`grpc_server_handled_total{grpc_code="InvalidArgument",grpc_method="Reduce",`+
			`grpc_service="hammock.v1.HammockService",grpc_type="bidi_stream"} 1`)
}

func wantMetrics(t *testing.T, registry *prometheus.Registry, lines ...string) {
	t.Helper()
	page := httptest.NewRecorder()
	promhttp.HandlerFor(registry, promhttp.HandlerOpts{}).ServeHTTP(page, httptest.NewRequest("GET", "/", nil))
	for _, line := range lines {
		if !strings.Contains(page.Body.String(), "\n"+line+"\n") {
			t.Errorf("the metrics lack %s", line)
		}
	}
}

// Each RPC of the schema, with an empty message, on a server that has one slot of each kind and no queue.
func TestEveryRPCPassesTheTokenTheLogAndTheLimits(t *testing.T) {
	var log logBuffer
	registry := prometheus.NewRegistry()
	f := start(t, Config{
		Token: "secret", Logger: slog.New(slog.NewTextHandler(&log, nil)), Metrics: registry, Limits: Limits{Jobs: 1},
	})
	admitted := withHeader(t, "Bearer secret")
	f.stall(admitted)
	must(f.raw.Distances(admitted))
	f.waitForLoad(t, 2, 0)
	methods := hammockv1.File_hammock_v1_service_proto.Services().Get(0).Methods()
	for i := range methods.Len() {
		name, kind := string(methods.Get(i).Name()), "unary"
		if methods.Get(i).IsStreamingServer() {
			kind = "bidi_stream"
		}
		wantMetrics(t, registry, fmt.Sprintf(
			`grpc_server_handled_total{grpc_code="OK",grpc_method=%q,grpc_service=%q,grpc_type=%q} 0`,
			name, serviceName, kind))
		for code, ctx := range map[codes.Code]context.Context{
			codes.Unauthenticated: t.Context(), codes.ResourceExhausted: admitted,
		} {
			err := f.conn.Invoke(ctx, "/"+serviceName+"/"+name, &emptypb.Empty{}, &emptypb.Empty{})
			wantCode(t, err, code, "")
			id := detail[errdetails.RequestInfo](err).GetRequestId()
			if !regexp.MustCompile(`request_id=` + id + ` .*method=` + name + ` .*code=` + code.String()).
				MatchString(log.String()) {
				t.Errorf("%s with %v is not in the log:\n%s", name, code, &log)
			}
		}
	}
}

func TestRequestIDIsReturned(t *testing.T) {
	f := start(t, Config{})
	for given, kept := range map[string]bool{
		"job-17": true, "": false, "two words": false, strings.Repeat("x", 129): false,
	} {
		stream := must(f.raw.Reduce(metadata.AppendToOutgoingContext(t.Context(), intercept.RequestIDHeader, given)))
		must(exchange(stream, parse[hammockv1.ReduceRequest](smallJob)))
		got := must(stream.Header()).Get(intercept.RequestIDHeader)
		if len(got) != 1 || got[0] == "" || (got[0] == given) != kept {
			t.Errorf("the id %q came back as %q", given, got)
		}
	}
}

// trap is a hook that panics once a goroutine with this frame sends a result.
func trap(frame string, sprung *atomic.Bool) grpc.StreamServerInterceptor {
	return afterSend(func(_ context.Context, response proto.Message) {
		if kindOf(response) == "progress" { // the clock has a goroutine too, but is no worker
			return
		}
		if strings.Contains(string(debug.Stack()), frame) && sprung.CompareAndSwap(false, true) {
			panic("the trap has sprung")
		}
		runtime.Gosched() // lets workers start before the tasks are gone
	})
}

func TestPanicFailsOneCall(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	g, terminals := generate("grid", 400, 40, 1)
	for name, frame := range map[string]string{
		"in the job": "core/reduce.Reduce(", "in a worker": "created by sync.(*WaitGroup).Go",
	} {
		t.Run(name, func(t *testing.T) {
			var (
				log    logBuffer
				sprung atomic.Bool
			)
			f := start(t, Config{Limits: DefaultLimits(), Logger: slog.New(slog.NewTextHandler(&log, nil))},
				trap(frame, &sprung))
			bystander := f.stall(t.Context(), smallJob)
			var err error
			eventually(t, "the trap springs", func() bool {
				_, err = f.Reduce(metadata.AppendToOutgoingContext(t.Context(), intercept.RequestIDHeader, "job-17"), g,
					terminals, &hammockv1.ReduceOptions{Rounds: true})
				return sprung.Load()
			})
			wantCode(t, err, codes.Internal, "job-17")
			if strings.Contains(err.Error(), "trap") || strings.Contains(err.Error(), ".go") {
				t.Errorf("the caller sees the cause: %v", err)
			}
			text := log.String()
			if !strings.Contains(text, "the trap has sprung") || !strings.Contains(text, frame) {
				t.Errorf("the log lacks the cause or the stack:\n%s", text)
			}
			must(exchange(bystander))
		})
	}
}
