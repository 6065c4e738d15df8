package admission

import (
	"context"
	"runtime"
)

// A job is small up to these sizes. Each stands for at most a few tenths of a second, on
// a prepared network of a million edges.
const (
	// SmallRequestBytes bounds all its messages, and SmallGraph the vertices and edges that it sends.
	SmallRequestBytes = 1 << 20
	SmallGraph        = 10_000
	// SmallSearches bounds its points, changes, rows, columns and pairs together.
	SmallSearches = 1500
)

// A Ticket is a job's slot and memory. One goroutine uses it.
type Ticket struct {
	controller *Controller
	lane       lane
	// admitted is set with its first slot. It is seated while it has one.
	admitted, seated bool
	memory           int64
}

// admit returns a slot, after a wait in the queue if need be.
func (c *Controller) admit(ctx context.Context, lane lane) (*Ticket, error) {
	ticket := &Ticket{controller: c, lane: lane}
	return ticket, c.request(ctx, &waiter{ticket: ticket})
}

// Reserve raises the ticket's memory to total bytes, after a wait in the queue
// if need be.
func (t *Ticket) Reserve(ctx context.Context, total int64) error {
	if t.controller.limits.Memory == 0 || total <= t.memory {
		return nil
	}
	return t.controller.request(ctx, &waiter{ticket: t, more: total - t.memory})
}

// Lengthen moves a job that has turned out not to be small among the long ones, after
// a wait in their queue if need be. It keeps only the memory that it says it has in use.
func (t *Ticket) Lengthen(ctx context.Context, inUse int64) error {
	if t.lane == long {
		return nil
	}
	if err := t.Reserve(ctx, inUse); err != nil {
		return err
	}
	c := t.controller
	c.mutex.Lock()
	spare := max(t.memory-inUse, 0)
	c.memory -= spare
	t.memory -= spare
	c.slots[t.lane]--
	t.lane, t.seated = long, false
	c.serveQueue()
	c.mutex.Unlock()
	return c.request(ctx, &waiter{ticket: t})
}

// Workers is the job's share of the cores, among the jobs that run now. It is kept to
// the end, so a server with no networks to answer quickly gives every job all.
func (t *Ticket) Workers() int {
	// With networks, long jobs leave one core in so many to small ones.
	const spareOneIn = 4
	c, cores := t.controller, runtime.GOMAXPROCS(0)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	switch {
	case c.networks == 0 || c.limits.Jobs == 0:
		return cores
	case t.lane == small:
		return max(cores/c.tickets, 1)
	}
	return max((cores-cores/spareOneIn)/c.slots[long], 1)
}

func (t *Ticket) release() {
	c := t.controller
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.tickets--
	if t.seated {
		c.slots[t.lane]--
	}
	c.memory -= t.memory
	c.serveQueue()
	if c.closed && c.tickets == 0 {
		close(c.drained)
	}
}
