package serve

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"os"
	"strings"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/hammock/hammock/cmd/hammock/internal/credential"
	"github.com/hammock/hammock/server"
)

const privateFlag = "private"

// Flags are the settings of a server.
type Flags struct {
	// Private asks for [RunPrivate], which has no other settings but the networks.
	Private bool

	listen  string
	address *net.TCPAddr // listen, resolved

	networks networkFiles

	files                credential.Files
	allowUnauthenticated bool

	limits           server.Limits
	connections      int
	handshakeTime    time.Duration
	grace, keepalive time.Duration

	logFormat                   string
	logLevel                    slog.Level
	metricsListen, otlpEndpoint string
}

// Register adds the flags to a set.
func (f *Flags) Register(set *pflag.FlagSet) {
	set.SortFlags = false
	set.StringVar(&f.listen, "listen", "127.0.0.1:50051", "`HOST:PORT` to serve on; port 0 takes a free one")
	set.Var(&f.networks, networkFlag, "serve a file of 'hammock prepare' under that name; may repeat")
	set.StringVar(&f.files.Certificate, "tls-cert", "", "PEM `FILE` with the server's certificate; turns on TLS")
	set.StringVar(&f.files.Key, "tls-key", "", "PEM `FILE` with that certificate's key")
	set.StringVar(&f.files.ClientCA, "tls-client-ca", "",
		"PEM `FILE` with the authorities of callers' certificates; turns on mutual TLS")
	set.StringVar(&f.files.Token, "token-file", "", "`FILE` with the bearer token that callers must send")
	set.BoolVar(&f.allowUnauthenticated, "allow-unauthenticated", false,
		"listen beyond loopback with no token and no mutual TLS")

	f.limits = server.DefaultLimits()
	limits := &f.limits
	set.IntVar(&limits.Vertices, "max-vertices", limits.Vertices, "most vertices in a graph")
	set.IntVar(&limits.Edges, "max-edges", limits.Edges, "most edges in a graph")
	set.IntVar(&limits.IDBytes, "max-id-bytes", limits.IDBytes, "longest id")
	set.Var((*byteSize)(&limits.MessageBytes), "max-message-bytes", "largest message, after decompression")
	set.Var((*byteSize)(&limits.RequestBytes), "max-request-bytes",
		"most bytes in all of a call's messages, after decompression")
	set.Var((*byteSize)(&limits.Memory), "max-memory", "most estimated memory of all networks and jobs together")
	set.Lookup("max-memory").DefValue = "half of the container's or machine's"
	set.DurationVar(&limits.JobTime, "max-job-time", limits.JobTime, "longest job, its upload included")
	set.DurationVar(&limits.IdleTime, "max-idle-time", limits.IdleTime,
		"longest wait for a caller to send or read a message")
	set.IntVar(&limits.Jobs, "max-jobs", limits.Jobs, "most long jobs at once; as many small ones run beside them")
	set.IntVar(&limits.Queue, "max-queue", limits.Queue, "most jobs that wait for a slot or for memory")
	set.DurationVar(&limits.QueueTime, "max-queue-time", limits.QueueTime, "longest such wait")
	set.IntVar(&f.connections, "max-connections", defaultConnections(descriptorLimit()),
		"most open connections; a new one replaces an old one with no job")
	set.Lookup("max-connections").DefValue = fmt.Sprintf(
		"what the limit on open files allows, up to %d", mostConnections)
	set.DurationVar(&f.handshakeTime, "max-handshake-time", 10*time.Second,
		"longest wait for a new connection's handshake")

	set.DurationVar(&f.grace, "shutdown-grace", 25*time.Second, "time that running jobs get after SIGTERM")
	set.DurationVar(&f.keepalive, "keepalive", 30*time.Second, "silence after which a connection is pinged")
	set.StringVar(&f.logFormat, "log-format", "text", "`FORMAT` of the log on standard error: text or json")
	set.TextVar(&f.logLevel, "log-level", slog.LevelInfo, "lowest `LEVEL` to log: debug, info, warn or error")
	set.StringVar(&f.metricsListen, "metrics-listen", "",
		"`HOST:PORT` for Prometheus metrics at /metrics, with no authentication")
	set.StringVar(&f.otlpEndpoint, "otlp-endpoint", "",
		"`URL` of an OTLP/gRPC collector for traces, such as http://localhost:4317")
	set.BoolVar(&f.Private, privateFlag, false, "serve only the parent process, with no limits; takes only --network")
}

// Complete fills the flags that were not given from the environment, and then
// checks them all. A private server takes nothing from the environment, whose
// settings are meant for a shared one.
func (f *Flags) Complete(set *pflag.FlagSet) (err error) {
	if f.Private {
		return refuseOtherFlags(set)
	}
	set.VisitAll(func(flag *pflag.Flag) {
		name := "HAMMOCK_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		for _, value := range valuesOf(flag, os.Getenv(name)) {
			cause := set.Set(flag.Name, value)
			if cause != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", name, cause))
			}
		}
		kind := flag.Value.Type()
		if (kind == "int" || kind == "duration") && strings.HasPrefix(flag.Value.String(), "-") {
			err = errors.Join(err, fmt.Errorf("--%s cannot be negative", flag.Name))
		}
	})
	if err != nil {
		return err
	}
	if !set.Changed("max-memory") {
		total := machineMemory()
		if total > 0 {
			f.limits.Memory = total / 2
		}
	}
	f.address, err = net.ResolveTCPAddr("tcp", f.listen)
	if err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	authenticated := f.files.Token != "" || os.Getenv(credential.TokenVariable) != "" || f.files.ClientCA != ""
	switch {
	case f.logFormat != "text" && f.logFormat != "json":
		return fmt.Errorf("--log-format must be text or json, not %q", f.logFormat)
	case f.limits.IDBytes > server.MaxIDBytes:
		return fmt.Errorf("--max-id-bytes cannot be above %d", server.MaxIDBytes)
	case (f.files.Certificate == "") != (f.files.Key == ""):
		return errors.New("TLS needs both --tls-cert and --tls-key")
	case f.files.ClientCA != "" && f.files.Certificate == "":
		return errors.New("--tls-client-ca needs --tls-cert and --tls-key")
	case !f.address.IP.IsLoopback() && !authenticated && !f.allowUnauthenticated:
		return fmt.Errorf("%q is beyond loopback, where anyone could call: give --token-file, "+
			"%s or --tls-client-ca, or else --allow-unauthenticated",
			f.listen, credential.TokenVariable)
	}
	return nil
}

// valuesOf returns what a flag takes from the text of its variable.
func valuesOf(flag *pflag.Flag, text string) []string {
	switch {
	case text == "" || flag.Changed || flag.Name == privateFlag:
		return nil
	case flag.Name == networkFlag:
		return strings.Split(text, ",")
	}
	return []string{text}
}

func refuseOtherFlags(set *pflag.FlagSet) (err error) {
	set.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && flag.Name != privateFlag && flag.Name != networkFlag {
			err = fmt.Errorf("--%s does not go with --%s", flag.Name, privateFlag)
		}
	})
	return err
}

// machineMemory returns the bytes of the machine or of the container, whichever
// has fewer, or 0 if neither is known.
func machineMemory() int64 {
	total, _ := memlimit.FromSystem() // 0 with an error
	container, err := memlimit.FromCgroup()
	if err == nil && (total == 0 || container < total) {
		total = container
	}
	return int64(min(total, math.MaxInt64))
}

func (f *Flags) logger(output io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: f.logLevel}
	if f.logFormat == "json" {
		return slog.New(slog.NewJSONHandler(output, options))
	}
	return slog.New(slog.NewTextHandler(output, options))
}

// byteSize is a flag that takes sizes such as 4096, 500MB and 2GiB.
type byteSize int64

func (b *byteSize) Set(text string) error {
	bytes, err := humanize.ParseBytes(text)
	isFractionOfAByte := bytes == 0 && strings.ContainsAny(text, "123456789") // 0 would be no limit
	if err != nil || bytes > math.MaxInt64 || isFractionOfAByte {
		return errors.New("it must be a size such as 4096, 500MB or 2GiB")
	}
	*b = byteSize(bytes)
	return nil
}

func (b *byteSize) String() string { return strings.ReplaceAll(humanize.IBytes(uint64(*b)), " ", "") }

func (*byteSize) Type() string { return "SIZE" }
