package scatter

import (
	"cmp"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// printedFuzz is the paper's c, in its rule.
const printedFuzz = 1.0 / 3

// The bands of an annulus under the printed rule.
const (
	innerBand  = 0 // up to a third of the width, and that included
	middleBand = 1
	outerBand  = 2 // from two thirds on
)

// printedBand returns the band of a depth that is so far past a boundary.
func printedBand(past, width float64) int64 {
	switch {
	case math.FMA(3, past, -width) <= 0:
		return innerBand
	case math.FMA(1.5, past, -width) >= 0:
		return outerBand
	}
	return middleBand
}

// printedShift is the paper's rule: by how many annuli its hammock moves the vertex at a
// position. The base tree acts as a hammock whose root is the tree's.
func (c *chopper) printedShift(p int32) int64 {
	root := c.quarter[0]
	if owner := c.decomposition.Owner[p]; owner != graph.None {
		root = c.quarter[c.decomposition.Hammocks[owner].Root]
	}
	band := c.quarter[p] % quartersPerWidth
	outer := c.quarter[p] - band + outerBand
	switch {
	case band == outerBand && root == outer:
		return 1
	case band == innerBand && root < outer:
		return -1
	}
	return 0
}

// printedMoves returns each boundary that the printed rule has moved past some vertex.
func (c *chopper) printedMoves(r region, width float64) []Move {
	var moves []Move
	for v := r.first; v < r.end; v++ {
		p := c.tree.Position(v)
		shift := c.printedShift(p)
		if shift == 0 {
			continue
		}
		move := c.newMove(r, c.decomposition.Owner[p], c.quarter[p]/quartersPerWidth+max(shift, 0), p, width)
		move.To = move.From - float64(shift)*width/3
		moves = append(moves, move)
	}
	order := func(a, b Move) int {
		return cmp.Or(cmp.Compare(a.Hammock, b.Hammock), cmp.Compare(a.Boundary, b.Boundary), cmp.Compare(a.To, b.To))
	}
	slices.SortFunc(moves, order)
	return slices.Compact(moves)
}
