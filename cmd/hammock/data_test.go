package main

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

func dataFolder(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("HAMMOCK_DATA")
	if folder == "" {
		t.Skip("HAMMOCK_DATA is not set")
	}
	folder, err := filepath.Abs(filepath.Join(folder, name))
	check(t, err)
	return folder
}

// Each row of expected.tsv has a file, its flags, two vertices, their distance
// and whether the graph is series-parallel.
func TestPublicFiles(t *testing.T) {
	folder := dataFolder(t, "files")
	for _, row := range strings.Split(strings.TrimSpace(readFile(t, filepath.Join(folder, "expected.tsv"))), "\n")[1:] {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			inFolder(t, files{"t.txt": cells[2] + "\n" + cells[3] + "\n"})
			graph, flags := filepath.Join(folder, cells[0]), cells[1]
			hammock(t, "reduce --terminals t.txt --out m.csv --assignment a.csv --report r.json "+flags, graph)
			hammock(t, "verify --terminals t.txt --minor m.csv --assignment a.csv "+flags, graph)
			hammock(t, "check --report c.json "+flags, graph)
			for _, name := range []string{"r.json", "c.json"} {
				readJSON(t, name).expect(t, map[string]string{"series_parallel": strconv.FormatBool(cells[5] == "yes")})
			}
			tolerance := 1e-6
			format := readJSON(t, "r.json").at("input.format")
			if format == "geojson" || format == "osm" || format == "pbf" {
				tolerance = 0.005
			}
			want, err := strconv.ParseFloat(cells[4], 64)
			check(t, err)
			edges := readRows(t, "m.csv", edgeHeader)
			if len(edges) != 1 {
				t.Fatalf("the minor is %v", edges)
			}
			got, err := strconv.ParseFloat(edges[0][2], 64)
			if err != nil || math.Abs(got/want-1) > tolerance {
				t.Errorf("the distance is %s, want %g", edges[0][2], want)
			}
		})
	}
}

// Each row of inputs/expected.tsv has a folder, a subject, the arguments of reduce,
// and what is right: the weight of the only edge, all the arcs, a message, or any of several.
// The rows about coordinate systems need cs2cs.
func TestInputsThatOnceWentWrong(t *testing.T) {
	folder := dataFolder(t, "inputs")
	for _, row := range strings.Split(strings.TrimSpace(readFile(t, filepath.Join(folder, "expected.tsv"))), "\n")[1:] {
		cells := strings.Split(row, "\t")
		name, arguments, right := cells[0], cells[2], cells[3]
		t.Run(name, func(t *testing.T) {
			t.Chdir(filepath.Join(folder, name))
			ended := attempt(t, "", "reduce --quiet "+arguments)
			var minors []string
			for _, answer := range strings.Split(right, " or ") {
				text, isMessage := strings.CutPrefix(answer, "says ")
				if isMessage && strings.Contains(strings.ToLower(ended.stderr), strings.ToLower(text)) {
					return
				}
				if !isMessage {
					minors = append(minors, answer)
				}
			}
			got := ended.expect(t, 0).stdout
			if !slices.ContainsFunc(minors, func(want string) bool { return hasEdges(t, got, strings.Fields(want)) }) {
				t.Errorf("want %s, but got\n%s%s", right, got, ended.stderr)
			}
		})
	}
}

// hasEdges takes each edge as SOURCE>TARGET=WEIGHT, or the only one as its weight.
func hasEdges(t *testing.T, minor string, want []string) bool {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(minor)).ReadAll()
	if err != nil || len(rows) != 1+len(want) {
		return false
	}
	for _, edge := range want {
		split := strings.LastIndexByte(edge, '=') + 1
		weight, err := strconv.ParseFloat(edge[split:], 64)
		check(t, err)
		matches := func(row []string) bool {
			got, err := strconv.ParseFloat(row[2], 64)
			return err == nil && math.Abs(got-weight) <= 0.002*weight &&
				(split == 0 || edge[:split] == row[0]+">"+row[1]+"=")
		}
		if !slices.ContainsFunc(rows[1:], matches) {
			return false
		}
	}
	return true
}

// With -v, this logs each network's sizes, distortion and time.
func TestRealNetworksThroughAServer(t *testing.T) {
	graphs, err := filepath.Glob(filepath.Join(dataFolder(t, "cases"), "real-*.csv"))
	if err != nil || len(graphs) == 0 {
		t.Fatalf("no network was found: %v", err)
	}
	address, _ := startServer(t, "")
	for _, graph := range graphs {
		t.Run(filepath.Base(graph), func(t *testing.T) {
			inFolder(t, nil)
			common := []string{
				graph, "--terminals", strings.TrimSuffix(graph, ".csv") + ".terminals", "--assignment", "a.csv",
				"--server", address,
			}
			began := time.Now()
			hammock(t, "reduce --out m.csv --report r.json", common...)
			took := time.Since(began)
			hammock(t, "verify --minor m.csv --report v.json", common...)
			made, judged := readJSON(t, "r.json"), readJSON(t, "v.json")
			distortion := made.at("distortion").(float64)
			if made.at("exact") != true || judged.at("exact") != true ||
				math.Abs(judged.at("distortion").(float64)/distortion-1) > 1e-9 {
				t.Errorf("reduce reports %v (exact: %v), and verify %v (exact: %v)",
					distortion, made.at("exact"), judged.at("distortion"), judged.at("exact"))
			}
			t.Logf("%v vertices, %v edges -> %v, %v; distortion %.4f in %.2fs",
				made.at("input.vertices"), made.at("input.edges"), made.at("minor.vertices"), made.at("minor.edges"),
				distortion, took.Seconds())
		})
	}
}
