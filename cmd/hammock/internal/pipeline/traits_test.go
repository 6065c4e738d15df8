package pipeline

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
)

func TestDirectionFlags(t *testing.T) {
	parse := func(declare func(*cobra.Command), line string) (*Run, error) {
		run := &Run{}
		run.Command = &cobra.Command{}
		declare(run.Command)
		cli.AddFlags(run.Command, cli.MainGroup, run.addMainInputFlags)
		return run, run.Command.ParseFlags(strings.Fields(line))
	}
	run, err := parse(func(c *cobra.Command) { Give(c, Directions, Trips) }, "--directed --oneway flow --no-through")
	if err != nil || !run.ReadOptions.Directed || run.ReadOptions.Oneway != "flow" || !run.NoThrough() {
		t.Errorf("got %+v, %v", run.ReadOptions, err)
	}
	if _, err := parse(func(c *cobra.Command) { Give(c, Directions) }, "--no-through"); err == nil {
		t.Error("a command with no terminals took --no-through")
	}
	run, err = parse(func(c *cobra.Command) { RefuseDirections(c, "a partition") }, "--directed")
	if err == nil {
		err = run.Command.PreRunE(run.Command, nil)
	}
	if err == nil || !strings.Contains(err.Error(), "a partition") {
		t.Errorf("got %v, want the reason", err)
	}
}
