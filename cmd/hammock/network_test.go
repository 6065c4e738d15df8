package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// townFlags read the bundled extract.
const townFlags = " --ways car --weight time --directed --turns --edge-id id --sum length"

// byEnds reads lines by the names of their ends, which GeoJSON does not unless it is told to.
const byEnds = " --source-column source --target-column target"

// customers has two at one place, two on one street, and a column of its own.
const customers = `name,lon,lat,demand
Station,11.00084,46.00007,0
Market,11.00644,46.00131,4
Stall,11.00644,46.00131,1
Harbour,11.00417,46.00269,7
Crane,11.00390,46.00269,2
School,11.00437,46.00502,3
Clinic,11.01219,46.00405,5
`

// inTown moves to a folder with the extract and its prepared file, which it serves. It
// returns the three ways to name that graph: the map first, and the service last.
func inTown(t *testing.T) (graphs []string) {
	t.Helper()
	inFolder(t, files{
		"town.osm":  readFile(t, packageFolder+"/../../docs/examples/town.osm"),
		"t.csv":     customers,
		"ends.csv":  "name,lon,lat\nMill,11.01166,46.00086\nChurch,11.00692,46.00535\n",
		"pairs.csv": "source,target\nClinic,Stall\nCrane,Harbour\nHarbour,Crane\nMarket,Stall\nStation,School\n",
		"works.csv": "edge_id,closed,factor,weight\n110,true,,\n101,,3,\n104,,,40\n",
	})
	hammock(t, "prepare town.osm --out town.hammock"+townFlags)
	served := "--server " + startLoaded(t, "--network town=town.hammock") + " --network town"
	return []string{"town.osm" + townFlags, "town.hammock", served}
}

// startLoaded returns the address of a new server, once that has loaded its networks.
func startLoaded(t *testing.T, flags string) string {
	t.Helper()
	address, _ := startServer(t, flags)
	waitFor(t, "the networks", func() bool {
		lines := strings.Count(attempt(t, "", "networks --server "+address).stdout, "\n")
		return lines == 1+strings.Count(flags, "--network")
	})
	return address
}

func cellsOf(t *testing.T, table string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	check(t, err)
	return rows
}

// expectSameTable lets numbers differ by the rounding of their sums.
func expectSameTable(t *testing.T, what, got, want string) {
	t.Helper()
	sameCell := func(a, b string) bool {
		x, errA := strconv.ParseFloat(a, 64)
		y, errB := strconv.ParseFloat(b, 64)
		return a == b || errA == nil && errB == nil && math.Abs(x-y) <= 1e-9*max(1, y)
	}
	sameRow := func(a, b []string) bool { return slices.EqualFunc(a, b, sameCell) }
	if !slices.EqualFunc(cellsOf(t, got), cellsOf(t, want), sameRow) {
		t.Errorf("%s gives\n%swant\n%s", what, got, want)
	}
}

func TestPointsGiveOneAnswerFromMapFileAndService(t *testing.T) {
	graphs := inTown(t)
	const long, routes = "source,target,weight,length\n", "source,target,weight,edge_ids,length\n"
	const table = "distances --sum length "
	for job, start := range map[string]string{
		table + "--snap edge":                                  long + `"11.`,
		table + "--labels name":                                long + "Station,Station,0,0\n",
		table + "--snap edge --labels id --changes works.csv":  long + "Station,",
		table + "--snap edge --labels name --targets ends.csv": long + "Station,Mill,",
		table + "--snap edge --pairs pairs.csv":                long + "Clinic,Stall,",
		"routes --snap edge --pairs pairs.csv":                 routes + "Clinic,",
		"routes --pairs pairs.csv --changes works.csv":         routes + "Clinic,",
	} {
		want := hammock(t, job+" --terminals t.csv "+graphs[0]).stdout
		if !strings.HasPrefix(want, start) {
			t.Errorf("%s starts %.80q, want %q", job, want, start)
		}
		for _, graph := range graphs[1:] {
			expectSameTable(t, job+" "+graph, hammock(t, job+" --terminals t.csv "+graph).stdout, want)
		}
	}
}

func TestAWideTableHasTheLongOnesCells(t *testing.T) {
	served := inTown(t)[2]
	job := "distances --terminals t.csv --targets ends.csv --snap edge --labels name --report r.json " + served
	long := cellsOf(t, hammock(t, job+" --sum length").stdout)[1:]
	want := "source,Mill,Church\n"
	for pair := range slices.Chunk(long, 2) {
		want += fmt.Sprintf("%s,%s,%s\n", pair[0][0], pair[0][2], pair[1][2])
	}
	expectSameTable(t, job, hammock(t, job).expect(t, 0, "7 by 2").stdout, want)
	rows := readJSON(t, "r.json").at("rows").([]any)
	document{rows[2]}.expect(t, map[string]string{"name": `"Stall"`, "columns": `{"demand":"1"}`})
}

func TestEveryOutputOfAMinorComesFromAServedNetwork(t *testing.T) {
	graphs := inTown(t)
	const goal = " --terminals t.csv --snap edge --changes works.csv "
	for _, graph := range graphs {
		hammock(t, "reduce --max-distortion 1.1 --out m.geojson --assignment a.csv --paths p.csv --vertices v.csv "+
			"--districts d.gpkg --picture p.svg --events e.jsonl --report r.json"+goal+graph)
		expectPhrases(t, readFile(t, "m.geojson"), "LineString", `"edge_ids"`, `"length"`, "Market; Stall")
		expectPhrases(t, readFile(t, "p.svg"), "Harbour")
		var demands []string
		vertices := cellsOf(t, readFile(t, "v.csv"))
		for _, row := range vertices[:8] {
			demands = append(demands, row[slices.Index(vertices[0], "name")]+" "+row[len(row)-1])
		}
		const want = "name demand,Station 0,Market 4,Stall 1,Harbour 7,Crane 2,School 3,Clinic 5"
		if strings.Join(demands, ",") != want {
			t.Errorf("from %s, the vertices have %q", graph, demands)
		}
		distortion := readJSON(t, "r.json").at("distortion").(float64)
		for _, judge := range []string{graphs[0], graphs[2]} {
			hammock(t, "verify --minor m.geojson --assignment a.csv --report v.json"+goal+judge)
			if got := readJSON(t, "v.json").at("distortion").(float64); math.Abs(got-distortion) > 1e-9 || got > 1.1 {
				t.Errorf("the minor from %s has %g, and %g by %s", graph, distortion, got, judge)
			}
		}
	}
}

func TestAClosureShortensNoTripAndNamesWhomItCutsOff(t *testing.T) {
	for _, graph := range inTown(t) {
		found := cellsOf(t, hammock(t, "edges "+graph, "--name", "south QUAY").stdout)
		if len(found) != 2 {
			t.Fatalf("%s has %q", graph, found)
		}
		writeFile(t, "c.csv", "edge_id,closed\n"+found[1][0]+",true\n")
		job := "distances --terminals t.csv --snap edge --labels name --sum length --report r.json " + graph
		before := cellsOf(t, hammock(t, job).stdout)
		ended := hammock(t, job+" --changes c.csv")
		// Two are on that street, and both bridges start from it.
		ended.expect(t, 0, `cut off 4 terminals from the others: "Harbour", "Crane", "School", "Clinic"`)
		readJSON(t, "r.json").expect(t, map[string]string{"cut_off": `["Harbour","Crane","School","Clinic"]`})
		for i, row := range cellsOf(t, ended.stdout) {
			was, _ := strconv.ParseFloat(before[i][2], 64)
			if is, err := strconv.ParseFloat(row[2], 64); err == nil && is < was-1e-9 {
				t.Errorf("%s: %q was %g", graph, row, was)
			}
		}
		routes := hammock(t, "routes --terminals t.csv --snap edge --pairs pairs.csv --changes c.csv "+graph)
		expectPhrases(t, routes.stdout, "\nHarbour,Crane,,,\n")
	}
}

func TestRoutesHaveLinesThatCanBeReadAgain(t *testing.T) {
	served := inTown(t)[2]
	writeFile(t, "one.csv", "source,target\nStation,Clinic\n")
	job := "routes --terminals t.csv --snap edge --pairs one.csv " + served
	length := cellsOf(t, hammock(t, job).stdout)[1][4]
	writeFile(t, "ends.txt", "Station\nClinic\n")
	for _, name := range []string{"r.geojson", "r.gpkg", "r.parquet"} {
		hammock(t, job+" --out "+name)
		measured := cellsOf(t, hammock(t, "distances --terminals ends.txt --weight geo "+name+byEnds).stdout)[1][2]
		got, _ := strconv.ParseFloat(measured, 64)
		if want, _ := strconv.ParseFloat(length, 64); math.Abs(got-want) > 1e-4*want {
			t.Errorf("the line in %s is %s m long, and the route %s m", name, measured, length)
		}
	}
}

func TestNetworksAreListedAndMistakesNamed(t *testing.T) {
	served := inTown(t)[2]
	server := strings.TrimSuffix(served, " --network town")
	expectPhrases(t, hammock(t, "networks "+server).stdout, "name,vertices,edges,", "\ntown,63,", ",true,true,time,s,")
	hammock(t, "distances town.hammock --terminals t.csv --turns --weight time")
	writeFile(t, "bad.csv", "edge_id,closed\n999,true\n")
	writeFile(t, "who.csv", "source,target\nMarket,Nobody\n")
	before := snapshot(t)
	for flags, want := range map[string]struct {
		code   int
		phrase string
	}{
		server + " --network city":       {exit.Input, `it has "town"`},
		"--network town":                 {exit.Usage, "needs --server"},
		served + " town.osm":             {exit.Usage, "takes the place of GRAPH"},
		served + " --ways bike":          {exit.Usage, "--ways does not go with --network"},
		served + " --weight geo":         {exit.Input, `prepared without --weight "geo"`},
		served + " --sum toll":           {exit.Input, `"toll"`},
		served + " --changes bad.csv":    {exit.Input, "999"},
		served + " --pairs who.csv":      {exit.Input, `line 2: no terminal has the id or the name "Nobody"`},
		"town.hammock --changes bad.csv": {exit.Input, "999"},
		"town.osm --changes bad.csv":     {exit.Usage, "--edge-id"},
		"town.osm --turns":               {exit.Usage, "--directed"},
		"--network town" + standIn(t, hammockv1.UnimplementedHammockServiceServer{}): {exit.Service, "newer version"},
	} {
		attempt(t, "", "distances --terminals t.csv --out d.csv "+flags).expect(t, want.code, want.phrase)
	}
	expectUnchanged(t, before)
}

func TestEveryCommandReadsAPreparedFileAndRefusesABadOne(t *testing.T) {
	inValley(t)
	hammock(t, "generate fans --vertices 60 --out g.csv --terminals-out t.txt")
	hammock(t, "prepare g.csv --out g.hammock")
	whole := readFile(t, "g.hammock")
	if hammock(t, "prepare g.csv --out -").stdout != whole {
		t.Error("the same input gave other bytes")
	}
	writeFile(t, "short.hammock", whole[:len(whole)/2])
	damaged := []byte(whole)
	damaged[len(damaged)/2] ^= 1
	check(t, os.WriteFile("damaged.hammock", damaged, 0o600))
	for _, job := range []string{
		"reduce --terminals t.txt --assignment a.csv --out -", "distances --terminals t.txt", "check", "decompose",
		"chop --width 1", "partition --delta 1",
	} {
		got, want := hammock(t, job+" g.hammock").stdout, hammock(t, job+" g.csv").stdout
		if got != want {
			expectSameTable(t, job, got, want)
		}
		attempt(t, "", job+" short.hammock").expect(t, exit.Input, "cut short")
		attempt(t, "", job+" damaged.hammock").expect(t, exit.Input, "damaged")
	}
}

func TestRepeatedNamesAreWarnedOf(t *testing.T) {
	inTown(t)
	writeFile(t, "t.csv", customers+"Market,11.01166,46.00086,9\n")
	hammock(t, "distances town.hammock --terminals t.csv --labels name").expect(t, 0, "1 name is repeated", `"Market"`)
	attempt(t, "", "routes town.hammock --terminals t.csv --pairs pairs.csv").expect(t, exit.Input, "several places")
}
