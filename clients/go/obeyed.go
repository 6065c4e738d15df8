package client

import (
	"context"
	"iter"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// ErrTooOld takes the place of the first event when a server does not know all that a
// call asks for, and would answer another question. Its code is UNIMPLEMENTED.
var ErrTooOld = status.Error(codes.Unimplemented, "the server does not know all that the call asks for "+
	"(such as networks, points, changes, turns, routes, pairs or sums): it needs a newer version of Hammock")

// obeying passes on the events of a call if the first says that all was obeyed. asked is
// nil for a call that any server understands.
func obeying[Response interface{ GetObeyed() *hammockv1.Obeyed }](
	ctx context.Context, c *Client, asked *hammockv1.Obeyed, events iter.Seq2[Response, error],
) iter.Seq2[Response, error] {
	if asked == nil {
		return events
	}
	return func(yield func(Response, error) bool) {
		first := true
		for event, err := range events {
			if first && (err == nil && !obeys(event.GetObeyed(), asked) || c.refusedForAge(ctx, err)) {
				var none Response
				yield(none, ErrTooOld)
				return
			}
			first = false
			if !yield(event, err) {
				return
			}
		}
	}
}

func obeys(obeyed, asked *hammockv1.Obeyed) bool {
	if obeyed == nil {
		return false
	}
	known := proto.CloneOf(obeyed)
	known.ProtoReflect().SetUnknown(nil)
	known.Turns = known.Turns && asked.GetTurns() // a network may obey them unasked
	return proto.Equal(known, asked)
}

// refusedForAge tells whether an error comes of what the server dropped, as that the call
// has no graph or no terminal.
func (c *Client) refusedForAge(ctx context.Context, err error) bool {
	if status.Code(err) == codes.InvalidArgument {
		_, err = c.service.ListNetworks(ctx, &hammockv1.ListNetworksRequest{})
	}
	return status.Code(err) == codes.Unimplemented
}

// orTooOld words the error of an RPC that an older server lacks.
func orTooOld(err error) error {
	if status.Code(err) == codes.Unimplemented {
		return ErrTooOld
	}
	return err
}
