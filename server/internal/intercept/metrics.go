package intercept

import (
	"errors"

	grpcprometheus "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/hammock/hammock/server/internal/admission"
)

// Metrics registers the metrics of admission, and returns those that count and time calls.
func Metrics(registry prometheus.Registerer, controller *admission.Controller) (*grpcprometheus.ServerMetrics, error) {
	// The buckets run from a millisecond to just over an hour, the default limit on a job.
	calls := grpcprometheus.NewServerMetrics(grpcprometheus.WithServerHandlingTimeHistogram(
		grpcprometheus.WithHistogramBuckets(prometheus.ExponentialBuckets(0.001, 4, 12))))
	gauge := func(name, help string, value func(admission.Load) float64) error {
		return registry.Register(
			prometheus.NewGaugeFunc(prometheus.GaugeOpts{Namespace: "hammock", Name: name, Help: help},
				func() float64 { return value(controller.Load()) }))
	}
	return calls, errors.Join(
		registry.Register(calls),
		gauge("jobs_running", "Jobs that hold a slot.", func(l admission.Load) float64 { return float64(l.Jobs) }),
		gauge("jobs_waiting", "Jobs that wait for a slot or for memory.", func(l admission.Load) float64 {
			return float64(l.Waiting)
		}),
		gauge("memory_reserved_bytes", "Estimated memory of the running jobs.", func(l admission.Load) float64 {
			return float64(l.Memory)
		}),
		gauge("memory_networks_bytes", "Memory of the served networks.", func(admission.Load) float64 {
			return float64(controller.Held())
		}),
	)
}
