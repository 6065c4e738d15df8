package method

import "context"

// voronoiRuns returns the run that gives each vertex to its nearest terminal. That is
// often good, but its distortion can be as large as the number of terminals.
func voronoiRuns(p *Problem) []Run {
	assign := func(context.Context) (Assignment, error) {
		return Assignment{Cluster: p.Nearest.Source}, nil
	}
	return []Run{{Assign: assign}}
}
