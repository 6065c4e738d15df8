package convert

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/seriesparallel"
	"github.com/hammock/hammock/server/internal/limit"
	"github.com/hammock/hammock/server/internal/store"
)

// A status travels in headers, which many clients limit to 8 KiB.
const (
	maxReasonBytes  = 1024
	maxSubjectBytes = 256
)

// Status is the one place where errors become statuses. It returns nil for an
// error that is the server's own fault, and that the caller must not see.
func Status(err error) *status.Status {
	var (
		input   *graph.InputError
		refusal *limit.Error
		witness *seriesparallel.Error
		unknown *store.UnknownError
	)
	reason := clip(err.Error(), maxReasonBytes)
	switch {
	case errors.As(err, &input):
		return detailed(codes.InvalidArgument, reason, &errdetails.BadRequest{
			FieldViolations: []*errdetails.BadRequest_FieldViolation{{Field: fieldPath(input), Description: reason}},
		})
	case errors.As(err, &refusal):
		quota := &errdetails.QuotaFailure{
			Violations: []*errdetails.QuotaFailure_Violation{{Subject: refusal.Limit, Description: reason}},
		}
		if refusal.Temporary {
			return detailed(codes.ResourceExhausted, reason, quota, retryAdvice())
		}
		return detailed(codes.ResourceExhausted, reason, quota)
	case errors.As(err, &witness):
		failure := &errdetails.PreconditionFailure{}
		for _, id := range witness.BranchIDs {
			failure.Violations = append(failure.Violations, &errdetails.PreconditionFailure_Violation{
				Type:        "SERIES_PARALLEL",
				Subject:     clip(id, maxSubjectBytes),
				Description: "a branch vertex of the clawed cycle",
			})
		}
		return detailed(codes.FailedPrecondition, reason, failure)
	case errors.As(err, &unknown):
		return status.New(codes.NotFound, reason)
	case errors.Is(err, limit.ErrShuttingDown), errors.Is(err, store.ErrLoading):
		return detailed(codes.Unavailable, reason, retryAdvice())
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return status.FromContextError(err)
	}
	if known, ok := status.FromError(err); ok {
		return known
	}
	return nil
}

// retryAdvice is random, so that refused callers do not all return at once.
func retryAdvice() *errdetails.RetryInfo {
	delay := time.Second + rand.N(time.Second).Round(time.Millisecond)
	return &errdetails.RetryInfo{RetryDelay: durationpb.New(delay)}
}

func detailed(code codes.Code, message string, details ...protoadapt.MessageV1) *status.Status {
	plain := status.New(code, message)
	rich, err := plain.WithDetails(details...)
	if err != nil {
		return plain
	}
	return rich
}

// fieldPath names an argument as the requests do. An index counts the items of
// all the call's messages.
func fieldPath(err *graph.InputError) string {
	path := err.Field
	switch path {
	case "edges", "directed", "no_through", "turns", "details":
		path = "graph." + path
	case "root", "width", "offset", "delta", "method", "max_distortion", "effort", "time_limit", "sources", "targets",
		"sums", "slack", "max_non_terminals", "fewest_edges", "keep_edges", "keep_edge_ids":
		path = "options." + path
	}
	if err.Index >= 0 {
		path += fmt.Sprintf("[%d]", err.Index)
	}
	return path
}

// ItemErrorf blames one item of a list in the requests.
func ItemErrorf(field string, index int, format string, args ...any) error {
	return &graph.InputError{Field: field, Index: index, Reason: fmt.Sprintf(format, args...)}
}

// clip shortens text to about size bytes of UTF-8. It drops the middle, since a
// long id often stands between the place and the cause.
func clip(text string, size int) string {
	if len(text) > size {
		text = text[:size/2] + "..." + text[len(text)-size/2:]
	}
	return strings.ToValidUTF8(text, "")
}
