package graphio

import (
	"context"
	"fmt"
	"io"

	"github.com/hammock/hammock/core/graphio/internal/catalog"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/table"
	"github.com/hammock/hammock/core/internal/message"
)

// EdgeRow is an edge of a minor, as its file gives it.
type EdgeRow struct {
	Source, Target string
	Weight         float64
}

// AssignmentRow puts a vertex in the cluster of a kept vertex.
type AssignmentRow struct{ Vertex, Cluster string }

// ReadMinor reads the edges of a minor, of which there may be none, in any
// format that [WriteMinor] writes. It leaves the ids for a verifier to judge.
// It refuses a file that says that it is directed. The name is as for [Read].
func ReadMinor(ctx context.Context, r io.Reader, name string) ([]EdgeRow, error) {
	rows, _, err := ReadMinorOf(ctx, r, name, Options{})
	return rows, err
}

// checkMode refuses a minor that is not of the kind that was asked for.
func checkMode(d *draft.Draft) error {
	switch {
	case d.Edges.Len() == 0:
	case d.Options.Directed && d.OneWay == 0 && (d.Usual == draft.Both || d.Declared == draft.Both):
		return message.UndirectedMinor.Err()
	case !d.Options.Directed && (d.Declared == draft.Forward || d.Usual != draft.Unstated && d.Ignored > 0):
		return message.DirectedMinor.Err()
	}
	return nil
}

// ReadMinorOf is [ReadMinor] for a graph that was read with these options, of which
// two matter. With Directed, there is a row for each arc, and a file that says that it
// is undirected is refused. Weight names the weights of a minor that has no "weight".
func ReadMinorOf(ctx context.Context, r io.Reader, name string, o Options) (_ []EdgeRow, warnings []string, _ error) {
	reading := draft.Options{IsMinor: true, Directed: o.Directed, GraphWeight: o.Weight}
	d, err := readDraft(ctx, r, name, settings{reading: reading})
	if err == nil {
		err = checkMode(d)
	}
	if message.HasRemedy(err) {
		err = fmt.Errorf("%w; but flags apply only to the graph, "+
			"so save the minor as source,target,weight with plain numbers", err)
	}
	if err != nil {
		return nil, nil, refusal(ctx, "minor", name, err)
	}
	unescape := catalog.RowOf(d.Format).Unescape
	id := func(v int32) string {
		if unescape == nil {
			return d.IDs.ID(v)
		}
		return unescape(d.IDs.ID(v))
	}
	rows := make([]EdgeRow, len(d.Edges.Weight))
	for e, weight := range d.Edges.Weight {
		rows[e] = EdgeRow{id(d.Edges.Source[e]), id(d.Edges.Target[e]), weight}
	}
	return rows, d.Log.Warnings, nil
}

// ReadAssignment reads a table with the columns vertex and cluster, or with
// just two columns and no header. It leaves an unknown id, or a vertex that is
// listed twice, for a verifier to judge. The name is for messages.
func ReadAssignment(ctx context.Context, r io.Reader, name string) ([]AssignmentRow, error) {
	f, err := openText(ctx, r, name, "")
	if err != nil {
		return nil, refusal(ctx, "assignment", name, err)
	}
	var rows []AssignmentRow
	err = table.ReadAssignment(f.Text, func(vertex, cluster string) {
		rows = append(rows, AssignmentRow{vertex, cluster})
	})
	if err != nil {
		return nil, refusal(ctx, "assignment", name, err)
	}
	return rows, nil
}
