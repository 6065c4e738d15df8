package solve

import (
	"cmp"
	"slices"

	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/search"
)

// contender is a measured candidate.
type contender struct {
	*search.Solution
	entry *entry
}

// ranking holds the candidates that may be among the best, best first.
type ranking []contender

// A lower bound ranks as if it were lowerBoundMargin times higher. Exact figures
// cannot simply go first: the worse a minor is, the sooner its scan is done. A
// larger margin saves rescans, and the answer may be worse by as much.
const lowerBoundMargin = 1.1

func (r ranking) sort(margin float64) {
	figure := func(c contender) float64 {
		if c.Exact {
			return c.Distortion()
		}
		return margin * c.Distortion()
	}
	slices.SortStableFunc(r, func(a, b contender) int {
		return cmp.Or(cmp.Compare(len(a.Centre), len(b.Centre)), cmp.Compare(figure(a), figure(b)))
	})
}

// add reports whether c is now the first. It drops whatever is surely worse than
// a start for each chain.
func (r *ranking) add(c contender) bool {
	*r = append(*r, c)
	r.sort(1)
	kept := 0
	for exact := 0; kept < len(*r) && exact < search.Chains; kept++ {
		if (*r)[kept].Exact {
			exact++
		}
	}
	*r = slices.Delete(*r, kept, len(*r))
	r.sort(lowerBoundMargin)
	return (*r)[0] == c
}

// settle rescans the first, until that is exact or has already passed the limit
// of rescan. With no limit, it is then the best of them.
func (r ranking) settle(limit int64, rescan func(*search.Solution) (*search.Solution, error)) error {
	margin := lowerBoundMargin
	if limit == measure.NoLimit {
		margin = 1
	}
	for r.sort(margin); !r[0].Exact && r[0].Work <= limit; r.sort(margin) {
		rescanned, err := rescan(r[0].Solution)
		if err != nil {
			return err
		}
		r[0].Solution = rescanned
	}
	return nil
}

// solutions returns those that are as small as the first.
func (r ranking) solutions() []*search.Solution {
	var solutions []*search.Solution
	for _, c := range r {
		if len(c.Centre) == len(r[0].Centre) {
			solutions = append(solutions, c.Solution)
		}
	}
	return solutions
}
