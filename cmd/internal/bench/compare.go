package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// comparisonTable gives the costs of the command over those of the other one.
func (b *bench) comparisonTable(ofNetworks bool) error {
	if err := b.copyCommands(); err != nil {
		return err
	}
	printHeader("Job", "Other's time (s)", "Other's memory (MB)", "Wall time", "Range", "CPU time", "Memory", "Minor")
	if ofNetworks {
		return b.eachNetworkJob(b.compareOnNetwork)
	}
	err := b.eachFamily(b.vertices, func(in *input) error {
		jobs := append([][]string{b.reduceArguments(in.graphFile, in.terminalsFile)}, b.otherCommands(in)...)
		for _, args := range jobs {
			if err := b.compare(fmt.Sprintf("%s, `%s`", in.name, args[0]), args); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}

	roads, err := b.convertRoads()
	if err != nil {
		return err
	}
	for _, row := range []struct {
		name string
		args []string
	}{
		{"`reduce`", b.reduceArguments(roads.graphFile, roads.terminalsFile)},
		{"`reduce`, budget 1.1", b.reduceArguments(roads.graphFile, roads.terminalsFile, "--max-distortion", "1.1")},
		{"`check` of the PBF", []string{"check", b.roads}},
	} {
		if err := b.compare(roads.name+", "+row.name, row.args); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) compareOnNetwork(in *input, run string) error {
	if run == distancesJob {
		return nil
	}
	flags := slices.Concat(exactMode(in), strings.Fields(run))
	name := fmt.Sprintf("%s, %d terminals, `reduce %s`", in.name, in.terminals, run)
	return b.compare(name, b.reduceArguments(in.graphFile, in.terminalsFile, flags...))
}

// copyCommands makes both commands fresh copies. How a program's file was written
// changes how much of it Linux maps, and so its peak memory by a few megabytes.
func (b *bench) copyCommands() error {
	for name, path := range map[string]*string{"ours": &b.hammock, "other": &b.against} {
		content, err := os.ReadFile(*path)
		if err != nil {
			return err
		}
		*path = b.path(name)
		if err := os.WriteFile(*path, content, 0o700); err != nil {
			return err
		}
	}
	return nil
}

// compare runs the two commands by turns, so that a change in the machine's load
// hits both. A ratio is the median over the turns.
func (b *bench) compare(name string, args []string) error {
	const ours, other = 0, 1
	programs := [2]string{ours: b.hammock, other: b.against}
	var runs [2][]cost
	var minors [2]string
	var wall, cpu, memory []float64
	for turn := range b.repeats {
		for _, side := range [2]int{turn % 2, 1 - turn%2} { // neither always goes first
			run, err := measureOnce(programs[side], args)
			if err != nil {
				return err
			}
			runs[side] = append(runs[side], run)
			if args[0] == "reduce" {
				r, err := b.lastReport()
				if err != nil {
					return err
				}
				minors[side] = fmt.Sprintf("%v on %d vertices", r.Distortion, r.Minor.Vertices)
			}
		}
		wall = append(wall, ratio(runs[ours][turn].time, runs[other][turn].time))
		cpu = append(cpu, ratio(runs[ours][turn].cpu, runs[other][turn].cpu))
		memory = append(memory, runs[ours][turn].megabytes/runs[other][turn].megabytes)
	}

	quality := ""
	if minors[ours] != minors[other] {
		quality = minors[ours] + ", against " + minors[other]
	} else if minors[ours] != "" {
		quality = "as good"
	}
	base := summarize(runs[other])
	fmt.Printf("| %s | %.2f | %.0f | %.2f | %.2f to %.2f | %.2f | %.2f | %s |\n",
		name, base.time.Seconds(), base.megabytes,
		median(wall), slices.Min(wall), slices.Max(wall), median(cpu), median(memory), quality)
	return nil
}
