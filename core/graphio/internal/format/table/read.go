// Package table reads and writes delimited text: CSV, TSV, and the edge lists
// of networkx, NumPy, SNAP and R.
//
// Rows such as "12,7,3.5" have a parser of their own. BenchmarkPlainRows holds
// it against the general one.
package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/parallel"
)

// blocksPerRound trades memory, at delimited.BlockSize a block, for fewer waits
// between the cores. It is a round number that was not tuned.
const blocksPerRound = 16

var ownHeader = regexp.MustCompile(`^source[,\t]target\b`)

// HasOwnHeader reports whether a text starts as the tables that we write do.
func HasOwnHeader(head []byte) bool { return ownHeader.Match(head) }

// ReadTabs is [Read] with a tab for the delimiter, unless the user gave one.
func ReadTabs(ctx context.Context, f *source.File, d *draft.Draft) error {
	d.Options.Delimiter = cmp.Or(d.Options.Delimiter, '\t')
	return Read(ctx, f, d)
}

// Read reads a table with a row for each edge.
func Read(ctx context.Context, f *source.File, d *draft.Draft) error {
	t, err := findLayout(f.Text, d)
	if err != nil {
		return err
	}
	if err := skipLines(f.Text, t.delimiter, t.firstLine); err != nil {
		return err
	}
	if t.OnlyShapes() {
		return readLines(ctx, f.Text, t, d)
	}
	c := &collector{draft: d, batch: t.Roles.NewBatch(), lines: t.firstLine}
	if err := readRounds(ctx, f.Text, t, c); err != nil {
		return err
	}
	c.join()
	d.Log.Skipped(c.comments, "comment line", "")
	if c.doubtful > 0 {
		d.Log.Warnf("%s", delimited.DoubtfulComments(c.doubtful, c.firstDoubtful))
	}
	t.warnHeaderAsEdge(d)
	return t.Close(d, &c.batch)
}

// skipLines passes the lines above a table, which are all in the buffer.
func skipLines(text *source.Text, delimiter byte, count int) error {
	head, err := source.Peek(text.Reader, source.HeadSize)
	if err != nil {
		return err
	}
	rows := delimited.NewScanner(string(head), delimiter)
	for rows.Lines < count && rows.Scan() {
		continue
	}
	_, err = text.Discard(rows.Offset)
	return err
}

// readRounds is a pipeline of three stages. While one round of blocks is read,
// the one before is parsed, on any number of cores, and the one before that is
// collected, on one core, since ids must be numbered in order.
func readRounds(ctx context.Context, text io.Reader, t *layout, c *collector) error {
	blocks := &delimited.Blocks{R: text, Delimiter: t.delimiter, Size: delimited.BlockSize}
	var reading, parsing, collecting []block
	more := true
	for more || len(parsing)+len(collecting) > 0 {
		tasks := []func() error{
			func() error { return c.collect(collecting) },
			func() error {
				if more {
					reading, more = readBlocks(blocks, reading)
				}
				return nil
			},
		}
		for i := range parsing {
			tasks = append(tasks, func() error {
				parsing[i].parse(t)
				return nil
			})
		}
		if err := parallel.Do(ctx, tasks...); err != nil {
			return err
		}
		reading, parsing, collecting = collecting[:0], reading, parsing
	}
	return nil
}

// readBlocks reads a round of blocks, into the memory of an earlier one. An
// error stays in its block, so that faults are reported in the file's order.
func readBlocks(blocks *delimited.Blocks, round []block) (_ []block, more bool) {
	round = slices.Grow(round, blocksPerRound)
	for len(round) < blocksPerRound {
		round = round[:len(round)+1]
		b := &round[len(round)-1]
		*b = block{buffer: b.buffer, ends: b.ends[:0], line: b.line[:0]}
		b.text, b.err = blocks.Next(&b.buffer)
		if b.text == "" {
			return round, false
		}
	}
	return round, true
}

// collector turns parsed blocks into the draft's edges, in order.
type collector struct {
	draft *draft.Draft
	batch role.Batch
	// These count what came before the next block.
	lines, edges, comments int
	// doubtful counts the comments that may be data, of which the first is on that line.
	doubtful, firstDoubtful int
	// Each block's columns are joined at the end, which copies less than growing them.
	ends   [][]int32
	weight [][]float64
}

func (c *collector) collect(round []block) error {
	d := c.draft
	for i := range round {
		b := &round[i]
		if err := c.check(b); err != nil {
			return err
		}
		ends := d.IDs.AddAll(make([]int32, 0, len(b.ends)), b.ends)
		for e, shape := range b.shapes {
			d.SetShape(c.edges+e, shape)
		}
		c.ends = append(c.ends, ends)
		c.weight = append(c.weight, b.weight)
		c.batch.Merge(&b.batch, c.lines+1)
		if c.doubtful == 0 && len(b.doubtful) > 0 {
			c.firstDoubtful = c.lines + b.doubtful[0] + 1
		}
		c.doubtful += len(b.doubtful)
		c.lines += b.lines
		c.edges += len(b.weight)
		c.comments += b.comments
	}
	return nil
}

// check returns a block's first fault, with its line in the file.
func (c *collector) check(b *block) error {
	at := func(line int, err error) error { return fmt.Errorf("line %d: %w", c.lines+line+1, err) }
	for e, weight := range b.weight {
		if err := c.draft.Edges.Count(weight); err != nil {
			return at(int(b.line[e]), err)
		}
	}
	switch {
	case b.err != nil && b.text == "" && !errors.Is(b.err, delimited.ErrLongRow):
		return b.err // of the file, not of a row
	case b.err != nil:
		return at(b.lastRow, b.err)
	case c.edges+len(b.weight) > graph.MaxSize:
		return at(b.lastRow, draft.ErrTooManyEdges)
	}
	return nil
}

func (c *collector) join() {
	from, to := make([]int32, c.edges), make([]int32, c.edges)
	e := 0
	for _, ends := range c.ends {
		for i := 0; i < len(ends); i += 2 {
			from[e], to[e] = ends[i], ends[i+1]
			e++
		}
	}
	c.ends = nil
	c.draft.Edges.Source = from
	c.draft.Edges.Target = to
	c.draft.Edges.Weight = slices.Concat(c.weight...)
	c.weight = nil
}
