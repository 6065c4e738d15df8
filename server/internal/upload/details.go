package upload

import (
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
	"github.com/hammock/hammock/server/internal/convert"
)

// details are what a graph's pieces say beside its vertices, edges and directions.
type details struct {
	columns          wire.Details
	turns            []*hammockv1.Turn
	given, obeyTurns bool
}

// The memory of a number in a column that grows by copying, of a bend with its share of
// a map, and of a turn's message.
const numberBytes, bendBytes, turnBytes = 3 * 8, 128, 192

func (d *details) add(r *Receiver, piece *hammockv1.Graph) error {
	columns := piece.GetDetails()
	d.given = d.given || columns != nil
	d.obeyTurns = d.obeyTurns || piece.GetObeyTurns() || len(piece.GetTurns()) > 0
	numbers := 2*len(columns.GetX()) + len(columns.GetBackward()) + len(columns.GetLevels())
	for _, sum := range columns.GetSums() {
		numbers += len(sum.GetValues())
		if err := r.hold(sum.GetName()); err != nil {
			return err
		}
	}
	for _, turn := range piece.GetTurns() {
		numbers += len(turn.GetEdges())
		if err := r.hold(turn.GetEdgeIds()...); err != nil {
			return err
		}
	}
	r.heldBytes += int64(numberBytes*numbers + bendBytes*len(columns.GetBendEdges()) + turnBytes*len(piece.GetTurns()))
	if err := r.hold(columns.GetEdgeIds()...); err != nil {
		return err
	}
	for _, text := range [...]string{columns.GetUnit(), columns.GetCrs()} {
		if err := r.graph.checkLength(text); err != nil {
			return err
		}
	}
	d.turns = append(d.turns, piece.GetTurns()...)
	return d.columns.Add(columns)
}

// network returns g with these details.
func (d *details) network(g *graph.Graph) (*network.Network, error) {
	joined := d.columns.Joined()
	n, err := network.New(g, joined)
	if err != nil { // the library names a column as its own options do
		return nil, graph.Errorf("details", "%v", err)
	}
	if !d.obeyTurns {
		return n, nil
	}
	joined.ObeyTurns = true
	finder := n.NewTurnFinder()
	for i, turn := range d.turns {
		sequences, err := arcsOf(finder, i, turn)
		if err != nil {
			return nil, err
		}
		cost := math.Inf(1)
		if turn.Cost != nil {
			cost = turn.GetCost()
		}
		for _, arcs := range sequences {
			joined.Turns = append(joined.Turns, graph.Turn{Edges: arcs, Cost: cost})
		}
	}
	return network.New(g, joined)
}

// arcsOf returns the sequences that turn i stands for.
func arcsOf(finder *network.TurnFinder, i int, turn *hammockv1.Turn) ([][]int32, error) {
	switch {
	case len(turn.GetEdgeIds()) == 0:
		return [][]int32{turn.GetEdges()}, nil
	case len(turn.GetEdges()) > 0:
		return nil, convert.ItemErrorf("turns", i, "turn %d has both edges and edge_ids", i)
	}
	sequences, err := finder.Find(turn.GetEdgeIds())
	if err != nil {
		return nil, convert.ItemErrorf("turns", i, "turn %d: %v", i, err)
	}
	return sequences, nil
}
