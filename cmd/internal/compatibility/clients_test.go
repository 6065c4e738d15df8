package compatibility

import (
	"bufio"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"testing"
)

// callersPrint is what each program in testdata/callers must print. Their graph
// is a star with arms of 1, 2 and 3, so no other answer is as good.
const callersPrint = `check: series-parallel
decompose: 0 hammocks
chop: 4 vertices
partition: 4 parts
reduce: 2 edges, distortion 1.40
verify: valid, distortion 1.40
budget: 3 edges, distortion 1.00
unknown terminal: invalid argument
`

// version2Prints is the same for the programs of that name. Their graph is a one-way ring of 1, 2 and 4.
const version2Prints = `from a: 0 1 3
from a: 0 1 99
arcs: ac=3 ca=4
verify: valid
shortcut: optimum at least 1
`

// clientBreaks makes the check of the released clients with the later server, or else of the reverse.
func clientBreaks(reverse bool) func(*testing.T, *tree, *tree) []string {
	return func(t *testing.T, released, later *tree) []string {
		client, server := released, later
		if reverse {
			client, server = later, released
		}
		address := serve(t, server)

		var found []string
		jobs := jobsOf(released)
		before, after := runJobs(t, released, jobs), runJobs(t, client, jobs, "--server", address)
		for _, lost := range compareFacts(t, before, after) {
			found = append(found, "command: "+lost)
		}
		check(t, client.buildClient())
		expect := func(language string, caller *exec.Cmd, want string) {
			printed, err := try(caller)
			if err != nil {
				found = append(found, language+": "+err.Error())
			} else if printed != want {
				found = append(found, fmt.Sprintf("%s: printed\n%sand not\n%s", language, printed, want))
			}
		}
		expect("go", client.caller(t, "call", address), callersPrint)
		expect("python", client.python(t, testdata(t, "callers/caller.py"), address), callersPrint)
		expect("typescript", client.node(t, testdata(t, "callers/caller.mjs"), address), callersPrint)
		if released.version >= 2 {
			expect("python", client.python(t, testdata(t, "callers/version2.py"), address), version2Prints)
			expect("typescript", client.node(t, testdata(t, "callers/version2.mjs"), address), version2Prints)
		}
		return found
	}
}

var listening = regexp.MustCompile(`msg=listening address=(\S+)`)

// serve starts a tree's server on a free port of loopback, until the test ends.
func serve(t *testing.T, tr *tree) (address string) {
	server := tr.hammock(t, tr.dir, "serve", "--listen", "127.0.0.1:0")
	log, err := server.StderrPipe()
	check(t, err)
	check(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the test's context has killed it
	for scanner := bufio.NewScanner(log); scanner.Scan(); {
		match := listening.FindStringSubmatch(scanner.Text())
		if match != nil {
			go func() { _, _ = io.Copy(io.Discard, log) }() // or a full pipe would stop the server
			return match[1]
		}
	}
	t.Fatal("the server ended before it listened")
	return ""
}
