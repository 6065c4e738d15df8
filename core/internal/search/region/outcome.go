package region

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
)

// outcome is what a region has become, in the terms of the kernel. It names a cluster by its centre.
type outcome struct {
	// centres[i] is that of the cluster of vertices[i].
	vertices, centres []int32
	// free holds the centres that are not fixed, with the resistance of each.
	free  []change[float32]
	links []weighedLink
	// paths holds that of each leg.
	paths [][]int32
}

type weighedLink struct {
	from, to int32
	weight   float64
}

func (s *solver) unload() *outcome {
	name := func(c int32) int32 { return s.origin[s.centre[c]] }
	o := &outcome{vertices: slices.Clone(s.origin), centres: make([]int32, len(s.origin))}
	for v, c := range s.cluster {
		o.centres[v] = name(c)
	}
	for _, c := range s.free {
		o.free = append(o.free, change[float32]{name(c), s.resistance[c]})
	}
	for a := range s.clusters() {
		for b := range s.out.of(a).all() {
			if (s.directed || a < b) && s.weight(a, b) < infinity {
				o.links = append(o.links, weighedLink{name(a), name(b), s.weight(a, b)})
			}
		}
	}
	o.paths = make([][]int32, len(s.demands))
	all := make([]int32, 0, 6*len(s.demands))
	for i := range s.demands {
		start := len(all)
		for _, c := range s.demands[i].path {
			all = append(all, name(c))
		}
		o.paths[i] = all[start:]
	}
	return o
}

// assemble puts the regions together again.
func (s *Search) assemble(d *division, outcomes []*outcome) (_ *Minor, err error) {
	m, resistance := &Minor{Cluster: slices.Clone(d.Cluster)}, make(map[int32]float32, len(d.Centre))
	number := d.rank // of each centre's cluster; the division has no more use for it
	add := func(centre int32, resists float32) {
		number[centre], resistance[centre] = int32(len(m.Centre)), resists
		m.Centre = append(m.Centre, centre)
	}
	for c, centre := range d.Centre {
		if c < s.meter.NumTerminals() || d.owner[c] == graph.None {
			add(centre, s.resistance[centre])
		}
	}
	for _, o := range outcomes {
		for _, free := range o.free {
			add(free.at, free.value)
		}
	}
	s.resistance = resistance
	for v, c := range d.Cluster {
		if c != graph.None && d.owner[c] == graph.None {
			m.Cluster[v] = number[d.Centre[c]]
		}
	}
	edges := kernel.NewEdges(d.Graph, d.Graph.NumEdges())
	for e := range int32(d.Graph.NumEdges()) {
		if a, b, weight := d.Graph.Edge(e); d.owner[a] == graph.None && d.owner[b] == graph.None {
			edges.Add(number[d.Centre[a]], number[d.Centre[b]], weight)
		}
	}
	for _, o := range outcomes {
		for i, v := range o.vertices {
			m.Cluster[v] = number[o.centres[i]]
		}
		for _, l := range o.links {
			edges.Add(number[l.from], number[l.to], l.weight)
		}
	}
	m.Graph, err = edges.Graph(len(m.Centre))
	return m, err
}
