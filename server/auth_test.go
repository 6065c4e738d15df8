package server

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"net"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/emptypb"
)

// selfSigned returns a certificate for loopback, and a pool that trusts it.
func selfSigned(expiry time.Duration) (tls.Certificate, *x509.CertPool) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-2 * time.Hour), NotAfter: time.Now().Add(expiry),
	}
	der := must(x509.CreateCertificate(rand.Reader, template, template, public, private))
	pool := x509.NewCertPool()
	pool.AddCert(must(x509.ParseCertificate(der)))
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private}, pool
}

// wantAccess calls every method that the server has, reflection included, with
// an empty message. Only health is open to a caller who is not admitted.
func (f *fixture) wantAccess(
	ctx context.Context, t *testing.T, transport credentials.TransportCredentials, refusal codes.Code,
) {
	t.Helper()
	conn := must(grpc.NewClient(f.address, grpc.WithTransportCredentials(transport)))
	defer conn.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	services := f.server.grpc.GetServiceInfo()
	if len(services) != 4 {
		t.Fatalf("the server has %v, want Hammock, health and two versions of reflection", services)
	}
	for service, info := range services {
		for _, method := range info.Methods {
			description := &grpc.StreamDesc{ClientStreams: true, ServerStreams: true}
			stream, err := conn.NewStream(ctx, description, "/"+service+"/"+method.Name)
			if err == nil {
				_, _ = stream.SendMsg(&emptypb.Empty{}), stream.CloseSend()
				err = stream.RecvMsg(&emptypb.Empty{})
			}
			got, want := status.Code(err), refusal
			if got == codes.InvalidArgument || got == codes.NotFound { // the empty message got through
				got = codes.OK
			}
			if service == grpc_health_v1.Health_ServiceDesc.ServiceName && refusal == codes.Unauthenticated {
				want = codes.OK
			}
			if got != want {
				t.Errorf("%s/%s gave %v, want %v", service, method.Name, err, want)
			}
		}
	}
}

func withHeader(t *testing.T, authorization string) context.Context {
	return metadata.AppendToOutgoingContext(t.Context(), "authorization", authorization)
}

func TestToken(t *testing.T) {
	f := start(t, Config{Token: "secret"})
	plain := insecure.NewCredentials()
	f.wantAccess(withHeader(t, "Bearer secret"), t, plain, codes.OK)
	f.wantAccess(t.Context(), t, plain, codes.Unauthenticated)
	for _, wrong := range []string{
		"", "secret", "Bearer ", "Bearer secre", "Bearer secrets", "Bearer SECRET", "Basic secret",
	} {
		f.wantAccess(withHeader(t, wrong), t, plain, codes.Unauthenticated)
	}
}

func TestMutualTLS(t *testing.T) {
	serverCertificate, serverPool := selfSigned(time.Hour)
	trusted, clientPool := selfSigned(time.Hour)
	stranger, _ := selfSigned(time.Hour)
	expired, _ := selfSigned(-time.Hour)
	clientPool.AddCert(must(x509.ParseCertificate(expired.Certificate[0])))
	presenting := func(certificate tls.Certificate) credentials.TransportCredentials {
		return credentials.NewTLS(&tls.Config{
			RootCAs: serverPool,
			GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
				return &certificate, nil
			},
		})
	}
	settings := &tls.Config{Certificates: []tls.Certificate{serverCertificate}, ClientCAs: clientPool}

	f := start(t, Config{TLS: settings})
	f.wantAccess(t.Context(), t, presenting(trusted), codes.OK)
	f.wantAccess(t.Context(), t, presenting(tls.Certificate{}), codes.Unauthenticated)
	// These fail in the handshake.
	for _, transport := range []credentials.TransportCredentials{
		presenting(stranger), presenting(expired), insecure.NewCredentials(),
	} {
		f.wantAccess(t.Context(), t, transport, codes.Unavailable)
	}

	both := start(t, Config{TLS: settings, Token: "secret"})
	both.wantAccess(withHeader(t, "Bearer secret"), t, presenting(trusted), codes.OK)
	both.wantAccess(t.Context(), t, presenting(trusted), codes.Unauthenticated)
	both.wantAccess(withHeader(t, "Bearer secret"), t, presenting(tls.Certificate{}), codes.Unauthenticated)
}

func TestStrangersTakeNoPlaceInTheQueue(t *testing.T) {
	f := start(t, Config{Token: "secret", Limits: Limits{Jobs: 1, Queue: 1}})
	f.stall(withHeader(t, "Bearer secret"))
	f.waitForLoad(t, 1, 0)
	_, err := f.stall(t.Context()).Recv()
	wantCode(t, err, codes.Unauthenticated, "token")
}
