package intercept

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
)

// Unary makes an interceptor of streams serve unary calls too, so that the two chains
// cannot drift apart. It returns nil for nil.
func Unary(inner grpc.StreamServerInterceptor) grpc.UnaryServerInterceptor {
	if inner == nil {
		return nil
	}
	return func(ctx context.Context, request any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		var response any
		answer := func(_ any, stream grpc.ServerStream) (err error) {
			response, err = handler(stream.Context(), request)
			return err
		}
		err := inner(info.Server, unaryStream{ctx}, &grpc.StreamServerInfo{FullMethod: info.FullMethod}, answer)
		if err != nil {
			return nil, err // the handler may still be running
		}
		return response, nil
	}
}

// unaryStream has the context and the headers of a unary call, and no messages.
type unaryStream struct{ ctx context.Context }

func (s unaryStream) Context() context.Context        { return s.ctx }
func (s unaryStream) SetHeader(md metadata.MD) error  { return grpc.SetHeader(s.ctx, md) }
func (s unaryStream) SendHeader(md metadata.MD) error { return grpc.SendHeader(s.ctx, md) }
func (s unaryStream) SetTrailer(md metadata.MD)       { _ = grpc.SetTrailer(s.ctx, md) } // it fails only once ended
func (unaryStream) SendMsg(any) error                 { return errors.ErrUnsupported }
func (unaryStream) RecvMsg(any) error                 { return errors.ErrUnsupported }
