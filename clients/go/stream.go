package client

import (
	"context"
	"errors"
	"io"
	"iter"

	"google.golang.org/grpc"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// ErrIncomplete means that a stream ended with no error and no summary, so that
// the events before it are not the whole answer.
var ErrIncomplete = errors.New("the stream ended without its summary")

// call returns the events of one call. Each range over them makes the call
// anew, and leaving the loop early cancels it. An error is the last item.
// inspect sees each event first, and may change it. Its objection to a summary ends the call.
func call[Request, Response any](
	ctx context.Context,
	names numbering,
	open func(context.Context, ...grpc.CallOption) (grpc.BidiStreamingClient[Request, Response], error),
	upload func(send func(*Request) error) error,
	inspect func(*Response) (isSummary bool, objection error),
) iter.Seq2[*Response, error] {
	return func(yield func(*Response, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		stream, err := open(ctx)
		if err != nil {
			yield(nil, err)
			return
		}
		if err = upload(stream.Send); err == nil {
			err = stream.CloseSend()
		}
		// EOF means that the server has ended the call, and Recv tells why.
		if err != nil && !errors.Is(err, io.EOF) {
			yield(nil, err)
			return
		}
		for complete := false; ; {
			event, err := stream.Recv()
			if errors.Is(err, io.EOF) {
				if complete {
					return
				}
				err = ErrIncomplete
			}
			if err != nil {
				yield(nil, names.restoreStatus(err))
				return
			}
			isSummary, objection := inspect(event)
			if isSummary && objection != nil {
				yield(nil, objection)
				return
			}
			complete = complete || isSummary
			if !yield(event, nil) {
				return
			}
		}
	}
}

// first returns options for the first piece of a graph, and nil for the rest.
func first[Options any](piece *hammockv1.Graph, options *Options) *Options {
	if piece.GetSize() == nil {
		return nil
	}
	return options
}

// StreamCheck yields the events of [Client.Check] as they are computed.
func (c *Client) StreamCheck(
	ctx context.Context, g *graph.Graph, options *hammockv1.CheckOptions,
) iter.Seq2[*hammockv1.CheckResponse, error] {
	names, _ := number(g, options.GetOmitVertices() && !options.GetWithIds())
	upload := func(send func(*hammockv1.CheckRequest) error) error {
		return sendGraph(g, names.inUse(), func(piece *hammockv1.Graph) error {
			return send(&hammockv1.CheckRequest{Graph: piece, Options: first(piece, options)})
		})
	}
	return call(ctx, names, c.service.Check, upload, func(event *hammockv1.CheckResponse) (bool, error) {
		names.restoreAll(event.GetSummary().GetBranchVertices())
		return event.GetSummary() != nil, checkMode(g, event.GetSummary())
	})
}

// StreamDecompose yields the events of [Client.Decompose] as they are computed.
func (c *Client) StreamDecompose(
	ctx context.Context, g *graph.Graph, options *hammockv1.DecomposeOptions,
) iter.Seq2[*hammockv1.DecomposeResponse, error] {
	options = join(&hammockv1.DecomposeOptions{}, options)
	names := numberRooted(g, options.OmitVertices && !options.WithIds, &options.Root)
	upload := func(send func(*hammockv1.DecomposeRequest) error) error {
		if err := refuseDirected(g, "the hammock decomposition"); err != nil {
			return err
		}
		return sendGraph(g, names.inUse(), func(piece *hammockv1.Graph) error {
			return send(&hammockv1.DecomposeRequest{Graph: piece, Options: first(piece, options)})
		})
	}
	return call(ctx, names, c.service.Decompose, upload, func(event *hammockv1.DecomposeResponse) (bool, error) {
		return event.GetSummary() != nil, nil
	})
}

// StreamChop yields the events of [Client.Chop] as they are computed.
func (c *Client) StreamChop(
	ctx context.Context, g *graph.Graph, options *hammockv1.ChopOptions,
) iter.Seq2[*hammockv1.ChopResponse, error] {
	options = join(&hammockv1.ChopOptions{}, options)
	names := numberRooted(g, options.OmitVertices && !options.WithIds, &options.Root)
	upload := func(send func(*hammockv1.ChopRequest) error) error {
		if err := refuseDirected(g, "a chop"); err != nil {
			return err
		}
		return sendGraph(g, names.inUse(), func(piece *hammockv1.Graph) error {
			return send(&hammockv1.ChopRequest{Graph: piece, Options: first(piece, options)})
		})
	}
	return call(ctx, names, c.service.Chop, upload, func(event *hammockv1.ChopResponse) (bool, error) {
		return event.GetSummary() != nil, checkChop(options, event.GetSummary())
	})
}

// StreamPartition yields the events of [Client.Partition] as they are computed.
func (c *Client) StreamPartition(
	ctx context.Context, g *graph.Graph, options *hammockv1.PartitionOptions,
) iter.Seq2[*hammockv1.PartitionResponse, error] {
	names, _ := number(g, options.GetOmitVertices() && !options.GetWithIds())
	upload := func(send func(*hammockv1.PartitionRequest) error) error {
		if err := refuseDirected(g, "a scattering partition"); err != nil {
			return err
		}
		return sendGraph(g, names.inUse(), func(piece *hammockv1.Graph) error {
			return send(&hammockv1.PartitionRequest{Graph: piece, Options: first(piece, options)})
		})
	}
	return call(ctx, names, c.service.Partition, upload, func(event *hammockv1.PartitionResponse) (bool, error) {
		return event.GetSummary() != nil, nil
	})
}

// StreamReduce yields the events of [Client.Reduce] as they are computed.
func (c *Client) StreamReduce(
	ctx context.Context, g *graph.Graph, terminals []string, options *hammockv1.ReduceOptions,
) iter.Seq2[*hammockv1.ReduceResponse, error] {
	return c.StreamReduceJob(ctx, Job{Graph: g, Terminals: terminals}, options)
}

// StreamVerify yields the events of [Client.Verify] as they are computed.
func (c *Client) StreamVerify(
	ctx context.Context, g *graph.Graph, terminals []string, claim Claim, options *hammockv1.VerifyOptions,
) iter.Seq2[*hammockv1.VerifyResponse, error] {
	return c.StreamVerifyJob(ctx, Job{Graph: g, Terminals: terminals}, claim, options)
}

// StreamDistances yields the events of [Client.Distances] as they are computed. A
// caller that takes the rows one by one needs no memory for the table.
func (c *Client) StreamDistances(
	ctx context.Context, g *graph.Graph, terminals []string, options *hammockv1.DistancesOptions,
) iter.Seq2[*hammockv1.DistancesResponse, error] {
	return c.StreamDistancesJob(ctx, Job{Graph: g, Terminals: terminals}, options)
}
