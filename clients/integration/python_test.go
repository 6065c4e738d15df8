//go:build integration

package integration

import (
	"archive/zip"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// currentPython sees conda-forge's libraries.
func currentPython(t *testing.T) string {
	path := os.Getenv("HAMMOCK_CURRENT_PYTHON")
	if _, err := os.Stat(path); err != nil {
		t.Skip("HAMMOCK_CURRENT_PYTHON names no Python; see current-python in the Makefile")
	}
	return path
}

func TestPythonSuite(t *testing.T) {
	t.Parallel()
	for name, interpreter := range map[string]func(*testing.T) string{
		"Debian":  func(*testing.T) string { return python },
		"current": currentPython,
	} {
		t.Run(name, func(t *testing.T) {
			dir := filepath.Join(root, "clients/python")
			cmd := command(t, dir, interpreter(t), "-B", "-m", "unittest", "discover", "-s", "tests")
			withEnv(cmd, suiteServers(t)...)
			withEnv(cmd, "PYTHONPATH="+dir+"/src", commandOnPath(t))
			report, err := cmd.CombinedOutput()
			passed := regexp.MustCompile(`Ran [1-9]\d* tests`).Find(report)
			if err != nil || passed == nil {
				t.Fatalf("%v\n%s", err, report)
			}
			t.Logf("%s", passed)
		})
	}
}

// venv is a virtual environment outside the checkout. It takes its libraries
// from the Python that made it, and so needs no index.
type venv struct {
	dir string
	// path is the PATH of its programs. It is empty at first, so there is no Go.
	path string
}

func newVenv(t *testing.T, interpreter string, pipArguments ...string) *venv {
	v := &venv{dir: t.TempDir()}
	run(t, command(t, v.dir, interpreter, "-m", "venv", "--system-site-packages", "--without-pip", "."))
	install := []string{
		"-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check",
	}
	run(t, command(t, v.dir, v.dir+"/bin/python", append(install, pipArguments...)...))
	packages := only(t, v.dir, "lib/*/site-packages")
	only(t, packages, "hammock_client/py.typed")
	only(t, packages, "hammock_client/v1/service_pb2.pyi")
	entries, err := os.ReadDir(packages)
	check(t, err)
	for _, entry := range entries {
		if !regexp.MustCompile(`^hammock_(client|bin)\b`).MatchString(entry.Name()) {
			t.Errorf("the package also installs %s", entry.Name())
		}
	}
	return v
}

func (v *venv) python(t *testing.T, args ...string) *exec.Cmd {
	return withEnv(command(t, v.dir, v.dir+"/bin/python", args...), "PATH="+v.path)
}

func (v *venv) checkExamples(t *testing.T, address string, variables ...string) {
	link(t, v.dir, "docs")
	checkExamples(t, "python", address, func(program string) string {
		return run(t, withEnv(v.python(t, write(t, v.dir, "example.py", program)), variables...))
	})
}

const localCall = `
from hammock_client import Client
with Client.local() as client:
    print(client.reduce([("a", "b", 2), ("b", "c", 3)], ["a", "c"]).edges)
`

func checkLocalCall(t *testing.T, cmd *exec.Cmd) {
	cmd.Stdin = strings.NewReader(localCall)
	if got := run(t, cmd); got != "[('a', 'c', 5.0)]\n" {
		t.Errorf("the local server gave %q", got)
	}
}

func installWheels(t *testing.T, dist, address string) {
	client, binary := only(t, dist, "hammock_client-*-py3-none-any.whl"), only(t, dist, "hammock_bin-*linux*.whl")
	v := newVenv(t, python, "--find-links", dist, client+"[local,networkx]")
	checkBinary(t, v.dir+"/bin/hammock", "v9.8.7")
	v.checkExamples(t, address)
	run(t, v.python(t, "-m", "wheel", "unpack", binary)) // checks the digests

	// The wheel's binary comes before another on the PATH.
	v.path = t.TempDir()
	check(t, os.Symlink("/bin/false", v.path+"/hammock"))
	checkLocalCall(t, v.python(t))

	target := t.TempDir()
	run(t, command(t, target, python, "-m", "pip", "install", "--no-index", "--no-deps", "--target=.", client, binary))
	checkLocalCall(t, withEnv(command(t, target, python), "PATH="))
}

func installWithCurrentLibraries(t *testing.T, dist, address string) {
	v := newVenv(t, currentPython(t), only(t, dist, "hammock_client-*.whl"), only(t, dist, "hammock_bin-*.whl"))
	// pyproj would look in the venv.
	v.checkExamples(t, address, "PROJ_DATA="+filepath.Join(currentPython(t), "../../share/proj"))
}

func installPythonSource(t *testing.T, dist, _ string) {
	v := newVenv(t, python, only(t, dist, "hammock?client-*.tar.gz"))
	v.path = unpack(t, only(t, dist, "hammock-v9.8.7-*-*.tar.gz"))
	checkLocalCall(t, v.python(t))
}

func installPythonFromGit(t *testing.T, _, _ string) {
	commit := strings.TrimSpace(run(t, command(t, root, "git", "rev-parse", "HEAD")))
	url := "git+file://" + root + "@" + commit + "#subdirectory=clients/"
	v := newVenv(t, python, url+"python", url+"python-bin")
	checkLocalCall(t, v.python(t))
}

func TestTheBinaryWheelHasItsPlatform(t *testing.T) {
	t.Parallel()
	pack := func(system, processor string) string {
		dir := t.TempDir()
		cmd := command(t, dir, python, root+"/clients/python-bin/backend.py", write(t, dir, "built", "binary"), ".")
		run(t, withEnv(cmd, "GOOS="+system, "GOARCH="+processor))
		return dir
	}
	for _, c := range []struct{ system, processor, tag, script string }{
		{"linux", "arm64", "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64", "hammock"},
		{"darwin", "arm64", "macosx_12_0_arm64", "hammock"},
		{"windows", "amd64", "win_amd64", "hammock.exe"},
	} {
		wheel, err := zip.OpenReader(only(t, pack(c.system, c.processor), "hammock_bin-*-py3-none-"+c.tag+".whl"))
		check(t, err)
		isScript := func(file *zip.File) bool { return strings.HasSuffix(file.Name, ".data/scripts/"+c.script) }
		if !slices.ContainsFunc(wheel.File, isScript) {
			t.Errorf("the wheel for %s lacks %s", c.tag, c.script)
		}
		check(t, wheel.Close())
	}
	only(t, pack("freebsd", "amd64"), "*") // no wheel, and no failure of "make dist"
}
