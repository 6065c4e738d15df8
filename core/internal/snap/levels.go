package snap

import (
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/model"
)

// A shop beside the line of a tunnel or a viaduct cannot enter it there. So a point goes to the
// ground, unless it lies on such a line, or the ground is much farther. All are in metres, and were
// set by judgement.
const (
	// onLineMetres is what six decimals of a degree lose.
	onLineMetres = 0.1
	// bridgeMetres is more than a block is deep. A point that is farther from all else is on a
	// bridge over water. Nothing is in a tunnel by chance, so there the margin is what counts as far.
	bridgeMetres = 100
)

// margins are in the unit of the network's distances.
type margins struct{ onLine, bridge, tunnel float64 }

func newMargins(g *geo.Geometry, far float64) margins {
	metre := g.FromMetres(1)
	if metre == 0 { // a plane whose unit is unknown
		metre = far / farMetres
	}
	return margins{onLineMetres * metre, bridgeMetres * metre, farMetres * metre}
}

// choose decides between a place on the ground and a nearer one that is not.
func (m margins) choose(ground, other Result) Result {
	margin := m.bridge
	if other.Level < model.Ground {
		margin = m.tunnel
	}
	switch {
	case ground.Distance <= other.Distance+m.onLine && ground.Distance > m.onLine:
		return ground // as good as a tie, as at a tunnel's mouth
	case other.Distance <= m.onLine:
		other.Level = model.Ground
	case ground.Distance <= other.Distance+margin:
		ground.Passed = other.Level
		return ground
	}
	return other
}

func levelOf(levels []int8, i int32) int8 {
	if len(levels) == 0 {
		return model.Ground
	}
	return levels[i]
}

// findVertexLevels puts a vertex on the ground if any of its edges is, as at a tunnel's mouth, or
// if a tunnel meets a bridge there.
func (s *Snapper) findVertexLevels() []int8 {
	if len(s.network.Levels) == 0 {
		return nil
	}
	levels := make([]int8, s.network.Graph.NumVertices())
	for e, level := range s.network.Levels {
		if level != model.Ground {
			levels[s.lines.Source[e]], levels[s.lines.Target[e]] = level, level
		}
	}
	for e, level := range s.network.Levels {
		for _, v := range [...]int32{s.lines.Source[e], s.lines.Target[e]} {
			if int(levels[v])*int(level) <= 0 {
				levels[v] = model.Ground
			}
		}
	}
	return levels
}

// levelName is for a level that is not the ground.
func levelName(level int8) string {
	if level < model.Ground {
		return "tunnel"
	}
	return "bridge"
}
