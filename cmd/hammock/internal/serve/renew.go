package serve

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/hammock/hammock/cmd/hammock/internal/credential"
	"github.com/hammock/hammock/server"
)

// keepRenewing gives the server its credentials as their files change, and at once on SIGHUP,
// which reloads its networks too.
func keepRenewing(service *server.Server, watcher *credential.Watcher) (stop func()) {
	// Ignore takes the signal from those who would end the process on it, with no gap in which it kills.
	signal.Ignore(syscall.SIGHUP)
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)

	apply := func(set credential.Set) error { return service.Renew(set.Token, set.TLS()) }
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		polls := time.Tick(credential.PollInterval)
		for {
			select {
			case <-polls:
				watcher.Poll(apply)
			case <-hangups:
				watcher.Reload(apply)
				service.ReloadNetworks()
			case <-ctx.Done():
				return
			}
		}
	}()
	// It does not wait: a read from a network's file system can hang.
	return func() {
		signal.Stop(hangups)
		cancel()
	}
}

func expiryMetric(watcher *credential.Watcher) prometheus.Collector {
	return prometheus.NewGaugeFunc(prometheus.GaugeOpts{
		Namespace: "hammock",
		Name:      "tls_certificate_expiry_timestamp_seconds",
		Help:      "When the certificate in use expires, in seconds since 1970.",
	}, func() float64 { return float64(watcher.Current().Expiry().Unix()) })
}
