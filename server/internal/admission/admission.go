// Package admission decides when a job may run. It shares out slots, memory and
// cores, queues the jobs that must wait, and ends those that run out of time.
package admission

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/hammock/hammock/server/internal/limit"
)

// A lane has slots and a queue of its own, so that no small job waits behind long ones.
type lane int

const (
	long lane = iota
	small
	lanes
)

// Controller shares the slots and the memory among jobs.
type Controller struct {
	limits *limit.Set

	mutex  sync.Mutex
	closed bool
	// tickets counts the jobs that were admitted and have not ended.
	tickets int
	slots   [lanes]int // taken, so each at most limits.Jobs
	memory  int64      // reserved by jobs
	// networks is the memory of the served networks, which jobs cannot have.
	networks int64
	// queue holds those who wait, oldest first. None can be served now.
	queue []*waiter
	// drained is closed once admission is closed and no job runs.
	drained chan struct{}
}

// A waiter wants more memory for its ticket, or a slot if more is 0.
type waiter struct {
	ticket *Ticket
	more   int64
	answer chan error
}

// New returns a controller that is open.
func New(limits *limit.Set) *Controller {
	return &Controller{limits: limits, drained: make(chan struct{})}
}

// Close refuses all jobs that were not yet admitted, from now on.
func (c *Controller) Close() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.closed {
		return
	}
	c.closed = true
	c.queue = slices.DeleteFunc(c.queue, func(w *waiter) bool {
		if !w.ticket.admitted {
			w.answer <- limit.ErrShuttingDown
		}
		return !w.ticket.admitted
	})
	if c.tickets == 0 {
		close(c.drained)
	}
}

// Load is what a server has taken on.
type Load struct {
	// Jobs were admitted, and Waiting are queued for a slot or for memory.
	Jobs, Waiting int
	// Memory is the bytes that jobs have reserved.
	Memory int64
}

// Drained is closed once the controller is closed and no job runs.
func (c *Controller) Drained() <-chan struct{} { return c.drained }

// Load returns the load at this moment.
func (c *Controller) Load() Load {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return Load{c.tickets, len(c.queue), c.memory}
}

func (c *Controller) request(ctx context.Context, w *waiter) error {
	queued, err := c.serveOrQueue(w)
	if !queued {
		return err
	}
	var timeout <-chan time.Time
	if c.limits.QueueTime > 0 {
		timeout = time.After(c.limits.QueueTime)
	}
	select {
	case err = <-w.answer:
		return err
	case <-timeout:
		err = limit.Busy(limit.QueueTime, "the job waited %v for its turn", c.limits.QueueTime)
	case <-ctx.Done():
		err = context.Cause(ctx)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	place := slices.Index(c.queue, w)
	if place < 0 {
		return <-w.answer // it was served meanwhile
	}
	c.queue = slices.Delete(c.queue, place, place+1)
	return err
}

func (c *Controller) serveOrQueue(w *waiter) (queued bool, err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	t := w.ticket
	switch {
	case c.closed && !t.admitted:
		return false, limit.ErrShuttingDown
	case w.more > 0 && t.memory+w.more > c.capacity(t.lane):
		neededMiB := (t.memory+w.more-1)>>20 + 1 // rounded up
		return false, limit.Past(limit.Memory,
			"the job needs an estimated %d MiB, and the server has %d MiB for all jobs",
			neededMiB, c.capacity(t.lane)>>20)
	case c.serve(w):
		return false, nil
	}
	waiting := c.waitingIn(t.lane)
	full := waiting >= c.limits.Queue
	switch {
	case w.more > 0 && full, c.wouldDeadlock(w):
		return false, limit.Busy(limit.Memory, "other jobs hold %d of its %d MiB",
			(c.memory-t.memory)>>20, c.capacity(t.lane)>>20)
	case full:
		return false, limit.Busy(limit.Queue, "%d jobs are running and %d are waiting", c.slots[t.lane], waiting)
	}
	w.answer = make(chan error, 1)
	c.queue = append(c.queue, w)
	return true, nil
}

func (c *Controller) waitingIn(lane lane) (count int) {
	for _, w := range c.queue {
		if w.ticket.lane == lane {
			count++
		}
	}
	return count
}

// serve gives w what it wants, if that is free.
func (c *Controller) serve(w *waiter) bool {
	t := w.ticket
	switch {
	case w.more == 0 && !limit.Exceeds(c.slots[t.lane]+1, c.limits.Jobs):
		c.slots[t.lane]++
		if !t.admitted {
			c.tickets++
		}
		t.admitted, t.seated = true, true
	case w.more > 0 && c.memory+w.more <= c.capacity(t.lane):
		c.memory += w.more
		t.memory += w.more
	default:
		return false
	}
	return true
}

// serveQueue serves all who can now go on.
func (c *Controller) serveQueue() {
	c.queue = slices.DeleteFunc(c.queue, func(w *waiter) bool {
		served := c.serve(w)
		if served {
			w.answer <- nil
		}
		return served
	})
}

// wouldDeadlock reports whether, with w in the queue, the newest who waits for memory
// would need some that waiters hold. As that is never let happen, it can always go on
// once the running jobs have ended.
func (c *Controller) wouldDeadlock(w *waiter) bool {
	held, newest := w.ticket.memory, w
	for _, other := range c.queue {
		held += other.ticket.memory
		if w.more == 0 && other.more > 0 {
			newest = other
		}
	}
	adds := w.more > 0 || w.ticket.memory > 0
	return adds && newest.more > 0 && held+newest.more > c.capacity(newest.ticket.lane)
}
