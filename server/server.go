// Package server serves hammock.v1.HammockService, with health and reflection.
//
// [New] makes a server to share, with limits, authentication and telemetry.
// [InProcess] makes one for the calling program alone. A server may hold prepared
// networks, which no call changes. It stores nothing else: each call is a job of its own.
package server

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/health"

	"github.com/hammock/hammock/internal/gate"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/intercept"
	"github.com/hammock/hammock/server/internal/store"
)

// Config sets up a [Server]. The zero value has no limits, no authentication
// and no telemetry.
type Config struct {
	Limits Limits
	// Token, if not empty, is the bearer token that every call but a health
	// check must have.
	Token string
	// TLS, if not nil, encrypts connections. If it has ClientCAs, every call but
	// a health check must come with a certificate that they signed.
	TLS *tls.Config
	// Keepalive is how long a connection may be silent before the server pings
	// it, so that proxies keep it open during a long job. 0 means 30 seconds.
	Keepalive time.Duration
	// Logger, if not nil, gets a record of each call and each internal error.
	Logger *slog.Logger
	// Metrics, if not nil, gets the metrics of calls and of admission.
	Metrics prometheus.Registerer
	// Traces, if not nil, gets a span for each call.
	Traces trace.TracerProvider
	// Connections, if not 0, bounds the open connections. At the bound, a new one
	// takes the place of an old one that runs no job.
	Connections int
	// HandshakeTime bounds the handshakes of TLS and HTTP/2 together. 0 means 10
	// seconds, and less than 0 no limit.
	HandshakeTime time.Duration
}

// Server runs the service on any number of listeners.
type Server struct {
	grpc      *grpc.Server
	health    *health.Server
	admission *admission.Controller
	access    *intercept.Access
	gate      *gate.Gate
	networks  *store.Store
	watching  sync.Once
	reloads   chan struct{}
	// running ends with endStreams, which cuts the calls that are left.
	running    context.Context
	endStreams context.CancelFunc
}

// statusGrace is how long the statuses of cut jobs get to leave at shutdown: enough
// for any network, and little beside the grace of the jobs themselves.
const statusGrace = time.Second

// New returns a server that is not yet listening.
func New(config Config) (*Server, error) { return assemble(config, internals{}) }

// Serve takes connections until [Server.Shutdown], and then returns nil. It
// closes the listener.
func (s *Server) Serve(listener net.Listener) error {
	if err := s.grpc.Serve(s.gate.Guard(listener)); !errors.Is(err, grpc.ErrServerStopped) {
		return err
	}
	return nil
}

// Renew replaces the Token and the TLS of the server's [Config], for every handshake
// and call from now on, also on open connections. Running calls go on. It fails if it
// would turn the token, TLS or mutual TLS on or off.
func (s *Server) Renew(token string, settings *tls.Config) error {
	return s.access.Renew(token, settings)
}

// Shutdown stops the server. Health turns to not serving, and new and queued
// jobs get UNAVAILABLE. Running jobs have until ctx ends, and then get it too.
// Shutdown returns when they have all stopped, with ctx's error if any was cut.
func (s *Server) Shutdown(ctx context.Context) error {
	// The listeners stay open meanwhile, so that probes can learn of it.
	s.health.Shutdown()
	s.admission.Close()
	var err error
	select {
	case <-s.admission.Drained():
	case <-ctx.Done():
		if s.admission.Load().Jobs > 0 {
			err = ctx.Err()
		}
	}
	s.endStreams()
	s.gate.Close()

	// The last events of a finished job may still be waiting for their reader.
	flushed := make(chan struct{})
	go func() {
		s.grpc.GracefulStop()
		close(flushed)
	}()
	select {
	case <-flushed:
	case <-ctx.Done():
		defer time.AfterFunc(statusGrace, s.grpc.Stop).Stop()
		<-flushed
	}
	<-s.admission.Drained()
	return err
}
