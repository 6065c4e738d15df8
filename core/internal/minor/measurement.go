package minor

// Measurement says how well a minor keeps the distances between terminals.
// The stretch of a pair is its distance in the minor over that in the input.
// Pairs that the input does not connect, or that are at distance 0 in both
// graphs, have none.
type Measurement struct {
	// Distortion is the largest stretch, or exactly 1 if no pair has one.
	Distortion float64
	// Exact is true when Distortion covers all pairs. Otherwise it is a lower
	// bound.
	Exact bool
	// Worst is a pair with that stretch, or nil if no pair has one.
	Worst *Pair
	// Terminals counts the distinct terminals.
	Terminals int
	// UnreachablePairs counts the pairs that the input does not connect.
	UnreachablePairs int64
	// Stretch describes the other pairs.
	Stretch Stretch
}

// Pair is two terminals, with their distance in each graph.
type Pair struct {
	Source, Target               int32
	InputDistance, MinorDistance float64
}

// Stretch summarises the stretch of many pairs. With no pair, each figure is 1.
type Stretch struct {
	// Pairs is how many pairs the figures come from.
	Pairs int
	// Sampled is true when those are a random sample, and not all pairs. It draws about 20,000
	// and keeps those that have a stretch, so with directions, where many have no path, it may be far smaller.
	Sampled bool
	// Mean is their mean stretch.
	Mean float64
	// Percentiles[p] is the p-th percentile, from the least to the largest.
	Percentiles [101]float64
}
