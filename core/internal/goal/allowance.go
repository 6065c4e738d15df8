package goal

import "math"

// Allowance says what a pair may cost: a distance d may become Ratio·d + Slack.
type Allowance struct{ Ratio, Slack float64 }

// AnyPath only asks pairs to stay connected.
var AnyPath = Allowance{Ratio: math.MaxFloat64}

// Longest returns the longest path that serves a pair. It is finite, so that no path is never enough.
func (a Allowance) Longest(distance float64) float64 {
	return min(float64(a.Ratio*distance)+a.Slack, math.MaxFloat64)
}

// Stretch returns the least Ratio at which a path of some length serves a pair. The
// slack takes no pair below 1. It is NaN for a pair that has no stretch.
func (a Allowance) Stretch(distance, length float64) float64 {
	return max(length-a.Slack, min(distance, length)) / distance
}

// The margins lie well inside the tolerance of 1e-9, and far enough apart that a scan
// never rejects by rounding what a move has accepted.
const moveMargin, scanMargin = 1 + 1e-11, 1 + 1e-10

// Aimed returns the allowance by which a move is judged.
// Its slack is a little less, as a long one would otherwise hide the ratio's margin in its rounding.
func (a Allowance) Aimed() Allowance {
	return Allowance{min(a.Ratio*moveMargin, math.MaxFloat64), a.Slack / moveMargin}
}

// Confirmed returns the allowance by which a scan is judged.
func (a Allowance) Confirmed() Allowance {
	return Allowance{min(a.Ratio*scanMargin, math.MaxFloat64), a.Slack}
}
