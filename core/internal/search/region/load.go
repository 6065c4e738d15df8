package region

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// rounding is the most that cutting a trip into legs can add to one.
const rounding = 1e-13

// spareClusters is the room that a region has for more clusters than it starts with.
const spareClusters = 8

// load makes the solver's region one of a division. A frozen cluster is one vertex there.
// So it may gain vertices, in any number of regions, but keeps all that it has.
func (s *solver) load(d *division, kernel *ways, r int32, legs []leg) {
	clusters := d.regions[r]
	s.fixed = d.fixed[r]
	s.number = filled(s.number, len(d.Centre), graph.None)
	for c, global := range clusters {
		s.number[global] = int32(c)
	}
	s.loadVertices(d, r)
	s.loadArcs(d, kernel, r)
	s.loadLinks(d, r)
	s.nextRegion()
	s.loadDemands(legs)
}

func (s *solver) loadVertices(d *division, r int32) {
	clusters := d.regions[r]
	start := make([]int32, len(clusters))
	s.local = func(v int32) int32 {
		global := d.Cluster[v]
		switch c := s.number[global]; {
		case d.owner[global] == r:
			return start[c] + d.rank[v]
		case c != graph.None && d.Centre[global] == v:
			return start[c]
		}
		return graph.None
	}
	n := len(clusters) + spareClusters
	s.centre, s.resistance = filled(s.centre, n, graph.None), filled(s.resistance, n, 0)
	s.departure, s.arrival = s.departure[:0], s.arrival[:0]
	for c := range int32(n) {
		s.departure, s.arrival = append(s.departure, c), append(s.arrival, c)
	}
	s.origin, s.cluster, s.anchored = s.origin[:0], s.cluster[:0], s.anchored[:0]
	for c, global := range clusters {
		members := d.Centre[global : global+1]
		if d.owner[global] == r {
			members = d.members[d.first[global]:d.first[global+1]]
		}
		start[c] = int32(len(s.origin))
		for _, v := range members {
			s.origin, s.cluster = append(s.origin, v), append(s.cluster, int32(c))
			s.anchored = append(s.anchored, d.meter.Nearest().Distance[v] == 0)
		}
		s.centre[c] = s.local(d.Centre[global])
		s.departure[c], s.arrival[c] = s.number[d.meter.Departure(global)], s.number[d.meter.Arrival(global)]
	}
	s.donor, s.parent = filled(s.donor, len(s.origin), 0), filled(s.parent, len(s.origin), 0)
}

func (s *solver) loadArcs(d *division, kernel *ways, r int32) {
	// A frozen cluster's arcs are those of the other ends, turned round.
	turned := make([][]arc, s.fixed)
	own := s.spareArcs[:0]
	s.first = filled(s.first, len(s.origin)+1, 0)
	for v, origin := range s.origin {
		if d.owner[d.Cluster[origin]] != r {
			continue
		}
		start := len(own)
		for _, a := range kernel.arcsOf(origin) {
			next := a
			if global := d.Cluster[a.to]; d.owner[global] == r {
				next.to = s.local(a.to)
			} else {
				c := s.number[global]
				next.to = s.centre[c]
				turned[c] = append(turned[c], arc{int32(v), next.enters, next.leaves})
			}
			own = append(own, next)
		}
		s.first[v+1] = int32(len(own) - start)
	}
	s.spareArcs, s.arcs = own, s.arcs[:0]
	for v, c := range s.cluster {
		count := s.first[v+1]
		s.arcs, own = append(s.arcs, own[:count]...), own[count:]
		if c < s.fixed {
			s.arcs = append(s.arcs, turned[c]...)
		}
		s.first[v+1] = int32(len(s.arcs))
	}
}

func (s *solver) loadLinks(d *division, r int32) {
	n := s.clusters()
	s.links = filled(s.links, int(n*n), link{weight: infinity})
	s.out.reset(int(n), int(n))
	s.in.reset(int(n), int(n))
	for c := range n {
		s.links[c*n+c].weight = 0
	}
	connect := func(a, b int32) *link {
		s.links[a*n+b].contacts++
		s.listLink(a*n + b)
		return &s.links[a*n+b]
	}
	for v, a := range s.cluster {
		for _, next := range s.arcsOf(int32(v)) {
			if b := s.cluster[next.to]; a != b && next.leaves {
				connect(s.departure[a], s.arrival[b]).weight = unweighed
			}
		}
	}
	for a, global := range d.regions[r] {
		for _, next := range d.Graph.Outgoing().Arcs(global) {
			if b := s.number[next.To]; b != graph.None {
				if d.owner[global] != r && d.owner[next.To] != r {
					connect(int32(a), b) // no move can part two frozen clusters
				}
				s.links[int32(a)*n+b].weight = next.Weight
			}
		}
	}
	s.move = 0
}

// loadDemands makes a demand of each leg, and gives it a shortest path.
func (s *solver) loadDemands(legs []leg) {
	n := len(s.centre)
	s.far, s.via = filled(s.far, 2*n, 0), filled(s.via, 2*n, 0)
	s.toFixed, s.estimated = filled(s.toFixed, n*int(s.fixed), 0), append(s.estimated[:0], s.centre...)
	s.demands = filled(s.demands, len(legs), demand{})
	s.users.reset(n, len(legs))
	s.suspects = filled(s.suspects, s.users.words, 0)
	s.overdue = s.overdue[:0]
	byTarget := make([][]int32, s.fixed)
	for i, l := range legs {
		byTarget[s.number[l.to]] = append(byTarget[s.number[l.to]], int32(i))
	}
	sources, paths := make(bitset, s.out.words), make([]int32, 0, 8*len(legs))
	for target, list := range byTarget {
		clear(sources)
		for _, i := range list {
			sources.add(s.number[legs[i].from])
		}
		s.searchBack(int32(target), sources, len(list))
		for _, i := range list {
			start := len(paths)
			paths = append(paths, s.trace(s.number[legs[i].from])...)
			s.serve(i, service{path: slices.Clip(paths[start:])})
			length := s.length(s.demands[i].path)
			s.demands[i].longest = max(legs[i].longest, length)
			if length > legs[i].longest*(1+rounding) {
				s.overdue = append(s.overdue, change[float64]{i, legs[i].longest})
			}
		}
	}
}
