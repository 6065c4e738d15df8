// Package service has a file for each RPC. Each receives the upload, calls the
// library, and sends the events.
package service

import (
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/limit"
	"github.com/hammock/hammock/server/internal/store"
)

type service struct {
	hammockv1.UnimplementedHammockServiceServer
	limits   *limit.Set
	networks *store.Store
}

// New returns the service. Its server needs the codec of package upload, and the
// interceptor of package admission.
func New(limits *limit.Set, networks *store.Store) hammockv1.HammockServiceServer {
	return &service{limits: limits, networks: networks}
}
