package trips

import (
	"context"
	"maps"
	"slices"

	"github.com/hammock/hammock/core/internal/expand"
)

// The main part of a network is sought from so many of a call's places, and as many other states.
const trialAnchors = 4

// CutOff lists the places that the metric's closures cut off from the part of the network
// in which most of them are: they had a trip to it or from it, and now have none.
func (m *Metric) CutOff(ctx context.Context, places []expand.Place, workers int) (cut []int, err error) {
	if !slices.Contains(slices.Collect(maps.Values(m.changed)), infinity) || len(places) == 0 {
		return nil, ctx.Err()
	}
	o, d := Options{Workers: workers}, demand{places: [2][]expand.Place{places}, searches: 4 * trialAnchors}
	var anchor int32
	var suspects []int
	var now reach
	err = m.run(ctx, o, d, func(ctx context.Context, c *call) (err error) {
		anchor, now, err = c.findAnchor(ctx, places)
		return err
	})
	for i := 0; i < len(places) && err == nil; i++ {
		if !now.to[i] || !now.from[i] {
			suspects = append(suspects, i)
		}
	}
	if len(suspects) == 0 {
		return nil, err
	}
	err = m.base.unchanged.run(ctx, o, d, func(ctx context.Context, c *call) error {
		ends := make([]expand.Place, len(suspects))
		for i, suspect := range suspects {
			ends[i] = places[suspect]
		}
		before, err := c.reaches(ctx, []int32{anchor}, ends, nil)
		for i := 0; i < len(suspects) && err == nil; i++ {
			if before[0].to[i] && !now.to[suspects[i]] || before[0].from[i] && !now.from[suspects[i]] {
				cut = append(cut, suspects[i])
			}
		}
		return err
	})
	return cut, err
}

// reach says whether a state has a trip to each of some places, and from it.
type reach struct{ to, from []bool }

func (r reach) count() (trips int) {
	for i := range r.to {
		if r.to[i] {
			trips++
		}
		if r.from[i] {
			trips++
		}
	}
	return trips
}

// findAnchor returns the state, of a few, that has the most trips to and from the places.
// The other trials count too, so that of two places, the one in a dead end is cut off.
func (c *call) findAnchor(ctx context.Context, places []expand.Place) (anchor int32, best reach, err error) {
	var trials []int32
	for i := range trialAnchors {
		trials = append(trials, int32((2*i+1)*c.states.States.NumVertices()/(2*trialAnchors)))
		if accesses := c.states.Departure(places[i*len(places)/trialAnchors]).Accesses; len(accesses) > 0 {
			trials = append(trials, accesses[0].State)
		}
	}
	slices.Sort(trials)
	trials = slices.Compact(trials)
	reaches, err := c.reaches(ctx, trials, places, trials)
	for i, r := range reaches {
		if i == 0 || r.count() > best.count() {
			anchor, best = trials[i], r
		}
	}
	return anchor, best, err
}

// reaches returns that of each anchor, for some places and then some states.
func (c *call) reaches(ctx context.Context, anchors []int32, places []expand.Place, states []int32) ([]reach, error) {
	reaches := make([]reach, len(anchors))
	for _, backward := range []bool{false, true} {
		endOf := c.arrival
		if backward {
			endOf = c.departure
		}
		var seeds [][]seed
		for _, place := range places {
			seeds = append(seeds, endOf(place).seeds)
		}
		for _, state := range states {
			seeds = append(seeds, []seed{{Vertex: state}})
		}
		newFiller, err := c.finder.rows(ctx, seeds, backward, c.Workers)
		if err != nil {
			return nil, err
		}
		filler, distance := newFiller(), make([]float64, len(seeds))
		for i, anchor := range anchors {
			filler.Fill([]seed{{Vertex: anchor}}, distance, nil)
			reached := &reaches[i].to
			if backward {
				reached = &reaches[i].from
			}
			for _, far := range distance {
				*reached = append(*reached, far < infinity)
			}
		}
	}
	return reaches, ctx.Err()
}
