package service

import (
	"github.com/hammock/hammock/core/scatter"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/events"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Partition(stream hammockv1.HammockService_PartitionServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Partition)
	g, options, err := upload.Receive[hammockv1.PartitionRequest, hammockv1.PartitionOptions](in, nil)
	if err != nil {
		return err
	}
	out := events.NewSender(stream, &hammockv1.PartitionResponse{}, g, options.GetOmitVertices())
	if err := out.WithIDs(g, options.GetWithIds()); err != nil {
		return err
	}
	var observer scatter.Observer
	if !options.GetOmitLevels() {
		observer.Level = out.Level
	}
	parts, err := scatter.Partition(stream.Context(), g, options.GetDelta(),
		scatter.PartitionOptions{Observer: observer})
	if err != nil {
		return err
	}
	if err := out.Parts(parts.Part); err != nil {
		return err
	}
	summary := &hammockv1.PartitionSummary{
		Input:          convert.Size(g),
		Parts:          int32(parts.Count),
		Levels:         int32(parts.Levels),
		SeriesParallel: &parts.SeriesParallel,
	}
	if options.GetMeasure() {
		measured, err := scatter.MeasureParts(stream.Context(), g, parts,
			scatter.MeasureOptions{ForceExact: options.GetForceExact()})
		if err != nil {
			return err
		}
		summary.Tau = new(int32(measured.Tau))
		summary.Diameter = &measured.Diameter
		summary.Exact = &measured.Exact
	}
	return out.Send("summary", summary)
}
