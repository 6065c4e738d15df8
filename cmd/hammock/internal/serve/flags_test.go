package serve

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/hammock/hammock/server"
)

func TestMain(m *testing.M) {
	for _, setting := range os.Environ() {
		name, _, _ := strings.Cut(setting, "=")
		if strings.HasPrefix(name, "HAMMOCK_") {
			os.Unsetenv(name)
		}
	}
	os.Exit(m.Run())
}

func parseServeFlags(t *testing.T, line string) (*Flags, error) {
	t.Helper()
	flags, set := &Flags{}, pflag.NewFlagSet("serve", pflag.ContinueOnError)
	flags.Register(set)
	if err := set.Parse(strings.Fields(line)); err != nil {
		t.Fatal(err)
	}
	return flags, flags.Complete(set)
}

func TestServeFlagsComeFromTheEnvironment(t *testing.T) {
	for name, value := range map[string]string{
		"VERTICES": "1", "EDGES": "2", "ID_BYTES": "3", "MESSAGE_BYTES": "4KiB", "REQUEST_BYTES": "5MB",
		"MEMORY":   "6GiB",
		"JOB_TIME": "7s", "IDLE_TIME": "8s", "JOBS": "not read", "QUEUE": "10", "QUEUE_TIME": "11s",
	} {
		t.Setenv("HAMMOCK_MAX_"+name, value)
	}
	flags, err := parseServeFlags(t, "--max-jobs 9")
	if err != nil {
		t.Fatal(err)
	}
	want := server.Limits{
		Vertices: 1, Edges: 2, IDBytes: 3, MessageBytes: 4 << 10, RequestBytes: 5e6, Memory: 6 << 30,
		JobTime: 7 * time.Second, IdleTime: 8 * time.Second, Jobs: 9, Queue: 10, QueueTime: 11 * time.Second,
	}
	if flags.limits != want {
		t.Errorf("the limits are %+v", flags.limits)
	}
}

// Only the flags are judged here: nothing listens.
func TestServeBeyondLoopbackNeedsAuthenticationOrAFlag(t *testing.T) {
	for line, allowed := range map[string]bool{
		"":                                     true,
		"--listen localhost:1":                 true,
		"--listen [::1]:1":                     true,
		"--listen :1":                          false,
		"--listen=":                            false,
		"--listen 0.0.0.0:1":                   false,
		"--listen [::]:1":                      false,
		"--listen :1 --tls-cert c --tls-key k": false,
		"--listen :1 --token-file t":           true,
		"--listen :1 --allow-unauthenticated":  true,
		"--listen :1 --tls-cert c --tls-key k --tls-client-ca a": true,
	} {
		flags, err := parseServeFlags(t, line)
		if allowed && err != nil ||
			!allowed && (err == nil || !strings.Contains(err.Error(), "--allow-unauthenticated")) {
			t.Errorf("%q gave %v", line, err)
		}
		if flags.metricsListen != "" || flags.otlpEndpoint != "" {
			t.Errorf("%q turns on telemetry", line)
		}
	}
}

func TestASizeIsNeverRoundedToNoLimit(t *testing.T) {
	for text, allowed := range map[string]bool{"0": true, "0.5GiB": true, "0.5": false, "-1": false, "inf": false} {
		if err := new(byteSize).Set(text); (err == nil) != allowed {
			t.Errorf("%q gave %v", text, err)
		}
	}
}

func TestTheVariableListsNetworks(t *testing.T) {
	t.Setenv("HAMMOCK_NETWORK", "a=one,b=two")
	for line, count := range map[string]int{"": 2, "--network c=with,comma": 1, "--private": 0} {
		flags, err := parseServeFlags(t, line)
		if err != nil || len(flags.networks) != count {
			t.Errorf("%q gave %v, %v", line, flags.networks, err)
		}
	}
}
