package search

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/progress"
)

// Settings bound a search, and say whom to tell of it.
type Settings struct {
	// Work is how much each chain may do, or all regions together, in about the time of looking at an arc.
	Work int64
	// A search for few clusters may do WorkPerCluster for each non-terminal that it
	// starts with, if that is more.
	WorkPerCluster int64
	// Patience is the share of Work after which a [Lowering] ends, if it has found nothing.
	Patience float64
	Seed     uint64
	// Deadline, unless it is zero, ends the search early.
	Deadline time.Time
	// ScanLimit is the limit of each scan; see [measure.Meter.Scan].
	ScanLimit int64
	// Offer gets each solution that beats all that the search has found.
	Offer func(*Solution) error
	// Known lists pairs that an earlier search for few clusters had to watch.
	Known []measure.Pair
	// Without turns parts off.
	Without Part
}

// Chains is fixed, so that the answer does not depend on the cores.
const Chains = 2

// Expired reports whether the deadline has passed.
func (s *Settings) Expired() bool { return !s.Deadline.IsZero() && time.Now().After(s.Deadline) }

func (s *Settings) newRandom(stream int) *rand.Rand {
	return rand.New(rand.NewPCG(s.Seed, 0x9e3779b97f4a7c15*uint64(stream+1)))
}

// searchesPerRound is the work of a round of a great effort, in whole searches:
// enough to dwarf the scans at its end.
const searchesPerRound = 1000

// roundsOf returns into how many rounds to cut some work: at least fewest, and
// enough that a great effort still reports often.
func roundsOf(work int64, meter *measure.Meter, fewest int64) int64 {
	return max(fewest, work/(oracle.QuickWork+searchesPerRound*oracle.Size(meter.Graph())))
}

// run calls step until the chain's work reaches until, or step returns false.
func (s *Settings) run(ctx context.Context, c *chain, until int64, step func() bool) error {
	// Looking at the clock once a millisecond costs nothing that shows.
	const workBetweenChecks, workPerStep = 1 << 17, 8
	for c.spent() < until && !s.Expired() {
		for pause := min(until, c.spent()+workBetweenChecks); c.spent() < pause; c.work += workPerStep {
			if !step() {
				return nil
			}
		}
		if err := progress.Check(ctx, workBetweenChecks); err != nil {
			return err
		}
	}
	return nil
}
