package osm

import (
	"cmp"
	"slices"
)

// keepLatest leaves only the latest version of each element, as a file of history or one that
// was merged from extracts of different dates needs. It sorts the nodes, and counts the
// versions that gave way.
func (x *extract) keepLatest() (outdated int) {
	return x.keepLatestNodes() + x.keepLatestWays() + x.keepLatestRelations()
}

func (x *extract) keepLatestNodes() (outdated int) {
	isTidy := true
	for i, n := range x.nodes {
		isTidy = isTidy && n.lon != nowhere && (i == 0 || x.nodes[i-1].id < n.id)
	}
	if isTidy {
		return 0
	}
	order := make([]int, len(x.nodes))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(x.nodes[a].id, x.nodes[b].id), cmp.Compare(x.versions[b], x.versions[a]), a-b)
	})
	nodes, versions := make([]node, 0, len(order)), make([]uint16, 0, len(order))
	for place, i := range order {
		switch before := order[max(place-1, 0)]; {
		case place > 0 && x.nodes[before].id == x.nodes[i].id:
			if x.versions[i] != x.versions[before] && x.versions[i] > 0 { // a way's mention of a node has none
				outdated++
			}
		case x.nodes[i].lon != nowhere:
			nodes, versions = append(nodes, x.nodes[i]), append(versions, x.versions[i])
		}
	}
	x.nodes, x.versions = nodes, versions
	return outdated
}

// hasTidyWays reports whether both lists of ways rise, and share no id.
func (x *extract) hasTidyWays() bool {
	ways, others := x.ways, x.leftOut
	for last, first := int64(0), true; len(ways)+len(others) > 0; first = false {
		var id int64
		if len(others) == 0 || len(ways) > 0 && ways[0].ID < others[0].id {
			id, ways = ways[0].ID, ways[1:]
		} else {
			id, others = others[0].id, others[1:]
		}
		if id <= last && !first {
			return false
		}
		last = id
	}
	return true
}

func (x *extract) keepLatestWays() (outdated int) {
	if x.hasTidyWays() {
		return 0
	}
	latest := map[int64]uint16{}
	for _, w := range x.ways {
		latest[w.ID] = max(latest[w.ID], w.Version)
	}
	for _, w := range x.leftOut {
		latest[w.id] = max(latest[w.id], w.version)
	}
	before := len(x.ways) + len(x.leftOut)
	x.ways = slices.DeleteFunc(x.ways, func(w way) bool { return w.Version < latest[w.ID] })
	x.leftOut = slices.DeleteFunc(x.leftOut, func(w leftOut) bool { return w.version < latest[w.id] })
	outdated = before - len(x.ways) - len(x.leftOut)
	// Extracts that overlap have the same way twice, and a turn would bind only one copy.
	nodesOf := map[int64][]int64{}
	x.ways = slices.DeleteFunc(x.ways, func(w way) bool {
		earlier, seen := nodesOf[w.ID]
		nodesOf[w.ID] = w.nodes
		return seen && w.ID != 0 && slices.Equal(earlier, w.nodes)
	})
	return outdated
}

func (x *extract) keepLatestRelations() (outdated int) {
	latest := map[int64]uint16{}
	for _, r := range x.relations {
		latest[r.ID] = max(latest[r.ID], r.Version)
	}
	before := len(x.relations)
	x.relations = slices.DeleteFunc(x.relations, func(r relation) bool { return r.Version < latest[r.ID] })
	return before - len(x.relations)
}
