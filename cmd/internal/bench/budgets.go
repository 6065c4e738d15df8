package main

import (
	"fmt"
	"slices"
	"strings"
)

// networkJobs is some runs on a network with so many terminals. Each run is the flags
// of "hammock reduce", or else distancesJob.
type networkJobs struct {
	network   func() (*network, error)
	terminals int
	runs      []string
}

const distancesJob = "distances"

// networksTable times the jobs on graphs that are not series-parallel.
func (b *bench) networksTable() error {
	printHeader("Input", "Terminals", "Job", "Unit (s)", "Time (s)", "Units", "Memory (MB)",
		"Distortion", "Non-terminals", "`verify`, in units")
	return b.eachNetworkJob(b.networkRow)
}

func (b *bench) eachNetworkJob(visit func(in *input, run string) error) error {
	const budget = "--max-distortion 1.1"
	for _, jobs := range []networkJobs{
		{b.allRoads, 1000, []string{distancesJob, "", budget, "--max-distortion 1.01", "--max-distortion 1"}},
		{b.allRoads, 10_000, []string{budget}},
		{b.carRoads, 500, []string{budget}},
		{b.carRoads, 501, []string{budget}},
		{b.carRoads, 600, []string{budget}},
		{b.carRoads, 1000, []string{"", budget}},
		{b.tenfoldRoads, 1000, []string{budget}},
		{b.tenfoldRoads, 10_000, []string{"", budget}},
		{squareGrid, 900, []string{budget, budget + " --effort 100 --time-limit 5s", budget + " --time-limit 0.1s"}},
		{fewHubs, 10_000, []string{""}},
		{scaleFree, 1000, []string{""}},
	} {
		n, err := jobs.network()
		if err != nil {
			return err
		}
		in, err := b.storeNetwork(n, jobs.terminals)
		if err != nil {
			return err
		}
		for _, run := range jobs.runs {
			if err := visit(in, run); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) networkRow(in *input, run string) error {
	job := "no budget"
	if run != "" {
		job = "`" + run + "`"
	}
	printRow := func(c cost, rest string) {
		fmt.Printf("| %s | %d | %s | %.3f | %.2f | %.1f | %.0f | %s |\n",
			in.name, in.terminals, job, in.unit.Seconds(), c.time.Seconds(), in.units(c.time), c.megabytes, rest)
	}
	if run == distancesJob {
		c, err := b.distances(in)
		printRow(c, "| |")
		return err
	}
	mode := exactMode(in)
	r, err := b.reduce(in, slices.Concat(mode, strings.Fields(run))...)
	if err != nil {
		return err
	}
	check, err := b.measure(append([]string{
		"verify", in.graphFile, "--terminals", in.terminalsFile,
		"--minor", b.path("minor.csv"), "--assignment", b.path("clusters.csv"),
	}, mode...)...)
	printRow(r.cost, fmt.Sprintf("%s | %d | %.1f", r.distortion(), r.Minor.Vertices-in.terminals, in.units(check.time)))
	return err
}

func exactMode(in *input) []string {
	if in.graph.Directed() {
		return []string{"--force-exact", "--directed"}
	}
	return []string{"--force-exact"}
}

func (b *bench) distances(in *input) (cost, error) {
	return b.measure("distances", in.graphFile, "--terminals", in.terminalsFile, "--out", b.path("distances.csv"))
}
