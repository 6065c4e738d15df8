package runs

import (
	"math"

	"github.com/hammock/hammock/core/reduce"
	"github.com/hammock/hammock/core/scatter"
)

// ProvenTau returns the bound of docs/proofs.md, "The scattering partition", on a series-parallel graph.
func ProvenTau() float64 {
	const halvings, levelsPerWidth = 8, 3
	tau := 1.0
	for i := 1; i <= halvings; i++ {
		tau *= math.Pow((scatter.MaxCuts+1)*(math.Ldexp(1, i)+1), levelsPerWidth)
	}
	return tau
}

// ProvenDistortion returns the constant of docs/proofs.md, "The rounds", for a method on
// a series-parallel graph, or 0 if it has none.
func ProvenDistortion(method reduce.Method) float64 {
	switch method {
	case reduce.Hammock, reduce.Best:
		return 1 + 108*math.Pow(ProvenTau(), 3)
	case reduce.Shortcut:
		const width = 2
		return 456 * math.Pow(8*width*math.Pow(5*width+6, width+1), 3)
	}
	return 0
}
