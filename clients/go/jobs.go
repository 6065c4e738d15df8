package client

import (
	"context"
	"iter"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// ListNetworks describes the networks that the server holds, in the order of their names.
func (c *Client) ListNetworks(ctx context.Context) ([]*hammockv1.Network, error) {
	response, err := c.service.ListNetworks(ctx, &hammockv1.ListNetworksRequest{})
	return response.GetNetworks(), orTooOld(err)
}

// FindEdges returns the ids of a served network's edges whose street has this text in its name.
func (c *Client) FindEdges(ctx context.Context, network, name string) (*hammockv1.FindEdgesResponse, error) {
	response, err := c.service.FindEdges(ctx, &hammockv1.FindEdgesRequest{Network: network, Name: name})
	return response, orTooOld(err)
}

// DistancesJob returns the table of a job, or the distances of its pairs if it has some.
func (c *Client) DistancesJob(
	ctx context.Context, job Job, options *hammockv1.DistancesOptions,
) (*DistancesResult, error) {
	result := &DistancesResult{}
	keep := func(event *hammockv1.DistancesResponse) { result.add(event, true) }
	return result, collect(c.StreamDistancesJob(ctx, job, options), keep)
}

// StreamDistancesJob yields the events of [Client.DistancesJob] as they are computed.
func (c *Client) StreamDistancesJob(
	ctx context.Context, job Job, options *hammockv1.DistancesOptions,
) iter.Seq2[*hammockv1.DistancesResponse, error] {
	names := job.number(true) // the answer has no id
	upload := func(send func(*hammockv1.DistancesRequest) error) error {
		return job.send(names.inUse(), func(p *part) error {
			return send(&hammockv1.DistancesRequest{
				Options: optionsOf(p, options), Graph: p.graph, Network: p.network,
				Terminals: p.terminals, Points: p.points, Changes: p.changes, Pairs: p.pairs,
			})
		})
	}
	inspect := func(event *hammockv1.DistancesResponse) (bool, error) {
		return event.GetSummary() != nil, checkMode(job.Graph, event.GetSummary())
	}
	return obeying(ctx, c, job.asked(options), call(ctx, names, c.service.Distances, upload, inspect))
}

// Routes returns a shortest path for each of the job's pairs.
func (c *Client) Routes(ctx context.Context, job Job, options *hammockv1.RoutesOptions) (*RoutesResult, error) {
	result := &RoutesResult{}
	return result, collect(c.StreamRoutes(ctx, job, options), result.Add)
}

// StreamRoutes yields the events of [Client.Routes] as they are computed.
func (c *Client) StreamRoutes(
	ctx context.Context, job Job, options *hammockv1.RoutesOptions,
) iter.Seq2[*hammockv1.RoutesResponse, error] {
	names := job.number(true) // the answer has no id
	upload := func(send func(*hammockv1.RoutesRequest) error) error {
		return job.send(names.inUse(), func(p *part) error {
			return send(&hammockv1.RoutesRequest{
				Options: optionsOf(p, options), Graph: p.graph, Network: p.network,
				Terminals: p.terminals, Points: p.points, Changes: p.changes, Pairs: p.pairs,
			})
		})
	}
	inspect := func(event *hammockv1.RoutesResponse) (bool, error) {
		return event.GetSummary() != nil, checkMode(job.Graph, event.GetSummary())
	}
	return obeying(ctx, c, job.asked(options), call(ctx, names, c.service.Routes, upload, inspect))
}

// ReduceJob shrinks a job's graph to a minor that keeps its terminals. With a network,
// points, changes or turns, the result's ids and indexes are those of a [Kernel].
func (c *Client) ReduceJob(ctx context.Context, job Job, options *hammockv1.ReduceOptions) (*ReduceResult, error) {
	result := &ReduceResult{}
	needsIDs := wire.HasKernel(job.asked(options)) && !options.GetOmitAssignment()
	options = join(&hammockv1.ReduceOptions{OmitVertices: !needsIDs}, options)
	return result, collect(c.StreamReduceJob(ctx, job, options), result.Add)
}

// StreamReduceJob yields the events of [Client.ReduceJob] as they are computed.
func (c *Client) StreamReduceJob(
	ctx context.Context, job Job, options *hammockv1.ReduceOptions,
) iter.Seq2[*hammockv1.ReduceResponse, error] {
	names := job.number(options.GetOmitVertices() && !options.GetSendKernel() && !options.GetWithIds())
	upload := func(send func(*hammockv1.ReduceRequest) error) error {
		return job.send(names.inUse(), func(p *part) error {
			return send(&hammockv1.ReduceRequest{
				Options: optionsOf(p, options), Graph: p.graph, Network: p.network,
				Terminals: p.terminals, Points: p.points, Changes: p.changes, Pairs: p.pairs,
			})
		})
	}
	inspect := func(event *hammockv1.ReduceResponse) (bool, error) {
		names.restoreReduction(event)
		return event.GetSummary() != nil, checkMode(job.Graph, event.GetSummary())
	}
	return obeying(ctx, c, job.asked(options), call(ctx, names, c.service.Reduce, upload, inspect))
}

// VerifyJob judges a claimed minor of a job's graph. An invalid minor is a verdict, and
// not an error.
func (c *Client) VerifyJob(
	ctx context.Context, job Job, claim Claim, options *hammockv1.VerifyOptions,
) (*hammockv1.Verdict, error) {
	var verdict *hammockv1.Verdict
	err := collect(c.StreamVerifyJob(ctx, job, claim, options), func(event *hammockv1.VerifyResponse) {
		verdict = join(verdict, event.GetSummary())
	})
	return verdict, err
}

// StreamVerifyJob yields the events of [Client.VerifyJob] as they are computed.
func (c *Client) StreamVerifyJob(
	ctx context.Context, job Job, claim Claim, options *hammockv1.VerifyOptions,
) iter.Seq2[*hammockv1.VerifyResponse, error] {
	var names numbering // the server words a fault, and needs the ids for it
	asked, indexed := job.asked(options), job.Graph
	if wire.HasKernel(asked) {
		indexed = nil // only the server knows the kernel's indexes
	}
	upload := func(send func(*hammockv1.VerifyRequest) error) error {
		err := job.send(names.inUse(), func(p *part) error {
			return send(&hammockv1.VerifyRequest{
				Options: optionsOf(p, options), Graph: p.graph, Network: p.network,
				Terminals: p.terminals, Points: p.points, Changes: p.changes, Pairs: p.pairs,
			})
		})
		if err != nil {
			return err
		}
		return sendClaim(indexed, claim, send)
	}
	inspect := func(event *hammockv1.VerifyResponse) (bool, error) {
		return event.GetSummary() != nil, checkMode(job.Graph, event.GetSummary())
	}
	return obeying(ctx, c, asked, call(ctx, names, c.service.Verify, upload, inspect))
}
