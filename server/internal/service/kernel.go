package service

import (
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
)

// beginKernel takes a call of Reduce or Verify up to the making of its kernel.
func (c *call) beginKernel(footprint admission.Footprint, snap *hammockv1.SnapOptions) error {
	size, bytes := c.network.KernelSize(c.Places())
	work := footprint(size)
	if c.Uploaded != nil { // its own size is reserved already
		work -= footprint(network.Size{Vertices: c.input.NumVertices(), Edges: c.input.NumEdges()})
	}
	if err := c.in.Reserve(bytes + work); err != nil {
		return err
	}
	if err := c.locate(snap); err != nil {
		return err
	}
	return c.sendObeyed()
}

// nameVertices gives each placement its vertex in the kernel.
func (c *call) nameVertices(k *network.Kernel) {
	for i, placement := range c.placements {
		placement.Vertex = new(k.Network.Graph().ID(k.Terminals[i]))
	}
}
