package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
)

func TestEachGoalIsMetAndSaves(t *testing.T) {
	inFolder(t, nil)
	hammock(t, "generate grid --vertices 144 --terminals 12 --seed 3 --out g.csv --terminals-out t.txt")
	ids := strings.Fields(readFile(t, "t.txt"))
	writeFile(t, "p.csv", "source,target\n"+ids[0]+","+ids[5]+"\n"+ids[7]+","+ids[2]+"\n")
	// reduce returns the report of a minor, once verify has found the same distortion.
	reduce := func(goal, measure string, phrases ...string) document {
		const job = " g.csv --terminals t.txt --assignment a.csv "
		hammock(t, "reduce --effort 0.2 --out m.csv --report r.json"+job+goal+" "+measure).expect(t, 0, phrases...)
		hammock(t, "verify --minor m.csv --report v.json"+job+measure)
		report := readJSON(t, "r.json")
		got, want := readJSON(t, "v.json").at("distortion").(float64), report.at("distortion").(float64)
		if got > want+1e-9 {
			t.Errorf("with %s %s, verify finds %g, and not %g", goal, measure, got, want)
		}
		return report
	}
	figure := func(report document, key string) float64 { return report.at(key).(float64) }
	const budget = "--max-distortion 1.02"
	plain := reduce(budget, "", "Fewest: ")
	if least := figure(plain, "non_terminals_at_least"); least > figure(plain, "minor.non_terminals") {
		t.Errorf("the bound is %g, for %v", least, plain.at("minor"))
	}
	for key, reports := range map[string][]document{
		"minor.non_terminals": {
			reduce(budget, "--pairs p.csv", "other pairs have no promise"), reduce(budget, "--slack 1e6", "Slack: "),
		},
		"minor.edges": {reduce(budget+" --fewest-edges", "")},
	} {
		for _, report := range reports {
			if figure(report, key) >= figure(plain, key) || figure(report, "distortion") > 1.02 {
				t.Errorf("%v gives %v at %v, against %v", report.at("options"), report.at("minor"),
					report.at("distortion"), plain.at("minor"))
			}
		}
	}
	sized, bare := reduce("--max-non-terminals 3", ""), reduce("", "")
	if figure(sized, "minor.non_terminals") > 3 || figure(sized, "distortion") >= figure(bare, "distortion") {
		t.Errorf("three more vertices give %v at %v", sized.at("minor"), sized.at("distortion"))
	}
}

func TestGoalsWithNoMeaningAreRefused(t *testing.T) {
	inValley(t)
	for flags, phrase := range map[string]string{
		"--slack 5":      "--slack needs --max-distortion",
		"--fewest-edges": "--fewest-edges needs --max-distortion",
		"--max-non-terminals 2 --max-distortion 2": "does not go with",
		"--max-distortion 2 --slack -1":            "not negative",
		"--split-arrivals":                         "needs --directed",
		"--districts d.geojson":                    "coordinates",
		"--keep-edges pump":                        "COLUMN=A,B",
	} {
		attempt(t, "", "reduce g.csv --terminals t.txt "+flags).expect(t, exit.Usage, phrase)
	}
	attempt(t, "", "reduce g.csv --terminals zones").expect(t, exit.Input, "zones")
}

func TestTripsOfTNTPArePairs(t *testing.T) {
	inZones(t)
	writeFile(t, "g_trips.tntp",
		"<NUMBER OF ZONES> 3\n<END OF METADATA>\nOrigin 1\n 2 : 0.0; 3 : 7.5;\nOrigin 2\n 1 : 4;\n")
	got := hammock(t, "distances g_net.tntp --directed --weight length --pairs g_trips.tntp").stdout
	expectSameTable(t, "the trips", got, "source,target,weight\n1,3,12\n2,1,2\n")
}

const waterworks = `[JUNCTIONS]
J1 0
J2 0
J3 0
J4 0
[RESERVOIRS]
R 9
[TANKS]
T 9 1 0 2 5 0
[PIPES]
P1 R J1 100 12 100
P2 J2 J3 200 12 100
P3 J3 T 300 12 100
P4 J3 J4 400 12 100
[PUMPS]
U J1 J2 POWER 5
[COORDINATES]
R 0 0
J1 1 0
J2 2 0
J3 3 0
T 4 0
J4 3 1
[END]
`

func TestTanksPumpsAndDistricts(t *testing.T) {
	inFolder(t, files{"g.inp": waterworks, "t.csv": "node,demand\nJ4,3\n"})
	const job = "reduce g.inp --terminals t.csv --terminals-where type=tank,reservoir --edge-id id --out m.csv "
	hammock(t, job+"--vertices v.csv").expect(t, 0, "Terminals: 3", "pump", "--keep-edges")
	hammock(t, "prepare g.inp --edge-id id --out g.hammock")
	writeFile(t, "all.txt", "R\nT\nJ4\n")
	for _, line := range []string{
		job + "--keep-edges type=pump,valve", "reduce g.hammock --terminals all.txt --out m.csv --keep-edges id=U",
	} {
		if ended := hammock(t, line+" --districts d.csv"); strings.Contains(ended.stderr, "--keep-edges type") {
			t.Errorf("it still warns: %s", ended.stderr)
		}
		rows := readRows(t, "m.csv", edgeHeader+",edge_ids")
		crossesPump := func(row []string) bool { return strings.Contains(row[3], "U") }
		if at := slices.IndexFunc(rows, crossesPump); at != len(rows)-1 || strings.Join(rows[at], ",") != "J1,J2,0,U" {
			t.Errorf("%s gives %q", line, rows)
		}
		expectPhrases(t, readFile(t, "d.csv"), "source_cluster,target_cluster", "R,J1,100,R,J1,P1,", "LINESTRING")
	}
}
