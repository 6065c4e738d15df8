package region

import (
	"math/rand/v2"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/bucket"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
)

// A minor of up to undivided clusters is one region. A larger one has regions of about regionSize.
// With 100, roads kept about 2% fewer and took up to a fifth longer.
const undivided, regionSize = 256, 160

// mostClusters bounds a region with the frozen clusters round it, whose links then take 4 MiB.
const mostClusters = 512

// division parts the clusters of a minor into regions that do not touch, and frozen
// clusters between them.
type division struct {
	*Minor
	meter *measure.Meter
	// owner holds the region of each cluster, or graph.None if it is frozen.
	owner []int32
	// regions lists the clusters of each, with the frozen ones that touch them. The
	// fixed ones, which are those and the terminals, come first.
	regions [][]int32
	fixed   []int32
	// The vertices of cluster c are those of members from first[c] up to first[c+1].
	first, members []int32
	// rank holds the place of each vertex among the members of its cluster.
	rank []int32
}

func divide(meter *measure.Meter, minor *Minor, random *rand.Rand) (*division, error) {
	d := &division{Minor: minor, meter: meter, owner: make([]int32, len(minor.Centre))}
	touching, err := d.touching()
	if err != nil {
		return nil, err
	}
	parts := 1
	if n := len(d.Centre); n > undivided {
		parts = 2 * ((n + 2*regionSize - 1) / (2 * regionSize)) // an even number shares out better
	}
	all := make([]int32, len(d.Centre))
	for c := range all {
		all[c] = int32(c)
	}
	groups := d.bisect(touching, all, 0, int32(parts), random)
	d.freezeBorders(touching, random)
	listedIn := slices.Repeat([]int32{graph.None}, len(d.Centre))
	for r, group := range groups {
		d.enclose(touching, int32(r), group, listedIn)
	}
	d.listMembers()
	return d, nil
}

// touching returns the neighbours of each cluster. With directions they may have no link.
func (d *division) touching() (*graph.Adjacency, error) {
	g := d.meter.Graph().AsUndirected()
	edges := kernel.NewEdges(g, 4*len(d.Centre))
	source, target, _ := g.Columns()
	for e, u := range source {
		if a, b := d.Cluster[u], d.Cluster[target[e]]; a != b {
			edges.Add(a, b, 0)
		}
	}
	touching, err := edges.Graph(len(d.Centre))
	if err != nil {
		return nil, err
	}
	return touching.Adjacency(), nil
}

// bisect shares some clusters, whose owner is first, among so many regions from that one on.
// One half is a ball round a random cluster, so the borders lie elsewhere each time.
func (d *division) bisect(
	touching *graph.Adjacency, clusters []int32, first, parts int32, random *rand.Rand,
) [][]int32 {
	if parts == 1 {
		return [][]int32{clusters}
	}
	second, offset := first+parts/2, random.IntN(len(clusters))
	order := make([]int32, 0, len(clusters))
	visit := func(c int32) {
		if d.owner[c] == first {
			d.owner[c] = second
			order = append(order, c)
		}
	}
	for i, next := 0, 0; i < len(clusters); i++ {
		for visit(clusters[(offset+i)%len(clusters)]); next < len(order); next++ {
			for _, a := range touching.Arcs(order[next]) {
				visit(a.To)
			}
		}
	}
	half := len(order) * int(parts/2) / int(parts)
	for _, c := range order[:half] {
		d.owner[c] = first
	}
	return append(d.bisect(touching, order[:half], first, parts/2, random),
		d.bisect(touching, order[half:], second, parts-parts/2, random)...)
}

// freeze takes twins together, as they share their contacts.
func (d *division) freeze(c int32) {
	d.owner[d.meter.Departure(c)], d.owner[d.meter.Arrival(c)] = graph.None, graph.None
}

// freezeBorders freezes an end of each contact between regions. Terminals go first, as they lose least by it.
func (d *division) freezeBorders(touching *graph.Adjacency, random *rand.Rand) {
	k, n := d.meter.NumTerminals(), len(d.Centre)
	freeze := func(c int) {
		if slices.ContainsFunc(touching.Arcs(int32(c)), func(a graph.Arc) bool {
			return d.owner[a.To] != d.owner[c] && d.owner[a.To] != graph.None
		}) {
			d.freeze(int32(c))
		}
	}
	for c := range k {
		freeze(c)
	}
	for _, c := range random.Perm(n - k) {
		freeze(k + c)
	}
}

// enclose lists a region's clusters with their neighbours, and freezes those for which it has no room.
func (d *division) enclose(touching *graph.Adjacency, r int32, group, listedIn []int32) {
	var listed []int32
	list := func(c int32) {
		for _, twin := range [...]int32{d.meter.Departure(c), d.meter.Arrival(c)} {
			if listedIn[twin] != r {
				listedIn[twin] = r
				listed = append(listed, twin)
			}
		}
	}
	for _, c := range group {
		if d.owner[c] != r {
			continue
		}
		before := len(listed)
		list(c)
		for _, a := range touching.Arcs(c) {
			list(a.To)
		}
		if len(listed) > mostClusters {
			for _, unlisted := range listed[before:] {
				listedIn[unlisted] = graph.None
			}
			listed = listed[:before]
			d.freeze(c)
		}
	}
	var fixed, free []int32
	for _, c := range listed {
		if d.owner[c] != r || int(c) < d.meter.NumTerminals() {
			fixed = append(fixed, c)
		} else {
			free = append(free, c)
		}
	}
	d.regions, d.fixed = append(d.regions, append(fixed, free...)), append(d.fixed, int32(len(fixed)))
}

func (d *division) listMembers() {
	sorter := bucket.NewSorter(len(d.Centre))
	for _, c := range d.Cluster {
		if c != graph.None {
			sorter.Count(c)
		}
	}
	d.members, d.rank = make([]int32, sorter.LayOut()), make([]int32, len(d.Cluster))
	for v, c := range d.Cluster {
		if c != graph.None {
			d.members[sorter.Place(c)] = int32(v)
		}
	}
	d.first = sorter.Starts()
	for at, v := range d.members {
		d.rank[v] = int32(at) - d.first[d.Cluster[v]]
	}
}
