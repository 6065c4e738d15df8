//go:build unix

package main

import (
	"regexp"
	"strings"
	"testing"
)

// The page's calls of grpcurl are run by the server's tests.
func TestThePapersPageRuns(t *testing.T) {
	page := readFile(t, "../../docs/paper.md")
	run := shellWithExamples(t)
	for _, block := range regexp.MustCompile("(?ms)^```sh\n(hammock .*?)^```").FindAllStringSubmatch(page, -1) {
		run("set -e\n" + block[1])
	}
	for _, name := range []string{"decomposition.svg", "chop.svg", "partition.svg", "minor.svg"} {
		if readFile(t, name) != readFile(t, packageFolder+"/../../docs/pictures/"+name) {
			t.Errorf("%s is stale: run 'make pictures'", name)
		}
	}
	steps := regexp.MustCompile("(?m)^\\$ (.*)\n([^$`]*)").FindAllStringSubmatch(page, -1)
	for _, step := range steps {
		if got := run(step[1]); strings.TrimSpace(got) != strings.TrimSpace(step[2]) {
			t.Errorf("%s\nprints\n%s\nand the page shows\n%s", step[1], got, step[2])
		}
	}
	if len(steps) == 0 {
		t.Error("the page shows no output")
	}
}
