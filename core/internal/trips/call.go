package trips

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/progress"
)

// Options are those of a table, or of trips between pairs.
type Options struct {
	// Sums lists the columns to add up.
	Sums    []int
	Workers int
	// Heartbeat is as in [progress.Watch].
	Heartbeat func(fraction float64) error
}

// call holds what the steps of one call share.
type call struct {
	*Metric
	Options
	states *expansion
	finder finder
	gauge  *progress.Gauge
}

const (
	// preparedShare is the share of a call that counts as done before its first result.
	preparedShare = 0.2
	// A call with less than worthSharing work wakes no other core. That was not tuned.
	worthSharing = 1 << 15
)

// run chooses a finder for task, and watches both.
func (m *Metric) run(ctx context.Context, o Options, d demand, task func(context.Context, *call) error) error {
	return progress.Watch(ctx, o.Heartbeat, func(ctx context.Context, gauge *progress.Gauge) (err error) {
		c := &call{Metric: m, Options: o, gauge: gauge}
		gauge.Step(0, preparedShare, int64(m.g.NumEdges()))
		if c.Metric, c.states, err = m.serving(ctx, d.places); err != nil {
			return err
		}
		if c.finder, err = c.choose(ctx, c.states, d); err != nil {
			return err
		}
		return task(ctx, c)
	})
}

// serving returns a metric whose links suit some places, with its states. That is m for all that
// have snapped. Any other is the call's own, and so has no hierarchy yet.
func (m *Metric) serving(ctx context.Context, places [2][]expand.Place) (*Metric, *expansion, error) {
	states, err := m.expand(ctx)
	if err != nil {
		return nil, nil, err
	}
	var missing []int32
	for _, list := range places {
		for _, p := range list {
			missing = states.AppendMissing(missing, p)
		}
	}
	if len(missing) == 0 {
		return m, states, nil
	}
	rules := m.rules
	rules.Junctions = slices.Concat(rules.Junctions, missing)
	m = New(m.g, rules, m.sums).Weigh(m.Weights())
	states, err = m.expand(ctx)
	return m, states, err
}

// workersFor returns how many workers so much work is worth.
func (c *call) workersFor(work int64) int {
	if work < worthSharing {
		return 1
	}
	return c.Workers
}

// step tells the gauge that the results from first up to end, of count, come next.
func (c *call) step(first, end, count int, work int64) {
	share := func(done int) float64 { return preparedShare + (1-preparedShare)*float64(done)/float64(count) }
	c.gauge.Step(share(first), share(end), work)
}

// end is a place at one end of trips, with a seed for each access.
type end struct {
	expand.End
	seeds []seed
}

func (c *call) departure(p expand.Place) end { return c.withSeeds(c.states.Departure(p)) }
func (c *call) arrival(p expand.Place) end   { return c.withSeeds(c.states.Arrival(p)) }

func (c *call) withSeeds(e expand.End) end {
	seeds := make([]seed, len(e.Accesses))
	for i, a := range e.Accesses {
		seeds[i] = seed{Vertex: a.State, Distance: a.Cost + c.states.Total(a.Leg, c.Weight), Sums: c.sumsOf(a.Leg)}
	}
	return end{e, seeds}
}

func (c *call) sumsOf(leg expand.Leg) (sums []float64) {
	for _, column := range c.Sums {
		sums = append(sums, c.states.Total(leg, func(edge int32) float64 { return c.sums[column][edge] }))
	}
	return sums
}

// direct returns the shortest trip between two places that meets no state: it stays on
// one link, or does not move. It wins where it ties with another.
func (c *call) direct(from, to *end) (best expand.Leg, weight float64) {
	if from.Vertex != graph.None && from.Vertex == to.Vertex {
		return best, 0
	}
	weight = infinity
	for _, start := range from.Spots {
		for _, stop := range to.Spots {
			if start.Link != stop.Link || start.Compare(stop) > 0 {
				continue
			}
			leg := expand.Leg{From: start, To: stop}
			if total := c.states.Total(leg, c.Weight); total < weight {
				best, weight = leg, total
			}
		}
	}
	return best, weight
}
