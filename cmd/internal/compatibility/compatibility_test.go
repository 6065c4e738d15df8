package compatibility

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var releasedFlag = flag.String("released", "", "the absolute paths of scratch copies of the releases, oldest first")

// checks lists what a later tree must keep of the released one.
var checks = []struct {
	name   string
	breaks func(t *testing.T, released, later *tree) []string
	// inBrokenCopy holds part of each line that the broken copy must give.
	inBrokenCopy []string
}{
	{"go", goBreaks, []string{
		"Core_distortion_Minor).Vertices: removed",
		"Core_distortion_Minor.Edges: removed",
		"Core_distortion_Tolerance: value changed",
		"Clients_go_New: removed",
	}},
	{"schema", schemaBreaks, []string{`"Chop"`}},
	{"flags", lostFacts(flagFacts), []string{
		"decompose --ears exists",
		"reduce --quiet has the shorthand -q",
		"reduce --effort takes X",
		"generate --vertices has the default 1000",
	}},
	{"outputs", outputBreaks, []string{
		"clusters.csv: column 2 is cluster",
		"report.json: .unreachable_pairs is float64",
	}},
	{"python", lostFacts(pythonFacts), []string{
		"ChopResult.annulus_of exists",
		"Client.stream_partition(measure) has the default False",
		"Client.close needs force",
	}},
	{"typescript", lostFacts(typeScriptFacts), []string{
		"IncompleteStreamError exists",
		"ReduceOptions.seed may be bigint",
		"ChopOptions needs depth",
	}},
	{"stored", storedBreaks, []string{
		"minor.gr does not verify",
		"minor.csv against the stored report",
		"chop.jsonl",
	}},
	{"old clients", clientBreaks(false), eachClientFails},
	{"old server", clientBreaks(true), eachClientFails},
}

var eachClientFails = []string{"annuli.csv" + withReport + ": exits with 0", "go: ", "python: ", "typescript: "}

func TestCompatibility(t *testing.T) {
	if *releasedFlag == "" {
		t.Skip(`it needs the history: run "make compatibility"`)
	}
	var releases []*tree
	for i, dir := range filepath.SplitList(*releasedFlag) {
		releases = append(releases, newTree(t, dir))
		releases[i].version = i + 1
	}
	work := newTree(t, workTree(t))
	// The checks themselves are tried on copies of the first release.
	first := releases[0]
	extended := editedCopy(t, first, additions)
	broken := editedCopy(t, first, breaks)

	t.Run("version1/directed", func(t *testing.T) {
		t.Parallel()
		expectDirectedJobsToFail(t, first, work)
	})
	t.Run("version2/ignored", func(t *testing.T) {
		t.Parallel()
		expectLaterFieldsToFail(t, releases[1], work)
	})
	for _, c := range checks {
		expectNoBreak := func(name string, released, later *tree) {
			t.Run(name+"/"+c.name, func(t *testing.T) {
				t.Parallel()
				for _, found := range c.breaks(t, released, later) {
					t.Error(found)
				}
			})
		}
		for _, released := range releases {
			expectNoBreak(fmt.Sprint("version", released.version), released, work)
		}
		expectNoBreak("additions", first, extended)
		t.Run("breaks/"+c.name, func(t *testing.T) {
			t.Parallel()
			found := c.breaks(t, first, broken)
			for _, want := range c.inBrokenCopy {
				if !slices.ContainsFunc(found, func(line string) bool { return strings.Contains(line, want) }) {
					t.Errorf("the check missed %q. It found:\n%s", want, strings.Join(found, "\n"))
				}
			}
		})
	}
}

// lostFacts makes a check of a function that describes a tree, one fact a line.
// A later tree may add facts, but lose none. The exception is "X needs Y", which
// is a demand on callers: it may be dropped, but added only for a new X.
func lostFacts(describe func(*testing.T, *tree) []string) func(*testing.T, *tree, *tree) []string {
	return func(t *testing.T, released, later *tree) []string {
		return compareFacts(t, describe(t, released), describe(t, later))
	}
}

func compareFacts(t *testing.T, before, after []string) []string {
	if len(before) == 0 {
		t.Fatal("nothing is known of the release")
	}
	var found []string
	for _, fact := range before {
		if !strings.Contains(fact, " needs ") && !slices.Contains(after, fact) {
			found = append(found, "no longer true: "+fact)
		}
	}
	for _, fact := range after {
		subject, _, isDemand := strings.Cut(fact, " needs ")
		if isDemand && slices.Contains(before, subject+" exists") && !slices.Contains(before, fact) {
			found = append(found, "a new demand: "+fact)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func schemaBreaks(t *testing.T, released, later *tree) []string {
	const foundBreaks = 100 // buf's exit code
	buf := tool(t, "buf", "breaking", later.dir, "--against", released.dir)
	output, err := try(buf)
	if buf.ProcessState.ExitCode() != foundBreaks {
		check(t, err)
	}
	return lines(output)
}

func pythonFacts(t *testing.T, tr *tree) []string {
	return lines(run(t, tr.python(t, testdata(t, "surface/surface.py"))))
}

func typeScriptFacts(t *testing.T, tr *tree) []string {
	return lines(run(t, tr.node(t, testdata(t, "surface/surface.mjs"))))
}

func workTree(t *testing.T) string { return testdata(t, "../../../..") }

func testdata(t *testing.T, name string) string {
	path, err := filepath.Abs(filepath.Join("testdata", name))
	check(t, err)
	return path
}
