package region

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/heap"
	"github.com/hammock/hammock/core/internal/route"
)

// finder finds paths in the minor of a region. A path is a list of clusters.
type finder struct {
	quotient
	// toFixed estimates the distance in the minor from each cluster to each fixed one. It
	// was made when the cluster's centre was estimated, and says nothing of any other.
	toFixed   []float32
	estimated []int32

	// The rest is scratch.
	reached route.Marks
	far     []float64
	via     []int32
	queue   heap.Min
	found   []int32
}

// trust is the share of an estimate that a search takes for a lower bound. Moves may have
// made the minor shorter, and a path that is missed only costs a move. It is not tuned.
const trust = 0.95

func (f *finder) estimates(c int32) []float32 { return f.toFixed[c*f.fixed:][:f.fixed] }

func (f *finder) isEstimated(c int32) bool { return f.estimated[c] == f.centre[c] }

func (f *finder) length(path []int32) (length float64) {
	for i := 1; i < len(path); i++ {
		length += f.weight(path[i-1], path[i])
	}
	f.work += int64(2 + len(path)/2)
	return length
}

func (f *finder) start(c int32) {
	f.reached.Clear(len(f.centre))
	f.queue.Reset()
	f.reach(c, graph.None, 0, 0)
}

func (f *finder) reach(c, via int32, far, key float64) {
	f.reached.Add(c)
	f.far[c], f.via[c] = far, via
	f.queue.Push(c, key)
	f.work += 4
}

// trace returns the clusters from c back to the start of the last search, until the next call.
func (f *finder) trace(c int32) []int32 {
	for f.found = f.found[:0]; c != graph.None; c = f.via[c] {
		f.found = append(f.found, c)
	}
	return f.found
}

// searchBack finds the shortest paths to a fixed cluster from some others, and estimates the rest.
func (f *finder) searchBack(target int32, sources bitset, count int) {
	radius := 0.0
	for f.start(target); f.queue.Len() > 0 && count > 0; {
		var c int32
		if c, radius = f.queue.Pop(); radius > f.far[c] {
			continue
		}
		if sources.has(c) {
			count--
		}
		for before := range f.in.of(c).all() {
			far := radius + f.weight(before, c)
			if far < infinity && (!f.reached.Has(before) || far < f.far[before]) {
				f.reach(before, c, far, far)
			}
			f.work++
		}
	}
	for c := range f.clusters() {
		estimate := radius
		if f.reached.Has(c) {
			estimate = min(radius, f.far[c])
		}
		f.estimates(c)[target] = float32(estimate)
	}
}

// estimate gives a cluster that has moved the estimates of its neighbours.
func (f *finder) estimate(c int32) {
	own, known := f.estimates(c), false
	for next := range f.out.of(c).all() {
		if !f.isEstimated(next) {
			continue
		}
		weight := float32(f.weight(c, next))
		for t, onward := range f.estimates(next) {
			if !known || weight+onward < own[t] {
				own[t] = weight + onward
			}
		}
		known = true
		f.work += int64(len(own) / 4)
	}
	f.estimated[c] = graph.None
	if known {
		f.estimated[c] = f.centre[c]
	}
}

// search looks by A* for a path to a fixed cluster that is no longer than bound. It lasts until the next call.
func (f *finder) search(source, target int32, bound float64) (path []int32, found bool) {
	for f.start(source); f.queue.Len() > 0; {
		c, key := f.queue.Pop()
		for next := range f.out.of(c).all() {
			f.work += 2
			far := f.far[c] + f.weight(c, next)
			if far > bound || f.reached.Has(next) && far >= f.far[next] {
				continue
			}
			onward := max(key, far)
			if f.isEstimated(next) {
				onward = far + float64(trust*float64(f.toFixed[next*f.fixed+target]))
			}
			if onward > bound {
				continue
			}
			f.reach(next, c, far, onward)
			if next == target {
				slices.Reverse(f.trace(target))
				return f.found, true
			}
		}
	}
	return nil, false
}

// patch returns the shortest path that follows an old one, but may skip a cluster, or go by
// way of the taker. If there is none, that is the old path less the clusters that have gone.
// It lasts until the next call.
func (f *finder) patch(old []int32) (path []int32, length float64) {
	f.found = f.found[:0]
	for _, c := range old {
		if f.centre[c] != graph.None {
			f.found = append(f.found, c)
		}
	}
	path = f.found
	f.work += int64(4 + 3*len(path))
	// far and via are by place in the path. A step by way of the taker has the complement of its start.
	far, via := f.far[:len(path)], f.via[:len(path)]
	far[0] = 0
	toTaker, beforeTaker := f.weight(path[0], f.taker), int32(0)
	for i := int32(1); int(i) < len(path); i++ {
		c := path[i]
		far[i], via[i] = far[i-1]+f.weight(path[i-1], c), i-1
		if i > 1 {
			if skipping := far[i-2] + f.weight(path[i-2], c); skipping <= far[i] {
				far[i], via[i] = skipping, i-2
			}
		}
		if round := toTaker + f.weight(f.taker, c); round < far[i] {
			far[i], via[i] = round, ^beforeTaker
		}
		if next := far[i] + f.weight(c, f.taker); next < toTaker {
			toTaker, beforeTaker = next, i
		}
	}
	last := int32(len(path) - 1)
	if far[last] == infinity {
		return path, infinity
	}
	// The new path is written backwards, behind the old.
	f.found = append(f.found, path[last])
	for i := last; i > 0; {
		if i = via[i]; i < 0 {
			i = ^i
			f.extend(len(path), f.taker)
		}
		f.extend(len(path), path[i])
	}
	slices.Reverse(f.found[len(path):])
	return f.found[len(path):], far[last]
}

// extend adds a cluster to the path that starts at a place in found, or cuts off the loop that this closes.
func (f *finder) extend(start int, c int32) {
	if c == f.taker {
		if at := slices.Index(f.found[start:], c); at >= 0 {
			f.found = f.found[:start+at]
		}
	}
	f.found = append(f.found, c)
}
