// Command bench times the whole hammock command in units: the time of one plain
// Dijkstra search of the same graph, in the same run. It prints Markdown tables.
// "make bench" runs it. With -against, it compares two commands instead, as
// "make bench-released" does.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

// bench holds the settings of a run, and its scratch folder.
type bench struct {
	hammock, against, roads, python string
	vertices, repeats               int
	tenfold                         bool
	folder                          string
}

type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	{"reduce", (*bench).reduceTable},
	{"networks", (*bench).networksTable},
	{"distances", (*bench).distancesTable},
	{"peers", (*bench).peersTable},
	{"commands", (*bench).commandsTable},
	{"server", (*bench).serverTable},
	{"served", (*bench).servedTable},
	{"shapes", (*bench).shapesTable},
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	var b bench
	flag.StringVar(&b.hammock, "hammock", "bin/hammock", "the command to time")
	flag.StringVar(&b.against, "against", "", "another command, to time by turns with the first")
	flag.StringVar(&b.roads, "roads", "", "Delaware's OpenStreetMap extract")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python with SciPy and pandana")
	flag.IntVar(&b.vertices, "vertices", 1e6, "the size of the generated graphs; some rows take a tenth or tenfold")
	flag.IntVar(&b.repeats, "repeats", 3, "how many runs to take the median of")
	flag.BoolVar(&b.tenfold, "tenfold", false, "also serve ten times Delaware")
	only := flag.String("only", "",
		"the tables to print, with commas: reduce, networks, distances, peers, commands, server, served, shapes")
	child := flag.Bool(childFlag, false, "run the arguments, and print their time and memory")
	flag.Parse()
	if *child {
		return measureChild(flag.Args())
	}
	if b.repeats < 1 {
		return errors.New("-repeats must be at least 1")
	}
	folder, err := os.MkdirTemp("", "hammock-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	b.folder = folder
	if b.against != "" {
		return b.comparisonTable(*only == "networks")
	}
	for _, s := range sections {
		if *only == "" || slices.Contains(strings.Split(*only, ","), s.name) {
			if err := s.run(&b); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}

func printHeader(columns ...string) {
	fmt.Printf("\n| %s |\n|---|%s\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)-1))
}
