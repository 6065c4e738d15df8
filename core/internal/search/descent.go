package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
)

// These were tuned on generated families. The results change little when any
// of them is halved or doubled.
const (
	goalGap = 0.007 // how far below its record a chain aims
	// An unmet demand costs descentFlat, and descentSlope times its relative
	// excess. The first favours few unmet demands, and the second small excesses.
	descentFlat, descentSlope = 0.6, 100
	// A higher descentTemperature leaves local optima sooner, and settles worse.
	descentTemperature = 0.1
	priorityStep       = 0.05 // what a pair gains from each move made for it
	// Every fadePeriod moves, priorities keep this share of what they gained.
	fadePeriod, fadeShare = 1000, 0.7
	// strayChance is that of trying a neighbour of a cluster instead of it.
	strayChance = 0.25
	// recentreChance is that of moving a non-terminal, where a minor has any. It is not tuned.
	recentreChance = 0.5
)

// lowestGoal is 1, with room for rounding.
const lowestGoal = 1 + 1e-13

// descent is a chain that lowers the distortion.
type descent struct {
	*chain
	*Settings
	// best is the best that a scan has measured.
	best *Solution
	// record is the least that the largest stretch of the demands has been
	// since the last scan, and unmeasured is the clustering that set it.
	record     float64
	unmeasured *Clustering
	// progressed says that the record fell in this round.
	progressed bool
	// waiting are pairs from the last scan, most stretched last. They become
	// demands when the goal nears them.
	waiting []measure.Pair
	// Before nextScan, scans would take more than half of the work.
	nextScan int64
	// moves counts the steps.
	moves int
}

func (d *descent) start(ctx context.Context, meter *measure.Meter, from *Solution, s *Settings, stream int) error {
	d.chain, d.Settings, d.best = newChain(meter, s.newRandom(stream)), s, from
	d.moveTo(from)
	d.flatPenalty, d.slope = descentFlat, descentSlope
	listed, err := from.Rescan(ctx, meter, meter.WorthListing(from.Stretch), s.ScanLimit)
	if err == nil {
		d.learn(listed)
	}
	return err
}

func (d *descent) runUntil(ctx context.Context, until int64) error {
	for d.spent() < until && d.best.Distortion() > 1 && !d.Expired() {
		if d.cut {
			if err := d.goBack(ctx); err != nil {
				return err
			}
		}
		err := d.run(ctx, d.chain, until, func() bool {
			d.step()
			return !d.cut && (d.unmeasured == nil || d.spent() < d.nextScan && d.record > lowestGoal)
		})
		if err != nil {
			return err
		}
		if d.unmeasured == nil {
			continue
		}
		d.progressed = true
		if d.spent() >= until && d.spent() < min(d.nextScan, d.Work) && !d.Expired() {
			break // the next round goes on from here
		}
		measured, err := Measure(ctx, d.meter, *d.unmeasured, d.meter.WorthListing(d.record), d.ScanLimit)
		if err != nil {
			return err
		}
		d.learn(measured)
	}
	return nil
}

// goBack returns to the best solution, since no move is aimed at a pair that has no
// path. That pair is watched from now on.
func (d *descent) goBack(ctx context.Context) error {
	d.work += oracle.Size(d.meter.Graph())
	d.record, d.unmeasured = d.best.Stretch, nil
	d.goal.Ratio = max(d.record*(1-goalGap), lowestGoal)
	return d.restart(ctx, d.best, d.Work)
}

// learn takes in a scan.
func (d *descent) learn(measured *Solution) {
	if measured.beats(d.best) {
		d.best = measured
	}
	d.work += measured.Work
	d.waiting = measured.Above()
	slices.SortStableFunc(d.waiting, func(a, b measure.Pair) int { return cmp.Compare(a.Stretch(), b.Stretch()) })
	if measured.Worst.Source != graph.None {
		d.waiting = append(d.waiting, measured.Worst)
	}
	d.record, d.unmeasured = d.best.Stretch, nil
	d.aim()
	d.nextScan = d.spent() + measured.Work
}

func (d *descent) aim() {
	ratio := max(d.record*(1-goalGap), lowestGoal)
	if ratio != d.goal.Ratio {
		d.setGoal(ratio)
	}
	// Among ties, very many pairs can be as bad as the worst.
	until, nearly := d.spent()+d.Work/8, ratio*(1-4*goalGap)
	for n := len(d.waiting); n > 0 && d.waiting[n-1].Stretch() > nearly && d.spent() <= until; n-- {
		d.watchPair(d.waiting[n-1])
		d.waiting = d.waiting[:n-1]
	}
}

func (d *descent) step() {
	d.moves++
	if d.moves%fadePeriod == 0 {
		d.fade()
	}
	if len(d.unmet) == 0 {
		d.noteRecord()
		return
	}
	focus := &d.demands[d.unmet[d.random.IntN(len(d.unmet))].demand]
	other := &d.demands[d.unmet[d.random.IntN(len(d.unmet))].demand]
	if other.stretch > focus.stretch {
		focus = other
	}
	if !d.Without.Has(Priorities) {
		focus.priority += priorityStep
	}
	cluster := d.onPath(focus)
	for d.random.Float64() < strayChance {
		cluster = d.beside(cluster)
	}
	d.open(cluster)
	kept := d.moveAt(cluster) && d.judge(d.randomAllowance(descentTemperature))
	if !kept || len(d.weakened) == 0 && len(d.repairs) == 0 {
		return
	}
	for _, cluster := range d.weakened {
		d.open(cluster)
	}
	d.noteRecord()
}

// moveAt shifts a border of a cluster, or at times the centre of a non-terminal's.
func (d *descent) moveAt(cluster int32) bool {
	if int(cluster) >= d.k && d.random.Float64() < recentreChance {
		return d.recentre(cluster)
	}
	return d.shiftBorder(cluster)
}

// fade lowers the priorities, and finds the shortcuts that moves elsewhere have
// opened for unmet demands.
func (d *descent) fade() {
	for i := range d.demands {
		d.demands[i].priority = 1 + float64((d.demands[i].priority-1)*fadeShare)
	}
	d.work += int64(len(d.demands))
	for at := len(d.unmet) - 1; at >= 0; at-- {
		d.reroute(d.unmet[at].demand)
	}
}

func (d *descent) noteRecord() {
	worst := d.goal.Ratio
	d.work += int64(len(d.unmet))
	for _, entry := range d.unmet {
		worst = max(worst, d.demands[entry.demand].stretch)
	}
	if worst >= d.record*(1-leastGain) && len(d.unmet) > 0 {
		return
	}
	d.record = worst
	if d.unmeasured == nil {
		d.unmeasured = new(Clustering)
	}
	d.copyTo(d.unmeasured)
	if worst <= d.goal.Ratio*(1+goalGap/2) {
		d.aim()
	}
}
