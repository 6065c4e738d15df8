package search

import (
	"slices"

	"github.com/hammock/hammock/core/internal/measure"
)

// demand is a pair of terminals whose stretch a chain watches.
type demand struct {
	source, target int32
	distance       float64 // in the kernel
	// path joins the pair in the minor. It is a shortest one only if it has to
	// be: when it is too long for the goal.
	path []int32
	// priority grows while the pair stays above the goal.
	priority float64
	// stretch is that of path if it is above the goal, and else 0.
	stretch  float64
	listedAt int32  // the place in chain.unmet, or -1
	maxHops  int32  // patches may lengthen path up to this
	pass     uint64 // the last of chain.pass that saw it
}

// unmetDemand lists a demand that is above the goal.
type unmetDemand struct {
	demand   int32
	clusters clusterSet // on its path
}

// clusterSet is a one-word Bloom filter.
type clusterSet uint64

func (s clusterSet) with(k *link) clusterSet { return s | 1<<(k.ends[0]&63) | 1<<(k.ends[1]&63) }

// watch adds a demand, unless the chain has it.
func (c *chain) watch(source, target int32, distance float64) {
	i, added := c.add(source, target, distance)
	if added {
		c.reroute(i)
	}
}

// add leaves the new demand without a path.
func (c *chain) add(source, target int32, distance float64) (i int32, added bool) {
	key := c.meter.Ends(source, target)
	if c.watched[key] || distance == infinity {
		return 0, false
	}
	c.watched[key] = true
	c.work += 30
	c.demands = append(c.demands, demand{source: source, target: target, distance: distance, priority: 1, listedAt: -1})
	return int32(len(c.demands) - 1), true
}

// inherit watches a demand of an earlier chain. Its path through the same
// centres mostly still serves, which saves a search.
func (c *chain) inherit(old *chain, d *demand) {
	i, added := c.add(d.source, d.target, d.distance)
	if !added {
		return
	}
	c.arena = c.arena[:0]
	oldAt, at := d.source, d.source
	for _, oldLink := range d.path {
		oldAt = old.links[oldLink].other(oldAt)
		next := c.Cluster[old.Centre[oldAt]]
		if next != at {
			id, linked := c.findLink(at, next)
			if !linked {
				c.reroute(i)
				return
			}
			c.arena = append(c.arena, id)
			at = next
		}
	}
	length := c.length(c.arena)
	if len(c.arena) > 0 && length <= c.allowed(d) {
		c.apply(c.wholePath(i, minorPath{0, int32(len(c.arena)), length}))
	} else {
		c.reroute(i)
	}
}

// overlooks reports whether a pair is no demand.
func (c *chain) overlooks(p measure.Pair) bool { return !c.watched[c.meter.Ends(p.Source, p.Target)] }

// watchPair takes the distance from the oracle, as a scan's may be too high.
func (c *chain) watchPair(p measure.Pair) {
	if c.overlooks(p) {
		c.watch(p.Source, p.Target, c.query.Distance(p.Source, p.Target))
	}
}

// neighbourhood is how many terminals open pairs one with, as a rule: about two rings of
// neighbours in a planar minor. More make each move dearer, and fewer leave more
// for the scans to find.
const neighbourhood = 12

// open watches the pairs of a terminal with those near it, the first time.
func (c *chain) open(cluster int32) {
	if int(cluster) >= c.k || c.opened[cluster] {
		return
	}
	c.opened[cluster] = true
	for _, p := range c.query.Nearby(cluster, c.neighbourhood) {
		c.watch(p.Source, p.Target, p.InputDistance)
	}
}

// setGoal finds the demands that a new goal leaves unmet.
func (c *chain) setGoal(ratio float64) {
	c.goal.Ratio = ratio
	for i := range c.demands {
		d := &c.demands[i]
		d.priority = 1
		if d.listedAt >= 0 || c.length(d.path) > c.allowed(d) {
			c.reroute(int32(i))
		}
	}
}

// allowed returns the longest path that meets a demand.
func (c *chain) allowed(d *demand) float64 { return c.goal.Longest(d.distance) }

// lengthOf returns that of a demand's path, or +Inf if it has none.
func (c *chain) lengthOf(d *demand) float64 {
	if len(d.path) == 0 {
		return infinity
	}
	return c.length(d.path)
}

func (c *chain) length(path []int32) (length float64) {
	c.work += int64(2 + len(path)/2)
	for _, id := range path {
		length += c.links[id].weight
	}
	return length
}

// reroute gives a demand a shortest path. No move may be under way.
func (c *chain) reroute(i int32) {
	d := &c.demands[i]
	c.arena = c.arena[:0]
	c.apply(c.wholePath(i, c.find(&c.quotient, d.source, d.target, infinity, c.meter.Oracle().Row(d.target))))
}

// repair replaces the links from first up to last of a demand's path.
type repair struct {
	demand      int32
	first, last int32
	patch       minorPath
	length      float64 // of the whole new path
}

func (c *chain) wholePath(i int32, r minorPath) repair {
	return repair{i, 0, int32(len(c.demands[i].path)), r, r.length}
}

func (c *chain) apply(r repair) {
	d := &c.demands[r.demand]
	old, fresh := d.path[r.first:r.last], c.arena[r.patch.start:r.patch.end]
	c.linkMarks.Clear(len(c.links))
	for _, id := range old {
		c.linkMarks.Add(id)
	}
	for _, id := range fresh {
		if !c.linkMarks.Has(id) {
			c.users[id] = append(c.users[id], r.demand)
		}
	}
	if len(old) == len(d.path) {
		d.maxHops = int32(2*len(fresh) + 4)
	}
	c.work += int64(6 + len(old) + len(fresh))
	d.path = slices.Replace(d.path, int(r.first), int(r.last), fresh...)
	c.list(r.demand, r.length)
}

// list keeps a demand's entry in c.unmet true to its length.
func (c *chain) list(i int32, length float64) {
	d := &c.demands[i]
	if length <= c.allowed(d) {
		if d.listedAt >= 0 {
			last := c.unmet[len(c.unmet)-1]
			c.unmet[d.listedAt] = last
			c.demands[last.demand].listedAt = d.listedAt
			c.unmet = c.unmet[:len(c.unmet)-1]
			d.listedAt, d.stretch = -1, 0
		}
		return
	}
	d.stretch = c.goal.Stretch(d.distance, length)
	c.cut = c.cut || d.stretch == infinity
	if d.listedAt < 0 {
		d.listedAt = int32(len(c.unmet))
		c.unmet = append(c.unmet, unmetDemand{})
	}
	entry := unmetDemand{demand: i}
	for _, id := range d.path {
		entry.clusters = entry.clusters.with(&c.links[id])
	}
	c.unmet[d.listedAt] = entry
}

// centresOn returns those on the path of a demand.
func (c *chain) centresOn(d *demand) []int32 {
	centres, at := append(make([]int32, 0, len(d.path)+1), d.source), d.source
	for _, id := range d.path {
		at = c.links[id].other(at)
		centres = append(centres, c.Centre[at])
	}
	return centres
}
