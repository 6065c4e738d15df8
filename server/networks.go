package server

import (
	"context"
	"time"

	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/hammock/hammock/core/network"
	"github.com/hammock/hammock/server/internal/store"
)

// pollInterval is how often the networks' files are looked at. A new version is loaded
// once it has stayed the same for that long.
const pollInterval = time.Second

// ErrNoRoom is in the error for a network that does not fit in [Limits.Memory].
var ErrNoRoom = store.ErrNoRoom

// AddNetwork serves a network that is in memory, under a name that no other has. It
// counts against [Limits.Memory].
func (s *Server) AddNetwork(name string, n *network.Network) error { return s.networks.Add(name, n) }

// AddNetworkFile names a prepared file to serve. Call it before [Server.Serve]. Health
// is then not serving until [Server.LoadNetworks] has read all such files.
func (s *Server) AddNetworkFile(name, path string) error {
	if err := s.networks.AddFile(name, path); err != nil {
		return err
	}
	s.setHealth(grpc_health_v1.HealthCheckResponse_NOT_SERVING)
	return nil
}

// LoadNetworks reads the files, and fails if one is bad or does not fit in memory. The
// server may be listening meanwhile, and answers calls for them with UNAVAILABLE.
//
// From then until [Server.Shutdown], a file that is replaced is loaded again. Calls under
// way finish on the old network. A bad file is logged, and leaves the old one serving.
func (s *Server) LoadNetworks(ctx context.Context) error {
	if err := s.networks.Load(ctx); err != nil {
		return err
	}
	s.setHealth(grpc_health_v1.HealthCheckResponse_SERVING)
	// Shutdown does not wait for this: a read from a network's file system can hang.
	s.watching.Do(func() { go s.watchNetworks() })
	return nil
}

// ReloadNetworks has all files read again, whether or not they seem to have changed. It does not wait for that.
func (s *Server) ReloadNetworks() {
	select {
	case s.reloads <- struct{}{}:
	default: // one is due already
	}
}

func (s *Server) watchNetworks() {
	polls := time.Tick(pollInterval)
	for {
		select {
		case <-polls:
			s.networks.Poll(s.running)
		case <-s.reloads:
			s.networks.Reload(s.running)
		case <-s.running.Done():
			return
		}
	}
}
