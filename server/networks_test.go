package server

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/protobuf/proto"

	client "github.com/hammock/hammock/clients/go"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

var acrossTheSouth = client.Job{Network: "town", Terminals: []string{"a", "b"}}

func TestNetworksAreListedAndTheirStreetsFound(t *testing.T) {
	n := block(10).network()
	f, _ := startTown(t, Config{}, n)
	listed := must(f.ListNetworks(t.Context()))
	want := parse[hammockv1.Network](`{"name": "town", "size": {"vertices": 6, "edges": 10}, "directed": true,
		"weight": "time", "unit": "s", "sums": ["length"], "bounds": {"max_x": 300, "max_y": 100}, "edge_ids": true}`)
	want.Digest, want.MemoryBytes = n.Digest(), f.server.admission.Held()
	if len(listed) != 1 || !proto.Equal(listed[0], want) || want.Digest == "" || want.MemoryBytes == 0 {
		t.Errorf("got %v, want %v", listed, want)
	}
	found := must(f.FindEdges(t.Context(), "town", "LANE st"))
	if len(found.Edges) != 1 || found.Edges[0].EdgeId != "lane" || found.Digest != n.Digest() {
		t.Errorf("found %v", found)
	}
	_, err := f.FindEdges(t.Context(), "city", "lane")
	wantCode(t, err, codes.NotFound, `"town"`)
	_, err = f.FindEdges(t.Context(), "town", " ")
	wantCode(t, err, codes.InvalidArgument, "no name")
}

func TestHealthWaitsForAllNetworks(t *testing.T) {
	f, path := start(t, Config{}), filepath.Join(t.TempDir(), "town.hammock")
	serving := func() bool {
		answer := must(grpc_health_v1.NewHealthClient(f.conn).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{}))
		return answer.GetStatus() == grpc_health_v1.HealthCheckResponse_SERVING
	}
	if err := f.server.AddNetworkFile("town", path); err != nil || f.server.AddNetworkFile("town", path) == nil {
		t.Fatalf("a name must be taken once, but gave %v", err)
	}
	if f.server.LoadNetworks(t.Context()) == nil || serving() {
		t.Error("the server is ready with no file")
	}
	_, err := f.DistancesJob(t.Context(), acrossTheSouth, nil)
	wantCode(t, err, codes.Unavailable, "still loading")
	replaceFile(t, path, prepared(t, block(10).network()))
	if err := f.server.LoadNetworks(t.Context()); err != nil || !serving() {
		t.Errorf("the server is not ready, after %v", err)
	}
}

func TestANetworkIsReplacedUnderLoad(t *testing.T) {
	var log logBuffer
	first := block(1).network()
	f, path := startTown(t, Config{Logger: slog.New(slog.NewTextHandler(&log, nil)), Limits: DefaultLimits()}, first)
	var (
		weights sync.Map // by digest
		latest  atomic.Value
		callers sync.WaitGroup
	)
	weights.Store(first.Digest(), 1.0)
	load, stop := context.WithCancel(t.Context())
	for range 4 {
		callers.Go(func() {
			for load.Err() == nil {
				result, err := f.DistancesJob(t.Context(), acrossTheSouth, nil)
				if weight, _ := weights.Load(result.Summary.GetDigest()); err != nil || weight != result.Rows[0][1] {
					t.Errorf("got %v and %v from the network of weight %v", result.Rows, err, weight)
					return
				}
				latest.Store(result.Summary.GetDigest())
			}
		})
	}
	var file []byte
	for weight := 2.0; weight < 8; weight++ {
		next := block(weight).network()
		file = prepared(t, next)
		weights.Store(next.Digest(), weight)
		replaceFile(t, path, file)
		f.server.ReloadNetworks()
		eventually(t, "the new network answers", func() bool { return latest.Load() == next.Digest() })
	}
	replaceFile(t, path, file[:len(file)/2])
	f.server.ReloadNetworks()
	eventually(t, "the bad file is logged", func() bool { return strings.Contains(log.String(), "cut short") })
	stop()
	callers.Wait()
	wantPrinted(t, must(f.DistancesJob(t.Context(), acrossTheSouth, nil)).Rows, "[[0 7] [7 0]]")
	held := must(f.ListNetworks(t.Context()))[0].MemoryBytes
	eventually(t, "only one version is charged", func() bool { return f.server.admission.Held() == held })
}

func TestACallUnderWayFinishesOnTheOldNetwork(t *testing.T) {
	old := block(10).network()
	f, path := startTown(t, Config{}, old)
	held := f.server.admission.Held()
	// The table is larger than the windows, so it cannot end before it is read.
	job := client.Job{Network: "town", Terminals: slices.Repeat([]string{"a", "b"}, 400)}
	var result client.DistancesResult
	for event, err := range f.StreamDistancesJob(t.Context(), job, nil) {
		if result.Add(must(event, err)); event.GetObeyed() != nil {
			replaceFile(t, path, prepared(t, block(5).network()))
			eventually(t, "a poll loads the file", func() bool {
				return must(f.ListNetworks(t.Context()))[0].Digest != old.Digest()
			})
			both := held + must(f.ListNetworks(t.Context()))[0].MemoryBytes
			if now := f.server.admission.Held(); now != both {
				t.Errorf("two versions of %d bytes together are charged %d", both, now)
			}
		}
	}
	if last := result.Rows[len(result.Rows)-1]; last[0] != 10 || result.Summary.Digest != old.Digest() {
		t.Errorf("the call ended with %g, and %v", last[0], result.Summary)
	}
}

func TestNetworksCountAgainstTheMemory(t *testing.T) {
	n := road(10_000)
	const spare = 1 << 20 // less than any job needs
	f := start(t, Config{Limits: Limits{Memory: n.Bytes() + spare}})
	if err := f.server.AddNetwork("road", n); err != nil {
		t.Fatal(err)
	}
	if err := f.server.AddNetwork("again", n); !errors.Is(err, ErrNoRoom) {
		t.Errorf("a second network gave %v", err)
	}
	_, err := f.reduceJSON(t.Context(), smallJob)
	wantCode(t, err, codes.ResourceExhausted, "max-memory")
}

func TestSmallCallsDoNotWaitBehindLongOnes(t *testing.T) {
	f, _ := startTown(t, Config{Limits: Limits{Jobs: 1, Queue: 2}}, block(10).network())
	long, cancel := context.WithCancel(t.Context())
	f.stall(long)
	f.stall(long)
	f.waitForLoad(t, 1, 1)
	large := make(chan error, 1)
	go func() {
		job := client.Job{Network: "town", Terminals: []string{"a"}, Pairs: make([][2]int, 2000)}
		_, err := f.DistancesJob(t.Context(), job, nil)
		large <- err
	}()
	f.waitForLoad(t, 2, 2) // it has left the small slot for the long queue
	wantPrinted(t, must(f.DistancesJob(t.Context(), acrossTheSouth, nil)).Rows, "[[0 10] [10 0]]")
	must(f.ListNetworks(t.Context()))
	cancel()
	if err := <-large; err != nil {
		t.Error(err)
	}
}
