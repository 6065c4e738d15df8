package search

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/progress"
	"github.com/hammock/hammock/core/internal/route"
)

// chain is one thread of local search. It watches some pairs of terminals, its
// demands, and keeps a path for each in the minor, so that a move is judged by
// the paths that it breaks. Whether the other pairs are well served is for a
// scan to say.
type chain struct {
	quotient
	finder
	k      int
	random *rand.Rand

	// A demand whose stretch is above goal costs flatPenalty, and slope times
	// its relative excess.
	goal               goal.Allowance
	flatPenalty, slope float64

	// demands only grows, and each has a path in the minor as it now is, if there is one.
	demands []demand
	// watched holds the ends of each demand, as [measure.Meter.Ends] gives them.
	watched map[[2]int32]bool
	// opened marks the terminals whose pairs with those nearby are demands.
	opened        []bool
	neighbourhood int
	// unmet lists the demands whose paths are above the goal.
	unmet []unmetDemand
	// cut says that some demand has had an infinite stretch, as with directions it can.
	cut bool
	// users lists the demands whose paths have each link, and some that had.
	users [][]int32
	// weakened lists the clusters that lost a link in the last move kept.
	weakened []int32

	// The rest is scratch for a move.

	// allowance is how much more the penalties may rise before the move is undone.
	allowance float64
	// forced says that the move is kept, whatever it costs.
	forced bool
	// pass counts the passes over demands. A demand holds the last that saw it.
	pass uint64
	// repairs are the changes of paths to make if the move is kept.
	repairs []repair
	// detours are those that the move has searched for, as paths share them.
	detours []detour
	// nearby lists the unmet demands that pass by a changed link.
	nearby []int32
	// flooded and border are the vertices of the last flood, and its contacts.
	flooded []int32
	border  [][2]int32

	vertexMarks, linkMarks route.Marks
}

// newChain returns a chain that has no clustering yet.
func newChain(meter *measure.Meter, random *rand.Rand) *chain {
	c := &chain{k: meter.NumTerminals(), random: random, goal: goal.AnyPath, neighbourhood: neighbourhood}
	c.meter, c.query, c.opened = meter, meter.NewQuery(), make([]bool, c.k)
	return c
}

// moveTo takes the clustering of a solution, and forgets all demands.
func (c *chain) moveTo(s *Solution) {
	work := c.work
	c.quotient = newQuotient(c.meter, c.query, s)
	c.work = work
	c.demands, c.unmet, c.cut = nil, nil, false
	c.watched, c.users = map[[2]int32]bool{}, make([][]int32, len(c.links))
}

// restart takes the clustering of a solution, and keeps as many demands as so much work allows.
func (c *chain) restart(ctx context.Context, s *Solution, work int64) error {
	old := *c
	c.moveTo(s)
	return c.inheritAll(ctx, &old, work)
}

func (c *chain) inheritAll(ctx context.Context, old *chain, work int64) error {
	return c.watchEach(ctx, len(old.demands), work, func(i int) { c.inherit(old, &old.demands[i]) })
}

// watchEach calls watch for each number below count, until so much work is done.
func (c *chain) watchEach(ctx context.Context, count int, work int64, watch func(i int)) error {
	until := c.spent() + work
	for i := 0; i < count && c.spent() < until; i++ {
		before := c.spent()
		watch(i)
		if err := progress.Check(ctx, c.spent()-before); err != nil {
			return err
		}
	}
	return nil
}

// spent returns the work so far, in about the time of looking at an arc. A search
// of the kernel counts twice, as it misses the cache.
func (c *chain) spent() int64 { return c.work + 2*c.query.Work() }

// randomAllowance is the Metropolis rule: how much worse a move may make things
// is near to exponential, with the temperature as its mean. It uses no logarithm,
// which could differ between machines.
func (c *chain) randomAllowance(temperature float64) float64 {
	fraction, exponent := math.Frexp(1 - c.random.Float64())
	return temperature * math.Ln2 * (2 - float64(2*fraction) - float64(exponent))
}
