package graphio

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/origin"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/network"
)

// readPrepared returns the input of a prepared network, if the options agree with its own.
func readPrepared(ctx context.Context, f *source.File, given Options) (*Input, error) {
	content, err := f.Seekable()
	if err != nil {
		return nil, err
	}
	n, err := network.Read(ctx, content, content.Size())
	if err != nil {
		return nil, err
	}
	in := NewInput(n.Graph(), n.Details())
	given.Layer = f.Choice.Layer // less the member of an archive that this file is
	if row, err := catalog.Resolve("format", given.Format, InputFormats()); err == nil &&
		(Format(row.Name) == Prepared || Format(row.Name) == in.Format) {
		given.Format = ""
	}
	if err := origin.Check(given, in.settings); err != nil {
		return nil, err
	}
	if names := given.Sums.Items(); len(names) > 0 {
		in.Sums = slices.DeleteFunc(in.Sums, func(sum Sum) bool { return !slices.Contains(names, sum.Name) })
		slices.SortFunc(in.Sums, func(a, b Sum) int {
			return slices.Index(names, a.Name) - slices.Index(names, b.Name)
		})
	}
	from := n.Details().Origin
	in.Chosen, in.KeptEdges, in.Fittings = from.Chosen, from.KeptEdges, from.Fittings
	in.Format, in.prepared = Prepared, n
	in.Notes = slices.Insert(slices.Clip(in.Notes), 0, "a prepared network")
	return in, nil
}

// unchanged returns the prepared network that was read, unless the input has since become another.
func (in *Input) unchanged() *network.Network {
	if in.prepared == nil {
		return nil
	}
	d := in.prepared.Details()
	hasSum := func(sum Sum) bool {
		return slices.ContainsFunc(d.Sums, func(own network.Sum) bool {
			return own.Name == sum.Name && isSame(own.Values, sum.Values)
		})
	}
	same := in.Graph == in.prepared.Graph() && in.Geometry == (*Geometry)(d.Geometry) &&
		in.ObeyTurns == d.ObeyTurns && isSame(in.Turns, d.Turns) && isSame(in.Levels, d.Levels) &&
		isSame(in.EdgeIDs, d.EdgeIDs) && isSame(in.EdgeNames, d.EdgeNames) && isSame(in.Backward, d.Backward) &&
		!slices.ContainsFunc(in.Sums, func(sum Sum) bool { return !hasSum(sum) })
	if !same {
		return nil
	}
	return in.prepared
}

// isSame reports whether two slices are the same memory.
func isSame[Item any](a, b []Item) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }
