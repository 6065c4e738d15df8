package hierarchy

import "github.com/hammock/hammock/core/internal/lanes"

// MostBytes bounds the memory of a hierarchy that is made for one call, and of the sweeps
// from its sources.
func MostBytes(vertices, arcs, sources, workers int64) int64 {
	// An edge of fill has its end and its weight. A sweep has a distance in each lane, at each vertex.
	const fillBytes, sweepBytes = 4 + 8, 8 * lanes.Width
	sweeps := min(sources/lanes.Width+1, workers)
	return fillBytes*mostFillPerArc*(vertices+arcs) + sweeps*sweepBytes*vertices
}
