//go:build integration

package server

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A grpcurl call in the manual, and what the manual shows of its answer.
var shownCall = regexp.MustCompile("(?s)```sh\n(grpcurl .*?)```(?:[^#]{0,200}?```json\n(.*?)```)?")

func TestGrpcurlCallsWorkAsPasted(t *testing.T) {
	binary, err := exec.Command("go", "tool", "-n", "-modfile=../.ci/tools/grpcurl.mod", "grpcurl").Output()
	if err != nil {
		t.Fatalf("building grpcurl: %v", err)
	}
	f := start(t, Config{Limits: DefaultLimits()})
	serveTheManualsTown(t, f)
	defaultAddress := regexp.MustCompile(`(127\.0\.0\.1|localhost):50051`)
	var calls [][]string
	for _, page := range []string{"../docs/service.md", "../docs/paper.md", "../README.md"} {
		text, err := os.ReadFile(page)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			t.Fatal(err)
		}
		calls = append(calls, shownCall.FindAllStringSubmatch(string(text), -1)...)
	}
	if len(calls) < 5 {
		t.Fatalf("only %d calls were found", len(calls))
	}
	for _, call := range calls {
		script, shown := call[1], call[2]
		if !defaultAddress.MatchString(script) {
			t.Fatalf("this call is not to the default address: %s", script)
		}
		shell := exec.CommandContext(t.Context(), "sh", "-ec",
			`grpcurl() { "$GRPCURL" "$@"; }; `+defaultAddress.ReplaceAllString(script, f.address))
		shell.Dir = ".."
		shell.Env = append(os.Environ(), "GRPCURL="+strings.TrimSpace(string(binary)))
		output, err := shell.CombinedOutput()
		if err != nil || !hasInOrder(string(output), shown) {
			t.Errorf("%s\ngave %v:\n%s\nbut the manual shows:\n%s", script, err, output, shown)
		}
	}
}

// serveTheManualsTown runs the manual's "hammock prepare", and serves what that writes.
func serveTheManualsTown(t *testing.T, f *fixture) {
	line := regexp.MustCompile(`(?m)^hammock (prepare .*) --out town.hammock$`).
		FindSubmatch(must(os.ReadFile("../docs/service.md")))
	if line == nil {
		t.Fatal("the manual prepares no town")
	}
	file := filepath.Join(t.TempDir(), "town.hammock")
	args := slices.Concat([]string{"run", "./cmd/hammock"}, strings.Fields(string(line[1])), []string{"--out", file})
	prepare := exec.CommandContext(t.Context(), "go", args...)
	prepare.Dir = ".."
	if output, err := prepare.CombinedOutput(); err != nil {
		t.Fatalf("%s gave %v:\n%s", line[0], err, output)
	}
	if err := errors.Join(f.server.AddNetworkFile("town", file), f.server.LoadNetworks(t.Context())); err != nil {
		t.Fatal(err)
	}
}

// hasInOrder ignores spaces, and lets "..." and line ends stand for anything.
func hasInOrder(output, shown string) bool {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	output = squeeze(output)
	for piece := range strings.SplitSeq(squeeze(strings.ReplaceAll(shown, "\n", "...")), "...") {
		var found bool
		_, output, found = strings.Cut(output, strings.TrimSuffix(piece, ","))
		if !found {
			return false
		}
	}
	return true
}
