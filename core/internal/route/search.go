package route

import (
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/internal/heap"
	"github.com/hammock/hammock/core/internal/progress"
)

var infinity = math.Inf(1)

// settlesPerCheck is how often [Search.While] looks at its context. That takes
// a lock, and this many vertices take well under a millisecond.
const settlesPerCheck = 4096

// Search is Dijkstra's algorithm, run a vertex at a time. It serves one goroutine.
type Search struct {
	// Distance is exact at a settled vertex. At any other it is the length of
	// the shortest path so far, or +Inf.
	Distance []float64
	// Work counts the vertices and arcs scanned, over all searches.
	Work int64

	// Admit, unless it is nil, hears of each arc that would lower a distance,
	// and may refuse it. Callers use it to keep a search within bounds, and to
	// note how each vertex was reached.
	Admit func(from int32, arc Arc, distance float64) bool
	// Tie, unless it is nil, hears of each arc that ties with the best so far.
	Tie func(from int32, arc Arc)

	adjacency *Adjacency
	// queue has an entry at the Distance of each vertex that is reached and not
	// settled. Its other entries are stale.
	queue heap.Min
	// reached lists the vertices with a finite Distance, if ownsDistance is set.
	reached      []int32
	ownsDistance bool
}

// NewSearch returns a search that can start again at the cost of only what it
// has reached.
func NewSearch(adjacency *Adjacency) *Search {
	return &Search{Distance: Unreached(adjacency.vertices()), adjacency: adjacency, ownsDistance: true}
}

// NewSearchInto returns a search that lowers the caller's distances, and never
// resets them. Searches of disjoint parts of a graph may share those.
func NewSearchInto(adjacency *Adjacency, distance []float64) *Search {
	return &Search{Distance: distance, adjacency: adjacency}
}

// Unreached returns a distance of +Inf for each of so many vertices.
func Unreached(vertices int) []float64 { return slices.Repeat([]float64{infinity}, vertices) }

// Start begins a new search from source.
func (s *Search) Start(source int32) {
	s.Clear()
	s.Reach(source, 0)
}

// Clear begins a new search that has no source yet.
func (s *Search) Clear() {
	for _, v := range s.reached {
		s.Distance[v] = infinity
	}
	s.reached = s.reached[:0]
	s.queue.Reset()
}

// Reach sets the distance of a vertex that is not settled. It adds a source.
func (s *Search) Reach(v int32, distance float64) {
	if s.ownsDistance && s.Distance[v] > math.MaxFloat64 {
		s.reached = append(s.reached, v)
	}
	s.Distance[v] = distance
	s.queue.Push(v, distance)
}

// Reached lists the vertices that have a distance, in the order in which they
// got their first. It is empty for [NewSearchInto].
func (s *Search) Reached() []int32 { return s.reached }

// Next returns the nearest vertex that is not settled, or None at +Inf.
func (s *Search) Next() (v int32, distance float64) {
	for s.queue.Len() > 0 {
		v, distance = s.queue.Top()
		if distance == s.Distance[v] {
			return v, distance
		}
		s.queue.Pop()
	}
	return None, infinity
}

// Settle takes the vertex that Next returned, and relaxes its arcs.
func (s *Search) Settle() {
	v, toV := s.queue.Pop()
	arcs := s.adjacency.Arcs(v)
	s.Work += int64(1 + len(arcs))
	for _, arc := range arcs {
		distance := toV + arc.Weight
		if distance < s.Distance[arc.To] {
			if s.Admit == nil || s.Admit(v, arc, distance) {
				s.Reach(arc.To, distance)
			}
		} else if s.Tie != nil && distance == s.Distance[arc.To] {
			s.Tie(v, arc)
		}
	}
}

// Prune takes the vertex that Next returned, and does not go on from it.
func (s *Search) Prune() {
	s.queue.Pop()
	s.Work++
}

// Finish settles every vertex that can be reached.
func (s *Search) Finish() {
	for v, _ := s.Next(); v != None; v, _ = s.Next() {
		s.Settle()
	}
}

// While offers take the vertices, nearest first, and settles each until it
// refuses one. Its error is that of ctx.
func (s *Search) While(ctx context.Context, take func(v int32, distance float64) bool) error {
	for settled, checked := 0, s.Work; ; settled++ {
		v, distance := s.Next()
		if v == None {
			return nil
		}
		if settled%settlesPerCheck == 0 {
			if err := progress.Check(ctx, s.Work-checked); err != nil {
				return err
			}
			checked = s.Work
		}
		if !take(v, distance) {
			return nil
		}
		s.Settle()
	}
}

// From runs a whole search. The distances last until the next one.
func (s *Search) From(source int32) []float64 {
	s.Start(source)
	s.Finish()
	return s.Distance
}

// DistanceWithin goes on until the distance of v is known, or known to exceed
// bound. In the second case it returns some number above bound.
func (s *Search) DistanceWithin(v int32, bound float64) float64 {
	for {
		_, least := s.Next()
		if least >= s.Distance[v] || least > bound {
			return s.Distance[v]
		}
		s.Settle()
	}
}
