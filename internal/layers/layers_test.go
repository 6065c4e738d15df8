package layers

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

const (
	module   = "github.com/hammock/hammock/"
	maxLines = 2500
)

// The library knows no service, and does not log.
var bannedInCore = []string{"google.golang.org/grpc", "google.golang.org/protobuf", "log"}

// A row is a line of the table.
type row struct {
	pattern string
	group   string
	uses    []string // the other groups that it may import
}

type table []row

func parseTable(text string) (table, error) {
	var rows table
	var current row
	groups := map[string]bool{}
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		group, uses, isHeading := strings.Cut(line, ":")
		switch {
		case line == "" || line[0] == '#':
		case isHeading:
			current = row{group: group, uses: strings.Fields(uses)}
			for _, used := range current.uses {
				if !groups[used] {
					return nil, fmt.Errorf("the group %s uses %s, which is no earlier group", group, used)
				}
			}
			groups[group] = true
		case slices.ContainsFunc(rows, func(r row) bool { return r.pattern == line }):
			return nil, fmt.Errorf("%s has two rows", line)
		default:
			current.pattern = line
			rows = append(rows, current)
		}
	}
	return rows, nil
}

func within(name, root string) bool {
	return name == root || strings.HasPrefix(name, root+"/")
}

// find returns the row that matches most of a package's path, or -1.
func (t table) find(name string) int {
	found := -1
	for i, r := range t {
		if r.pattern == name {
			return i
		}
		root, isTree := strings.CutSuffix(r.pattern, "/...")
		if isTree && within(name, root) && (found < 0 || len(r.pattern) > len(t[found].pattern)) {
			found = i
		}
	}
	return found
}

func (t table) allows(from, to int) bool {
	if t[from].group == t[to].group {
		return to <= from
	}
	return slices.Contains(t[from].uses, t[to].group)
}

// A source is a package without its tests.
type source struct {
	imports map[string]bool
	lines   int // of the files that are not generated
}

// readSources parses the files itself, so that it sees those of every platform, and Go's cache sees what it read.
func readSources(tree fs.FS) (map[string]*source, error) {
	sources := map[string]*source{}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if base := entry.Name(); entry.IsDir() {
			if base[0] == '.' || slices.Contains([]string{"testdata", "node_modules", "bin", "dist"}, base) {
				return fs.SkipDir
			}
			return nil
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		folder := path.Dir(name)
		if sources[folder] == nil {
			sources[folder] = &source{imports: map[string]bool{}}
		}
		return sources[folder].add(tree, name)
	})
	return sources, err
}

func (s *source) add(tree fs.FS, name string) error {
	text, err := fs.ReadFile(tree, name)
	if err != nil {
		return err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly|parser.ParseComments)
	if err != nil {
		return err
	}
	if !ast.IsGenerated(file) {
		s.lines += bytes.Count(text, []byte("\n"))
	}
	for _, spec := range file.Imports {
		imported, err := strconv.Unquote(spec.Path.Value)
		if err != nil {
			return err
		}
		s.imports[imported] = true
	}
	return nil
}

// faults lists what the tree does against the table.
func faults(t *testing.T, text string, tree fs.FS) []string {
	t.Helper()
	rows, err := parseTable(text)
	if err != nil {
		t.Fatal(err)
	}
	sources, err := readSources(tree)
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	used := map[int]bool{}
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		used[rows.find(name)] = true
		found = append(found, rows.faultsOf(name, sources[name])...)
	}
	for i, r := range rows {
		if !used[i] {
			found = append(found, "no package matches the row "+r.pattern)
		}
	}
	return found
}

func (t table) faultsOf(name string, s *source) []string {
	var found []string
	if s.lines > maxLines {
		found = append(found, fmt.Sprintf("%s has %d lines, and may have %d", name, s.lines, maxLines))
	}
	from := t.find(name)
	if from < 0 {
		return append(found, name+" has no row in layers.txt")
	}
	for _, imported := range slices.Sorted(maps.Keys(s.imports)) {
		if ours, ok := strings.CutPrefix(imported, module); ok {
			if to := t.find(ours); to >= 0 && !t.allows(from, to) {
				found = append(found, name+" imports "+ours+", against layers.txt")
			}
		}
		banned := slices.ContainsFunc(bannedInCore, func(root string) bool { return within(imported, root) })
		if banned && within(name, "core") {
			found = append(found, name+" imports "+imported+", which the library may not")
		}
	}
	return found
}

func TestLayers(t *testing.T) {
	text, err := os.ReadFile("layers.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, fault := range faults(t, string(text), os.DirFS("../..")) {
		t.Error(fault)
	}
}

func TestEachFaultIsFound(t *testing.T) {
	importing := func(name string) *fstest.MapFile {
		return &fstest.MapFile{Data: fmt.Appendf(nil, "package p\nimport %q\n", name)}
	}
	tree := fstest.MapFS{
		"core/a/up.go":       importing(module + "core/b/x"),
		"core/a/log.go":      importing("log/slog"),
		"core/a/a_test.go":   importing(module + "top"),
		"core/b/x/down.go":   importing(module + "core/a"),
		"core/b/y/beside.go": importing(module + "core/b/x"),
		"core/b/y/long.go":   {Data: []byte("package p" + strings.Repeat("\n", maxLines))},
		"side/across.go":     importing(module + "core/a"),
		"stray/stray.go":     importing("fmt"),
		"top/allowed.go":     importing(module + "core/a"),
	}
	got := faults(t, "low:\n core/a\n core/b/...\n core/gone\nside:\n side\ntop: low\n top\n", tree)
	want := []string{
		"core/a imports core/b/x, against layers.txt",
		"core/a imports log/slog, which the library may not",
		"core/b/y has 2502 lines, and may have 2500",
		"side imports core/a, against layers.txt",
		"stray has no row in layers.txt",
		"no package matches the row core/gone",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
