package service

import (
	"github.com/hammock/hammock/core/hammock"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/events"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Decompose(stream hammockv1.HammockService_DecomposeServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Decompose)
	g, options, err := upload.Receive[hammockv1.DecomposeRequest, hammockv1.DecomposeOptions](in, nil)
	if err != nil {
		return err
	}
	roots, err := convert.Roots(g, options.Root)
	if err != nil {
		return err
	}
	out := events.NewSender(stream, &hammockv1.DecomposeResponse{}, g, options.GetOmitVertices())
	if err := out.WithIDs(g, options.GetWithIds()); err != nil {
		return err
	}
	summary := &hammockv1.DecomposeSummary{Input: convert.Size(g)}
	result, err := hammock.Decompose(stream.Context(), g,
		hammock.Options{Roots: roots, Ears: options.GetEars(), Observer: hammock.Observer{
			Tree: out.Tree,
			Class: func(class hammock.Class) error {
				summary.CrossEdges += int32(len(class.CrossEdges))
				return out.Class(g, class)
			},
			Hammock: out.Hammock,
			Ear:     out.Ear,
		}})
	if err != nil {
		return out.Refuse(err)
	}
	out.EdgeSet("base_tree", result.Base)
	out.EdgeSet("redundant_edges", result.Redundant)
	summary.Components = int32(len(result.Tree.Roots))
	summary.Hammocks = int32(len(result.Hammocks))
	summary.Ears = int32(len(result.Ears))
	summary.BaseTreeEdges, summary.RedundantEdges = int32(len(result.Base)), int32(len(result.Redundant))
	return out.Send("summary", summary)
}
