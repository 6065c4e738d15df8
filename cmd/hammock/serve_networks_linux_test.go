package main

import (
	"bytes"
	"os"
	"syscall"
	"testing"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
)

// preparedEdge returns the file of a network with one edge, from 0 to 1.
func preparedEdge(t *testing.T, weight float64) string {
	g, err := graph.New(2, []int32{0}, []int32{1}, []float64{weight})
	check(t, err)
	n, err := network.New(g, network.Details{})
	check(t, err)
	var file bytes.Buffer
	check(t, n.Write(t.Context(), &file))
	return file.String()
}

func wantServedWeight(t *testing.T, address, name string, want float64) {
	t.Helper()
	c, err := client.Dial(address, client.Options{})
	check(t, err)
	defer c.Close()
	table, err := c.DistancesJob(t.Context(), client.Job{Network: name, Terminals: []string{"0", "1"}}, nil)
	check(t, err)
	if table.Rows[0][1] != want {
		t.Errorf("%s gave %v, want %g", name, table.Rows, want)
	}
}

func TestServeLoadsAndReloadsNetworks(t *testing.T) {
	inFolder(t, files{"a": preparedEdge(t, 1), "b=": preparedEdge(t, 2), "next": preparedEdge(t, 3)})
	service, logged := serveWithLog(t, "--network one=a --network two=b=")
	address := logged(`address=(\S+) `)
	logged(`(network loaded).*network=two`)
	wantServedWeight(t, address, "one", 1)
	wantServedWeight(t, address, "two", 2)
	check(t, os.Rename("next", "a"))
	check(t, service.Process.Signal(syscall.SIGHUP))
	logged(`(network reloaded).*network=two`) // only SIGHUP takes a file that has not changed
	wantServedWeight(t, address, "one", 3)
	check(t, service.Process.Signal(syscall.SIGTERM))
	check(t, service.Wait())

	private := process(t, "serve --private --network one=a")
	address, _, stdin := startPrivate(t, private)
	wantServedWeight(t, address, "one", 3)
	check(t, stdin.Close())
	check(t, private.Wait())
}

func TestServeRefusesBadNetworks(t *testing.T) {
	whole := preparedEdge(t, 1)
	inFolder(t, files{"whole": whole, "half": whole[:len(whole)/2], "g.csv": k4})
	for _, test := range []struct {
		flags string
		code  int
		words string
	}{
		{"--network whole", exit.Usage, "NAME=FILE"},
		{"--network a=whole --network a=whole", exit.Usage, `two networks have the name "a"`},
		{"--network a=missing", exit.Input, "missing"},
		{"--network a=.", exit.Input, "not a regular file"},
		{"--network a=half", exit.Input, "cut short"},
		{"--network a=g.csv", exit.Input, "prepare it first"},
		{"--network a=whole --max-memory 10", exit.Service, "max-memory"},
	} {
		attempt(t, "", "serve --listen 127.0.0.1:0 --log-level error "+test.flags).expect(t, test.code, test.words)
	}
}
