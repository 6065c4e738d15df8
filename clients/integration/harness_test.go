//go:build integration

// Package integration tests Hammock from outside: the three clients against the
// built command, the proxy's configuration, and the archives of a release.
package integration

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	client "github.com/hammock/hammock/clients/go"
)

// python is Debian's, which sees Debian's packages.
const python = "/usr/bin/python3"

var (
	root    string // the checkout
	scratch string // lasts as long as the tests
)

func TestMain(m *testing.M) {
	var err error
	root, err = filepath.Abs("../..")
	if err == nil {
		scratch, err = os.MkdirTemp("", "hammock-integration")
	}
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// command prepares a program that ends with the test at the latest. It inherits
// none of the user's settings for Hammock or its proxy.
func command(t testing.TB, dir, program string, args ...string) *exec.Cmd {
	ctx := t.Context()
	if deadline, ok := deadlineOf(t); ok { // at which "go test" panics, and cleans up nothing
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-15*time.Second))
		t.Cleanup(cancel)
	}
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.WaitDelay = dir, 5*time.Second
	cmd.Env = slices.DeleteFunc(cmd.Environ(),
		regexp.MustCompile(`^(HAMMOCK_|PROXY_|REPLICA_|PYTHONPATH=|MAKEFLAGS=)`).MatchString)
	return cmd
}

func deadlineOf(t testing.TB) (time.Time, bool) {
	if test, ok := t.(*testing.T); ok {
		return test.Deadline()
	}
	return time.Time{}, false
}

func withEnv(cmd *exec.Cmd, variables ...string) *exec.Cmd {
	cmd.Env = append(cmd.Env, variables...)
	return cmd
}

// output runs cmd and returns its standard output. An error has all it printed.
func output(cmd *exec.Cmd) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil {
		return stdout.String(), fmt.Errorf("%s: %w\n%.20000s%s", cmd, err, &stdout, &stderr)
	}
	return stdout.String(), nil
}

func run(t testing.TB, cmd *exec.Cmd) string {
	t.Helper()
	stdout, err := output(cmd)
	check(t, err)
	return stdout
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// once returns a function that runs the command the first time, and fails every
// test that needs it if it failed.
func once(prepare func(t testing.TB) *exec.Cmd) func(t testing.TB) {
	var (
		first sync.Once
		err   error
	)
	return func(t testing.TB) {
		t.Helper()
		first.Do(func() { _, err = output(prepare(t)) })
		check(t, err)
	}
}

// goCommand compiles as "make dist" does, so that all builds share their cache.
func goCommand(t testing.TB, dir, verb string, args ...string) *exec.Cmd {
	return withEnv(command(t, dir, "go", append([]string{verb, "-trimpath"}, args...)...), "CGO_ENABLED=0",
		"GOWORK=off")
}

var (
	buildCommand = once(func(t testing.TB) *exec.Cmd {
		return goCommand(t, root, "build", "-o", scratch, "./cmd/hammock")
	})
	buildTypeScript = once(func(t testing.TB) *exec.Cmd { return command(t, root, "make", "build-typescript") })
)

func hammockCommand(t testing.TB, dir string, args ...string) *exec.Cmd {
	buildCommand(t)
	return command(t, dir, filepath.Join(scratch, "hammock"), args...)
}

// commandOnPath returns the variable with which a client finds the built command.
func commandOnPath(t testing.TB) string {
	buildCommand(t)
	return "PATH=" + scratch + string(os.PathListSeparator) + os.Getenv("PATH")
}

func pythonCommand(t testing.TB, args ...string) *exec.Cmd {
	dir := filepath.Join(root, "clients/python")
	return withEnv(command(t, dir, python, append([]string{"-B"}, args...)...), "PYTHONPATH="+filepath.Join(dir, "src"))
}

func nodeCommand(t testing.TB, args ...string) *exec.Cmd {
	buildTypeScript(t)
	return command(t, filepath.Join(root, "clients/typescript"), "node", args...)
}

// daemon is a running program, with the lines of its standard error.
type daemon struct {
	cmd     *exec.Cmd
	address string
	exited  chan struct{}

	mutex   sync.Mutex
	changed *sync.Cond
	lines   []string
	ended   bool
}

func startDaemon(t testing.TB, cmd *exec.Cmd) *daemon {
	t.Helper()
	d := &daemon{cmd: cmd, exited: make(chan struct{})}
	d.changed = sync.NewCond(&d.mutex)
	stderr, err := cmd.StderrPipe()
	check(t, err)
	check(t, cmd.Start())
	go d.watch(stderr)
	t.Cleanup(func() {
		d.kill()
		if t.Failed() {
			t.Logf("%s:\n%s", cmd, strings.Join(d.lines[max(0, len(d.lines)-8):], "\n"))
		}
	})
	return d
}

func (d *daemon) watch(stderr io.Reader) {
	defer close(d.exited)
	for lines, more := bufio.NewScanner(stderr), true; more; {
		more = lines.Scan()
		d.mutex.Lock()
		d.lines = append(d.lines, lines.Text())
		d.ended = !more
		d.mutex.Unlock()
		d.changed.Broadcast()
	}
	_ = d.cmd.Wait() // ProcessState tells how it ended
}

// await returns the submatches in the first line that matches, once there is one.
func (d *daemon) await(t testing.TB, pattern string) []string {
	t.Helper()
	expression := regexp.MustCompile(pattern)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for next := 0; ; next++ {
		for next == len(d.lines) {
			if d.ended {
				t.Fatalf("%s ended without printing %q", d.cmd, pattern)
			}
			d.changed.Wait()
		}
		match := expression.FindStringSubmatch(d.lines[next])
		if match != nil {
			return match
		}
	}
}

func (d *daemon) kill() {
	_ = d.cmd.Process.Kill() // fails only if it has ended
	<-d.exited
}

// serve starts "hammock serve" on a free port of loopback.
func serve(t testing.TB, flags ...string) *daemon {
	t.Helper()
	server := startDaemon(t,
		hammockCommand(t, scratch, append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...))
	server.address = server.await(t, `msg=listening address=(\S+)`)[1]
	return server
}

func dial(t testing.TB, address string, options client.Options) *client.Client {
	t.Helper()
	c, err := client.Dial(address, options)
	check(t, err)
	t.Cleanup(func() { _ = c.Close() })
	return c
}

// write makes a file in dir, and returns its path.
func write(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func read(t testing.TB, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(content)
}
