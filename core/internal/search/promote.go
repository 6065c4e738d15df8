package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

// promoter adds centres to a chain's clustering until its demands are met.
//
// A stretched pair's shortest path crosses some cluster without meeting its
// centre, or else the minor would follow the path. The vertex of that crossing
// nearest to the centre becomes a centre too. So each step adds one, and they end.
type promoter struct {
	*chain
	// depth is the distance from the centre inside the cluster, with directions
	// dropped. It is true of the clusters in sounded, until some other move.
	depth   []float64
	sounded route.Marks
	// grow lowers depth inside a cluster, and lists in lowered where it does.
	grow    *route.Search
	lowered []int32
}

func newPromoter(c *chain) *promoter {
	p := &promoter{chain: c, depth: make([]float64, c.meter.Graph().NumVertices())}
	p.grow = route.NewSearchInto(c.meter.Graph().Adjacency(), p.depth)
	p.grow.Admit = func(from int32, arc graph.Arc, _ float64) bool {
		inside := p.Cluster[arc.To] == p.Cluster[from]
		if inside {
			p.lowered = append(p.lowered, arc.To)
		}
		return inside
	}
	return p
}

// meetPairs meets the demands, and then watches and meets some more pairs. Far pairs
// can wait once so much work is done, since mending the near ones often mends them.
func (p *promoter) meetPairs(ctx context.Context, pairs []measure.Pair, work int64) error {
	p.sounded.Clear(len(p.Cluster) + 1) // there cannot be more clusters
	if err := p.meetDemands(ctx); err != nil {
		return err
	}
	slices.SortStableFunc(pairs, func(a, b measure.Pair) int { return cmp.Compare(a.InputDistance, b.InputDistance) })
	until := p.spent() + work
	for i := 0; i < len(pairs) && p.spent() <= until; i++ {
		before := p.spent()
		p.watchPair(pairs[i])
		if err := cmp.Or(progress.Check(ctx, p.spent()-before), p.meetDemands(ctx)); err != nil {
			return err
		}
	}
	return nil
}

func (p *promoter) meetDemands(ctx context.Context) error {
	for len(p.unmet) > 0 {
		nearestFirst := slices.SortedStableFunc(slices.Values(p.unmet), func(a, b unmetDemand) int {
			return cmp.Compare(p.demands[a.demand].distance, p.demands[b.demand].distance)
		})
		for _, entry := range nearestFirst {
			before := p.spent()
			if err := cmp.Or(p.meet(entry.demand), progress.Check(ctx, p.spent()-before)); err != nil {
				return err
			}
		}
	}
	return nil
}

var errRounding = errors.New("search: rounding leaves a pair above the budget")

// meet promotes the worst crossings of a demand's shortest path, until it is met.
func (p *promoter) meet(i int32) error {
	d := &p.demands[i]
	if d.listedAt >= 0 {
		p.reroute(i) // promotions for others may have helped
	}
	if d.listedAt < 0 {
		return nil
	}
	path := p.query.Path(d.source, d.target)
	for d.listedAt >= 0 {
		crossings := p.crossings(path)
		if len(crossings) == 0 {
			return errRounding
		}
		excess := p.lengthOf(d) - p.allowed(d)
		for _, c := range crossings {
			p.promote(c.vertex)
			excess -= c.detour
			if !(excess > 0) { // it is NaN if both were infinite
				break
			}
		}
		p.reroute(i)
	}
	return nil
}

// crossing is where a path comes nearest to the centre of a cluster that it crosses.
type crossing struct {
	vertex int32
	// detour is the round trip to the centre, which bounds what the minor adds there.
	detour float64
}

// crossings returns those of a path that have a detour, the longest first.
func (p *promoter) crossings(path []int32) (crossings []crossing) {
	p.work += int64(len(path))
	for start, end := 0, 0; start < len(path); start = end {
		cluster, nearest := p.Cluster[path[start]], path[start]
		p.sound(cluster)
		for ; end < len(path) && p.Cluster[path[end]] == cluster; end++ {
			if p.depth[path[end]] < p.depth[nearest] || path[end] == p.Centre[cluster] {
				nearest = path[end]
			}
		}
		detour := p.roundTrip(nearest, p.Centre[cluster])
		if detour > 0 {
			crossings = append(crossings, crossing{nearest, detour})
		}
	}
	slices.SortStableFunc(crossings, func(a, b crossing) int { return cmp.Compare(b.detour, a.detour) })
	return crossings
}

func (p *promoter) roundTrip(v, centre int32) float64 {
	if v == centre || !p.meter.Graph().Directed() {
		return 2 * p.depth[v]
	}
	return p.query.Link(v, centre) + p.query.Link(centre, v)
}

// sound makes depth true of a cluster.
func (p *promoter) sound(cluster int32) {
	if p.sounded.Has(cluster) {
		return
	}
	p.sounded.Add(cluster)
	for _, v := range p.members(cluster) {
		p.depth[v] = infinity
	}
	p.lowerDepths(p.Centre[cluster])
}

// lowerDepths counts v as a centre of its cluster.
func (p *promoter) lowerDepths(v int32) {
	before := p.grow.Work
	p.lowered = append(p.lowered[:0], v)
	p.grow.Reach(v, 0)
	p.grow.Finish()
	p.work += p.grow.Work - before
}

// promote makes v a centre, with the part of its cluster that is nearer to it.
func (p *promoter) promote(v int32) {
	p.sound(p.Cluster[v])
	p.lowerDepths(v)
	fresh := p.spareCluster()
	p.setCentre(fresh, v)
	for _, u := range p.lowered {
		if p.Cluster[u] != fresh {
			p.transfer(u, fresh)
		}
	}
	nearer := len(p.transfers)
	p.takeCutOff() // which ties can leave
	if len(p.transfers) == nearer {
		p.sounded.Add(fresh)
	}
	p.force()
}
