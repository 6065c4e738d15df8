//go:build integration

package integration

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	client "github.com/hammock/hammock/clients/go"
)

func TestReplicasShareNothingButTheFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	file := filepath.Join(dir, "town.hammock")
	prepare := func(weight string) {
		write(t, dir, "g.csv", "source,target,weight\na,b,"+weight+"\n")
		run(t, hammockCommand(t, dir, "prepare", "g.csv", "--out=next.hammock"))
		check(t, os.Rename(filepath.Join(dir, "next.hammock"), file))
	}
	prepare("1")
	replicas := []*daemon{serve(t, "--network=town="+file), serve(t, "--network=town="+file)}
	digestOf := func(event string) string {
		pattern := `msg="` + event + `".* digest=(\S+)`
		first, second := replicas[0].await(t, pattern)[1], replicas[1].await(t, pattern)[1]
		if first != second {
			t.Fatalf("the replicas have the digests %s and %s", first, second)
		}
		return first
	}
	digest := digestOf("network loaded")
	proxy := startProxy(t, replicas[0].address, replicas[1].address)
	c := dial(t, proxy.address, client.Options{})
	calls := func(want float64) {
		for range 4 {
			table, err := c.DistancesJob(t.Context(), client.Job{Network: "town", Terminals: []string{"a", "b"}}, nil)
			check(t, err)
			if table.Rows[0][1] != want || table.Summary.GetDigest() != digest {
				t.Fatalf("got %v from %s, want %g from %s", table.Rows, table.Summary.GetDigest(), want, digest)
			}
		}
		listed, err := c.ListNetworks(t.Context())
		check(t, err)
		if len(listed) != 1 || listed[0].GetDigest() != digest {
			t.Fatalf("the networks are %v", listed)
		}
	}
	calls(1)
	proxy.await(t, `replicas/replica1 .* 200 .*/Distances`)
	proxy.await(t, `replicas/replica2 .* 200 .*/Distances`)

	prepare("2")
	digest = digestOf("network reloaded")
	calls(2)

	check(t, replicas[0].cmd.Process.Signal(syscall.SIGTERM))
	proxy.await(t, `replica1 is DOWN`)
	calls(2)
}
