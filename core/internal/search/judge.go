package search

import (
	"slices"

	"github.com/hammock/hammock/core/internal/oracle"
)

// detour is the shortest way round some links that a move has removed.
type detour struct {
	from, to int32
	minorPath
}

// penalty is what a demand costs at a stretch.
func (c *chain) penalty(d *demand, stretch float64) float64 {
	if !(stretch > c.goal.Ratio) { // it is NaN at distance 0
		return 0
	}
	return float64(d.priority * (c.flatPenalty + float64(c.slope*(stretch/c.goal.Ratio-1))))
}

// longestAllowed inverts penalty: it is the length at which d costs allowance.
func (c *chain) longestAllowed(d *demand, allowance float64) float64 {
	return c.allowed(d) * (1 + max(allowance/d.priority-c.flatPenalty, 0)/c.slope)
}

// judge ends a move. It keeps it if the penalties rise by at most allowance.
// Only the demands whose paths lose a link, and the unmet ones that pass by a
// changed link, are looked at; and only until the allowance is spent.
func (c *chain) judge(allowance float64) (kept bool) {
	c.beginJudging(allowance)
	if !c.judgeUnmet() || !c.judgeUsers() {
		c.undo()
		return false
	}
	c.keepJudged()
	return true
}

// force ends a move, and keeps it. Demands may be left unmet, or with no path.
func (c *chain) force() {
	c.beginJudging(infinity)
	c.forced = true
	c.judgeUsers()
	c.forced = false
	c.keepJudged()
}

func (c *chain) beginJudging(allowance float64) {
	c.reweigh()
	missing := len(c.links) - len(c.users)
	if missing > 0 {
		c.users = append(c.users, make([][]int32, missing)...)
	}
	c.arena, c.repairs, c.detours = c.arena[:0], c.repairs[:0], c.detours[:0]
	c.allowance = allowance
	c.pass++
}

func (c *chain) keepJudged() {
	for _, r := range c.repairs {
		c.apply(r)
	}
	c.weakened = c.weakened[:0]
	for _, change := range c.changes {
		k := &c.links[change.link]
		if k.contacts == 0 && change.contacts > 0 {
			c.users[change.link] = c.users[change.link][:0]
			c.weakened = append(c.weakened, k.ends[:]...)
		}
	}
	c.keep()
}

func (c *chain) judgeUnmet() bool {
	var near clusterSet
	for _, change := range c.changes {
		k := &c.links[change.link]
		if k.weight != change.weight {
			near = near.with(k)
		}
	}
	if near == 0 {
		return c.allowance >= 0
	}
	c.work += int64(len(c.unmet) / 2)
	c.nearby = c.nearby[:0]
	for _, entry := range c.unmet {
		d := &c.demands[entry.demand]
		if entry.clusters&near != 0 && c.passesChange(d) {
			d.pass = c.pass
			c.nearby = append(c.nearby, entry.demand)
			c.allowance += c.penalty(d, d.stretch)
		}
	}
	for _, i := range c.nearby {
		if !c.search(i, c.length(c.demands[i].path)) {
			return false
		}
	}
	return c.allowance >= 0
}

// passesChange reports whether a path meets an end of a link whose weight changed.
func (c *chain) passesChange(d *demand) bool {
	for _, change := range c.changes {
		k := &c.links[change.link]
		if k.weight != change.weight {
			c.work += int64(len(d.path))
			for _, id := range d.path {
				ends := c.links[id].ends
				if ends[0] == k.ends[0] || ends[0] == k.ends[1] || ends[1] == k.ends[0] || ends[1] == k.ends[1] {
					return true
				}
			}
		}
	}
	return false
}

// judgeUsers mends the paths over links that grew or went.
func (c *chain) judgeUsers() bool {
	firstPass := c.pass
	for _, change := range c.changes {
		if c.links[change.link].weight <= change.weight {
			continue
		}
		c.pass++
		users := c.users[change.link]
		for at := 0; at < len(users); at++ {
			d := &c.demands[users[at]]
			c.work += int64(3 + len(d.path)/4)
			if d.pass == c.pass || !slices.Contains(d.path, change.link) {
				users[at] = users[len(users)-1]
				users = users[:len(users)-1]
				c.users[change.link] = users
				at--
				continue
			}
			judged := d.pass >= firstPass
			d.pass = c.pass
			if !judged && !c.mend(users[at]) {
				// It is likely to refuse the next move too.
				users[at], users[at/4] = users[at/4], users[at]
				return false
			}
		}
	}
	return true
}

// mend patches the path of a demand that was met, or else searches anew.
func (c *chain) mend(i int32) bool {
	d := &c.demands[i]
	r := repair{demand: i, first: -1}
	var before, after float64
	from, to, at := d.source, d.source, d.source
	for hop, id := range d.path {
		k := &c.links[id]
		if k.contacts > 0 {
			after += k.weight
		} else {
			if r.first < 0 {
				r.first, from, before = int32(hop), at, after
			}
			r.last, to, after = int32(hop+1), k.other(at), 0
		}
		at = k.other(at)
	}
	c.work += int64(len(d.path))
	if r.first >= 0 {
		r.patch = c.detour(from, to)
	}
	r.length = before + r.patch.length + after
	hops := int32(len(d.path)) - (r.last - r.first) + (r.patch.end - r.patch.start)
	if r.length > c.allowed(d) || hops > d.maxHops {
		return c.search(i, r.length)
	}
	if r.first >= 0 {
		c.repairs = append(c.repairs, r)
	}
	return true
}

func (c *chain) detour(from, to int32) minorPath {
	c.work += int64(len(c.detours) / 4)
	for _, known := range c.detours {
		if known.from == from && known.to == to {
			return known.minorPath
		}
	}
	var toTarget []float64
	if int(to) < c.k {
		toTarget = c.meter.Oracle().Row(to)
	}
	r := c.find(&c.quotient, from, to, infinity, toTarget)
	c.detours = append(c.detours, detour{from, to, r})
	return r
}

// search finds a demand's shortest path, given the length of some path, and
// charges its penalty to the allowance.
func (c *chain) search(i int32, known float64) bool {
	d := &c.demands[i]
	bound := known * (1 + oracle.Tie)
	if !c.forced {
		bound = min(bound, c.longestAllowed(d, c.allowance))
	}
	r := c.find(&c.quotient, d.source, d.target, bound, c.meter.Oracle().Row(d.target))
	c.repairs = append(c.repairs, c.wholePath(i, r))
	if c.forced || r.length == infinity {
		return c.forced
	}
	c.allowance -= c.penalty(d, c.goal.Stretch(d.distance, r.length))
	return c.allowance >= 0
}
