// Package wire has what the server and the Go client must agree on: how a graph and
// its details are cut into pieces and joined again, and what a call asks for.
package wire

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

const (
	// PieceBytes is about the size of a piece. It fits gRPC's pooled buffers
	// and a core's cache.
	PieceBytes = 256 << 10
	// ItemBytes is the most that the encoding adds to an item's ids.
	ItemBytes = 24
)

// Send takes the next piece. It must not change it, nor keep it.
type Send = func(piece *hammockv1.Graph) error

// SendGraph sends the vertices and edges of g, with its ids unless it goes numbered.
// The first piece has the size, and a small graph has no other.
func SendGraph(g *graph.Graph, numbered bool, send Send) error {
	sources, targets, weights := g.Columns()
	size := &hammockv1.GraphSize{Vertices: int32(g.NumVertices()), Edges: int32(g.NumEdges())}
	var v int32 // the next id to send
	if numbered {
		v = size.Vertices
	}
	for ; size != nil || g.Has(v) || len(sources) > 0; size = nil {
		packed, room := &hammockv1.PackedGraph{}, PieceBytes
		left := g.NumVertices() - int(v)
		if left > 0 {
			packed.IdText = make([]byte, 0, min(8*left, PieceBytes))
			packed.IdLengths = make([]uint32, 0, min(left, PieceBytes/8))
		}
		for ; g.Has(v) && room > 0; v++ {
			id := g.ID(v)
			packed.IdText = append(packed.IdText, id...)
			packed.IdLengths = append(packed.IdLengths, uint32(len(id)))
			room -= len(id) + 2
		}
		edges := min(len(sources), max(room, 0)/16)
		packed.Sources, packed.Targets, packed.Weights = sources[:edges], targets[:edges], weights[:edges]
		sources, targets, weights = sources[edges:], targets[edges:], weights[edges:]
		piece := &hammockv1.Graph{Packed: packed, Size: size}
		if size != nil {
			piece.Numbered, piece.Directed = numbered, g.Directed()
		}
		if err := send(piece); err != nil {
			return err
		}
	}
	return nil
}

// Batches splits items into runs that fit a piece, given the bytes of their ids.
func Batches[T any](items []T, idBytes func(T) int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for len(items) > 0 {
			count := 0
			for room := PieceBytes; count < len(items) && room > 0; count++ {
				room -= idBytes(items[count]) + ItemBytes
			}
			if !yield(items[:count]) {
				return
			}
			items = items[count:]
		}
	}
}

// Texts is [Batches] for ids.
func Texts(ids []string) iter.Seq[[]string] {
	return Batches(ids, func(id string) int { return len(id) })
}

// SendDetails sends the details of a graph, and then its turns.
func SendDetails(d *network.Details, send Send) error {
	for piece := range detailPieces(d) {
		if err := send(&hammockv1.Graph{Details: piece}); err != nil {
			return err
		}
	}
	if !d.ObeyTurns && len(d.Turns) == 0 {
		return nil
	}
	for batch := range Batches(d.Turns, func(turn graph.Turn) int { return 4 * len(turn.Edges) }) {
		piece := &hammockv1.Graph{}
		for _, turn := range batch {
			sent := &hammockv1.Turn{Edges: turn.Edges}
			if !math.IsInf(turn.Cost, 1) {
				sent.Cost = &turn.Cost
			}
			piece.Turns = append(piece.Turns, sent)
		}
		if err := send(piece); err != nil {
			return err
		}
	}
	return send(&hammockv1.Graph{ObeyTurns: true})
}

// mostRows is how many rows of a table fit a piece, at 20 bytes for the widest.
const mostRows = PieceBytes / 20

type details = hammockv1.GraphDetails

func detailPieces(d *network.Details) iter.Seq[*details] {
	return func(yield func(*details) bool) {
		head := &details{Unit: d.Unit}
		for _, sum := range d.Sums { // a graph with no edge has them too
			head.Sums = append(head.Sums, &hammockv1.SumColumn{Name: sum.Name})
		}
		if d.Geometry != nil {
			head.Degrees, head.Crs = d.Geometry.Degrees, d.Geometry.CRS
		}
		_ = yield(head) && yieldColumns(d, yield) && (d.Geometry == nil || yieldGeometry(d.Geometry, yield))
	}
}

func yieldColumns(d *network.Details, yield func(*details) bool) bool {
	for ids := range Texts(d.EdgeIDs) {
		if !yield(&details{EdgeIds: ids}) {
			return false
		}
	}
	for backward := range slices.Chunk(d.Backward, mostRows) {
		if !yield(&details{Backward: backward}) {
			return false
		}
	}
	for levels := range slices.Chunk(d.Levels, mostRows) {
		piece := &details{Levels: make([]int32, len(levels))}
		for i, level := range levels {
			piece.Levels[i] = int32(level)
		}
		if !yield(piece) {
			return false
		}
	}
	for _, sum := range d.Sums {
		for values := range slices.Chunk(sum.Values, mostRows) {
			if !yield(&details{Sums: []*hammockv1.SumColumn{{Name: sum.Name, Values: values}}}) {
				return false
			}
		}
	}
	return true
}

func yieldGeometry(geometry *network.Geometry, yield func(*details) bool) bool {
	for points := range slices.Chunk(geometry.Points, mostRows) {
		piece := &details{}
		piece.X, piece.Y = Coordinates(points)
		if !yield(piece) {
			return false
		}
	}
	piece := &details{}
	for _, e := range slices.Sorted(maps.Keys(geometry.Bends)) {
		for _, bend := range geometry.Bends[e] {
			if len(piece.BendEdges) == mostRows {
				if !yield(piece) {
					return false
				}
				piece = &details{}
			}
			piece.BendEdges = append(piece.BendEdges, e)
			piece.BendX = append(piece.BendX, bend.X)
			piece.BendY = append(piece.BendY, bend.Y)
		}
	}
	return len(piece.BendEdges) == 0 || yield(piece)
}

// Coordinates returns points as two columns.
func Coordinates(points []network.Point) (x, y []float64) {
	both := make([]float64, 2*len(points))
	x, y = both[:len(points):len(points)], both[len(points):]
	for i, p := range points {
		x[i], y[i] = p.X, p.Y
	}
	return x, y
}
