package junction

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/oracle"
)

// trial finds which cheats are on shortest trips, from distances alone: one from a to b of
// length c is on a trip from s to t if d(s, a) + c + d(b, t) = d(s, t).
type trial struct {
	// kept lists the sketch's vertices that rows has, in increasing order. It numbers them so.
	kept []int32
	// backward, unless it is nil, has the rows of the graph with its arcs turned round.
	rows, backward *oracle.Rows
	sources, sinks []int32
}

// With manyCheats for each sink, rows from the sinks pay for a second hierarchy. It was not tuned.
const manyCheats = 4

// prepare makes the rows of g, so that the time is not quadratic in the cheats.
func (t *trial) prepare(ctx context.Context, g *graph.Graph, cheats int) (err error) {
	count := len(t.sources) + cheats
	if cheats > manyCheats*len(t.sinks) {
		source, target, weight := g.Columns()
		reversed, err := kernel.Like(g, g.NumVertices(), target, source, weight)
		if err != nil {
			return err
		}
		count = len(t.sources)
		if t.backward, err = oracle.NewRows(ctx, reversed, len(t.kept), len(t.sinks)); err != nil {
			return err
		}
	}
	t.rows, err = oracle.NewRows(ctx, g, len(t.kept), count)
	return err
}

// toSinks returns the distances from each of some vertices to the sinks.
func (t *trial) toSinks(ctx context.Context, vertices []int32) ([][]float64, error) {
	rows := newRows(len(vertices), len(t.sinks))
	if t.backward == nil {
		return rows, t.rows.Fill(ctx, vertices, t.sinks, rows)
	}
	buffer, sink := newRows(min(t.backward.Batch, len(t.sinks)), len(vertices)), 0
	for sinks := range slices.Chunk(t.sinks, len(buffer)) {
		columns := buffer[:len(sinks)]
		if err := t.backward.Fill(ctx, sinks, vertices, columns); err != nil {
			return nil, err
		}
		for _, column := range columns {
			for i, distance := range column {
				rows[i][sink] = distance
			}
			sink++
		}
	}
	return rows, nil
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
	onward, err := t.toSinks(ctx, ends)
	if err != nil {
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
