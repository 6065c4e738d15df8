//go:build integration

package integration

import (
	"errors"
	"io"
	"net"
	"regexp"
	"sync"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

func TestTypeScriptSuite(t *testing.T) {
	t.Parallel()
	cmd := nodeCommand(t, "--test", "--test-reporter=tap", "test/calls.test.js", "test/failures.test.js",
		"test/local.test.js", "test/networks.test.js")
	report := run(t, withEnv(cmd, append(suiteServers(t), commandOnPath(t))...))
	passed := regexp.MustCompile(`# pass [1-9]\d*`).FindString(report)
	if passed == "" {
		t.Fatalf("no test passed:\n%s", report)
	}
	t.Log(passed)
}

// suiteServers starts the servers that a client's own tests call, and returns
// the variables that name them.
func suiteServers(t *testing.T) []string {
	dir := writeCredentials(t)
	token := "--token-file=" + dir + "/token"
	secure := []string{"--tls-cert=" + dir + "/server.pem", "--tls-key=" + dir + "/server.key"}
	return []string{
		"CREDENTIALS=" + dir,
		"PLAIN_SERVER=" + serve(t).address,
		"LIMITED_SERVER=" + serve(t, "--max-edges=1000").address,
		"TOKEN_SERVER=" + serve(t, token).address,
		"TLS_SERVER=" + serve(t, secure...).address,
		"MUTUAL_SERVER=" + serve(t, append(secure, token, "--tls-client-ca="+dir+"/ca.pem")...).address,
		"SCRIPTED_SERVER=" + serveScripted(t),
	}
}

// scripted is a server whose Reduce does what the real one cannot be made to do
// at a chosen moment. The call's terminal names the script.
type scripted struct {
	hammockv1.UnimplementedHammockServiceServer
	// stalled is held for reading by each call that waits for its cancel.
	stalled sync.RWMutex
}

func serveScripted(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	server := grpc.NewServer()
	hammockv1.RegisterHammockServiceServer(server, &scripted{})
	go func() { _ = server.Serve(listener) }() // ends with Stop
	t.Cleanup(server.Stop)
	return listener.Addr().String()
}

func (s *scripted) Reduce(stream hammockv1.HammockService_ReduceServer) error {
	var script string
	for {
		request, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		for _, terminal := range request.GetTerminals() {
			script = terminal
		}
	}
	progress := &hammockv1.ReduceResponse{Event: &hammockv1.ReduceResponse_Progress{}}
	summary := &hammockv1.ReduceResponse{Event: &hammockv1.ReduceResponse_Summary{}}
	switch script {
	case "cut":
		return stream.Send(progress)
	case "stall":
		s.stalled.RLock()
		defer s.stalled.RUnlock()
		err := stream.Send(progress)
		<-stream.Context().Done()
		return errors.Join(err, stream.Context().Err())
	case "idle": // succeeds once every stalled call has been cancelled
		s.stalled.Lock()
		defer s.stalled.Unlock()
		return stream.Send(summary)
	case "busy":
		refusal, err := status.New(codes.ResourceExhausted, "busy").WithDetails(
			&errdetails.DebugInfo{Detail: "a detail that clients do not know"},
			&errdetails.QuotaFailure{Violations: []*errdetails.QuotaFailure_Violation{{Subject: "max-queue"}}},
			&errdetails.RetryInfo{RetryDelay: durationpb.New(1500 * time.Millisecond)})
		if err != nil {
			return err
		}
		return refusal.Err()
	case "split": // a path over two events, with an event of a newer schema between them
		unknown := &hammockv1.ReduceResponse{}
		unknown.ProtoReflect().SetUnknown([]byte{0xfa, 0x7f, 0})
		return errors.Join(
			stream.Send(paths(&hammockv1.Path{Vertices: []int32{0, 1}})),
			stream.Send(unknown),
			stream.Send(paths(&hammockv1.Path{Vertices: []int32{2}},
				&hammockv1.Path{MinorEdge: 1, Vertices: []int32{2, 3}})),
			stream.Send(summary))
	}
	return status.Errorf(codes.Unimplemented, "no script %q", script)
}

func paths(list ...*hammockv1.Path) *hammockv1.ReduceResponse {
	return &hammockv1.ReduceResponse{Event: &hammockv1.ReduceResponse_Paths{Paths: &hammockv1.Paths{Paths: list}}}
}
