package junction

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/oracle"
)

// trial finds which cheats are on shortest trips, from distances alone: one from a to b of
// length c is on a trip from s to t if d(s, a) + c + d(b, t) = d(s, t).
type trial struct {
	// kept lists the sketch's vertices that rows has, in increasing order. It numbers them so.
	kept           []int32
	rows           *oracle.Rows
	sources, sinks []int32
}

func (t *trial) numbers(vertices []int32) []int32 {
	numbers := make([]int32, len(vertices))
	for i, v := range vertices {
		number, _ := slices.BinarySearch(t.kept, v)
		numbers[i] = int32(number)
	}
	return numbers
}

// try returns the states of the cheats that are taken.
func (t *trial) try(ctx context.Context, cheats []cheat) (states []int32, err error) {
	starts, ends := make([]int32, len(cheats)), make([]int32, len(cheats))
	for i, c := range cheats {
		starts[i], ends[i] = c.from, c.to
	}
	starts, ends = t.numbers(starts), t.numbers(ends)
	onward := newRows(len(cheats), len(t.sinks))
	if err := t.rows.Fill(ctx, ends, t.sinks, onward); err != nil {
		return nil, err
	}
	taken := make([]bool, len(cheats))
	targets := slices.Concat(starts, ends, t.sinks)
	buffer := newRows(min(t.rows.Batch, len(t.sources)), len(targets))
	for sources := range slices.Chunk(t.sources, len(buffer)) {
		rows := buffer[:len(sources)]
		if err := t.rows.Fill(ctx, sources, targets, rows); err != nil {
			return nil, err
		}
		for _, row := range rows {
			toStart, toEnd, toSink := row[:len(cheats)], row[len(cheats):], row[2*len(cheats):]
			for i, c := range cheats {
				through := toStart[i] + c.length
				if !taken[i] && isShortest(through, toEnd[i]) && leadsOn(through, onward[i], toSink) {
					taken[i], states = true, append(states, c.state)
				}
			}
		}
	}
	return states, nil
}

func newRows(count, width int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, count*width), width))
}

func isShortest(length, distance float64) bool {
	return length < infinity && length <= distance*(1+tie)
}

// leadsOn reports whether a trip of some length so far can go on to be the shortest to a sink.
func leadsOn(length float64, onward, distance []float64) bool {
	for sink, rest := range onward {
		if isShortest(length+rest, distance[sink]) {
			return true
		}
	}
	return false
}
