package search

import (
	"math"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// checkChain holds what a chain has kept up to date against a fresh look.
func checkChain(t *testing.T, c *chain, distance [][]float64) {
	t.Helper()
	var now Clustering
	c.copyTo(&now)
	g := c.meter.Graph()
	for v, depth := range now.Depths(g).Depth {
		if now.Cluster[v] >= 0 && math.IsInf(depth, 1) {
			t.Fatalf("vertex %d is cut off from its centre", v)
		}
	}
	contacts := testgraph.Contacts(g, c.Cluster)
	for a := range int32(len(c.Centre)) {
		for _, s := range *c.neighbours(a, leaving) {
			pair := [2]int32{a, s.to}
			if !slices.Contains(*c.neighbours(s.to, entering), neighbour{a, s.link}) {
				t.Fatalf("the link %+v is listed at one end", c.links[s.link])
			}
			if pair[0] < pair[1] || g.Directed() {
				want := distance[c.Centre[a]][c.Centre[s.to]]
				if !contacts[pair] || !testgraph.Close(c.links[s.link].weight, want) {
					t.Fatalf("the link %+v is wrong", c.links[s.link])
				}
				delete(contacts, pair)
			}
		}
	}
	if len(contacts) > 0 {
		t.Fatalf("the links %v are missing", contacts)
	}
	for i, d := range c.demands {
		if d.stretch == infinity && c.cut {
			continue
		}
		at := d.source
		for _, id := range d.path {
			if !slices.Contains(c.links[id].ends[:], at) || c.links[id].contacts == 0 ||
				!slices.Contains(c.users[id], int32(i)) {
				t.Fatalf("the path of %+v is broken at link %d", d, id)
			}
			at = c.links[id].other(at)
		}
		if at != d.target || d.listedAt < 0 && c.length(d.path) > c.allowed(&d)*(1+1e-12) {
			t.Fatalf("%+v ends at %d, with length %g", d, at, c.length(d.path))
		}
	}
}

func TestMovesKeepTheChainTrue(t *testing.T) {
	for seed := range uint64(300) {
		g, r := testgraph.Any(seed, 40)
		if r.IntN(2) == 0 {
			g = testgraph.WithDirections(r, g)
		}
		k, distance := len(testgraph.Terminals(r, g)), testgraph.AllPairs(g)
		meter := testgraph.Must(measure.NewMeter(t.Context(), g, k, oracle.Plan{}))
		voronoi := OfTerminals(k, meter.Nearest().Source)
		start := testgraph.Must(Measure(t.Context(), meter, voronoi, infinity, measure.NoLimit))
		c := newChain(meter, r)
		c.moveTo(start)
		c.goal.Ratio, c.flatPenalty, c.slope = 1.2, descentFlat, 1
		for terminal := range int32(k) {
			c.open(terminal)
		}
		testgraph.WantFault(t, newPromoter(c).meetPairs(t.Context(), nil, 0), "")
		if len(c.unmet) > 0 {
			t.Fatalf("seed %d: promotion left %v unmet", seed, c.unmet)
		}
		for range 100 {
			cluster := r.Int32N(int32(len(c.Centre)))
			if c.Centre[cluster] < 0 {
				continue
			}
			move := c.shiftBorder
			if int(cluster) >= k && r.IntN(2) == 0 {
				move = c.recentre
			}
			if move(cluster) {
				c.judge(c.randomAllowance(1))
			}
			checkChain(t, c, distance)
		}
	}
}
