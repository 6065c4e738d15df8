package service

import (
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/events"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Reduce(stream hammockv1.HammockService_ReduceServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Reduce)
	var settings reduce.Options
	take := func(request *hammockv1.ReduceRequest) (err error) {
		// Bad options are refused at once, and not after a long upload.
		if request.GetOptions() != nil {
			settings, err = convert.ReduceOptions(request.GetOptions())
			if err != nil {
				return err
			}
		}
		return in.AddTerminals(request.GetTerminals())
	}
	g, options, err := upload.Receive[hammockv1.ReduceRequest, hammockv1.ReduceOptions](in, take)
	if err != nil {
		return err
	}
	terminals, err := in.Terminals(g)
	if err != nil {
		return err
	}
	out := events.NewSender(stream, &hammockv1.ReduceResponse{}, g, options.GetOmitVertices())
	if err := out.WithIDs(g, options.GetWithIds()); err != nil {
		return err
	}
	settings.Observer = out.ReduceObserver(options.GetRounds())
	result, err := reduce.Reduce(stream.Context(), g, terminals, settings)
	if err != nil {
		return err
	}
	kept := result.Minor.Vertices()
	tracing := convert.Tracing(result, len(kept))
	if options.GetPaths() {
		if err := out.Send("progress", tracing); err != nil {
			return err
		}
	}
	out.Minor(g, kept, result.Minor.Edges)
	out.Assignment(result.Minor.Assignment)
	if options.GetPaths() {
		if err := out.Paths(stream.Context(), g, result.Minor.Edges, tracing); err != nil {
			return err
		}
	}
	if options.GetDetails() && result.Worst != nil {
		if err := out.WorstPaths(stream.Context(), g, result); err != nil {
			return err
		}
	}
	return out.Send("summary", convert.Report(g, result, len(kept), options))
}
