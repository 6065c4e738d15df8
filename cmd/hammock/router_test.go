//go:build integration

package main

import (
	"bytes"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func outputOf(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	var complaint bytes.Buffer
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Stderr = &complaint
	printed, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &complaint)
	}
	return string(printed)
}

// networkx routes on a graph that it has read itself, and checks that each path can be driven.
// In Helsinki every barrier is a terminal too.
func TestNoTripIsOutsideTheBudget(t *testing.T) {
	const budget, tolerance, leastTrips = 1.1, 1e-6, 1000
	folder := dataFolder(t, "files")
	for _, c := range []struct{ name, flags, check string }{
		{"Helsinki.osm.pbf", "--ways car", "trips"},
		{"Helsinki.osm.pbf", "--ways car --turns", "legal-trips"},
		{"Helsinki.osm.pbf", "--ways car --turns --split-arrivals", "legal-trips"},
		{"piedmont.graphml", "", "trips"},
	} {
		name, flags := c.name, c.flags
		t.Run(name+" "+flags, func(t *testing.T) {
			inFolder(t, nil)
			graph := filepath.Join(folder, name)
			streets := graph
			if filepath.Ext(name) == ".pbf" {
				streets = "streets.osm"
				outputOf(t, "osmium", "cat", graph, "--output", streets)
			}
			route := func(arguments ...string) string {
				return outputOf(t, "/usr/bin/python3",
					append([]string{"-B", packageFolder + "/testdata/router.py"}, arguments...)...)
			}
			writeFile(t, "t.txt", route("stops", streets))
			hammock(t, fmt.Sprint("reduce --directed --terminals t.txt --out m.csv --paths p.csv --report r.json ",
				flags, " --max-distortion ", budget), graph)
			var trips, least, largest float64
			arguments := []string{c.check, streets, "t.txt", "m.csv", "p.csv"}
			if strings.Contains(flags, "--split-arrivals") {
				arguments = append(arguments, "r.json")
			}
			_, err := fmt.Sscan(route(arguments...), &trips, &least, &largest)
			check(t, err)
			report := readJSON(t, "r.json")
			t.Logf("%g trips are stretched by %g to %g, with %v non-terminals",
				trips, least, largest, report.at("minor.non_terminals"))
			if trips < leastTrips || least < 1-tolerance || largest > budget+tolerance ||
				math.Abs(largest-report.at("distortion").(float64)) > tolerance {
				t.Errorf("that does not fit the budget, or the reported distortion of %v", report.at("distortion"))
			}
		})
	}
}
