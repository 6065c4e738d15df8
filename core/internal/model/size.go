package model

import "unsafe"

// These are in bytes. An id has its end, and about two slots of a hash table. An item of a map has
// its key, its slice, and room beside them.
const bytesPerID, bytesPerMapItem = 8 + 2*12, 56

// Bytes returns about the memory of the network, but for the text of its edges' ids and names.
func (n *Network) Bytes() int64 {
	source, target, weight := n.Graph.Columns()
	bytes := sizeOf(source) + sizeOf(target) + sizeOf(weight) + sizeOf(n.Graph.NoThrough())
	for v := range int32(n.Graph.NumVertices()) {
		bytes += bytesPerID + int64(len(n.Graph.ID(v)))
	}
	bytes += sizeOf(n.EdgeIDs) + sizeOf(n.EdgeNames) + sizeOf(n.Backward) + sizeOf(n.Levels) + sizeOf(n.Turns)
	for _, sum := range n.Sums {
		bytes += sizeOf(sum.Values)
	}
	for _, turn := range n.Turns {
		bytes += sizeOf(turn.Edges)
	}
	if n.Geometry == nil {
		return bytes
	}
	for _, bends := range n.Geometry.Bends {
		bytes += bytesPerMapItem + sizeOf(bends)
	}
	return bytes + sizeOf(n.Geometry.Points)
}

func sizeOf[Item any](items []Item) int64 {
	return int64(len(items)) * int64(unsafe.Sizeof(*new(Item)))
}
