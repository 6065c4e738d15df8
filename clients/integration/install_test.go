//go:build integration

package integration

import (
	"debug/elf"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/hammock/hammock"

// TestInstall uses a release as its users would, outside the checkout. It is
// not parallel, because "make dist" rebuilds the TypeScript client.
func TestInstall(t *testing.T) {
	dist := t.TempDir()
	run(t, command(t, root, "make", "dist", "DIST="+dist, "VERSION=v9.8.7"))
	address := serve(t).address
	for name, test := range map[string]func(t *testing.T, dist, address string){
		"binary archive": installBinary,
		"git URL":        installFromGit,
		"Go module":      importFromGo,
		"Python wheel":   installWheels,
		"Python current": installWithCurrentLibraries,
		"Python git URL": installPythonFromGit,
		"Python source":  installPythonSource,
		"npm package":    installTypeScript,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, dist, address)
		})
	}
}

func only(t *testing.T, dir, pattern string) string {
	t.Helper()
	matches, err := filepath.Glob(filepath.Join(dir, pattern))
	check(t, err)
	if len(matches) != 1 {
		t.Fatalf("%s matches %q", pattern, matches)
	}
	return matches[0]
}

func unpack(t *testing.T, archive string) string {
	dir := t.TempDir()
	run(t, command(t, dir, "tar", "-xzf", archive))
	return only(t, dir, "*")
}

func installBinary(t *testing.T, dist, _ string) {
	dir := unpack(t, only(t, dist, "hammock-v9.8.7-*-*.tar.gz"))
	only(t, dir, "server/haproxy.cfg")
	checkBinary(t, filepath.Join(dir, "hammock"), "v9.8.7")
}

func installFromGit(t *testing.T, _, _ string) {
	clone, bin := t.TempDir(), t.TempDir()
	run(t, command(t, clone, "git", "clone", "--quiet", "file://"+root, "."))
	// Emptying GOFLAGS would leave the user's "go env -w" in force.
	run(t, withEnv(goCommand(t, clone, "install", "./cmd/hammock"), "GOBIN="+bin, "GOFLAGS=-buildvcs=auto"))
	// Go takes the version from a tag on the commit, or else from its hash.
	version := run(t, command(t, clone, "git", "rev-parse", "HEAD"))[:12]
	tags := strings.Fields(run(t,
		command(t, clone, "git", "tag", "--points-at=HEAD", "--sort=-v:refname", "v[01].*.*")))
	if len(tags) > 0 {
		version = tags[0]
	}
	checkBinary(t, filepath.Join(bin, "hammock"), version)
}

// checkBinary requires a static binary that knows its version and does the main
// job, with nothing in its environment.
func checkBinary(t *testing.T, binary, version string) {
	file, err := elf.Open(binary)
	check(t, err)
	defer file.Close()
	if slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
		t.Error("the binary is linked dynamically")
	}
	dir := t.TempDir()
	got := run(t, command(t, dir, binary, "version"))
	if !strings.HasSuffix(got, version+"\n") {
		t.Errorf("the version is %q, not %s", got, version)
	}
	write(t, dir, "graph.csv", "source,target,weight\na,b,2\nb,c,3\nb,d,1\n")
	write(t, dir, "terminals.txt", "a\nc\n")
	reduce := command(t, dir, binary, "reduce", "graph.csv", "--terminals", "terminals.txt")
	reduce.Env = []string{}
	got = run(t, reduce)
	if got != "source,target,weight\na,c,5\n" {
		t.Errorf("the minor is %q", got)
	}
}

const embedding = `package main

import (
	"context"
	"fmt"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/reduce"
)

func main() {
	star, _ := graph.New(4, []int32{0, 0, 0}, []int32{1, 2, 3}, []float64{1, 1, 1})
	result, err := reduce.Reduce(context.Background(), star, []int32{1, 2, 3}, reduce.Options{})
	fmt.Println(result.Distortion, err)
}
`

func importFromGo(t *testing.T, dist, address string) {
	source, dir := unpack(t, only(t, dist, "hammock-v9.8.7-source.tar.gz")), t.TempDir()
	run(t, command(t, dir, "go", "mod", "init", "example.com/caller"))
	run(t, command(t, dir, "go", "mod", "edit", "-require="+module+"@v0.0.0", "-replace="+module+"="+source))
	write(t, dir, "go.sum", read(t, source, "go.sum"))
	runProgram := func(program string) string {
		write(t, dir, "main.go", program)
		return run(t, goCommand(t, dir, "run", "-mod=mod", "."))
	}
	checkExamples(t, "go", address, runProgram)
	got := runProgram(embedding)
	if got != "2 <nil>\n" {
		t.Errorf("the library gave %q", got)
	}
	imports := run(t, goCommand(t, dir, "list", "-deps", "."))
	if strings.Contains(imports, "google.golang.org") {
		t.Errorf("the library brings gRPC or protobuf with it:\n%s", imports)
	}
}

func installTypeScript(t *testing.T, dist, address string) {
	dir, tools := t.TempDir(), filepath.Join(root, "clients/typescript/node_modules")
	write(t, dir, "package.json", `{"type": "module"}`)
	run(t, command(t, dir, "npm", "install", "--prefer-offline", "--ignore-scripts", "--no-audit",
		only(t, dist, "hammock-client-*.tgz")))
	checkExamples(t, "typescript", address, func(program string) string {
		run(t, command(t, dir, tools+"/.bin/tsc", "--strict", "--module", "nodenext", "--skipLibCheck",
			"--typeRoots", tools+"/@types", "--types", "node", write(t, dir, "example.ts", program)))
		return run(t, withEnv(command(t, dir, "node", "example.js"), commandOnPath(t)))
	})
}
