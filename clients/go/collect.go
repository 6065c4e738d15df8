package client

import (
	"context"
	"iter"

	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Check tells whether g is series-parallel, with a witness if it is not.
func (c *Client) Check(ctx context.Context, g *graph.Graph) (*CheckResult, error) {
	result := &CheckResult{}
	return result, collect(c.StreamCheck(ctx, g, &hammockv1.CheckOptions{OmitVertices: true}), result.Add)
}

// Decompose returns the hammock decomposition of g. If g is not series-parallel,
// the error is FAILED_PRECONDITION and the result has only the clawed cycle.
func (c *Client) Decompose(
	ctx context.Context, g *graph.Graph, options *hammockv1.DecomposeOptions,
) (*DecomposeResult, error) {
	result := &DecomposeResult{}
	options = join(&hammockv1.DecomposeOptions{OmitVertices: true}, options)
	return result, collect(c.StreamDecompose(ctx, g, options), result.Add)
}

// Chop cuts g into annuli of about options.Width. If g is not series-parallel,
// the error is FAILED_PRECONDITION and the result has only the clawed cycle.
func (c *Client) Chop(ctx context.Context, g *graph.Graph, options *hammockv1.ChopOptions) (*ChopResult, error) {
	result := &ChopResult{}
	options = join(&hammockv1.ChopOptions{OmitVertices: true}, options)
	return result, collect(c.StreamChop(ctx, g, options), result.Add)
}

// Partition splits g into connected parts of diameter at most options.Delta.
func (c *Client) Partition(
	ctx context.Context, g *graph.Graph, options *hammockv1.PartitionOptions,
) (*PartitionResult, error) {
	result := &PartitionResult{}
	options = join(&hammockv1.PartitionOptions{OmitVertices: true}, options)
	return result, collect(c.StreamPartition(ctx, g, options), result.Add)
}

// Reduce shrinks g to a minor that keeps the terminals, which are ids.
func (c *Client) Reduce(
	ctx context.Context, g *graph.Graph, terminals []string, options *hammockv1.ReduceOptions,
) (*ReduceResult, error) {
	return c.ReduceJob(ctx, Job{Graph: g, Terminals: terminals}, options)
}

// Verify judges a claimed minor of g. An invalid minor is a verdict, and not an
// error.
func (c *Client) Verify(
	ctx context.Context, g *graph.Graph, terminals []string, claim Claim, options *hammockv1.VerifyOptions,
) (*hammockv1.Verdict, error) {
	return c.VerifyJob(ctx, Job{Graph: g, Terminals: terminals}, claim, options)
}

// Distances returns the exact distance from each terminal to each, in the order
// given. The terminals are ids, and may repeat.
func (c *Client) Distances(
	ctx context.Context, g *graph.Graph, terminals []string, options *hammockv1.DistancesOptions,
) (*DistancesResult, error) {
	return c.DistancesJob(ctx, Job{Graph: g, Terminals: terminals}, options)
}

func collect[Response any](events iter.Seq2[*Response, error], add func(*Response)) error {
	for event, err := range events {
		if err != nil {
			return err
		}
		add(event)
	}
	return nil
}

// join appends a chunk's lists to the whole's, and returns the whole. Either
// may be nil. The chunk is copied, so that the caller's event never changes.
func join[T any, Message interface {
	*T
	proto.Message
}](whole, chunk Message) Message {
	if chunk == nil {
		return whole
	}
	if whole == nil {
		whole = new(T)
	}
	proto.Merge(whole, chunk)
	return whole
}
