// Package upload joins a job's requests into its graph, its terminals and the
// minor to verify. It checks the limits and reserves memory before it allocates.
package upload

import (
	"cmp"
	"context"
	"errors"
	"io"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/limit"
)

// A Receiver takes the upload of one job, and reserves memory as that grows.
type Receiver struct {
	ctx       context.Context
	stream    grpc.ServerStream
	limits    *limit.Set
	ticket    *admission.Ticket
	footprint admission.Footprint

	messages     int   // received so far
	requestBytes int64 // their size, with their frames
	// heldBytes is the memory of what was uploaded beside vertices and edges.
	heldBytes  int64
	graph      graphBuilder
	directions directions
	details    details
	terminals  int // how many have come
}

// NewReceiver takes the stream of a job that has been admitted.
func NewReceiver(stream grpc.ServerStream, limits *limit.Set, footprint admission.Footprint) *Receiver {
	ctx := stream.Context()
	return &Receiver{
		ctx:       ctx,
		stream:    stream,
		limits:    limits,
		ticket:    admission.TicketOf(ctx),
		footprint: footprint,
		graph:     graphBuilder{limits: limits},
	}
}

// request is what the requests of all RPCs have in common.
type request[Request, Options any] interface {
	*Request
	proto.Message
	GetGraph() *hammockv1.Graph
	GetOptions() *Options
}

// Receive reads a call's messages to the end, and returns its graph and its
// options, which are never nil. If take is not nil, it gets each message too.
func Receive[Request, Options any, Message request[Request, Options]](
	r *Receiver, take func(Message) error,
) (*graph.Graph, *Options, error) {
	options, err := receive(r, take)
	if err != nil {
		return nil, nil, err
	}
	g, err := r.finishGraph()
	return g, options, err
}

func receive[Request, Options any, Message request[Request, Options]](
	r *Receiver, take func(Message) error,
) (*Options, error) {
	var options *Options
	for {
		message := Message(new(Request))
		err := r.next(message)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		given := message.GetOptions()
		if given != nil {
			if options != nil {
				return nil, graph.Errorf("options", "message %d has options, and so had an earlier one",
					r.messages)
			}
			options = given
		}
		if err := r.directions.add(r, message.GetGraph()); err != nil {
			return nil, err
		}
		if err := r.graph.add(message.GetGraph(), func() error { return r.Reserve(0) }); err != nil {
			return nil, err
		}
		if take != nil {
			if err := take(message); err != nil {
				return nil, err
			}
		}
		if err := r.Reserve(0); err != nil {
			return nil, err
		}
	}
	if r.messages == 0 {
		return nil, graph.Errorf("graph", "the call has no message, and so no graph")
	}
	return cmp.Or(options, new(Options)), nil
}

func (r *Receiver) finishGraph() (*graph.Graph, error) {
	g, err := r.graph.finish()
	if err != nil {
		return nil, err
	}
	return r.directions.apply(g)
}

// next decodes the next message, if the limits allow it.
func (r *Receiver) next(message proto.Message) error {
	const frameBytes = 5 // so that empty messages count too
	var raw rawMessage
	if err := r.stream.RecvMsg(&raw); err != nil {
		return err
	}
	defer raw.Free()
	data := raw.ReadOnlyData()
	r.messages++
	if limit.Exceeds(int64(len(data)), r.limits.MessageBytes) {
		return limit.Past(limit.MessageBytes,
			"message %d has %d bytes, and at most %d are allowed; send the graph in several",
			r.messages, len(data), r.limits.MessageBytes)
	}
	r.requestBytes += frameBytes + int64(len(data))
	if limit.Exceeds(r.requestBytes, r.limits.RequestBytes) {
		return limit.Past(limit.RequestBytes, "the call's messages have more than %d bytes", r.limits.RequestBytes)
	}
	if r.requestBytes > admission.SmallRequestBytes {
		if err := r.Lengthen(int64(len(data))); err != nil {
			return err
		}
	}
	if err := r.Reserve(decodingBytes(data)); err != nil {
		return err
	}
	if err := (proto.UnmarshalOptions{DiscardUnknown: true}).Unmarshal(data, message); err != nil {
		return graph.Errorf("request", "message %d is not a valid %s: %v",
			r.messages, message.ProtoReflect().Descriptor().Name(), err)
	}
	return nil
}

// Reserve holds memory for the job as uploaded so far, and for more bytes.
func (r *Receiver) Reserve(more int64) error {
	vertices, edges := r.graph.expected()
	if vertices+edges > admission.SmallGraph {
		if err := r.Lengthen(0); err != nil {
			return err
		}
	}
	work := more + r.footprint.Bytes(vertices, edges, r.terminals)
	// Text is held in a slice that grows by copying.
	return r.ticket.Reserve(r.ctx, work+r.heldBytes+3*r.graph.idBytes)
}

// Lengthen makes the job a long one. It may have to wait, with more bytes in hand.
func (r *Receiver) Lengthen(more int64) error {
	return r.ticket.Lengthen(r.ctx, more+r.heldBytes)
}

// hold counts ids that the job keeps beside its graph's.
func (r *Receiver) hold(ids ...string) error {
	const overhead = 80 // an estimate of the headers and the message that hold an id
	for _, id := range ids {
		if err := r.graph.checkLength(id); err != nil {
			return err
		}
		r.heldBytes += overhead + int64(len(id))
	}
	return nil
}
