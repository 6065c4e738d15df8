package service

import (
	"github.com/hammock/hammock/core/scatter"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/events"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Chop(stream hammockv1.HammockService_ChopServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Chop)
	g, options, err := upload.Receive[hammockv1.ChopRequest, hammockv1.ChopOptions](in, nil)
	if err != nil {
		return err
	}
	settings, err := convert.ChopOptions(g, options)
	if err != nil {
		return err
	}
	out := events.NewSender(stream, &hammockv1.ChopResponse{}, g, options.GetOmitVertices())
	if err := out.WithIDs(g, options.GetWithIds()); err != nil {
		return err
	}
	settings.Observer.Level = func(level *scatter.Level) error {
		if options.GetDecomposition() {
			out.LevelDecomposition(level)
		}
		return out.LevelAnnuli(level)
	}
	result, err := scatter.Chop(stream.Context(), g, options.GetWidth(), settings)
	if err != nil {
		return out.Refuse(err)
	}
	out.EdgeSet("cut_edges", result.CutEdges)
	annuli := map[int64]bool{}
	for _, annulus := range result.Annulus {
		annuli[annulus] = true
	}
	summary := &hammockv1.ChopSummary{
		Input:           convert.Size(g),
		Annuli:          int32(len(annuli)),
		MovedBoundaries: int32(len(result.Moves)),
		CutEdges:        int32(len(result.CutEdges)),
		Offset:          options.Offset,
	}
	if options.GetRule() != hammockv1.ChopRule_CHOP_RULE_UNSPECIFIED {
		summary.Rule = new(options.GetRule())
	}
	if options.GetMeasure() {
		if err := out.Flush(); err != nil {
			return err
		}
		witness, err := scatter.FindWitness(stream.Context(), g, result,
			scatter.MeasureOptions{ForceExact: options.GetForceExact()})
		if err != nil {
			return err
		}
		out.Witness(witness)
		summary.MostCuts, summary.Exact = new(int32(witness.Cuts)), &witness.Exact
	}
	return out.Send("summary", summary)
}
