package hierarchy

import (
	"sort"

	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/route"
)

// Memo finds many distances among few vertices of a complete order. It remembers each
// vertex's whole walk up the elimination tree, so that a distance is one pass over two
// arrays. It serves one goroutine.
type Memo struct {
	*Weights
	level *levels
	// Once recent is full, it takes the place of older.
	recent, older map[int32]*ancestry
	room          int
}

// ancestry holds, by level, the ancestors of a rank, and its distances to them and from them.
type ancestry struct {
	rank     []int32
	distance [2][]float64
}

// A generation of a memo has memoLevels levels, which take about 1 MB, and at least leastRoom vertices.
const memoLevels, leastRoom = 1 << 16, 256

// NewMemo returns an empty one.
func (w *Weights) NewMemo() *Memo {
	level := w.levels()
	return &Memo{Weights: w, level: level, recent: map[int32]*ancestry{}, room: max(memoLevels/level.height, leastRoom)}
}

// Distance returns the distance from u to v, or +Inf.
func (m *Memo) Distance(u, v int32) float64 {
	from, to := m.ancestry(u), m.ancestry(v)
	common := sort.Search(min(len(from.rank), len(to.rank)), func(level int) bool {
		return from.rank[level] != to.rank[level]
	})
	length, down := infinity, m.walk(to, m.directions-1)[:common]
	for level, up := range m.walk(from, upward)[:common] {
		length = lanes.Least(length, up+down[level])
	}
	return length
}

func (m *Memo) ancestry(v int32) *ancestry {
	a := m.recent[v]
	if a != nil {
		return a
	}
	if a = m.older[v]; a == nil {
		a = &ancestry{rank: make([]int32, m.level.ofRank[m.rank[v]]+1)}
		for r := m.rank[v]; r != none; r = m.parent(r) {
			a.rank[m.level.ofRank[r]] = r
		}
	}
	if len(m.recent) == m.room {
		m.recent, m.older = make(map[int32]*ancestry, m.room), m.recent
	}
	m.recent[v] = a
	return a
}

func (m *Memo) walk(a *ancestry, direction int) []float64 {
	if a.distance[direction] != nil {
		return a.distance[direction]
	}
	distance := route.Unreached(len(a.rank))
	distance[len(distance)-1] = 0
	for level := len(distance) - 1; level > 0; level-- {
		if far := distance[level]; far < infinity {
			first, end := m.first[a.rank[level]], m.first[a.rank[level]+1]
			length := m.length[direction][first:end]
			for i, at := range m.level.ofHead[first:end] {
				distance[at] = lanes.Least(distance[at], far+length[i])
			}
		}
	}
	a.distance[direction] = distance
	return distance
}
