package service

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/seriesparallel"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/events"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Check(stream hammockv1.HammockService_CheckServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Check)
	g, options, err := upload.Receive[hammockv1.CheckRequest, hammockv1.CheckOptions](in, nil)
	if err != nil {
		return err
	}
	witness, err := seriesparallel.FindClawedCycle(stream.Context(), g.AsUndirected())
	if err != nil {
		return err
	}
	out := events.NewSender(stream, &hammockv1.CheckResponse{}, g, options.GetOmitVertices())
	if err := out.WithIDs(g, options.GetWithIds()); err != nil {
		return err
	}
	_, components := g.Components()
	summary := &hammockv1.CheckSummary{
		Input:          convert.Size(g),
		Components:     int32(components),
		SeriesParallel: new(witness == nil),
		Directed:       g.Directed(),
	}
	if g.Directed() {
		summary.StrongComponents, summary.LargestStrongComponent = strongComponents(g)
	}
	if witness != nil {
		out.ClawedCycle(witness)
		for _, v := range witness.BranchVertices() {
			summary.BranchVertices = append(summary.BranchVertices, g.ID(v))
		}
	}
	return out.Send("summary", summary)
}

// strongComponents returns their number, and the size of the largest.
func strongComponents(g *graph.Graph) (count, largest int32) {
	components, found := g.StrongComponents()
	sizes := make([]int32, found)
	for _, component := range components {
		sizes[component]++
		largest = max(largest, sizes[component])
	}
	return int32(found), largest
}
