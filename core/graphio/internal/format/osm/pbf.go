package osm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/parallel"
)

// A round of blocks ends at either of these. They trade memory for fewer waits
// between the cores, and are round numbers that were not tuned.
const (
	blocksPerRound = 32
	bytesPerRound  = 32 << 20 // once inflated
)

// IsPBF reports whether a file starts with the header block of PBF.
func IsPBF(head []byte) bool {
	return len(head) > 4 && head[0] == 0 && bytes.Contains(head[4:], []byte("\x0a\x09OSMHeader"))
}

// ReadPBF fills the draft. It decodes a few blocks at a time, side by side.
func ReadPBF(ctx context.Context, f *source.File, d *draft.Draft) error {
	all, err := newExtract(&d.Options)
	if err != nil {
		return err
	}
	r := &blockReader{file: f.Bytes, maxBytes: d.Options.MaxBytes}
	var done []extract
	for !r.done {
		first := r.blocks + 1
		round, err := r.readRound()
		if err != nil {
			return err
		}
		parts := make([]extract, len(round))
		faults := make([]error, len(round)) // kept apart, to report the first in the file
		err = parallel.Each(ctx, parallel.Workers(), len(round), func(_, i int) error {
			parts[i].choice = all.choice
			faults[i] = round[i].Decode(&parts[i])
			return nil
		})
		if err != nil {
			return err
		}
		for i, fault := range faults {
			if fault != nil {
				return fmt.Errorf("block %d: %w", first+i, fault)
			}
		}
		done = append(done, parts...)
	}
	return all.join(done).build(ctx, d)
}

// blockReader reads blocks, within the limit on their inflated size.
type blockReader struct {
	file     io.Reader
	maxBytes int64
	// These count what has been read.
	blocks           int
	stored, inflated int64
	done             bool
}

func (r *blockReader) readRound() (round []*pbf.Block, err error) {
	start := r.inflated
	for len(round) < blocksPerRound && r.inflated-start < bytesPerRound {
		block, err := pbf.Next(r.file)
		if errors.Is(err, io.EOF) {
			r.done = true
			break
		}
		r.blocks++
		if err == nil {
			r.stored += block.Stored
			r.inflated += block.Size
			err = source.CheckSize(r.stored, r.inflated, r.maxBytes)
		}
		if err != nil {
			return nil, fmt.Errorf("block %d: %w", r.blocks, err)
		}
		round = append(round, block)
	}
	return round, nil
}
