package server

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

var million = sync.OnceValues(func() (*graph.Graph, []string) { return generate("random", 1_000_000, 10_000, 1) })

// eachTransport runs a benchmark in the process, and over loopback with limits.
func eachTransport(b *testing.B, run func(*testing.B, *client.Client)) {
	b.Run("in-process", func(b *testing.B) {
		conn, stop, err := InProcess()
		if err != nil {
			b.Fatal(err)
		}
		defer stop()
		run(b, client.New(conn))
	})
	b.Run("loopback", func(b *testing.B) { run(b, overLoopback(b)) })
}

func overLoopback(b *testing.B) *client.Client {
	c := must(client.Dial(start(b, Config{Limits: DefaultLimits()}).address, client.Options{}))
	b.Cleanup(func() { _ = c.Close() })
	return c
}

// BenchmarkUpload times a million vertices from the client's graph to the
// server's: the call is refused just after that, for lack of terminals.
func BenchmarkUpload(b *testing.B) {
	numbered, _ := million()
	var ids graph.IDs
	for v := range int32(numbered.NumVertices()) {
		ids.Add(numbered.ID(v))
	}
	sources, targets, weights := numbered.Columns()
	g := must(graph.NewWithIDs(&ids, sources, targets, weights))
	for _, name := range []string{"numbered", "with-ids"} {
		b.Run(name, func(b *testing.B) {
			eachTransport(b, func(b *testing.B, c *client.Client) {
				b.ReportAllocs()
				for b.Loop() {
					_, err := drain(c.StreamReduce(b.Context(), g, nil,
						&hammockv1.ReduceOptions{OmitVertices: name == "numbered"}))
					wantCode(b, err, codes.InvalidArgument, "no terminal")
				}
			})
		})
	}
}

// BenchmarkStream times whole calls on a million vertices, with and without the
// artifacts that are optional, and the first event of each.
func BenchmarkStream(b *testing.B) {
	g, terminals := million()
	delta := slices.Max(must(g.ShortestPaths(b.Context(), 0)).Distance) / 5
	for _, name := range []string{
		"reduce", "reduce-everything", "partition", "partition-everything", "decompose", "decompose-everything",
	} {
		b.Run(name, func(b *testing.B) {
			eachTransport(b, func(b *testing.B, c *client.Client) {
				var m streamMeter
				for b.Loop() {
					m.begin = time.Now()
					switch ctx := b.Context(); name {
					case "reduce":
						meter(&m, c.StreamReduce(ctx, g, terminals, &hammockv1.ReduceOptions{OmitVertices: true}))
					case "reduce-everything":
						meter(&m, c.StreamReduce(ctx, g, terminals,
							&hammockv1.ReduceOptions{Rounds: true, Paths: true, Details: true}))
					case "partition":
						meter(&m, c.StreamPartition(ctx, g,
							&hammockv1.PartitionOptions{Delta: delta, OmitVertices: true, OmitLevels: true}))
					case "partition-everything":
						meter(&m, c.StreamPartition(ctx, g, &hammockv1.PartitionOptions{Delta: delta}))
					case "decompose":
						meter(&m, c.StreamDecompose(ctx, g, &hammockv1.DecomposeOptions{OmitVertices: true}))
					case "decompose-everything":
						meter(&m, c.StreamDecompose(ctx, g, &hammockv1.DecomposeOptions{Ears: true}))
					}
				}
				b.ReportMetric(m.first.Seconds()*1e3/float64(b.N), "ms-to-first-event")
				b.ReportMetric(float64(m.bytes)/1e6/float64(b.N), "MB-of-events")
			})
		})
	}
}

type streamMeter struct {
	begin time.Time
	first time.Duration // summed over the calls
	bytes int
}

func meter[Response proto.Message](m *streamMeter, events func(func(Response, error) bool)) {
	for event, err := range events {
		m.bytes += proto.Size(must(event, err))
		if !m.begin.IsZero() {
			m.first, m.begin = m.first+time.Since(m.begin), time.Time{}
		}
	}
}

// BenchmarkSmallCalls runs graphs of 100 vertices and 10 terminals over
// loopback, with one caller for each core.
func BenchmarkSmallCalls(b *testing.B) {
	g, terminals := generate("random", 100, 10, 1)
	reducing := func(method hammockv1.Method) func(*client.Client) {
		return func(c *client.Client) {
			must(c.Reduce(b.Context(), g, terminals, &hammockv1.ReduceOptions{Method: method}))
		}
	}
	for _, job := range []struct {
		name string
		call func(*client.Client)
	}{
		{"check", func(c *client.Client) { must(c.Check(b.Context(), g)) }},
		{"reduce-hammock", reducing(hammockv1.Method_METHOD_HAMMOCK)},
		{"reduce-best", reducing(hammockv1.Method_METHOD_BEST)},
	} {
		b.Run(job.name, func(b *testing.B) {
			c := overLoopback(b)
			job.call(c)
			var (
				mutex sync.Mutex
				times []time.Duration
			)
			b.ResetTimer()
			b.RunParallel(func(calls *testing.PB) {
				for calls.Next() {
					begin := time.Now()
					job.call(c)
					took := time.Since(begin)
					mutex.Lock()
					times = append(times, took)
					mutex.Unlock()
				}
			})
			slices.Sort(times)
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "calls/s")
			b.ReportMetric(times[len(times)*99/100].Seconds()*1e3, "ms-p99")
		})
	}
}

// BenchmarkFootprint holds the memory that admission reserves for each RPC
// against the peak of its live heap. Reserved/peak should stay above 1.
func BenchmarkFootprint(b *testing.B) {
	for _, shape := range []struct {
		family              string
		vertices, terminals int
	}{
		{"random", 100_000, 1000}, {"ladder", 100_000, 1000}, {"path", 100_000, 1000}, {"random", 50_000, 50_000},
		{"random", 4000, 1000}, {"grid", 4000, 1000}, {"grid", 10_000, 100}, {"grid", 90_000, 100},
	} {
		g, terminals := generate(shape.family, shape.vertices, shape.terminals, 1)
		f, ctx := start(b, Config{Limits: DefaultLimits()}), b.Context()
		delta := slices.Max(must(g.ShortestPaths(ctx, 0)).Distance) / 5
		claim := must(f.Reduce(ctx, g, terminals,
			&hammockv1.ReduceOptions{Method: hammockv1.Method_METHOD_VORONOI})).Claim(g)
		reducing := func(options *hammockv1.ReduceOptions) func() {
			return func() { discard(f.StreamReduce(ctx, g, terminals, options)) }
		}
		for _, rpc := range []struct {
			name string
			call func()
		}{
			{"check", func() { discard(f.StreamCheck(ctx, g, nil)) }},
			{"decompose", func() { discard(f.StreamDecompose(ctx, g, &hammockv1.DecomposeOptions{Ears: true})) }},
			{"chop", func() {
				discard(f.StreamChop(ctx, g, &hammockv1.ChopOptions{Width: delta, Decomposition: true}))
			}},
			{"partition", func() { discard(f.StreamPartition(ctx, g, &hammockv1.PartitionOptions{Delta: delta})) }},
			{"reduce", reducing(&hammockv1.ReduceOptions{Effort: 0.1})},
			{
				"reduce-everything", reducing(&hammockv1.ReduceOptions{
					Method: hammockv1.Method_METHOD_HAMMOCK, Rounds: true, Paths: true, Details: true,
				}),
			},
			{
				"reduce-shortcut",
				reducing(&hammockv1.ReduceOptions{Method: hammockv1.Method_METHOD_SHORTCUT, Rounds: true}),
			},
			{"reduce-budget", reducing(&hammockv1.ReduceOptions{MaxDistortion: new(1.1), Effort: 0.1})},
			{"verify", func() { discard(f.StreamVerify(ctx, g, terminals, claim, nil)) }},
			{"distances", func() { discard(f.StreamDistances(ctx, g, terminals, nil)) }},
			{"reduce-directed", func() {
				discard(f.StreamReduce(ctx, must(g.AsDirected()), terminals,
					&hammockv1.ReduceOptions{MaxDistortion: new(1.1), Effort: 0.1, Paths: true}))
			}},
		} {
			b.Run(fmt.Sprintf("%s-%d-%d/%s", shape.family, shape.vertices, shape.terminals, rpc.name),
				func(b *testing.B) {
					var peak, reserved int64
					for b.Loop() {
						peak, reserved = f.peakMemory(rpc.call)
					}
					b.ReportMetric(float64(peak)/float64(shape.vertices), "peak-B/vertex")
					b.ReportMetric(float64(reserved)/float64(peak), "reserved/peak")
				})
		}
	}
}

// BenchmarkNetworkFootprint is BenchmarkFootprint for calls with points and changes.
func BenchmarkNetworkFootprint(b *testing.B) {
	for _, turns := range []bool{false, true} {
		random := rand.New(rand.NewPCG(1, 1))
		n := randomTown(60, turns, random)
		f, _ := startTown(b, Config{Limits: DefaultLimits()}, n)
		served, ctx := randomJob(n, 30, random), b.Context()
		for source, job := range map[string]client.Job{"served": served, "uploaded": uploading(n, served)} {
			listed, sums := job, []string{"length"}
			table := &hammockv1.DistancesOptions{Sums: sums}
			budget := &hammockv1.ReduceOptions{MaxDistortion: new(1.1), Effort: 0.01}
			for i := range len(job.Points) {
				listed.Pairs = append(listed.Pairs, [2]int{i, i + 1})
			}
			for name, call := range map[string]func(){
				"distances": func() { discard(f.StreamDistancesJob(ctx, job, table)) },
				"routes":    func() { discard(f.StreamRoutes(ctx, listed, &hammockv1.RoutesOptions{Sums: sums})) },
				"reduce":    func() { discard(f.StreamReduceJob(ctx, job, budget)) },
			} {
				b.Run(fmt.Sprintf("%s-turns=%v/%s", source, turns, name), func(b *testing.B) {
					var peak, reserved int64
					for b.Loop() {
						peak, reserved = f.peakMemory(call)
					}
					b.ReportMetric(float64(reserved)/float64(max(peak, 1)), "reserved/peak")
				})
			}
		}
	}
}

// discard reads a stream to its end, which for a grid may be a refusal.
func discard[Response any](events func(func(Response, error) bool)) {
	events(func(Response, error) bool { return true })
}

// peakMemory collects often, since the live heap is known only after that.
func (f *fixture) peakMemory(call func()) (peak, reserved int64) {
	defer debug.SetGCPercent(debug.SetGCPercent(10))
	before := int64(liveHeap())
	done := make(chan struct{})
	go func() {
		defer close(done)
		call()
	}()
	for live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}; ; {
		metrics.Read(live)
		peak = max(peak, int64(live[0].Value.Uint64())-before)
		reserved = max(reserved, f.server.admission.Load().Memory)
		select {
		case <-done:
			return peak, reserved
		case <-time.After(time.Millisecond):
		}
	}
}
