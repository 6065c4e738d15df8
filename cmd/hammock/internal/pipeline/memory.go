package pipeline

import (
	"os"
	"runtime/debug"
)

// Lower values trade collections for memory; a small job has none worth saving.
// Both are round numbers, not tuned ones.
const largeEdges, growthPercent = 200_000, 20

// collectEarly keeps garbage from doubling a large job's memory, unless GOGC says
// otherwise. Such a heap is a few arrays without pointers, so a collection costs
// next to nothing.
func (run *Run) collectEarly() {
	g := run.Input.Graph
	if g == nil || g.NumEdges() < largeEdges || os.Getenv("GOGC") != "" {
		return
	}
	before := debug.SetGCPercent(growthPercent)
	run.AtEnd(func() { debug.SetGCPercent(before) })
}
