package compatibility

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

const (
	typeScriptClient = "clients/typescript"
	// debianPython sees Debian's packages.
	debianPython = "/usr/bin/python3"
)

// tree is one version of the source. Its programs are built when first needed.
type tree struct {
	dir string
	// version counts the releases from 1. It is 0 for a tree that is none.
	version                                int
	buildCommand, buildCaller, buildClient func() error
	hammockPath, callerPath                string
}

func newTree(t *testing.T, dir string) *tree {
	bin := t.TempDir()
	tr := &tree{dir: dir, hammockPath: filepath.Join(bin, "hammock"), callerPath: filepath.Join(bin, "caller")}
	// With -trimpath, the trees share the compiled form of the packages that they share.
	build := func(binary, source string) func() error {
		return once(command(t, dir, "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-w", "-o", binary, source))
	}
	tr.buildCommand = build(tr.hammockPath, "./cmd/hammock")
	tr.buildCaller = build(tr.callerPath, testdata(t, "callers/caller.go"))
	tr.buildClient = once(command(t, filepath.Join(dir, typeScriptClient), "npx", "--no", "--", "tsc", "--noCheck"))
	return tr
}

func once(cmd *exec.Cmd) func() error {
	return sync.OnceValue(func() error {
		_, err := try(cmd)
		return err
	})
}

func (tr *tree) hammock(t *testing.T, dir string, args ...string) *exec.Cmd {
	check(t, tr.buildCommand())
	return command(t, dir, tr.hammockPath, args...)
}

// caller runs a Go program that was written against the release.
func (tr *tree) caller(t *testing.T, args ...string) *exec.Cmd {
	check(t, tr.buildCaller())
	return command(t, tr.dir, tr.callerPath, args...)
}

func (tr *tree) python(t *testing.T, args ...string) *exec.Cmd {
	cmd := command(t, tr.dir, debianPython, append([]string{"-B"}, args...)...)
	cmd.Env = append(cmd.Env, "PYTHONPATH="+filepath.Join(tr.dir, "clients/python/src"))
	return cmd
}

// node reads the script from standard input, so that its imports are looked up in this tree.
func (tr *tree) node(t *testing.T, script string, args ...string) *exec.Cmd {
	args = append([]string{"--input-type=module", "-"}, args...)
	cmd := command(t, filepath.Join(tr.dir, typeScriptClient), "node", args...)
	cmd.Stdin = strings.NewReader(read(t, script))
	return cmd
}

var userSetting = regexp.MustCompile(`^(HAMMOCK_|PYTHONPATH=)`)

func command(t *testing.T, dir, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	cmd.Env = slices.DeleteFunc(cmd.Environ(), userSetting.MatchString)
	cmd.Env = append(cmd.Env, "CGO_ENABLED=0", "GOWORK=off") // as "make build", whose cache then serves
	return cmd
}

// tool prepares a program of .ci/tools, which can run in any folder.
func tool(t *testing.T, name string, args ...string) *exec.Cmd {
	root := workTree(t)
	find := exec.CommandContext(t.Context(), "go", "tool", "-modfile=.ci/tools/"+name+".mod", "-n", name)
	find.Dir = root
	return command(t, root, strings.TrimSpace(run(t, find)), args...)
}

// try returns the standard output of cmd. An error holds its standard error.
func try(cmd *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%.2000s%s", cmd, err, stdout, &stderr)
	}
	return string(stdout), err
}

func run(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	stdout, err := try(cmd)
	check(t, err)
	return stdout
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(content)
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}
