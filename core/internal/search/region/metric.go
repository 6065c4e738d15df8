package region

import (
	"math/bits"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/measure"
)

// metric gives the kernel's distances and shortest paths between the vertices of a region.
// It remembers them from one region to the next. But each region is charged as if it did
// not, so that its work does not depend on which core took which others.
type metric struct {
	query    *measure.Query
	directed bool
	// origin holds the kernel's vertex for each of the region's, and local is the inverse.
	// It gives graph.None for a vertex of another region.
	origin []int32
	local  func(v int32) int32
	// region counts the regions, and charged is the query's work that they have been charged.
	region  int32
	charged int64

	// distances is a hash table in which a new pair takes the place of an old one.
	distances []knownDistance
	paths     map[uint64]*knownPath
	// stored counts the vertices of the paths, and used those of the paths of this region.
	stored, used int
}

// bill holds the work that something took, and the last region that was charged for it.
type bill struct{ work, region int32 }

type knownDistance struct {
	pair     uint64
	distance float64
	bill
}

type knownPath struct {
	// whole has the kernel's vertices, and local those of the last region.
	whole, local []int32
	bill
}

const (
	// The table has about entriesPerVertex, and at most 2^mostEntryBits, which take 384 KiB.
	// They are found by the first hashBits of a hash.
	entriesPerVertex, mostEntryBits, hashBits = 16, 14, 16
	// mostStored bounds the paths to about a megabyte.
	mostStored = 1 << 16
	// fibonacci is the multiplier of Knuth's hash.
	fibonacci = 0x9e3779b97f4a7c15
)

func newMetric(meter *measure.Meter, clusters int) metric {
	size := min(bits.Len(uint(entriesPerVertex*meter.Graph().NumVertices())), mostEntryBits)
	return metric{
		query: meter.NewLinkQuery(clusters), directed: meter.Graph().Directed(),
		distances: make([]knownDistance, 1<<size), paths: map[uint64]*knownPath{},
	}
}

func (m *metric) nextRegion() {
	m.region, m.used = m.region+1, 0
	if m.stored > mostStored {
		m.forgetPaths()
	}
}

func (m *metric) forgetPaths() {
	clear(m.paths)
	m.stored, m.used = 0, 0
}

// charge reports whether this region had not been charged yet.
func (m *metric) charge(b *bill) bool {
	due := b.region != m.region
	if due {
		b.region, m.charged = m.region, m.charged+int64(b.work)
	}
	return due
}

func pairOf(u, v int32) uint64 { return uint64(u)<<32 | uint64(v) }

// distance returns the weight that a link from u to v would have.
func (m *metric) distance(u, v int32) float64 {
	if u == v {
		return 0
	}
	if u, v = m.origin[u], m.origin[v]; v < u && !m.directed {
		u, v = v, u
	}
	pair := pairOf(u, v)
	known := &m.distances[pair*fibonacci>>(wordBits-hashBits)&uint64(len(m.distances)-1)]
	if known.pair != pair {
		before := m.query.Work()
		*known = knownDistance{pair: pair, distance: m.query.LinkAfresh(u, v)}
		known.work = int32(m.query.Work() - before)
	}
	m.charge(&known.bill)
	return known.distance
}

// path returns the vertices of a shortest path from u to v, if there is one. It has one
// graph.None wherever it runs outside the region.
func (m *metric) path(u, v int32) []int32 {
	if u == v || m.distance(u, v) == infinity {
		return nil
	}
	if m.used > mostStored {
		m.forgetPaths()
	}
	u, v = m.origin[u], m.origin[v]
	known := m.paths[pairOf(u, v)]
	if known == nil {
		before := m.query.Work()
		known = &knownPath{whole: m.query.Path(u, v)}
		known.work, known.local = int32(m.query.Work()-before), make([]int32, 0, len(known.whole))
		m.paths[pairOf(u, v)], m.stored = known, m.stored+len(known.whole)
	}
	if m.charge(&known.bill) {
		m.used, known.local = m.used+len(known.whole), known.local[:0]
		for i, w := range known.whole {
			if w = m.local(w); w != graph.None || i == 0 || known.local[len(known.local)-1] != graph.None {
				known.local = append(known.local, w)
			}
		}
	}
	return known.local
}
