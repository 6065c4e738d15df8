package service

import (
	"context"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/limit"
)

func (s *service) ListNetworks(
	_ context.Context, request *hammockv1.ListNetworksRequest,
) (*hammockv1.ListNetworksResponse, error) {
	if err := s.checkSize(request); err != nil {
		return nil, err
	}
	response := &hammockv1.ListNetworksResponse{}
	for _, name := range s.networks.Names() {
		lease, err := s.networks.Acquire(name)
		if err != nil {
			return nil, err
		}
		response.Networks = append(response.Networks, convert.Network(name, lease))
		lease.Release()
	}
	return response, nil
}

func (s *service) FindEdges(
	_ context.Context, request *hammockv1.FindEdgesRequest,
) (*hammockv1.FindEdgesResponse, error) {
	if err := s.checkSize(request); err != nil {
		return nil, err
	}
	lease, err := s.networks.Acquire(request.GetNetwork())
	if err != nil {
		return nil, err
	}
	defer lease.Release()
	switch details := lease.Network.Details(); {
	case strings.TrimSpace(request.GetName()) == "":
		return nil, graph.Errorf("name", "there is no name to look for")
	case len(details.EdgeIDs) == 0:
		return nil, graph.Errorf("network", "the network %q was prepared without edge ids", request.GetNetwork())
	}
	found := convert.FoundEdges(lease.Network.FindEdges(request.GetName()))
	found.Digest = lease.Network.Digest()
	return found, nil
}

// checkSize holds the message of a unary call to the limits that an upload has.
func (s *service) checkSize(request proto.Message) error {
	bytes := int64(proto.Size(request))
	switch {
	case limit.Exceeds(bytes, s.limits.MessageBytes):
		return limit.Past(limit.MessageBytes, "the message has %d bytes, and at most %d are allowed",
			bytes, s.limits.MessageBytes)
	case limit.Exceeds(bytes, s.limits.RequestBytes):
		return limit.Past(limit.RequestBytes, "the call's messages have more than %d bytes", s.limits.RequestBytes)
	}
	return nil
}
