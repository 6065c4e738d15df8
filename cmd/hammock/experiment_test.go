package main

import (
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
)

const runsHeader = "family,vertices,seed,method,edges,terminals,width,classes,hammocks,cuts,tau," +
	"distortion,optimum_at_least,exact,seconds"

// reported runs a command, and returns a key of its report.
func reported(t *testing.T, line, key string) float64 {
	t.Helper()
	hammock(t, line+" --report again.json")
	return readJSON(t, "again.json").at(key).(float64)
}

func TestAnExperimentsRowsAreWhatTheCommandsGive(t *testing.T) {
	inFolder(t, nil)
	hammock(t, "experiment --families random,fans --vertices 60,30 --seeds 2 --methods hammock,relaxed-voronoi "+
		"--out runs.csv --picture runs.svg --report runs.json")
	rows := readRows(t, "runs.csv", runsHeader)
	if len(rows) != 16 || strings.Join(rows[3][:4], " ") != "random 60 1 relaxed-voronoi" {
		t.Fatalf("the rows are %v", rows)
	}
	for _, cells := range rows {
		row := map[string]string{}
		for i, column := range strings.Split(runsHeader, ",") {
			row[column] = cells[i]
		}
		fill := func(line string) string { return os.Expand(line, func(column string) string { return row[column] }) }
		hammock(t, fill("generate $family --vertices $vertices --seed $seed --out g.csv --terminals-out t.txt"))
		const reduce = "reduce g.csv --terminals t.txt --method $method --seed $seed"
		for _, c := range [][3]string{
			{"classes", "decompose g.csv", "hammocks"},
			{"hammocks", "decompose g.csv", "hammocks"},
			{"cuts", "chop g.csv --width $width --measure", "most_cuts"},
			{"tau", "partition g.csv --delta $width --measure", "tau"},
			{"distortion", reduce, "distortion"},
			{"optimum_at_least", reduce, "optimum_at_least"},
		} {
			got, err := strconv.ParseFloat(row[c[0]], 64)
			if want := reported(t, fill(c[1]), c[2]); err != nil || math.Abs(got-want) > 1e-9 {
				t.Errorf("%v: %s is not %v", cells, c[0], want)
			}
		}
	}
	readJSON(t, "runs.json").expect(t, map[string]string{"rows": "16", "planned": "16", "exact": "true"})
	plot := readFile(t, "runs.svg")
	check(t, xml.Unmarshal([]byte(plot), new(struct{})))
	expectPhrases(t, plot, "proven: at most 59", "proven: at most 10⁷⁷", "Distortion of hammock", "fans, 60 vertices")
}

func TestAnExperimentTakesEveryFamilyAtItsSmallest(t *testing.T) {
	inFolder(t, nil)
	hammock(t, "experiment --vertices 2,9 --out runs.csv --picture runs.svg").
		expect(t, 0, "grid is not series-parallel")
	expectPhrases(t, readFile(t, "runs.csv"), "\ngrid,9,0,best,12,2,", ",,,")
	if strings.Contains(readFile(t, "runs.svg"), "NaN") {
		t.Error("the plot has a point with no place")
	}
}

func TestAnExperimentNamesABadOption(t *testing.T) {
	inFolder(t, nil)
	for flags, phrase := range map[string]string{
		"--families fans,fan":                       `"fan" is no family`,
		"--methods exact":                           "--methods",
		"--vertices 10,,20":                         "--vertices",
		"--vertices 1":                              "--vertices",
		"--seeds 0":                                 "--seeds",
		"--seeds 9e15":                              "--seeds",
		"--terminals 11 --vertices 10":              "--terminals",
		"--picture runs.png":                        "--picture",
		"--time-limit 1s":                           "--time-limit needs --worst",
		"--worst width":                             "--worst",
		"--worst cuts --seeds 2":                    "--seeds",
		"--worst cuts --vertices 10,20":             "--vertices",
		"--worst cuts --time-limit 0":               "--time-limit",
		"--worst cuts --terminals-out t.txt":        "--terminals-out",
		"--worst cuts --report out.csv --changes 1": "would both write",
	} {
		attempt(t, "", "experiment --out out.csv "+flags).expect(t, exit.Usage, phrase)
	}
	expectUnchanged(t, files{})
}

// remeasure has another command take the figure of a worst graph, from its files alone.
func remeasure(t *testing.T, name string) float64 {
	t.Helper()
	report := readJSON(t, name+".json")
	switch report.at("figure") {
	case "cuts":
		return reported(t, fmt.Sprintf("chop %s.csv --measure --width %v", name, report.at("width")), "most_cuts")
	case "tau":
		return reported(t, fmt.Sprintf("partition %s.csv --measure --delta %v", name, report.at("delta")), "tau")
	}
	expectPhrases(t, hammock(t, "check "+name+".csv").stderr, "is series-parallel")
	return reported(t, fmt.Sprintf("reduce %s.csv --terminals %[1]s.terminals", name), "optimum_at_least")
}

func TestTheWorstGraphBeatsTheFamiliesAndShowsItsFigure(t *testing.T) {
	inFolder(t, nil)
	for _, flags := range []string{
		"cuts --vertices 16 --changes 4000",
		"tau --vertices 16 --changes 4000",
		"optimum --vertices 7 --changes 400 --terminals-out worst.terminals",
	} {
		hammock(t, "experiment --out worst.csv --report worst.json --worst "+flags)
		report := readJSON(t, "worst.json")
		worst, families := report.at("worst").(float64), report.at("worst_of_families").(float64)
		if again := remeasure(t, "worst"); math.Abs(again-worst) > 1e-9 || worst < families {
			t.Errorf("%s: the worst is %v, of the families %v, and measured again %v", flags, worst, families, again)
		}
		if report.at("figure") != "optimum" && worst == families {
			t.Errorf("%s: the search gained nothing on %v", flags, families)
		}
	}
}

func TestTheWorstGraphDoesNotDependOnTheCores(t *testing.T) {
	const line = "experiment --worst cuts --vertices 12 --changes 1000 --seed 3"
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := hammock(t, line).stdout
	runtime.GOMAXPROCS(4)
	if together := hammock(t, line).stdout; together != alone {
		t.Errorf("one core found\n%s\nand four\n%s", alone, together)
	}
}

func TestTheWorstKnownGraphsKeepTheirFigures(t *testing.T) {
	inFolder(t, nil)
	check(t, os.CopyFS(".", os.DirFS(filepath.Join(packageFolder, "testdata", "worst"))))
	for _, name := range []string{"cuts", "tau", "optimum"} {
		if got, want := remeasure(t, name), readJSON(t, name+".json").at("worst").(float64); math.Abs(got-want) > 1e-6 {
			t.Errorf("%s is %v, and was %v", name, got, want)
		}
	}
}
