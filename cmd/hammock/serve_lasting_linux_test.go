package main

import (
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

func metric(t *testing.T, page, name string) float64 {
	t.Helper()
	match := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(name) + ` (\S+)$`).FindStringSubmatch(scrape(t, page))
	if match == nil {
		t.Fatalf("there is no metric %s", name)
	}
	value, err := strconv.ParseFloat(match[1], 64)
	check(t, err)
	return value
}

func TestServeReloadsItsCredentials(t *testing.T) {
	inFolder(t, files{"g.csv": k4, "token": "old\n", "old": "old\n"})
	writeCertificate(t, "server")
	writeFile(t, "first.pem", readFile(t, "server.pem"))
	service, logged := serveWithLog(t,
		"--tls-cert server.pem --tls-key server.key --token-file token --metrics-listen 127.0.0.1:0")
	call := "check g.csv --tls-server-name hammock.test --server " + logged(`address=(\S+) `)
	hammock(t, call+" --tls-ca first.pem --token-file old")

	writeCertificate(t, "server")
	logged(`(credentials reloaded).*server.pem`)
	hammock(t, call+" --tls-ca server.pem --token-file old")
	attempt(t, "", call+" --tls-ca first.pem --token-file old").expect(t, exit.Service, "certificate")
	logged(`(handshakes failed).*tls: `)
	pair, err := tls.LoadX509KeyPair("server.pem", "server.key")
	check(t, err)
	expiry := metric(t, logged(`url=(\S+)\n`), "hammock_tls_certificate_expiry_timestamp_seconds")
	if int64(expiry) != pair.Leaf.NotAfter.Unix() {
		t.Errorf("the metric has the expiry %v, want %v", expiry, pair.Leaf.NotAfter.Unix())
	}

	writeFile(t, "token", "new\n")
	check(t, service.Process.Signal(syscall.SIGHUP))
	logged(`(credentials reloaded).*token.*\n.*unchanged.*server.pem`) // only SIGHUP logs the second
	hammock(t, call+" --tls-ca server.pem --token-file token")
	attempt(t, "", call+" --tls-ca server.pem --token-file old").expect(t, exit.Service, "token")
	check(t, service.Process.Signal(syscall.SIGTERM))
	check(t, service.Wait())
}

func TestServeReadsAPipedTokenOnce(t *testing.T) {
	inFolder(t, files{"g.csv": k4, "token": "secret\n"})
	check(t, syscall.Mkfifo("pipe", 0o600))
	service, logged := serveWithLog(t, "--token-file pipe")
	writeFile(t, "pipe", "secret\n")
	address := logged(`address=(\S+) `)
	check(t, service.Process.Signal(syscall.SIGHUP))
	logged(`(credentials are unchanged)`)
	hammock(t, "check g.csv --token-file token --server "+address)
}

func TestServeWithNoFilesStopsOnSIGHUP(t *testing.T) {
	// Under nohup the server would inherit that SIGHUP is ignored. A handler is not inherited.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	_, service := startServer(t, "")
	check(t, service.Process.Signal(syscall.SIGHUP))
	check(t, service.Wait())
}

// The preface of HTTP/2 and an empty SETTINGS frame, which complete a handshake.
const http2Greeting = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\x00\x00\x00\x04\x00\x00\x00\x00\x00"

func connectAndSay(t *testing.T, address, words string) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", address)
	check(t, err)
	t.Cleanup(func() { conn.Close() })
	_, _ = io.WriteString(conn, words) // the server may have closed it
	return conn
}

// Handshakes have no time limit here, so only eviction can let a good call in.
func TestServeGoesOnAmongSilentAndIdleConnections(t *testing.T) {
	const descriptors, flood = 64, 100
	inFolder(t, files{"g.csv": k4})
	log, err := os.Create("serve.log")
	check(t, err)
	defer log.Close()
	service := process(t, "serve --listen 127.0.0.1:0 --metrics-listen 127.0.0.1:0 --max-handshake-time 0")
	service.Args = append([]string{"sh", "-c", fmt.Sprintf(`ulimit -n %d && exec "$@"`, descriptors), "sh"},
		service.Args...)
	service.Path, err = exec.LookPath("sh")
	check(t, err)
	service.Stderr = log
	check(t, service.Start())
	address, page := awaitLog(t, `address=(\S+) `), awaitLog(t, `url=(\S+)\n`)
	site, err := url.Parse(page)
	check(t, err)

	conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()))
	check(t, err)
	defer conn.Close()
	job, err := hammockv1.NewHammockServiceClient(conn).Check(t.Context())
	check(t, err)
	check(t, job.Send(&hammockv1.CheckRequest{Graph: &hammockv1.Graph{Vertices: []string{"a"}}}))
	waitFor(t, "the job to start", func() bool { return metric(t, page, "hammock_jobs_running") == 1 })

	start := time.Now()
	for _, words := range []string{"", http2Greeting[:5], http2Greeting} {
		for range flood {
			connectAndSay(t, address, words)
			connectAndSay(t, site.Host, words[:min(len(words), 5)])
		}
		hammock(t, "check g.csv --server "+address)
	}
	check(t, job.CloseSend())
	_, err = job.Recv()
	check(t, err)
	for port, limit := range map[string]float64{`{port="grpc"}`: descriptors / 2, `{port="metrics"}`: descriptors / 8} {
		waitFor(t, "evictions on "+port, func() bool {
			return metric(t, page, "hammock_connections_evicted_total"+port) >= 3*flood-limit
		})
		if metric(t, page, "hammock_connections_open"+port) > limit {
			t.Errorf("%s has more than %v connections", port, limit)
		}
	}
	text := readFile(t, "serve.log")
	lines := strings.Count(text, "connections evicted")
	if lines < 2 || lines > 2*int(1+time.Since(start)/(10*time.Second)) || strings.Contains(text, "descriptors") {
		t.Errorf("the log has:\n%s", text)
	}
}

func TestServeEndsAndCountsBadHandshakes(t *testing.T) {
	inFolder(t, nil)
	writeCertificate(t, "server")
	for _, flags := range []string{"", "--tls-cert server.pem --tls-key server.key"} {
		_, logged := serveWithLog(t, "--metrics-listen 127.0.0.1:0 --max-handshake-time 300ms "+flags)
		address, page := logged(`address=(\S+) `), logged(`url=(\S+)\n`)
		site, err := url.Parse(page)
		check(t, err)
		connectAndSay(t, address, "").Close() // a probe, which does not count
		for _, conn := range []net.Conn{
			connectAndSay(t, address, ""), connectAndSay(t, site.Host, ""),
			connectAndSay(t, address, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"),
		} {
			_, _ = io.Copy(io.Discard, conn) // until the server closes it
		}
		logged(`(handshakes failed)" port=metrics.*timed out`)
		waitFor(t, "two failed handshakes", func() bool {
			return metric(t, page, `hammock_handshakes_failed_total{port="grpc"}`) == 2
		})
	}
}
