package service

import (
	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Verify(stream hammockv1.HammockService_VerifyServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Verify)
	var sent upload.Claim
	take := func(request *hammockv1.VerifyRequest) error { return sent.Add(in, request) }
	job, options, err := upload.ReceiveJob[hammockv1.VerifyRequest, hammockv1.VerifyOptions](in, take)
	if err != nil {
		return err
	}
	c, err := s.begin(stream, &hammockv1.VerifyResponse{}, in, job)
	if err != nil {
		return err
	}
	defer c.release()
	g, terminals := c.input, c.vertices
	if wire.HasKernel(c.Asked) {
		g, terminals, err = c.kernelOf(options.GetSnap())
	} else {
		err = c.sendObeyed()
	}
	if err != nil {
		return err
	}
	verdict, err := c.judge(g, terminals, &sent, options)
	if err != nil {
		return err
	}
	verdict.Input, verdict.Digest, verdict.Obeyed = convert.Size(c.input), c.digest, c.Asked
	verdict.Warnings = append(convert.PlacementWarnings(c.placements), verdict.Warnings...)
	return c.out.Send("summary", verdict)
}

// kernelOf returns the graph in which a claim was made, and its terminals.
func (c *call) kernelOf(snap *hammockv1.SnapOptions) (*graph.Graph, []int32, error) {
	if err := c.beginKernel(admission.Verify, snap); err != nil {
		return nil, nil, err
	}
	k, err := c.metric.Kernel(c.ctx, c.places)
	if err != nil {
		return nil, nil, err
	}
	c.nameVertices(k)
	return k.Network.Graph(), k.Terminals, c.out.Placements(c.placements)
}

func (c *call) judge(
	g *graph.Graph, terminals []int32, sent *upload.Claim, options *hammockv1.VerifyOptions,
) (*hammockv1.Verdict, error) {
	claim, unknown, err := sent.Resolve(g)
	if err != nil {
		return nil, err
	}
	if unknown != nil {
		return convert.Invalid(g, unknown), nil
	}
	claim.Pairs = c.pairsAmong(terminals)
	heartbeat := c.out.Heartbeat(&hammockv1.Progress{Stage: hammockv1.Stage_STAGE_VERIFY})
	verdict, err := distortion.Verify(c.ctx, g, terminals, claim, distortion.Options{
		ForceExact: options.GetForceExact(), Slack: options.GetSlack(),
		Workers: c.workers(), Observer: &distortion.Observer{Heartbeat: heartbeat},
	})
	if err != nil {
		return nil, err
	}
	return convert.Verdict(g, claim, verdict), nil
}
