package compatibility

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// storedBreaks opens the files that a release wrote.
func storedBreaks(t *testing.T, released, later *tree) []string {
	if released.version == 1 {
		return storedMinorBreaks(t, later, testdata(t, "version1"), "graph.csv", "--terminals", "terminals.csv")
	}
	flagFiles, err := filepath.Glob(testdata(t, fmt.Sprintf("version%d/*/flags", released.version)))
	if len(flagFiles) == 0 {
		t.Fatal("nothing is stored", err)
	}
	var found []string
	for _, flagFile := range flagFiles {
		folder, input := filepath.Dir(flagFile), strings.Fields(read(t, flagFile))
		for _, line := range storedMinorBreaks(t, later, folder, input...) {
			found = append(found, filepath.Base(folder)+": "+line)
		}
		table, err := try(later.hammock(t, folder, append([]string{"distances"}, input...)...))
		if err != nil || rounded(table) != rounded(read(t, folder, "table.csv")) {
			found = append(found, fmt.Sprintf("%s: the table is now\n%s%v", filepath.Base(folder), table, err))
		}
	}
	return found
}

// storedMinorBreaks opens a folder's files. They are all of one minor, which
// must verify with the figures of its stored report.
func storedMinorBreaks(t *testing.T, later *tree, folder string, input ...string) []string {
	want := figures(t, filepath.Join(folder, "report.json"))
	minors, err := filepath.Glob(filepath.Join(folder, "minor.*"))
	if len(minors) == 0 {
		t.Fatal("no stored minors", err)
	}
	eventFiles, err := filepath.Glob(filepath.Join(folder, "*.jsonl"))
	check(t, err)

	var found []string
	for _, events := range eventFiles {
		rpc := strings.TrimSuffix(filepath.Base(events), ".jsonl")
		edges, err := try(later.caller(t, "events", rpc, events))
		if err != nil {
			found = append(found, err.Error())
		} else if rpc == "reduce" {
			minor := filepath.Join(t.TempDir(), "reduce.jsonl.csv")
			check(t, os.WriteFile(minor, []byte(edges), 0o600))
			minors = append(minors, minor)
		}
	}
	for _, minor := range minors {
		verdict := filepath.Join(t.TempDir(), "verdict.json")
		args := []string{"verify", "--minor", minor, "--assignment", "assignment.csv", "--report", verdict}
		_, err := try(later.hammock(t, folder, append(args, input...)...))
		if err != nil {
			found = append(found, filepath.Base(minor)+" does not verify: "+err.Error())
			continue
		}
		for _, lost := range compareFacts(t, want, figures(t, verdict)) {
			found = append(found, filepath.Base(minor)+" against the stored report: "+lost)
		}
	}
	return found
}

// figures gives what the reports of reduce and verify have in common.
func figures(t *testing.T, path string) []string {
	var report map[string]any
	check(t, json.Unmarshal([]byte(read(t, path)), &report))
	var facts []string
	for _, key := range []string{"distortion", "exact", "worst_pair", "stretch", "minor", "unreachable_pairs"} {
		eachLeaf(key, report[key], func(path string, value any) {
			if number, ok := value.(float64); ok {
				value = float32(number) // sums may round otherwise
			}
			facts = append(facts, fmt.Sprintf("%s is %v", path, value))
		})
	}
	return facts
}

// A longer fraction than an id's, which has at most eight places, is a sum.
var longFraction = regexp.MustCompile(`\d+\.\d{9,}`)

// rounded drops the digits that the order of adding may change.
func rounded(table string) string {
	return longFraction.ReplaceAllStringFunc(table, func(text string) string {
		number, _ := strconv.ParseFloat(text, 64) // the pattern admits only numbers
		return fmt.Sprint(float32(number))
	})
}
