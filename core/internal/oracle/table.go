package oracle

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/lanes"
)

// Table is the oracle that stores the distances from each terminal to the
// others, and where memory allows, to all vertices.
type Table struct {
	g    *graph.Graph
	rows [][]float64
	// columns holds the distances to each terminal. Without directions those are the
	// rows. With them they are kept only where the rows reach all vertices.
	columns [][]float64
	// newRouter serves the distances that are not in the rows.
	newRouter func() Router
	pruning   pruning
}

// NewTable runs a whole search from each terminal.
func NewTable(ctx context.Context, g *graph.Graph, k int) (*Table, error) {
	width := g.NumVertices()
	if k*width > maxTableEntries/4 {
		width = k
	}
	rows, err := searchedRows(g, g.Outgoing()).all(ctx, k, width)
	t := newTable(g, rows, newRouters(g, nil))
	if err == nil && g.Directed() && width > k {
		t.columns, err = searchedRows(g, g.Incoming()).all(ctx, k, width)
	}
	return t, err
}

func newTable(g *graph.Graph, rows [][]float64, newRouter func() Router) *Table {
	t := &Table{g: g, rows: rows, columns: rows, newRouter: newRouter}
	if g.Directed() {
		t.columns = make([][]float64, len(rows))
	}
	return t
}

// Costs implements [Oracle].
func (t *Table) Costs() Costs { return t.pruning.costs() }

// Lookup knows the distances in the rows.
func (t *Table) Lookup(u, v int32) (float64, bool) {
	if v < u && !t.g.Directed() {
		u, v = v, u
	}
	switch {
	case int(u) < len(t.rows) && int(v) < len(t.rows[u]):
		return t.rows[u][v], true
	case int(v) < len(t.columns) && int(u) < len(t.columns[v]):
		return t.columns[v][u], true
	}
	return 0, false
}

// Row implements [Oracle].
func (t *Table) Row(terminal int32) []float64 { return t.columns[terminal] }

// NewRouter implements [Oracle].
func (t *Table) NewRouter() Router { return t.newRouter() }

// Compare sets the rows beside sweeps of the minor, or searches both graphs while that is cheaper.
func (t *Table) Compare(ctx context.Context, minor Minor) (Comparison, error) {
	k := len(t.rows)
	newBlocks := func() blocks { return &tableBlocks{t.rows, make([]lanes.Vector, k), Terminals(k)} }
	whole, err := newWholeRows(ctx, k, newBlocks, int64(k), minor)
	return t.pruning.compare(k, whole, minor), err
}

// tableBlocks copies a table's rows into lanes.
type tableBlocks struct {
	rows     [][]float64
	distance []lanes.Vector
	slot     []int32
}

func (b *tableBlocks) From(sources []int32) ([]lanes.Vector, []int32) {
	for lane, source := range sources {
		for target, distance := range b.rows[source][:len(b.distance)] {
			b.distance[target][lane] = distance
		}
	}
	return b.distance, b.slot
}

// tabulated is an oracle that looks distances up in a table, which is quicker
// and also has the rows that guide an A* search.
type tabulated struct {
	Oracle
	table *Table
}

func (t tabulated) Lookup(u, v int32) (float64, bool) { return t.table.Lookup(u, v) }

func (t tabulated) Row(terminal int32) []float64 { return t.table.Row(terminal) }
