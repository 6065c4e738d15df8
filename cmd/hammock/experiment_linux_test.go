package main

import (
	"io"
	"regexp"
	"syscall"
	"testing"
)

func TestAnInterruptedExperimentWritesWhatItHas(t *testing.T) {
	inFolder(t, nil)
	for _, c := range []struct{ flags, progress, header string }{
		{"--families fans --vertices 300 --methods voronoi --seeds 50000", `\] [1-9].* of 50,000 rows`, runsHeader},
		{"--worst cuts --vertices 10 --time-limit 1h", `\] cuts [1-9]`, edgeHeader},
	} {
		command := process(t, "experiment --out out.csv "+c.flags)
		screen := onTerminal(t, command)
		for shown := ""; !regexp.MustCompile(c.progress).MatchString(shown); {
			var err error
			shown, err = screen.ReadString('\r')
			check(t, err)
		}
		go func() { _, _ = io.Copy(io.Discard, screen) }() // a terminal ends with an error
		expectDeathBy(t, command, syscall.SIGTERM)
		if len(readRows(t, "out.csv", c.header)) == 0 {
			t.Errorf("%s wrote no row", c.flags)
		}
	}
}
