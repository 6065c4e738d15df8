package admission

import (
	"runtime"

	"github.com/hammock/hammock/core/network"
)

// Footprint gives the memory that the work of an RPC takes at its peak, with every option.
// BenchmarkFootprint measures it, and BenchmarkMemoryCap in the command the whole server.
type Footprint func(network.Size) int64

// The footprints of the RPCs. One that is too low lets the server pass its limit,
// and one that is too high queues jobs that would fit. Each is rounded up so that
// the benchmark's reserved/peak stays above 1.
var (
	Check               = linear(120, 80)
	Decompose           = linear(280, 130)
	Chop                = linear(280, 130)
	Partition           = linear(380, 130)
	Reduce    Footprint = network.Size.ReduceBytes
	Verify    Footprint = network.Size.VerifyBytes
	Distances Footprint = network.Size.TableBytes
)

// linear takes the bytes for each vertex and each edge.
func linear(vertex, edge int64) Footprint {
	return func(s network.Size) int64 { return vertex*int64(s.Vertices) + edge*int64(s.Edges) }
}

// Bytes estimates the peak memory of a job of this size. Terminals may repeat.
func (f Footprint) Bytes(vertices, edges, terminals int) int64 {
	const (
		anyJob  = 4 << 20
		perCore = 8 // each core's scratch memory, for each vertex
	)
	scratch := perCore * int64(runtime.GOMAXPROCS(0)) * int64(vertices)
	return anyJob + scratch + f(network.Size{Vertices: vertices, Edges: edges, Terminals: terminals})
}
