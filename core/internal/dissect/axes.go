package dissect

import (
	"slices"

	"github.com/hammock/hammock/core/internal/bucket"
)

// A piece of at most oneAxis vertices is cut along its length only.
const oneAxis = 64

// axes returns some orders of the vertices, each from one side of the piece to the other.
func (p *piece) axes() [][]int32 {
	west, east := p.poles(p.size() - 1)
	length := difference(west, east)
	if p.size() <= oneAxis {
		return [][]int32{sortedBy(length)}
	}
	aside := int32(0)
	for v := range p.size() {
		if min(west[v], east[v]) > min(west[aside], east[aside]) {
			aside = v
		}
	}
	return [][]int32{sortedBy(length), sortedBy(difference(p.poles(aside)))}
}

// poles returns the hops from a vertex, and from the one that is farthest from it.
func (p *piece) poles(pole int32) (fromPole, fromOpposite []int32) {
	fromPole, opposite := p.hops(pole)
	fromOpposite, _ = p.hops(opposite)
	return fromPole, fromOpposite
}

func (p *piece) hops(root int32) (hops []int32, farthest int32) {
	hops = slices.Repeat([]int32{none}, len(p.vertex))
	hops[root] = 0
	queue := append(make([]int32, 0, len(p.vertex)), root)
	for i := 0; i < len(queue); i++ {
		for _, w := range p.neighbours(queue[i]) {
			if hops[w] == none {
				hops[w] = hops[queue[i]] + 1
				queue = append(queue, w)
			}
		}
	}
	p.work += int64(len(p.vertex) + p.arcs())
	return hops, queue[len(queue)-1]
}

func (p *piece) arcs() int { return int(p.first[p.size()] - p.first[0]) }

// difference returns a - b, shifted so that no item is negative.
func difference(a, b []int32) []int32 {
	shift := slices.Max(b)
	result := make([]int32, len(a))
	for v := range result {
		result[v] = a[v] - b[v] + shift
	}
	return result
}

func sortedBy(key []int32) []int32 {
	return bucket.Group(int(slices.Max(key))+1, key).All()
}
