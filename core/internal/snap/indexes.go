package snap

import (
	"errors"
	"sync"

	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/splice"
)

// layers are what is on the ground, and the tunnels and bridges.
type layers struct{ ground, other indexes }

// indexes are each built at their first use.
type indexes struct {
	vertices func() *geo.Index
	edges    func() *splice.Index
	// These are nil, unless the indexes hold more than is wanted.
	skipVertex, skipEdge func(int32) bool
}

// fewPoints is how many points a file's own indexes serve. They cost nothing to build, but a search
// in them is slower, and passes over all that is not wanted. It is a round number, not a tuned one.
const fewPoints = 500

func (s *Snapper) layers(o Options) layers {
	if s.stored != nil && s.served.Load() <= fewPoints {
		return layers{s.narrowed(o.LargestComponent, true), s.narrowed(o.LargestComponent, false)}
	}
	if o.LargestComponent {
		return s.largest
	}
	return s.whole
}

func (s *Snapper) newLayers(onlyLargest bool) layers {
	on := func(ground bool) indexes {
		return indexes{
			vertices: sync.OnceValue(func() *geo.Index {
				return geo.NewIndex(s.network.Geometry, s.wantsVertex(onlyLargest, ground))
			}),
			edges: sync.OnceValue(func() *splice.Index { return s.lines.NewIndex(s.wantsEdge(onlyLargest, ground)) }),
		}
	}
	return layers{on(true), on(false)}
}

// narrowed returns the file's own indexes, as those of one layer.
func (s *Snapper) narrowed(onlyLargest, onGround bool) indexes {
	x := *s.stored
	wantsVertex, wantsEdge := s.wantsVertex(onlyLargest, onGround), s.wantsEdge(onlyLargest, onGround)
	x.skipVertex = func(v int32) bool { return !wantsVertex(v) }
	x.skipEdge = func(e int32) bool { return !wantsEdge(e) }
	return x
}

func (s *Snapper) barred(onlyLargest bool) []bool {
	if onlyLargest {
		return s.outside()
	}
	return nil
}

func (s *Snapper) wantsVertex(onlyLargest, onGround bool) func(v int32) bool {
	outside, levels := s.barred(onlyLargest), s.vertexLevels()
	return func(v int32) bool {
		return (levelOf(levels, v) == model.Ground) == onGround && (outside == nil || !outside[v])
	}
}

func (s *Snapper) wantsEdge(onlyLargest, onGround bool) func(e int32) bool {
	outside, levels := s.barred(onlyLargest), s.network.Levels
	return func(e int32) bool {
		return (levelOf(levels, e) == model.Ground) == onGround &&
			(outside == nil || !outside[s.lines.Source[e]] && !outside[s.lines.Target[e]])
	}
}

// Stored is what a file keeps, so that the first points snap at once. To sort Delaware's vertices or
// edges again took half as long as to open it.
type Stored struct {
	// Outside marks the vertices that are not in the largest component.
	Outside []bool
	// Vertices and Edges index all that have a place.
	Vertices, Edges geo.StoredIndex
}

// Stored is empty if there is no geometry.
func (s *Snapper) Stored() Stored {
	if s.network.Geometry == nil {
		return Stored{}
	}
	all := func(int32) bool { return true }
	return Stored{s.outside(), geo.NewIndex(s.network.Geometry, all).Stored(), s.lines.NewIndex(all).Stored()}
}

// Restore gives a new snapper what was stored for its network.
func (s *Snapper) Restore(stored Stored) error {
	g := s.network.Geometry
	if g == nil {
		return nil
	}
	vertices, edges := geo.RestoreIndex(g, stored.Vertices), s.lines.RestoreIndex(stored.Edges)
	if vertices == nil || edges == nil || len(stored.Outside) != len(g.Points) {
		return errors.New("its spatial index does not fit its geometry")
	}
	s.outside = func() []bool { return stored.Outside }
	s.stored = &indexes{vertices: func() *geo.Index { return vertices }, edges: func() *splice.Index { return edges }}
	return nil
}

// Warm builds the indexes of the whole network.
func (s *Snapper) Warm() {
	if s.network.Geometry == nil {
		return
	}
	s.served.Add(fewPoints + 1)
	for _, x := range [...]indexes{s.whole.ground, s.whole.other} {
		x.vertices()
		x.edges()
	}
}

// These are in bytes, for the whole, its largest component and a file. An item of a tree has its
// box, its share of those above, and its numbers. Roads have a run for every four segments or so.
const bytesPerVertex, bytesPerSegment = 2*45 + 11, (2*53 + 29) / 4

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
