//go:build integration

package integration

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// example is a block of code in the page on clients, with the last text block before it.
type example struct{ program, prints string }

func examples(t *testing.T, language string) (found []example) {
	var text string
	page := read(t, root, "docs/clients.md")
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		switch content := block[2]; block[1] {
		case "text":
			text = content
		case language:
			found = append(found, example{content, text})
		}
	}
	if len(found) == 0 {
		t.Fatalf("the manual has no example in %s", language)
	}
	return found
}

func (e example) isTour() bool { return strings.Contains(e.program, "from ortools") }

func (e example) expect(t *testing.T, printed string) {
	if printed != e.prints {
		t.Errorf("%s\nprints %q, and the manual says %q", e.program, printed, e.prints)
	}
}

// checkExamples runs the manual's programs in one language, with only their address changed.
func checkExamples(t *testing.T, language, address string, runProgram func(program string) string) {
	const documented = `"127.0.0.1:50051"`
	for _, e := range examples(t, language) {
		if !strings.Contains(e.program, documented) && !strings.Contains(e.program, "Client.local(") {
			t.Fatalf("the example calls neither %s nor a local server:\n%s", documented, e.program)
		}
		if !e.isTour() {
			e.expect(t, runProgram(strings.ReplaceAll(e.program, documented, `"`+address+`"`)))
		}
	}
}

// link lets a program in dir find a folder of the checkout.
func link(t *testing.T, dir, folder string) string {
	check(t, os.Symlink(filepath.Join(root, folder), filepath.Join(dir, folder)))
	return dir
}

func TestTheManualsTour(t *testing.T) {
	t.Parallel()
	interpreter := filepath.Join(currentPython(t), "../../envs/ortools/bin/python")
	tours := 0
	for _, e := range examples(t, "python") {
		if e.isTour() {
			tours++
			cmd := command(t, link(t, t.TempDir(), "docs"), interpreter, "-B", "-c", e.program)
			e.expect(t, run(t, withEnv(cmd, "PYTHONPATH="+root+"/clients/python/src", commandOnPath(t))))
		}
	}
	if tours == 0 {
		t.Error("the manual has no tour")
	}
}

func TestTheRecipesForAnotherLanguage(t *testing.T) {
	t.Parallel()
	buf := strings.TrimSpace(run(t, command(t, root, "go", "tool", "-modfile=.ci/tools/buf.mod", "-n", "buf")))
	path := "PATH=" + filepath.Dir(buf) + string(os.PathListSeparator) + os.Getenv("PATH")
	for _, recipe := range examples(t, "sh") {
		dir := t.TempDir()
		check(t, os.CopyFS(dir+"/proto", os.DirFS(root+"/proto")))
		run(t, withEnv(command(t, dir, "sh", "-ec", recipe.program), path))
		if !strings.Contains(read(t, dir, "out/hammock/v1/service_services_pb.rb"), "rpc :Routes") {
			t.Errorf("%s\nmakes no stub", recipe.program)
		}
	}
}
