package admission

import (
	"context"
	"strings"
	"time"

	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/limit"
)

type ticketKey struct{}

// TicketOf returns the ticket of a call that [Controller.Interceptor] admitted.
func TicketOf(ctx context.Context) *Ticket { return ctx.Value(ticketKey{}).(*Ticket) }

// Interceptor gives a job its slot, and holds it to the time limits. It ends
// every stream when running ends.
func (c *Controller) Interceptor(running context.Context) grpc.StreamServerInterceptor {
	return func(service any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		ctx, end := context.WithCancelCause(stream.Context())
		defer end(nil)
		defer context.AfterFunc(running, func() { end(limit.ErrShuttingDown) })()

		release := func() {}
		if inService(info.FullMethod, hammockv1.HammockService_ServiceDesc.ServiceName) {
			ticket, err := c.admit(ctx, firstLane(info.FullMethod))
			if err != nil {
				return err
			}
			ctx = context.WithValue(ctx, ticketKey{}, ticket)
			release = ticket.release
			if c.limits.JobTime > 0 {
				tooLong := func() { end(limit.Past(limit.JobTime, "the job took more than %v", c.limits.JobTime)) }
				defer time.AfterFunc(c.limits.JobTime, tooLong).Stop()
			}
			if c.limits.IdleTime > 0 {
				stream = &watchedStream{ServerStream: stream, idleTime: c.limits.IdleTime, end: end}
			}
		}

		// Only the return of this function unblocks a send or a receive, so the
		// handler needs a goroutine of its own. That holds the slot until it ends.
		done := make(chan error, 1)
		go func() {
			err := handler(service, &middleware.WrappedServerStream{ServerStream: stream, WrappedContext: ctx})
			release()
			done <- err
		}()
		var err error
		select {
		case err = <-done:
		case <-ctx.Done():
			if stream.Context().Err() == nil {
				return context.Cause(ctx)
			}
			err = <-done // the stream has ended, so nothing blocks the handler
		}
		// gRPC ends the stream itself when a message is too large.
		if err != nil && ctx.Err() != nil && status.Code(err) != codes.ResourceExhausted {
			return context.Cause(ctx)
		}
		return err
	}
}

// firstLane takes a call for small if it can be, until [Ticket.Lengthen] says otherwise.
func firstLane(fullMethod string) lane {
	switch fullMethod {
	case hammockv1.HammockService_Distances_FullMethodName, hammockv1.HammockService_Routes_FullMethodName,
		hammockv1.HammockService_ListNetworks_FullMethodName, hammockv1.HammockService_FindEdges_FullMethodName:
		return small
	}
	return long
}

func inService(fullMethod, service string) bool {
	name, _, _ := strings.Cut(strings.TrimPrefix(fullMethod, "/"), "/")
	return name == service
}

// watchedStream ends a job whose caller stops sending or reading.
type watchedStream struct {
	grpc.ServerStream
	idleTime time.Duration
	end      context.CancelCauseFunc
}

func (s *watchedStream) RecvMsg(message any) error {
	defer s.watch("sent no message, and did not close its side,").Stop()
	return s.ServerStream.RecvMsg(message)
}

func (s *watchedStream) SendMsg(message any) error {
	defer s.watch("read no message").Stop()
	return s.ServerStream.SendMsg(message)
}

func (s *watchedStream) watch(lapse string) *time.Timer {
	return time.AfterFunc(s.idleTime, func() {
		s.end(limit.Past(limit.IdleTime, "the caller %s for %v", lapse, s.idleTime))
	})
}
