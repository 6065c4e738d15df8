//go:build unix

package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	scriptBlock = regexp.MustCompile("(?ms)^```(sh|console)\n(.*?)^```")
	commandName = regexp.MustCompile(`^(go run \./cmd/|(\./)?bin/|\./)?hammock `)
	listenFlag  = regexp.MustCompile(`--listen[ =]\S+`)
	serverFlag  = regexp.MustCompile(`--server[ =]\S+`)
	// These need credentials or a port of their own, so only their flags are checked.
	notRunnable = regexp.MustCompile(`--tls|--token|--metrics|--private`)
	// These build, install or test, as CI itself does. The server's tests run grpcurl's lines.
	runElsewhere = regexp.MustCompile(`^(\w+=\S+ )*(go|make|git|cd|export|pip|python3? -m pip|npm|grpcurl|kill) `)
)

// A step is a command of the manual. If isShown is true, it must print what is shown.
type step struct {
	line, shown string
	isShown     bool
}

// stepsOfScript lists a script's lines.
func stepsOfScript(script string) (steps []step) {
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", "")) {
		line, _, _ = strings.Cut(" "+strings.TrimSpace(line), " #")
		if line != "" && line != " " {
			steps = append(steps, step{line: line[1:]})
		}
	}
	return steps
}

func stepsOfPage(page string) (steps []step) {
	for _, block := range scriptBlock.FindAllStringSubmatch(page, -1) {
		if block[1] == "sh" {
			steps = append(steps, stepsOfScript(block[2])...)
			continue
		}
		for _, text := range strings.Split("\n"+block[2], "\n$ ")[1:] {
			line, shown, _ := strings.Cut(strings.ReplaceAll(text, "\\\n", ""), "\n")
			steps = append(steps, step{line, strings.TrimSpace(shown), true})
		}
	}
	return steps
}

func TestTheManualsCommandsRunAsShown(t *testing.T) {
	for page, pictures := range map[string][]string{
		"README.md": nil, "docs/guide.md": {"village.svg", "town.svg", "goals.svg"}, "docs/command.md": nil,
	} {
		t.Run(page, func(t *testing.T) {
			runAsWritten(t, stepsOfPage(readFile(t, "../../"+page)))
			for _, name := range pictures {
				if readFile(t, name) != readFile(t, packageFolder+"/../../docs/pictures/"+name) {
					t.Errorf("%s is stale: run 'make pictures'", name)
				}
			}
		})
	}
}

func TestEachHelpHasAnExampleThatRuns(t *testing.T) {
	var steps []step
	root := newRootCommand(nil, nil, nil)
	for _, command := range append(root.Commands(), root) {
		expectPhrases(t, hammock(t, strings.TrimPrefix(command.CommandPath(), "hammock")+" --help").stdout, "Examples:",
			command.CommandPath()+" ")
		if command.Name() == "verify" { // its files must come from the same graph
			steps = append(steps,
				step{line: "hammock reduce graph.csv --terminals depots.txt --out minor.csv --assignment clusters.csv"})
		}
		for _, example := range stepsOfScript(command.Example) {
			if command.Name() == "serve" { // the examples would listen beyond loopback
				example.line += " --help"
			}
			if commandName.MatchString(example.line) {
				steps = append(steps, example)
			}
		}
	}
	runAsWritten(t, steps)
}

// runAsWritten has a shell run the steps in turn. A server gets a free port, where the
// later steps find it.
func runAsWritten(t *testing.T, steps []step) {
	t.Helper()
	if len(steps) == 0 {
		t.Fatal("no command was found")
	}
	run := shellWithExamples(t)
	address, _ := startServer(t, "")
	for _, s := range steps {
		line := strings.TrimSuffix(commandName.ReplaceAllString(s.line, "hammock "), "&")
		flags, serves := strings.CutPrefix(line, "hammock serve ")
		switch {
		case runElsewhere.MatchString(line):
		case notRunnable.MatchString(line) || strings.HasSuffix(line, " --help"):
			run(line + " --help")
		case serves:
			address = startLoaded(t, listenFlag.ReplaceAllString(flags, ""))
		default:
			makeUpInputs(t, strings.Fields(line))
			s.expect(t, strings.TrimSpace(run(serverFlag.ReplaceAllString(line, "--server "+address))))
		}
	}
}

// expect takes a line of dots for lines that are left out.
func (s step) expect(t *testing.T, printed string) {
	t.Helper()
	pattern := strings.ReplaceAll(regexp.QuoteMeta(s.shown), `  \.\.\.`, `(?s:.*)`)
	if s.isShown && !regexp.MustCompile("^"+pattern+"$").MatchString(printed) {
		t.Errorf("%s\nprints\n%s\nand the manual shows\n%s", s.line, printed, s.shown)
	}
}

// shellWithExamples moves to a folder that has the bundled examples. It returns a
// function that runs a script there, and returns what a terminal would show.
func shellWithExamples(t *testing.T) (run func(script string) string) {
	t.Helper()
	inFolder(t, nil)
	check(t, os.CopyFS("docs/examples", os.DirFS(packageFolder+"/../../docs/examples")))
	check(t, os.Mkdir("docs/pictures", 0o700))
	writeFile(t, "docs/pictures/goals.sh", readFile(t, packageFolder+"/../../docs/pictures/goals.sh"))
	self, err := os.Executable()
	check(t, err)
	programs := t.TempDir()
	check(t, os.Symlink(self, filepath.Join(programs, "hammock")))
	return func(script string) string {
		command := exec.CommandContext(t.Context(), "sh", "-c", script)
		command.Env = append(os.Environ(), asCommand+"=1", "PATH="+programs+":"+os.Getenv("PATH"))
		shown, err := command.CombinedOutput()
		if err != nil {
			t.Errorf("%s: %v\n%s", script, err, shown)
		}
		return string(shown)
	}
}

// makeUpInputs writes the graph, terminals and pairs that a line takes for the
// reader's own, unless they are there.
func makeUpInputs(t *testing.T, words []string) {
	t.Helper()
	const readers = "reduce verify distances routes prepare edges check decompose chop partition"
	if len(words) < 3 || !slices.Contains(strings.Fields(readers), words[1]) {
		return
	}
	valueOf := func(flag string) string {
		at := slices.Index(words, flag)
		if at >= 0 {
			return words[at+1]
		}
		return ""
	}
	name := words[2]
	graph := readFile(t, "docs/examples/valley.csv")
	terminals := readFile(t, "docs/examples/valley.terminals")
	switch filepath.Ext(name) {
	case ".pbf":
		graph, terminals = townPBF(), townStops
	case ".hammock", "": // with no extension, it is a flag for a served network
		name, terminals = "", townStops
	case ".inp":
		graph = asWaterNetwork(readRows(t, "docs/examples/valley.csv", edgeHeader))
	default:
		header := []string{
			cmp.Or(valueOf("--source-column"), "source"), cmp.Or(valueOf("--target-column"), "target"),
			cmp.Or(valueOf("--weight"), "weight"),
		}
		graph = strings.Replace(graph, edgeHeader, strings.Join(header, ","), 1)
	}
	for name, content := range (files{name: graph, valueOf("--terminals"): terminals, valueOf("--pairs"): townTrips}) {
		_, err := os.Stat(name)
		if errors.Is(err, fs.ErrNotExist) && !slices.Contains([]string{"", "-", "zones"}, name) {
			writeFile(t, name, content)
		}
	}
}

func asWaterNetwork(edges [][]string) string {
	var junctions, pipes []string
	for i, edge := range edges {
		junctions = append(junctions, edge[0]+" 0\n", edge[1]+" 0\n")
		pipes = append(pipes, fmt.Sprintf("P%d %s 12 100\n", i, strings.Join(edge, " ")))
	}
	slices.Sort(junctions)
	return "[JUNCTIONS]\n" + strings.Join(slices.Compact(junctions), "") + "[PIPES]\n" + strings.Join(pipes, "") +
		"[END]\n"
}
