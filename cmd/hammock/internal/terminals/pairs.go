package terminals

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
)

// Pair is one that --pairs lists.
type Pair struct {
	Source, Target *Row
	// Given is how its file spells the two.
	Given *graphio.PairRow
}

func (f *Flags) readPairs(ctx context.Context, run *pipeline.Run) (*graphio.Pairs, error) {
	if f.pairs == "" {
		return nil, nil
	}
	return pipeline.ReadInput(run, pairsRole, f.pairs, func(r io.Reader) (*graphio.Pairs, error) {
		return graphio.ReadPairs(ctx, r, f.pairs, run.ReadOptions)
	})
}

// endsOf returns the texts in some pairs, each once.
func endsOf(pairs *graphio.Pairs) (ends []string) {
	listed := map[string]bool{}
	for _, pair := range pairs.Rows {
		for _, end := range [...]string{pair.Source, pair.Target} {
			if !listed[end] {
				listed[end] = true
				ends = append(ends, end)
			}
		}
	}
	return ends
}

// match finds the terminals of each pair.
func (l *List) match(name string, pairs *graphio.Pairs) error {
	sources := newDirectory(l.Sources)
	targets := sources
	if len(l.Targets) > 0 {
		targets = newDirectory(l.Targets)
	}
	sources.prefer(pairs.Rows, func(pair graphio.PairRow) string { return pair.Source })
	targets.prefer(pairs.Rows, func(pair graphio.PairRow) string { return pair.Target })
	l.Pairs = make([]Pair, len(pairs.Rows))
	for i := range pairs.Rows {
		given := &pairs.Rows[i]
		source, err := sources.find(given.Source)
		var target *Row
		if err == nil {
			target, err = targets.find(given.Target)
		}
		if err != nil {
			return exit.BadInputf("%s: line %d: %w", name, given.Line, err)
		}
		l.Pairs[i] = Pair{Source: source, Target: target, Given: given}
	}
	return nil
}

// directory has an index for each way to name a terminal, likeliest first. A text that
// names several places leads to nil.
type directory struct {
	indexes []map[string]*Row
	example string
}

func newDirectory(rows []*Row) *directory {
	name, vertex := func(r *Row) string { return r.Name }, func(r *Row) string { return r.Vertex }
	keys := []func(*Row) string{vertex, name, (*Row).OwnID}
	if rows[0].IsPoint { // the user did not choose their vertices
		keys = []func(*Row) string{name, (*Row).OwnID, vertex}
	}
	d := &directory{example: rows[0].label()}
	for _, key := range keys {
		index := map[string]*Row{}
		for _, row := range rows {
			earlier, repeats := index[key(row)]
			switch {
			case !repeats:
				index[key(row)] = row
			case earlier != nil && !earlier.isAt(row):
				index[key(row)] = nil
			}
		}
		d.indexes = append(d.indexes, index)
	}
	return d
}

func (r *Row) isAt(other *Row) bool {
	if r.loose || other.loose {
		return r.loose == other.loose && r.Point == other.Point
	}
	return r.Vertex == other.Vertex
}

// prefer puts first the likeliest index that knows all of a column, so that a column
// of ids is not read as names wherever one happens to be both.
func (d *directory) prefer(pairs []graphio.PairRow, end func(graphio.PairRow) string) {
	for i, index := range d.indexes {
		lacks := func(pair graphio.PairRow) bool {
			_, known := index[end(pair)]
			return !known
		}
		if !slices.ContainsFunc(pairs, lacks) {
			d.indexes = slices.Insert(slices.Delete(d.indexes, i, i+1), 0, index)
			return
		}
	}
}

func (d *directory) find(text string) (*Row, error) {
	for _, index := range d.indexes {
		row, known := index[text]
		if row != nil {
			return row, nil
		}
		if known {
			return nil, fmt.Errorf("%s is the name of terminals at several places; give each its own",
				words.Quoted(text))
		}
	}
	return nil, fmt.Errorf("no terminal has the id or the name %s; the first is %s, "+
		"and a header must say source and target",
		words.Quoted(text), words.Quoted(d.example))
}
