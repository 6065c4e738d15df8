package worst

import (
	"context"

	"github.com/hammock/hammock/cmd/hammock/internal/experiment/specimen"
	"github.com/hammock/hammock/core/reduce"
	"github.com/hammock/hammock/core/scatter"
)

// Figure is what a search drives up.
type Figure string

// The figures.
const (
	Cuts    Figure = "cuts"    // on a short pair's best path, under the repaired chop
	Tau     Figure = "tau"     // of the scattering partition
	Optimum Figure = "optimum" // the distortion that no minor of the terminals beats, as far as it is certified
)

// Figures lists them.
var Figures = []Figure{Cuts, Tau, Optimum}

// Case is a series-parallel graph with its figure.
type Case struct {
	specimen.Specimen
	// Length is the chop's width or the partition's delta. For [Optimum] it is only the scale of the weights.
	Length float64
	Value  float64
	// promise, from 0 up to 1, ranks the cases of one whole Value, so that a search can climb between two.
	promise float64
	// focus lists vertices near which a change is most likely to matter.
	focus []int32
	// measured says that the fields after Length are set.
	measured bool
}

func (c *Case) score() float64 { return c.Value + c.promise }

// measure fills in all but the specimen and the length.
func (f Figure) measure(ctx context.Context, c *Case) error {
	switch f {
	case Cuts:
		chop, err := scatter.Chop(ctx, c.Graph, c.Length, scatter.ChopOptions{})
		if err != nil {
			return err
		}
		return c.takeWitness(ctx, chop, func(m scatter.Measurement) int { return m.Cuts })
	case Tau:
		parts, err := scatter.Partition(ctx, c.Graph, c.Length, scatter.PartitionOptions{})
		if err != nil {
			return err
		}
		// A witness sees only labels, so parts do as well as annuli.
		labels := &scatter.Chopping{Width: c.Length, Depth: make([]float64, len(parts.Part))}
		for _, part := range parts.Part {
			labels.Annulus = append(labels.Annulus, int64(part))
		}
		return c.takeWitness(ctx, labels, func(m scatter.Measurement) int { return m.Tau })
	}
	result, err := reduce.Reduce(ctx, c.Graph, c.Terminals, reduce.Options{})
	if err != nil {
		return err
	}
	c.Value, c.focus = result.OptimumAtLeast, result.Forcing
	return nil
}

// mostPromise stays below 1, so that a higher value always wins.
const mostPromise = 0.9

// takeWitness prefers a short witness, which has room for one more cut.
func (c *Case) takeWitness(ctx context.Context, labels *scatter.Chopping, value func(scatter.Measurement) int) error {
	witness, err := scatter.FindWitness(ctx, c.Graph, labels, scatter.MeasureOptions{ForceExact: true})
	if err != nil {
		return err
	}
	c.Value, c.focus = float64(value(witness.Measurement)), witness.Vertices
	c.promise = mostPromise * (1 - witness.Length/c.Length)
	return nil
}
