package server

import (
	"context"
	"net"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/hammock/hammock/core/network"
)

// InProcess starts the service for this program alone, with no limits, no logs
// and no port, and returns a connection to it. stop ends the calls that are
// left, and frees both.
func InProcess() (conn *grpc.ClientConn, stop func(), err error) { return InProcessWith(nil) }

// InProcessWith is [InProcess] with networks to serve, by name. Nothing is copied.
func InProcessWith(networks map[string]*network.Network) (conn *grpc.ClientConn, stop func(), err error) {
	s, err := assemble(Config{}, internals{showCauses: true})
	if err != nil {
		return nil, nil, err
	}
	for name, n := range networks {
		if err := s.AddNetwork(name, n); err != nil {
			return nil, nil, err
		}
	}
	pipe := bufconn.Listen(2 * writeBufferBytes)
	conn, err = grpc.NewClient("passthrough:///in-process",
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return pipe.DialContext(ctx) }),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithStaticStreamWindowSize(window),
		grpc.WithStaticConnWindowSize(connectionWindow),
		grpc.WithWriteBufferSize(writeBufferBytes))
	if err != nil {
		return nil, nil, err
	}
	var serving sync.WaitGroup
	serving.Go(func() { _ = s.Serve(pipe) }) // a pipe fails only by being closed
	return conn, func() {
		_ = conn.Close() // it fails only if the caller has closed it
		s.endStreams()
		s.grpc.Stop()
		serving.Wait()
	}, nil
}
