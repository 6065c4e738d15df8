package pipeline

import (
	"os"
	"runtime/debug"

	"github.com/hammock/hammock/core/graph"
)

// collectEarly keeps garbage from doubling a large job's memory, unless GOGC says
// otherwise. Such a heap is a few arrays without pointers, so a collection costs
// next to nothing.
func collectEarly(g *graph.Graph) (restore func()) {
	// Lower values trade collections for memory; a small job has none worth saving.
	// Both are round numbers, not tuned ones.
	const largeEdges, growthPercent = 200_000, 20
	if g == nil || g.NumEdges() < largeEdges || os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(growthPercent)
	return func() { debug.SetGCPercent(before) }
}
