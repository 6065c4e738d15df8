package events

import (
	"errors"
	"testing"

	"google.golang.org/grpc"

	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type recorder struct {
	grpc.ServerStream
	sent []*hammockv1.ReduceResponse
}

func (r *recorder) SendMsg(message any) error {
	r.sent = append(r.sent, message.(*hammockv1.ReduceResponse))
	return nil
}

// Files of events leave progress out, and must not differ by where it came.
func TestAHeartbeatCutsNoTable(t *testing.T) {
	var stream recorder
	s := NewSender(&stream, &hammockv1.ReduceResponse{}, nil, true)
	path := &hammockv1.Path{Vertices: []int32{0, 1}, Edges: []int32{0}}
	err := errors.Join(
		s.Path(path),
		s.ReduceObserver(false).Heartbeat(reduce.Progress{Stage: reduce.StageBudget, Distortion: 1.5, NonTerminals: 7}),
		s.Heartbeat(&hammockv1.Progress{})(0.5),
		s.Path(path),
		s.Flush())
	if err != nil || len(stream.sent) != 3 {
		t.Fatalf("sent %v: %v", stream.sent, err)
	}
	best, later, paths := stream.sent[0].GetProgress(), stream.sent[1].GetProgress(), stream.sent[2].GetPaths()
	if best.GetDistortion() != 1.5 || best.GetNonTerminals() != 7 || later.GetFraction() != 0.5 ||
		len(paths.GetPaths()) != 2 {
		t.Errorf("sent %v", stream.sent)
	}
}
