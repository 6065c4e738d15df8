package service

import (
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Routes(stream hammockv1.HammockService_RoutesServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Distances)
	job, options, err := upload.ReceiveJob[hammockv1.RoutesRequest, hammockv1.RoutesOptions](in, nil)
	if err != nil {
		return err
	}
	c, err := s.begin(stream, &hammockv1.RoutesResponse{}, in, job)
	if err != nil {
		return err
	}
	defer c.release()
	if len(c.Pairs) == 0 {
		return graph.Errorf("pairs", "there is no pair to find a route for")
	}
	tripOptions, err := c.beginTrips(network.Shape{}, options.GetSnap(), hammockv1.Stage_STAGE_ROUTES)
	if err != nil {
		return err
	}
	summary := &hammockv1.RoutesSummary{
		Input: convert.Size(c.input), Routes: int64(len(c.Pairs)), Directed: c.input.Directed(),
		Warnings: convert.PlacementWarnings(c.placements), Digest: c.digest, Obeyed: c.Asked,
	}
	err = c.metric.Routes(c.ctx, c.places, c.Pairs, tripOptions, func(i int, route network.Route) error {
		if math.IsInf(route.Weight, 1) {
			summary.UnreachablePairs++
		}
		return c.out.Route(convert.Route(c.network, i, c.Pairs[i], route, options))
	})
	if err != nil {
		return err
	}
	return c.out.Send("summary", summary)
}
