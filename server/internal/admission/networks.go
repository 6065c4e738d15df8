package admission

import (
	"github.com/hammock/hammock/server/internal/limit"
)

// Hold takes memory for a network from that of the jobs, or gives some back if bytes
// is negative. It does not wait: running jobs keep theirs, and later ones get less.
func (c *Controller) Hold(bytes int64) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if bytes > 0 && limit.Exceeds(c.networks+bytes, c.limits.Memory) {
		return limit.Past(limit.Memory, "the networks need %d MiB, and the server has %d MiB",
			(c.networks+bytes-1)>>20+1, c.limits.Memory>>20)
	}
	c.networks += bytes
	c.serveQueue()
	return nil
}

// Held returns the memory of the networks.
func (c *Controller) Held() int64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.networks
}

// capacity is how much memory all jobs may hold, when one of this lane asks for more.
func (c *Controller) capacity(lane lane) int64 {
	// With networks, long jobs leave one byte in so many to small ones.
	const spareOneIn = 8
	free := c.limits.Memory - c.networks
	if lane == long && c.networks > 0 {
		return free - free/spareOneIn
	}
	return free
}
