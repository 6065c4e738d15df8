//go:build integration

package integration

import (
	"io"
	"net"
	"strconv"
	"strings"
	"testing"
	"time"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
)

const (
	roundTrip = 50 * time.Millisecond
	tableSide = 700
)

// BenchmarkLatency takes a table of 700 by 700 with each client, directly and through a relay
// with a round trip of 50 ms. The graph is a path, so nearly all the time goes to the transfer.
func BenchmarkLatency(b *testing.B) {
	direct := serve(b).address
	distant := delayed(b, direct)
	side := strconv.Itoa(tableSide)
	timers := []struct {
		name    string
		seconds func(b *testing.B, address string) float64
	}{
		{"go", timeGoTable},
		{"python", func(b *testing.B, address string) float64 {
			return number(b, run(b, pythonCommand(b, "tests/time_table.py", address, side)))
		}},
		{"typescript", func(b *testing.B, address string) float64 {
			return number(b, run(b, nodeCommand(b, "test/time-table.js", address, side)))
		}},
	}
	for _, timer := range timers {
		b.Run(timer.name, func(b *testing.B) {
			var near, far float64
			for b.Loop() {
				near += timer.seconds(b, direct)
				far += timer.seconds(b, distant)
			}
			b.ReportMetric(0, "ns/op") // that would count the start of each program
			b.ReportMetric(near/float64(b.N), "s-direct")
			b.ReportMetric(far/float64(b.N), "s-relayed")
			b.ReportMetric((far-near)/float64(b.N)/roundTrip.Seconds(), "round-trips")
		})
	}
}

func number(t testing.TB, text string) float64 {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	check(t, err)
	return value
}

// timeGoTable times the second of two calls, as the other clients' programs do.
func timeGoTable(b *testing.B, address string) (seconds float64) {
	var path graph.Builder
	terminals := []string{"0"}
	for v := 1; v < tableSide; v++ {
		terminals = append(terminals, strconv.Itoa(v))
		path.AddEdge(terminals[v-1], terminals[v], 1)
	}
	g, err := path.Build()
	check(b, err)
	c := dial(b, address, client.Options{})
	for range 2 {
		start := time.Now()
		_, err := c.Distances(b.Context(), g, terminals, nil)
		check(b, err)
		seconds = time.Since(start).Seconds()
	}
	return seconds
}

// delayed returns the address of a relay that holds each byte for half a round trip, either way.
func delayed(t testing.TB, address string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			caller, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := net.Dial("tcp", address)
			if err != nil {
				_ = caller.Close()
				return
			}
			go copyLate(server, caller)
			go copyLate(caller, server)
		}
	}()
	return listener.Addr().String()
}

func copyLate(to io.WriteCloser, from io.Reader) {
	type packet struct {
		data []byte
		due  time.Time
	}
	// The queue is long enough never to limit the bandwidth.
	queue := make(chan packet, 1<<14)
	defer close(queue)
	go func() {
		defer to.Close()
		for p := range queue {
			time.Sleep(time.Until(p.due))
			_, _ = to.Write(p.data) // a failure ends the other direction, and so this one
		}
	}()
	for {
		data := make([]byte, 64<<10)
		n, err := from.Read(data)
		queue <- packet{data[:n], time.Now().Add(roundTrip / 2)}
		if err != nil {
			return
		}
	}
}
