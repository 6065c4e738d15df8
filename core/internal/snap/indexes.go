package snap

import (
	"slices"
	"sync"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/geo/boxtree"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/splice"
)

// scopes are all of the network, and its largest component.
type scopes struct{ whole, largest layers }

// layers are what is on the ground, and the tunnels and bridges.
type layers struct{ ground, other indexes }

// indexes are each built at their first use.
type indexes struct {
	vertices func() *geo.Index
	edges    func() *splice.Index
}

// fewPoints is how many points do without sorted indexes. On Delaware, sorting costs as much as
// about that many searches without it.
const fewPoints = 128

func (s *Snapper) layers(o Options) *layers {
	scopes := &s.sorted
	if s.served.Load() <= fewPoints {
		scopes = &s.quick
	}
	if o.LargestComponent {
		return &scopes.largest
	}
	return &scopes.whole
}

func (s *Snapper) newScopes(packing boxtree.Packing) scopes {
	return scopes{
		whole:   layers{s.newIndexes(false, true, packing), s.newIndexes(false, false, packing)},
		largest: layers{s.newIndexes(true, true, packing), s.newIndexes(true, false, packing)},
	}
}

func (s *Snapper) newIndexes(onlyLargest, onGround bool, packing boxtree.Packing) indexes {
	barred := func() []bool {
		if onlyLargest {
			return s.Outside()
		}
		return nil
	}
	return indexes{
		vertices: sync.OnceValue(func() *geo.Index {
			outside, levels := barred(), s.vertexLevels()
			return geo.NewIndex(s.network.Geometry, func(v int32) bool {
				return (levelOf(levels, v) == model.Ground) == onGround && (outside == nil || !outside[v])
			}, packing)
		}),
		edges: sync.OnceValue(func() *splice.Index {
			outside, levels := barred(), s.network.Levels
			return s.lines.NewIndex(func(e int32) bool {
				return (levelOf(levels, e) == model.Ground) == onGround &&
					(outside == nil || !outside[s.lines.Source[e]] && !outside[s.lines.Target[e]])
			}, packing)
		}),
	}
}

func outsideLargest(g *graph.Graph) []bool {
	component, count := g.StrongComponents()
	sizes := make([]int, count)
	for _, c := range component {
		sizes[c]++
	}
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	outside := make([]bool, len(component))
	for v, c := range component {
		outside[v] = c != largest
	}
	return outside
}

// Warm builds the sorted indexes of the whole network.
func (s *Snapper) Warm() {
	if s.network.Geometry == nil {
		return
	}
	s.served.Add(fewPoints + 1)
	for _, x := range [...]indexes{s.sorted.whole.ground, s.sorted.whole.other} {
		x.vertices()
		x.edges()
	}
}

// These are in bytes, for the whole network and its largest component. An item of a tree has its
// box, its share of those above, and its numbers. Roads have a run for every four segments or so.
const bytesPerVertex, bytesPerSegment = 2*45 + 2, 2 * 53 / 4

// Bytes returns about the memory of all its indexes.
func (s *Snapper) Bytes() int64 {
	g := s.network.Geometry
	if g == nil {
		return 0
	}
	segments := len(s.lines.Source)
	for _, bends := range g.Bends {
		segments += len(bends)
	}
	return bytesPerVertex*int64(len(g.Points)) + bytesPerSegment*int64(segments)
}
