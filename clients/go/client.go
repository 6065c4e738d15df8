// Package client calls the Hammock service.
//
// Each RPC has two methods. One, such as [Client.Reduce], returns the whole
// result. The other, such as [Client.StreamReduce], yields events as the server
// computes them; the result's Add method joins those into the same result. Both
// send a graph of any size, and return an error if the stream ends without its
// summary. Options may be nil.
//
// Indexes in events and results are those of the [graph.Graph] that was sent,
// so most callers of the streaming methods can set OmitVertices in the options.
// The other methods always do. It is much faster on a big graph, as the client
// then sends no ids either, and puts them into the answer itself.
//
// A graph from [graph.Graph.AsDirected] makes a directed job. If the server is too
// old for that, the call fails with [ErrUndirected].
//
// A [Job] asks for more: a network that the server holds, points, changes, turns
// or listed pairs. [Client.DistancesJob], [Client.Routes], [Client.ReduceJob] and
// [Client.VerifyJob] take one. If the server is too old for a job or its options,
// the call fails with [ErrTooOld] before its first event.
//
// An error from the server is a gRPC status.
package client

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Client calls one service. Goroutines may share it.
type Client struct {
	service hammockv1.HammockServiceClient
	dialed  *grpc.ClientConn // nil if the connection is the caller's
}

// Options say how [Dial] connects. The zero value is plain text with no token.
type Options struct {
	// TLS turns on TLS, and trusts the system's authorities. Each of the next
	// four fields turns it on too.
	TLS bool
	// CAFile holds the authorities to trust instead, in PEM.
	CAFile string
	// CertFile and KeyFile hold the client's certificate and key for mutual
	// TLS, in PEM.
	CertFile, KeyFile string
	// ServerName is the name in the server's certificate, if that is not the
	// host in the address.
	ServerName string
	// Token is the bearer token to send with each call.
	Token string
	// TokenWithoutTLS lets the token go beyond loopback in plain text.
	TokenWithoutTLS bool
	// DialOptions are applied last, and override all of the above.
	DialOptions []grpc.DialOption
}

// window is how many bytes of events the server may send ahead of the reader.
// More fills a slow link better, and holds more memory for a slow reader. It is a
// round number, not a tuned one.
const window = 2 << 20

// Dial returns a client of the server at address, which is HOST:PORT or any
// other gRPC target. It connects at the first call.
func Dial(address string, options Options) (*Client, error) {
	transport, err := options.transport()
	if err != nil {
		return nil, err
	}
	dialOptions := []grpc.DialOption{
		grpc.WithTransportCredentials(transport),
		grpc.WithStaticStreamWindowSize(window),
		grpc.WithStaticConnWindowSize(8 * window),
		grpc.WithWriteBufferSize(256 << 10),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: time.Minute, Timeout: time.Minute}),
	}
	if options.Token != "" {
		if strings.ContainsFunc(options.Token, func(r rune) bool { return r <= ' ' || r > '~' }) {
			return nil, errors.New("the token must be printable ASCII, with no spaces")
		}
		if !options.usesTLS() && !options.TokenWithoutTLS && !isLocal(address) {
			return nil, fmt.Errorf("the token would go to %s in plain text: use TLS, or allow a token without it",
				address)
		}
		dialOptions = append(dialOptions, grpc.WithPerRPCCredentials(bearer(options.Token)))
	}
	conn, err := grpc.NewClient(address, append(dialOptions, options.DialOptions...)...)
	if err != nil {
		return nil, fmt.Errorf("server address %q: %w", address, err)
	}
	return &Client{service: hammockv1.NewHammockServiceClient(conn), dialed: conn}, nil
}

// New returns a client that uses the caller's connection.
func New(conn grpc.ClientConnInterface) *Client {
	return &Client{service: hammockv1.NewHammockServiceClient(conn)}
}

// Close closes the connection that [Dial] made, and ends the calls on it. It
// leaves a connection given to [New] open.
func (c *Client) Close() error {
	if c.dialed == nil {
		return nil
	}
	return c.dialed.Close()
}

func (o *Options) usesTLS() bool {
	return o.TLS || o.CAFile != "" || o.CertFile != "" || o.KeyFile != "" || o.ServerName != ""
}

func (o *Options) transport() (credentials.TransportCredentials, error) {
	if !o.usesTLS() {
		return insecure.NewCredentials(), nil
	}
	config := &tls.Config{ServerName: o.ServerName, MinVersion: tls.VersionTLS12}
	if o.CAFile != "" {
		pem, err := os.ReadFile(o.CAFile)
		if err != nil {
			return nil, fmt.Errorf("reading the authorities to trust: %w", err)
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("%s holds no PEM certificate", o.CAFile)
		}
	}
	if (o.CertFile == "") != (o.KeyFile == "") {
		return nil, errors.New("mutual TLS needs both a certificate and its key")
	}
	if o.CertFile != "" {
		certificate, err := tls.LoadX509KeyPair(o.CertFile, o.KeyFile)
		if err != nil {
			return nil, fmt.Errorf("reading the client's certificate and key: %w", err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return credentials.NewTLS(config), nil
}

func isLocal(address string) bool {
	if strings.HasPrefix(address, "unix:") {
		return true
	}
	host, _, err := net.SplitHostPort(address)
	return err == nil && (host == "localhost" || net.ParseIP(host).IsLoopback())
}

type bearer string

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + string(b)}, nil
}

// RequireTransportSecurity is false because Dial has judged the transport.
func (bearer) RequireTransportSecurity() bool { return false }
