package trips

import "github.com/hammock/hammock/core/internal/oracle"

// These add up the arrays of packages expand, route and hierarchy, in bytes.
const (
	// A vertex has its corner, and a step its slot and its place in a link.
	bytesPerVertex, bytesPerStep = 12, 8
	// A state or an arc has its columns, its entries in lists of adjacency, and those of its link.
	bytesPerState, bytesPerArc = 28, 80
	// A search has a distance, a parent and an entry in two lists for each state.
	searchBytesPerState = 32
	// An entry of a label is held twice while buckets are made, once with its rank.
	bytesPerEntry = 20
	// A place has its spots and its seeds.
	bytesPerPlace = 400
	bytesPerValue = 8
)

// Bytes returns about the memory of what the index has built, once it is warm.
func (x *Index) Bytes() int64 {
	e := x.expansion.Peek()
	if e == nil {
		return 0
	}
	bytes := x.expansionBytes(int64(e.States.NumVertices()), int64(e.States.NumEdges()))
	if kept := x.own.base.kept.Peek(); kept != nil {
		bytes += kept.Bytes()
	}
	return bytes
}

func (x *Index) expansionBytes(states, arcs int64) int64 {
	vertices := int64(x.g.NumVertices())
	steps := oracle.Size(x.g) - vertices
	perArc := int64(bytesPerArc + bytesPerValue*len(x.sums))
	return vertices*bytesPerVertex + steps*bytesPerStep + states*bytesPerState + arcs*perArc
}

// Shape is the size of a call.
type Shape struct {
	// Sources and Targets count those of a table. Both are 0 for trips between pairs.
	Sources, Targets int
	Places, Sums     int
	Workers          int
}

// CallBytes returns about the most memory that a call takes beside [Index.Bytes].
func (x *Index) CallBytes(s Shape) int64 {
	perValue := int64(bytesPerValue * (1 + s.Sums))
	bytes := int64(s.Places) * (bytesPerPlace + perValue)
	bytes += min(int64(s.Sources)*int64(s.Targets)*perValue, mostBuffered*bytesPerValue)
	bytes += int64(s.Targets) * int64(s.Workers) * (perValue + 2*bytesPerValue)
	if kept := x.own.base.kept.Peek(); kept != nil {
		return bytes + int64(s.Targets+2*s.Workers)*int64(kept.Height())*int64(bytesPerEntry+2*bytesPerValue*s.Sums)
	}
	// With no hierarchy the states may be still to come, and each step may be an arc.
	states := int64(x.g.NumVertices())
	if x.rules.Obey {
		states = int64(x.g.NumEdges())
	}
	if x.expansion.Peek() == nil {
		bytes += x.expansionBytes(states, oracle.Size(x.g))
	}
	return bytes + states*int64(s.Workers)*(searchBytesPerState+perValue)
}
