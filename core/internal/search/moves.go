package search

import "github.com/hammock/hammock/core/graph"

// The moves keep every cluster connected. Each leaves the quotient for judge to
// keep or undo, unless it returns false.

// movable is false for centres, and for vertices at distance 0 from a
// terminal, which keep such terminals together.
func (c *chain) movable(v int32) bool {
	return c.Centre[c.Cluster[v]] != v && c.meter.Nearest().Distance[v] > 0
}

// flood lists the vertices of start's cluster that it reaches inside it, and
// marks them. border gets the edges that leave the cluster from them.
func (c *chain) flood(start int32) []int32 {
	cluster := c.Cluster[start]
	c.vertexMarks.Add(start)
	c.flooded, c.border = append(c.flooded[:0], start), c.border[:0]
	for i := 0; i < len(c.flooded); i++ {
		arcs := c.adjacency.Arcs(c.flooded[i])
		c.work += int64(2 + 2*len(arcs))
		for _, arc := range arcs {
			if c.Cluster[arc.To] != cluster {
				c.border = append(c.border, [2]int32{c.flooded[i], arc.To})
			} else if !c.vertexMarks.Has(arc.To) {
				c.vertexMarks.Add(arc.To)
				c.flooded = append(c.flooded, arc.To)
			}
		}
	}
	return c.flooded
}

func (c *chain) members(cluster int32) []int32 {
	c.vertexMarks.Clear(len(c.Cluster))
	return c.flood(c.Centre[cluster])
}

// borderTries is how many contacts shiftBorder draws before it gives up, as all
// may end at centres. It is not tuned.
const borderTries = 4

// shiftBorder moves a short walk across the border of a cluster, either way.
func (c *chain) shiftBorder(cluster int32) bool {
	c.members(cluster)
	if len(c.border) == 0 {
		return false
	}
	size := len(c.flooded)
	for range borderTries {
		edge, side := c.border[c.random.IntN(len(c.border))], c.random.IntN(2)
		if c.movable(edge[side]) {
			c.walk(edge[side], c.Cluster[edge[1-side]], c.walkLength(size))
			c.takeCutOff()
			return true
		}
	}
	return false
}

// walkLength is mostly short, and at times long enough to cross a cluster.
func (c *chain) walkLength(size int) int {
	steps := 1
	for steps <= size && c.random.IntN(5) < 3 {
		steps += 1 + steps/3
	}
	return steps
}

// walk gives taker the vertex v, and those of a random walk onwards.
func (c *chain) walk(v, taker int32, steps int) {
	for ; v != graph.None; steps-- {
		c.transfer(v, taker)
		if steps == 1 {
			return
		}
		arcs, next := c.adjacency.Arcs(v), graph.None
		for i, first := 0, c.random.IntN(len(arcs)); i < len(arcs) && next == graph.None; i++ {
			to := arcs[(first+i)%len(arcs)].To
			if c.Cluster[to] != taker && c.movable(to) {
				next = to
			}
		}
		v = next
	}
}

// takeCutOff lets whatever the transfers so far have cut off from its centre
// follow them.
func (c *chain) takeCutOff() {
	c.vertexMarks.Clear(len(c.Cluster))
	for _, t := range c.transfers {
		for _, arc := range c.adjacency.Arcs(t.vertex) {
			if c.Cluster[arc.To] != t.from {
				continue
			}
			centre := c.Centre[t.from]
			if !c.vertexMarks.Has(centre) {
				c.flood(centre)
			}
			if !c.vertexMarks.Has(arc.To) {
				for _, v := range c.flood(arc.To) {
					c.transfer(v, c.Cluster[t.vertex])
				}
			}
		}
	}
}

// recentre moves a non-terminal's centre a few steps within its cluster.
func (c *chain) recentre(cluster int32) bool {
	members := c.members(cluster)
	if len(members) == 1 {
		return false
	}
	// Members come nearest first.
	reach := 1 + c.random.IntN(len(members)-1)
	c.setCentre(cluster, members[1+c.random.IntN(reach)])
	return true
}

// onPath returns a random cluster on the path of a demand.
func (c *chain) onPath(d *demand) int32 {
	hop := c.random.IntN(len(d.path) + 1)
	at := d.source
	for _, id := range d.path[:hop] {
		at = c.links[id].other(at)
	}
	return at
}

// beside returns a random neighbour of a cluster, if it has one.
func (c *chain) beside(cluster int32) int32 {
	out, in := *c.neighbours(cluster, leaving), *c.neighbours(cluster, entering)
	if c.sides == 1 {
		in = nil
	}
	if len(out)+len(in) == 0 {
		return cluster
	}
	i := c.random.IntN(len(out) + len(in))
	if i < len(out) {
		return out[i].to
	}
	return in[i-len(out)].to
}
