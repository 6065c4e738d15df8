package graphio

import (
	"io"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
)

// WriteAssignment writes vertex,cluster as CSV. The assignment is that of a
// distortion.Minor; a vertex in no cluster gets no row.
func WriteAssignment(w io.Writer, g *graph.Graph, assignment []int32) error {
	if len(assignment) != g.NumVertices() {
		return graph.Errorf("assignment", "there are %d clusters for %d vertices", len(assignment), g.NumVertices())
	}
	t := delimited.NewWriter(w, ',', "vertex", "cluster")
	for v, cluster := range assignment {
		if cluster == graph.None {
			continue
		}
		if !g.Has(cluster) {
			return graph.Errorf("assignment", "the graph has no vertex %d", cluster)
		}
		t.Text(g.ID(int32(v)))
		t.Text(g.ID(cluster))
		t.EndRow()
	}
	return t.Close()
}

// WriteLabels writes a number for each vertex as CSV, under the header vertex
// and column, as in vertex,annulus or vertex,part.
func WriteLabels[Label ~int | ~int32 | ~int64 | ~uint32](
	w io.Writer, g *graph.Graph, column string, labels []Label,
) error {
	if len(labels) != g.NumVertices() {
		return graph.Errorf("labels", "there are %d labels for %d vertices", len(labels), g.NumVertices())
	}
	t := delimited.NewWriter(w, ',', "vertex", column)
	for v, label := range labels {
		t.Text(g.ID(int32(v)))
		t.Int(int64(label))
		t.EndRow()
	}
	return t.Close()
}

// WriteGraph writes source,target,weight as CSV. A vertex with no edge gets a
// loop of weight 0, so that it is not lost.
func WriteGraph(w io.Writer, g *graph.Graph) error {
	t := delimited.NewWriter(w, ',', "source", "target", "weight")
	written := make([]bool, g.NumVertices())
	write := func(u, v int32, weight float64) {
		t.Text(g.ID(u))
		t.Text(g.ID(v))
		t.Float(weight)
		t.EndRow()
		written[u], written[v] = true, true
	}
	for e := range int32(g.NumEdges()) {
		write(g.Edge(e))
	}
	for v := range int32(len(written)) {
		if !written[v] {
			write(v, v, 0)
		}
	}
	return t.Close()
}

// WriteTerminals writes the ids of some vertices, one a line.
func WriteTerminals(w io.Writer, g *graph.Graph, terminals []int32) error {
	if err := export.CheckVertices("terminals", g, terminals); err != nil {
		return err
	}
	t := delimited.NewWriter(w, ',')
	for _, v := range terminals {
		t.Text(g.ID(v))
		t.EndRow()
	}
	return t.Close()
}
