package compatibility

import (
	"errors"
	"os/exec"
	"strings"
	"testing"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// ignoredJobs is the number of jobs in each program of testdata/ignored.
const ignoredJobs = 20

// expectLaterFieldsToFail has each of the tree's clients send the fields that a released server
// drops. The server then answers another question, or finds fault with what is left.
func expectLaterFieldsToFail(t *testing.T, released, later *tree) {
	address := serve(t, released)
	expectGoJobsToFail(t, address)
	check(t, later.buildClient())
	for language, caller := range map[string]*exec.Cmd{
		"python":     later.python(t, testdata(t, "ignored/ignored.py"), address),
		"typescript": later.node(t, testdata(t, "ignored/ignored.mjs"), address),
	} {
		printed := run(t, caller)
		if strings.Count(printed, refusal) != ignoredJobs {
			t.Errorf("%s did not fail every job:\n%s", language, printed)
		}
	}
}

func expectGoJobsToFail(t *testing.T, address string) {
	g, err := graph.New(2, []int32{0}, []int32{1}, []float64{1})
	check(t, err)
	c, err := client.Dial(address, client.Options{})
	check(t, err)
	defer c.Close()
	ctx, ends := t.Context(), []string{"0", "1"}
	plain := client.Job{Graph: g, Terminals: ends}
	paired := client.Job{Graph: g, Terminals: ends, Pairs: [][2]int{{0, 1}}}
	for name, err := range map[string]error{
		"ListNetworks": errorOf(c.ListNetworks(ctx)),
		"network":      errorOf(c.DistancesJob(ctx, client.Job{Network: "city", Terminals: ends}, nil)),
		"pairs":        errorOf(c.DistancesJob(ctx, paired, nil)),
		"targets":      errorOf(c.DistancesJob(ctx, plain, &hammockv1.DistancesOptions{Targets: []int32{1}})),
		"routes":       errorOf(c.Routes(ctx, paired, nil)),
		"size":         errorOf(c.Reduce(ctx, g, ends, &hammockv1.ReduceOptions{MaxNonTerminals: new(int32(0))})),
	} {
		if !errors.Is(err, client.ErrTooOld) {
			t.Errorf("go: %s gave %v", name, err)
		}
	}
}

func errorOf[Result any](_ Result, err error) error { return err }
