package service

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/events"
	"github.com/hammock/hammock/server/internal/upload"
)

// A call is a job that has terminals, with the network that it works on.
type call struct {
	*upload.Job
	ctx context.Context
	in  *upload.Receiver
	out *events.Sender

	// network is the served or the uploaded one, and input is its graph.
	network *network.Network
	input   *graph.Graph
	digest  string
	release func()
	// vertices are those of the terminals that were given by id.
	vertices []int32

	// These are set by locate. There are no placements unless the answer has them.
	metric     *network.Metric
	places     []network.Place
	placements []*hammockv1.Placement
}

// begin finds the network and the terminals of a job. The caller must release the call.
func (s *service) begin(
	stream grpc.ServerStream, response proto.Message, in *upload.Receiver, job *upload.Job,
) (c *call, err error) {
	c = &call{
		Job: job, ctx: stream.Context(), in: in, out: events.NewSender(stream, response, nil, true),
		network: job.Uploaded, release: func() {},
	}
	if name := job.Asked.GetNetwork(); name != "" {
		lease, err := s.networks.Acquire(name)
		if err != nil {
			return nil, err
		}
		c.network, c.digest, c.release = lease.Network, lease.Network.Digest(), lease.Release
		c.Asked.Turns = c.network.Details().ObeyTurns
	}
	c.input = c.network.Graph()
	if c.vertices, err = job.Vertices(c.input); err == nil {
		_, err = c.network.SumIndexes(job.Asked.GetSums())
	}
	if err != nil {
		c.release()
		return nil, err
	}
	return c, nil
}

func (c *call) workers() int { return admission.TicketOf(c.ctx).Workers() }

// locate snaps the points, and then applies the changes, so that no closure moves a point.
func (c *call) locate(options *hammockv1.SnapOptions) error {
	snapped, err := c.network.Snap(c.ctx, c.Points, convert.SnapOptions(options))
	if err != nil {
		return err
	}
	c.places = make([]network.Place, 0, c.Places())
	for _, v := range c.vertices {
		c.places = append(c.places, network.AtVertex(v))
	}
	for _, point := range snapped {
		c.places = append(c.places, point.Place)
	}
	if c.metric, err = c.network.Metric().Change(c.Changes...); err != nil || !wire.HasKernel(c.Asked) {
		return err
	}
	c.placements = convert.Placements(c.network, c.vertices, c.Points, snapped)
	cutOff, err := c.metric.CutOff(c.ctx, c.places, c.workers())
	for _, terminal := range cutOff {
		c.placements[terminal].CutOff = true
	}
	return err
}

// sendObeyed sends the first event, if the call has one. Bad input is refused before it.
func (c *call) sendObeyed() error {
	if c.Asked == nil {
		return nil
	}
	return c.out.Send("obeyed", c.Asked)
}

// pairsAmong returns the listed pairs as vertices, given that of each terminal. It is nil if none is listed.
func (c *call) pairsAmong(vertices []int32) (pairs [][2]int32) {
	for _, pair := range c.Pairs {
		pairs = append(pairs, [2]int32{vertices[pair.Source], vertices[pair.Target]})
	}
	return pairs
}
