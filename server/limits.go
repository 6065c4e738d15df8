package server

import (
	"runtime"
	"time"

	"github.com/hammock/hammock/server/internal/limit"
)

// MaxIDBytes is the longest id that any server takes, whatever its [Limits]: a
// response that names several vertices must still fit in 1 MiB.
const MaxIDBytes = limit.MaxIDBytes

// Limits bound what callers can ask of a server. Except for Queue, 0 means no
// limit. Sizes count bytes after decompression.
type Limits struct {
	// Vertices and Edges bound a job's graph.
	Vertices, Edges int
	// IDBytes bounds the length of an id.
	IDBytes int
	// MessageBytes bounds one message, and RequestBytes all those of a call.
	MessageBytes, RequestBytes int64
	// Memory bounds the estimated bytes of all networks and running jobs together.
	Memory int64
	// JobTime bounds a job, from the start of its upload to its last event.
	JobTime time.Duration
	// IdleTime bounds each wait for the caller to send or to read a message.
	IdleTime time.Duration
	// Jobs is how many long jobs run at once. As many small ones, such as tables and
	// routes of a few terminals on a served network, run beside them.
	Jobs int
	// Queue is how many more of each kind may wait for a slot or for memory.
	Queue int
	// QueueTime bounds each such wait.
	QueueTime time.Duration
}

// DefaultLimits returns limits for a shared server that are above real use. Set
// Memory to suit the machine.
func DefaultLimits() Limits {
	return Limits{
		Vertices:     30_000_000,
		Edges:        60_000_000,
		IDBytes:      4 << 10,
		MessageBytes: 16 << 20,
		RequestBytes: 4 << 30,
		Memory:       4 << 30,
		JobTime:      time.Hour,
		IdleTime:     time.Minute,
		Jobs:         max(8, 2*runtime.GOMAXPROCS(0)),
		Queue:        128,
		QueueTime:    time.Minute,
	}
}
