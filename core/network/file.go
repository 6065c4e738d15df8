package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/netfile"
	"github.com/hammock/hammock/core/internal/parallel"
)

// The causes for which [Open] and [Read] refuse a file. Test for them with [errors.Is]. Such an error
// is also a [*graph.InputError].
var (
	ErrNotPrepared  = netfile.ErrNotPrepared
	ErrCutShort     = netfile.ErrCutShort
	ErrDamaged      = netfile.ErrDamaged
	ErrLaterVersion = netfile.ErrLaterVersion
)

// causes has the name of each, as graph.Finding takes it, and what to do.
var causes = []struct {
	err          error
	name, advice string
}{
	{ErrNotPrepared, "not_prepared", "; prepare it first"},
	{ErrCutShort, "cut_short", "; copy it again, or prepare it again"},
	{ErrDamaged, "damaged", "; copy it again, or prepare it again"},
	{ErrLaterVersion, "later_version", "; upgrade, or prepare it again with this one"},
}

// Write prepares the network, and writes it with its details, its order and its weighed hierarchy.
// The same network gives the same bytes, on any number of cores.
func (n *Network) Write(ctx context.Context, w io.Writer) (err error) {
	d := &n.details
	contents := &netfile.Contents{
		Network: *n.model, Weight: d.Weight, Unit: d.Unit, ObeyTurns: d.ObeyTurns,
		Terminals: d.Terminals, Zones: d.Zones,
		Format: d.Origin.Format, Notes: d.Origin.Notes, Warnings: d.Origin.Warnings, Findings: d.Origin.Findings,
		Chosen: d.Origin.Chosen, KeptEdges: d.Origin.KeptEdges, Fittings: d.Origin.Fittings,
	}
	for _, setting := range d.Origin.Settings {
		contents.Settings = append(contents.Settings, netfile.Setting(setting))
	}
	if contents.Hierarchy, err = n.index.Stored(ctx); err != nil {
		return err
	}
	contents.Spatial = n.snapper.Stored()
	digest, err := netfile.Write(ctx, w, contents)
	if err == nil {
		n.digest.CompareAndSwap(nil, &digest)
	}
	return err
}

// Digest is that of the network's file, as 64 hexadecimal digits. It is empty until the network has
// been read from one, or written to one.
func (n *Network) Digest() string {
	if digest := n.digest.Load(); digest != nil {
		return *digest
	}
	return ""
}

// Open is [Read] from a path. The file may then be replaced or removed.
func Open(ctx context.Context, path string) (*Network, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	n, err := read(ctx, file, info.Size())
	return n, refuse(message.Printable(path)+": ", err)
}

// Read returns the network that [Network.Write] wrote in so many bytes. It takes time and memory
// linear in those.
func Read(ctx context.Context, r io.ReaderAt, size int64) (*Network, error) {
	n, err := read(ctx, r, size)
	return n, refuse("", err)
}

func read(ctx context.Context, r io.ReaderAt, size int64) (*Network, error) {
	c, digest, err := netfile.Read(ctx, r, size)
	if err != nil {
		return nil, err
	}
	d := Details{
		Weight: c.Weight, Unit: c.Unit, ObeyTurns: c.ObeyTurns, Terminals: c.Terminals, Zones: c.Zones,
		Origin: Origin{
			Format: c.Format, Notes: c.Notes, Warnings: c.Warnings, Findings: c.Findings,
			Chosen: c.Chosen, KeptEdges: c.KeptEdges, Fittings: c.Fittings,
		},
	}
	for _, setting := range c.Settings {
		d.Origin.Settings = append(d.Origin.Settings, Setting(setting))
	}
	n, err := New(c.Graph, d.with(&c.Network))
	if err == nil {
		err = parallel.Do(ctx,
			func() error { return n.index.Restore(ctx, c.Hierarchy) },
			func() error { return cmp.Or(c.Finish(), n.snapper.Restore(c.Spatial)) })
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, netfile.Damaged(err)
	}
	n.digest.Store(&digest)
	return n, nil
}

// refusal is an input error, with its cause.
type refusal struct {
	*graph.InputError
	cause error
}

func (r refusal) Unwrap() []error { return []error{r.InputError, r.cause} }

// refuse leaves an error alone unless the file's content caused it.
func refuse(prefix string, err error) error {
	for _, cause := range causes {
		if errors.Is(err, cause.err) {
			phrases := []graph.Phrase{{Text: fmt.Sprint(prefix, err)}, {Text: cause.advice, Advice: true}}
			finding := &graph.Finding{Cause: cause.name, Phrases: phrases}
			input := &graph.InputError{Field: "graph", Index: -1, Reason: finding.String(), Finding: finding}
			return refusal{input, cause.err}
		}
	}
	return err
}

// The indexes of edges by id and by name, in bytes: an edge has its entry in one, and an id or a
// name its slot, its ends and its place in a list.
const groupBytesPerEdge, groupBytesPerText = 4, 96

// Bytes returns about the memory that the network takes, once calls have built all its indexes.
// It takes linear time.
func (n *Network) Bytes() int64 {
	bytes := n.model.Bytes() + n.snapper.Bytes() + n.index.Bytes()
	for _, column := range [...][]string{n.details.EdgeIDs, n.details.EdgeNames} {
		bytes += groupBytesPerEdge * int64(len(column))
		for e, text := range column {
			if text != "" && (e == 0 || text != column[e-1]) {
				bytes += groupBytesPerText + 2*int64(len(text))
			}
		}
	}
	return bytes
}
