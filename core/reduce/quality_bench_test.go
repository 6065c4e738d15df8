package reduce_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/internal/elimination"
	"github.com/hammock/hammock/core/internal/testgraph"
	"github.com/hammock/hammock/core/reduce"
)

// publicNetwork is a file of $HAMMOCK_DATA/files. docs/benchmarks.md says where to get each.
type publicNetwork struct {
	name, file string
	options    graphio.Options
}

var publicNetworks = []publicNetwork{
	{"Andorra", "andorra.osm.pbf", graphio.Options{}},
	{"Bremen", "bremen_dist.gr", graphio.Options{}},
	{"Helsinki", "Helsinki.osm.pbf", graphio.Options{}},
	{"Lima", "gmns_lima_link.csv", graphio.Options{}},
	{"Piedmont", "piedmont.graphml", graphio.Options{}},
	{"Egypt's railways", "egypt_railway.geojson", graphio.Options{}},
	{"SciGRID", "scigrid_de_lines.csv", graphio.Options{Weight: "length"}},
	{"Net3", "Net3.inp", graphio.Options{}},
	{"AS 3352", "caida_as3352.json", graphio.Options{Weight: "dist"}},
	{"PACE 2-014", "track2_instance014.gr", graphio.Options{}},
}

var directedNetworks = []publicNetwork{
	{"Andorra by car, in seconds", "andorra.osm.pbf", graphio.Options{Directed: true, Ways: "car", Weight: "time"}},
	{"Bremen", "bremen_dist.gr", graphio.Options{Directed: true}},
	{"Helsinki by car", "Helsinki.osm.pbf", graphio.Options{Directed: true, Ways: "car"}},
	{"Lima", "gmns_lima_link.csv", graphio.Options{Directed: true}},
	{"Piedmont", "piedmont.graphml", graphio.Options{Directed: true}},
}

const (
	// draws is how many graphs of a family, or sets of terminals of a network, a mean covers.
	draws = 5
	// A network gets mostTerminals, unless that is more than 1/verticesPerTerminal of it.
	mostTerminals, verticesPerTerminal = 100, 3
)

// withRandomTerminals returns the networks once for each draw.
func withRandomTerminals(b *testing.B, networks []publicNetwork) (byDraw [draws][]testgraph.Case) {
	if os.Getenv("HAMMOCK_DATA") == "" {
		b.Skip("HAMMOCK_DATA is not set")
	}
	for _, n := range networks {
		file := filepath.Join(os.Getenv("HAMMOCK_DATA"), "files", n.file)
		g := testgraph.Must(graphio.ReadFile(b.Context(), file, n.options)).Graph
		pool := largestStrongComponent(g)
		terminals := min(mostTerminals, len(pool)/verticesPerTerminal)
		for draw := range byDraw {
			c := testgraph.Case{Name: n.name, Graph: g}
			for _, i := range newRandom(uint64(draw)).Perm(len(pool))[:terminals] {
				c.Terminals = append(c.Terminals, pool[i])
			}
			byDraw[draw] = append(byDraw[draw], c)
		}
	}
	return byDraw
}

func largestStrongComponent(g *graph.Graph) []int32 {
	component, count := g.StrongComponents()
	members := make([][]int32, count)
	for v, c := range component {
		members[c] = append(members[c], int32(v))
	}
	return slices.MaxFunc(members, func(a, b []int32) int { return len(a) - len(b) })
}

func reduced(b *testing.B, c testgraph.Case, options reduce.Options) *reduce.Result {
	result := testgraph.Must(reduce.Reduce(b.Context(), c.Graph, c.Terminals, options))
	if !result.Exact {
		b.Fatalf("%s: the distortion is not exact", c.Name)
	}
	return result
}

// relaxedVoronoi returns the lesser distortion of the two published kinds, which are
// that method's first two runs.
func relaxedVoronoi(result *reduce.Result) float64 {
	runs := slices.DeleteFunc(slices.Clone(result.Candidates), func(c reduce.Candidate) bool {
		return c.Method != reduce.RelaxedVoronoi
	})
	if len(runs) == 0 { // there is only one minor
		return result.Distortion
	}
	return min(runs[0].Distortion, runs[1].Distortion)
}

// printDistortions prints the first draw case by case, and the means of all.
func printDistortions(b *testing.B, byDraw [draws][]testgraph.Case) {
	printTableHeader("Case", "Vertices", "Terminals", "`voronoi`", "`relaxed-voronoi`", "`hammock`",
		"`shortcut` (width)", "Default", "Lower bound")
	var overPublished, harderOverPublished, overBound []float64
	optimal := 0
	for draw, cases := range byDraw {
		for _, c := range cases {
			by := func(method reduce.Method) *reduce.Result { return reduced(b, c, reduce.Options{Method: method}) }
			best := by(reduce.Best)
			voronoi, hammock, shortcut := by(reduce.Voronoi), by(reduce.Hammock), by(reduce.Shortcut)
			if draw == 0 {
				fmt.Printf("| %s | %d | %d | %.2f | %.2f | %.2f | %.2f (%d) | %.3f | %.3f |\n",
					c.Name, c.Graph.NumVertices(), len(c.Terminals), voronoi.Distortion, relaxedVoronoi(best),
					hammock.Distortion, shortcut.Distortion, shortcut.Width, best.Distortion, best.OptimumAtLeast)
			}
			published := min(voronoi.Distortion, relaxedVoronoi(best), hammock.Distortion, shortcut.Distortion)
			overPublished = append(overPublished, best.Distortion/published)
			harder := reduced(b, c, reduce.Options{Effort: 10})
			harderOverPublished = append(harderOverPublished, harder.Distortion/published)
			overBound = append(overBound, best.Distortion/best.OptimumAtLeast)
			if best.Distortion == best.OptimumAtLeast {
				optimal++
			}
		}
	}
	fmt.Printf("\nOver the best published method: %.3f, and %.3f at effort 10\n",
		geometricMean(overPublished), geometricMean(harderOverPublished))
	fmt.Printf("Over the bound: %.3f; optimal: %d of %d\n", geometricMean(overBound), optimal, len(overBound))
}

// printKept prints how many non-terminals each budget keeps, with the bound on those. 0 is no budget.
func printKept(b *testing.B, cases []testgraph.Case, budgets ...float64) {
	header := []string{"Network", "Trimmed"}
	for _, budget := range budgets {
		header = append(header, fmt.Sprint(budget))
	}
	printTableHeader(header...)
	for _, c := range cases {
		trimmed := testgraph.Must(elimination.Start(b.Context(), c.Graph, c.Terminals)).Left()
		fmt.Printf("| %s | %d |", c.Name, trimmed-len(c.Terminals))
		for _, budget := range budgets {
			result := reduced(b, c, reduce.Options{MaxDistortion: budget})
			fmt.Printf(" %d (%d) |", len(result.Minor.Vertices())-len(c.Terminals), result.NonTerminalsAtLeast)
		}
		fmt.Println()
	}
}

func printTableHeader(columns ...string) {
	fmt.Printf("\n| %s |\n|---|%s\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)-1))
}

// BenchmarkQuality prints the figures of quality in docs/benchmarks.md.
func BenchmarkQuality(b *testing.B) {
	b.Run("generated", func(b *testing.B) {
		var byDraw [draws][]testgraph.Case
		for draw := range byDraw {
			byDraw[draw] = testgraph.Generated(uint64(draw + 1))
		}
		printDistortions(b, byDraw)
	})
	b.Run("public", func(b *testing.B) { printDistortions(b, withRandomTerminals(b, publicNetworks)) })
	b.Run("budgets", func(b *testing.B) { printKept(b, withRandomTerminals(b, publicNetworks)[0], 1, 1.1, 1.5) })
	b.Run("directed", func(b *testing.B) { printKept(b, withRandomTerminals(b, directedNetworks)[0], 1, 1.1, 1.5, 0) })
}
