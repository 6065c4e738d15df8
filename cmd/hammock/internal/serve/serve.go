// Package serve runs a server, shared or private: its settings, its listeners, its
// telemetry and its shutdown.
package serve

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net"
	"runtime/debug"

	"github.com/hammock/hammock/cmd/hammock/internal/credential"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/server"
)

// noLimit is how [server.Config] spells the 0 of --max-handshake-time.
const noLimit = -1

// Run serves, and logs to log, until a signal ends ctx.
func Run(ctx context.Context, flags *Flags, log io.Writer) error {
	logger := flags.logger(log)
	watcher, err := credential.Watch(flags.files, logger)
	if err != nil {
		return exit.With(exit.Usage, err)
	}
	credentials := watcher.Current()
	config := server.Config{
		Limits: flags.limits, Connections: flags.connections, HandshakeTime: cmp.Or(flags.handshakeTime, noLimit),
		Token: credentials.Token, TLS: credentials.TLS(), Keepalive: flags.keepalive, Logger: logger,
	}
	stopTelemetry, err := startTelemetry(ctx, flags, &config)
	if err != nil {
		return err
	}
	defer stopTelemetry()
	if config.Metrics != nil && config.TLS != nil {
		config.Metrics.MustRegister(expiryMetric(watcher))
	}
	service, err := server.New(config)
	if err != nil {
		return err
	}
	if err := flags.networks.addTo(service); err != nil {
		return err
	}
	listener, err := net.ListenTCP("tcp", flags.address)
	if err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	if flags.files != (credential.Files{}) || len(flags.networks) > 0 {
		defer keepRenewing(service, watcher)()
	}
	defer limitHeap(flags.limits.Memory)()
	logger.Info("listening", "address", listener.Addr().String(), "tls", config.TLS != nil,
		"mutual_tls", flags.files.ClientCA != "", "needs_token", config.Token != "", "max_memory",
		(*byteSize)(&flags.limits.Memory).String(), "max_connections", flags.connections)
	descriptors := descriptorLimit()
	if flags.connections > max(descriptors-spareDescriptors, defaultConnections(descriptors)) {
		logger.Warn("--max-connections leaves too few file descriptors for the rest", "descriptors", descriptors)
	}
	if config.Token != "" && config.TLS == nil && !flags.address.IP.IsLoopback() {
		logger.Warn("without --tls-cert, the token crosses the network in plain text")
	}

	// It listens while it loads, so that probes learn that it is not ready.
	failed := make(chan error, 2)
	go func() { failed <- service.Serve(listener) }()
	go func() {
		if err := service.LoadNetworks(ctx); err != nil && ctx.Err() == nil {
			failed <- blameFile(err)
		}
	}()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), flags.grace)
	defer cancel()
	logger.Info("shutting down", "grace", flags.grace.String())
	if service.Shutdown(grace) != nil {
		logger.Warn("jobs were still running, and were cut")
	}
	return err
}

// limitHeap has the collector keep garbage from doubling the jobs' memory. The
// runtime's limit comes first, if GOMEMLIMIT has set a lower one.
func limitHeap(jobs int64) (restore func()) {
	// The room for all but the jobs: less has the collector run more often near the
	// limit. The program's code is resident too, and takes most of the rest of 64 MiB.
	const serverBytes = 32 << 20
	before := debug.SetMemoryLimit(-1)
	if jobs > 0 && jobs < before-serverBytes {
		debug.SetMemoryLimit(jobs + serverBytes)
	}
	return func() { debug.SetMemoryLimit(before) }
}
