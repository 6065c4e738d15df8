package events

import (
	"github.com/hammock/hammock/core/scatter"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// LevelDecomposition sends the trees, classes and hammocks of one level of chops.
func (s *Sender) LevelDecomposition(level *scatter.Level) {
	for _, place := range level.Vertices {
		t := row[hammockv1.Tree](s, "tree", 16)
		t.Vertices = append(t.Vertices, place.Vertex)
		t.Parents = append(t.Parents, place.Parent)
		t.Depths = append(t.Depths, place.Depth)
	}
	for i, h := range level.Hammocks {
		s.classRow(h.LCA, h.Near, h.Far)
		for _, ends := range h.CrossEdges {
			s.crossEdgeRow(int32(i), ends[0], ends[1])
		}
	}
	for _, h := range level.Hammocks {
		s.hammockRow(h.Root, h.Far, h.Parent)
	}
}

// LevelAnnuli sends the annuli of a level, and the boundaries that were moved.
func (s *Sender) LevelAnnuli(level *scatter.Level) error {
	for _, place := range level.Vertices {
		a := row[hammockv1.Annuli](s, "annuli", 18)
		a.Vertices = append(a.Vertices, place.Vertex)
		a.Annuli = append(a.Annuli, place.Annulus)
		a.Hammocks = append(a.Hammocks, place.Hammock)
	}
	for _, move := range level.Moves {
		m := row[hammockv1.MovedBoundaries](s, "moved_boundaries", 30)
		m.Hammocks = append(m.Hammocks, move.Hammock)
		m.Boundaries = append(m.Boundaries, move.Boundary)
		m.FromDepths = append(m.FromDepths, move.From)
		m.ToDepths = append(m.ToDepths, move.To)
	}
	return s.Flush()
}

// Level sends the whole of one level of a partition.
func (s *Sender) Level(level *scatter.Level) error {
	start := &hammockv1.Level{Number: int32(level.Number), Width: level.Width, Pieces: int32(len(level.Pieces))}
	for _, piece := range level.Pieces {
		if piece.Plain {
			start.PlainPieces++
		}
	}
	if err := s.Send("level", start); err != nil {
		return err
	}
	s.LevelDecomposition(level)
	return s.LevelAnnuli(level)
}

// partRow leaves room for the column that a round adds.
func (s *Sender) partRow(vertex, part int32) *hammockv1.Parts {
	p := row[hammockv1.Parts](s, "parts", 12)
	p.Vertices = append(p.Vertices, vertex)
	p.Parts = append(p.Parts, part)
	return p
}

// Parts sends the part of each vertex.
func (s *Sender) Parts(partOf []int32) error {
	for v, part := range partOf {
		s.partRow(int32(v), part)
	}
	return s.Flush()
}

// Witness sends the short path that a chop cuts most often.
func (s *Sender) Witness(witness *scatter.Witness) {
	column(s, "witness", witness.Vertices, func(p *hammockv1.CutPath) *[]int32 { return &p.Vertices })
	column(s, "witness", witness.Edges, func(p *hammockv1.CutPath) *[]int32 { return &p.Edges })
}
