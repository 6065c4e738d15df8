package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"

	grpcprometheus "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/selector"
	"google.golang.org/grpc"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/gate"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/intercept"
	"github.com/hammock/hammock/server/internal/limit"
	"github.com/hammock/hammock/server/internal/service"
	"github.com/hammock/hammock/server/internal/store"
	"github.com/hammock/hammock/server/internal/upload"
)

// internals are the settings that [Config] does not offer.
type internals struct {
	// showCauses lets callers see the cause of an internal error. It is for a
	// server whose only caller is this program.
	showCauses bool
	// options are applied last.
	options []grpc.ServerOption
}

// assemble wires the server's packages together.
func assemble(config Config, extra internals) (*Server, error) {
	limits := limit.Set(config.Limits)
	if err := limits.Validate(); err != nil {
		return nil, err
	}
	if config.Keepalive < 0 {
		return nil, errors.New("the keepalive time is negative")
	}
	logger := cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	controller := admission.New(&limits)
	connections, err := gate.New(gate.Config{
		Port: "grpc", Limit: config.Connections, Logger: logger, Metrics: config.Metrics,
	})
	if err != nil {
		return nil, err
	}
	var metrics *grpcprometheus.ServerMetrics
	if config.Metrics != nil {
		if metrics, err = intercept.Metrics(config.Metrics, controller); err != nil {
			return nil, fmt.Errorf("registering the metrics: %w", err)
		}
	}
	running, endStreams := context.WithCancel(context.Background())
	access := intercept.NewAccess(config.Token, config.TLS)

	options := transportOptions(&config, access)
	options = append(options, grpc.ForceServerCodecV2(upload.Codec()), grpc.MaxRecvMsgSize(limits.MostToRead()))
	// The interceptors, outermost first.
	options = append(options, chain(logger,
		newLink("request id", intercept.RequestID),
		newLink("logs", intercept.Logs(config.Logger)),
		metricsLink(metrics),
		newLink("traces", intercept.Traces(config.Traces)),
		// Those above see the status that the caller gets.
		newLink("errors", intercept.Errors(logger, extra.showCauses)),
		// Before admission, so that strangers take no place in the queue.
		newLink("authentication", intercept.Authentication(access)),
		newLink("admission", gate.Jobs(serviceName, controller.Interceptor(running))),
		// Last, because admission runs the rest in another goroutine.
		newLink("recovery", intercept.Recovery()),
	)...)

	s := &Server{
		grpc:       grpc.NewServer(append(options, extra.options...)...),
		health:     health.NewServer(),
		admission:  controller,
		access:     access,
		gate:       connections,
		networks:   store.New(controller, logger),
		reloads:    make(chan struct{}, 1),
		running:    running,
		endStreams: endStreams,
	}
	hammockv1.RegisterHammockServiceServer(s.grpc, service.New(&limits, s.networks))
	grpc_health_v1.RegisterHealthServer(s.grpc, s.health)
	reflection.Register(s.grpc)
	if metrics != nil {
		metrics.InitializeMetrics(s.grpc) // or a rate would miss each series' first call
	}
	s.setHealth(grpc_health_v1.HealthCheckResponse_SERVING)
	return s, nil
}

var serviceName = hammockv1.HammockService_ServiceDesc.ServiceName

// setHealth sets that of the server as a whole, and of the service.
func (s *Server) setHealth(status grpc_health_v1.HealthCheckResponse_ServingStatus) {
	s.health.SetServingStatus("", status)
	s.health.SetServingStatus(serviceName, status)
}

// A link is an interceptor, for both kinds of calls. Both are nil if it is turned off.
type link struct {
	name   string
	stream grpc.StreamServerInterceptor
	unary  grpc.UnaryServerInterceptor
}

func newLink(name string, stream grpc.StreamServerInterceptor) link {
	return link{name, stream, intercept.Unary(stream)}
}

// metricsLink has a unary side of its own, since the kind of a call is a label.
func metricsLink(metrics *grpcprometheus.ServerMetrics) link {
	if metrics == nil {
		return link{}
	}
	return link{"metrics", metrics.StreamServerInterceptor(), metrics.UnaryServerInterceptor()}
}

// chain puts every call through the links, but for the probes of health. Those come
// every second, and must be answered while the server shuts down.
func chain(logger *slog.Logger, links ...link) (options []grpc.ServerOption) {
	notProbe := selector.MatchFunc(func(_ context.Context, call interceptors.CallMeta) bool {
		return call.Service != grpc_health_v1.Health_ServiceDesc.ServiceName
	})
	var names []string
	for _, link := range links {
		if link.stream == nil {
			continue
		}
		names = append(names, link.name)
		options = append(options, grpc.ChainStreamInterceptor(link.stream),
			grpc.ChainUnaryInterceptor(selector.UnaryServerInterceptor(link.unary, notProbe)))
	}
	logger.Debug("interceptors", "order", names)
	return options
}
