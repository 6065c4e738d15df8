package solve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/search"
)

func TestSettlingFindsANearlyBestCandidate(t *testing.T) {
	measured := func(figure float64, exact bool) *search.Solution {
		return &search.Solution{Findings: &measure.Findings{Stretch: figure, Exact: exact}}
	}
	for seed := range uint64(2000) {
		random, force, givesUp := rand.New(rand.NewPCG(seed, 0)), seed%3 == 0, seed%3 == 1
		var r ranking
		var figures []float64
		truth := map[*search.Solution]float64{}
		for range 6 {
			figure := 2 + random.Float64()
			s := measured(figure, true)
			if random.IntN(3) > 0 {
				s = measured(figure-random.Float64(), false)
			}
			figures, truth[s] = append(figures, figure), figure
			r.add(contender{Solution: s})
		}
		limit := int64(100)
		if force {
			limit = measure.NoLimit
		}
		err := r.settle(limit, func(s *search.Solution) (*search.Solution, error) {
			figure, fresh := truth[s]
			delete(truth, s)
			if !fresh || s.Exact {
				t.Fatalf("seed %d: a scan was wasted", seed)
			}
			rescanned := measured(figure, !givesUp)
			if givesUp {
				rescanned.Work = limit + 1
			}
			return rescanned, nil
		})
		most := slices.Min(figures)
		if !force {
			most *= lowerBoundMargin
		}
		if err != nil || r[0].Distortion() > most || !r[0].Exact && !givesUp ||
			!slices.Contains(figures, r[0].Distortion()) {
			t.Fatalf("seed %d: chose %+v of %v, with the error %v", seed, r[0].Findings, figures, err)
		}
	}
}
