package worst

import (
	"context"

	"github.com/hammock/hammock/cmd/hammock/internal/experiment/specimen"
	"github.com/hammock/hammock/core/graphgen"
)

// familySeeds is how many graphs of each family are measured.
const familySeeds = 4

// depthsPerLength gives the lengths at which a family is measured, beside the scale.
var depthsPerLength = []float64{1, 2, 3, 4, 5, 8, 12, 20}

// families returns the generated cases of this size, unmeasured.
func families(ctx context.Context, figure Figure, vertices int) ([]*Case, error) {
	var cases []*Case
	for seed := range uint64(familySeeds) {
		for _, options := range variants(figure, vertices) {
			options.Seed = seed
			for _, family := range graphgen.Families() {
				made, err := specimen.Generate(family.Name, options)
				if err != nil {
					return nil, err
				}
				more, err := atEachLength(ctx, figure, made)
				if err != nil {
					return nil, err
				}
				cases = append(cases, more...)
			}
		}
	}
	return cases, nil
}

// variants returns the ways to generate so many vertices. Only the optimum depends on the terminals.
func variants(figure Figure, vertices int) []graphgen.Options {
	list := []graphgen.Options{{Vertices: vertices}}
	if figure != Optimum {
		return list
	}
	for _, terminals := range []int{vertices / 2, vertices / 3} {
		list = append(list,
			graphgen.Options{Vertices: vertices, Terminals: terminals},
			graphgen.Options{Vertices: vertices - terminals, Terminals: terminals, Leaves: true})
	}
	return list
}

func atEachLength(ctx context.Context, figure Figure, made specimen.Specimen) ([]*Case, error) {
	depth, err := made.Depth(ctx)
	if err != nil || figure == Optimum {
		return []*Case{{Specimen: made, Length: depth}}, err
	}
	cases := []*Case{{Specimen: made, Length: scale}}
	for _, divisor := range depthsPerLength {
		cases = append(cases, &Case{Specimen: made, Length: depth / divisor})
	}
	return cases, nil
}
