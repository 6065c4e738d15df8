package method

import "slices"

// Table lists the methods in the order in which they run. The paper's method
// comes first, so that its rounds are told of before any candidate.
var Table = []Method{
	{
		Number: 1, Name: "hammock", Runs: scatteringRuns,
		Guarantee: Constant, Proven: func(p *Problem) bool { return p.SeriesParallel },
	},
	{Number: VoronoiNumber, Name: "voronoi", Runs: voronoiRuns},
	{Number: 2, Name: "relaxed-voronoi", Runs: relaxedRuns, Guarantee: Logarithmic},
	{Number: 4, Name: "shortcut", Runs: shortcutRuns, Costly: true},
}

// VoronoiNumber is that of the quickest method, which serves when time has run out.
const VoronoiNumber = 3

// ByNumber returns the row with this number, or nil.
func ByNumber(number int) *Method {
	i := slices.IndexFunc(Table, func(row Method) bool { return row.Number == number })
	if i < 0 {
		return nil
	}
	return &Table[i]
}
