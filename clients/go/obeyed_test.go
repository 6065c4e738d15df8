package client_test

import (
	"errors"
	"io"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// oldServer knows only graphs and their terminals, and says nothing of the rest.
type oldServer struct {
	hammockv1.UnimplementedHammockServiceServer
}

func (oldServer) Distances(stream hammockv1.HammockService_DistancesServer) error {
	hasGraph := false
	for {
		request, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		hasGraph = hasGraph || request.GetGraph() != nil
	}
	if !hasGraph {
		return status.Error(codes.InvalidArgument, "the graph is empty")
	}
	summary := &hammockv1.DistancesSummary{Directed: true}
	return stream.Send(&hammockv1.DistancesResponse{Event: &hammockv1.DistancesResponse_Summary{Summary: summary}})
}

func TestAnOldServerIsNamedAndGivesNoAnswer(t *testing.T) {
	old := grpc.NewServer()
	hammockv1.RegisterHammockServiceServer(old, oldServer{})
	t.Cleanup(old.Stop)
	c := dial(t, old.Serve)
	g, ids := line(3)
	g = must(g.AsDirected())
	plain := client.Job{Graph: g, Terminals: ids}
	must(c.DistancesJob(t.Context(), plain, nil))
	for name, job := range map[string]client.Job{
		"a network": {Network: "town", Terminals: ids},
		"points":    {Graph: g, Terminals: ids, Points: []*hammockv1.Point{{}}},
		"changes":   {Graph: g, Terminals: ids, Changes: []*hammockv1.Change{{}}},
		"pairs":     {Graph: g, Terminals: ids, Pairs: [][2]int{{0, 1}}},
		"turns":     {Graph: g, Terminals: ids, Details: &network.Details{ObeyTurns: true}},
	} {
		result, err := c.DistancesJob(t.Context(), job, nil)
		if !errors.Is(err, client.ErrTooOld) || result.Summary != nil {
			t.Errorf("%s gave %v, %v", name, result.Summary, err)
		}
	}
	_, rectangular := c.DistancesJob(t.Context(), plain, &hammockv1.DistancesOptions{Targets: []int32{0}})
	_, listing := c.ListNetworks(t.Context())
	_, finding := c.FindEdges(t.Context(), "town", "lane")
	plain.Pairs = [][2]int{{0, 1}}
	_, routing := c.Routes(t.Context(), plain, nil)
	for i, err := range []error{rectangular, listing, finding, routing} {
		if !errors.Is(err, client.ErrTooOld) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}
