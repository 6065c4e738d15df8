package export

import (
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graphio/internal/records"
)

// Trait is an attribute that only some minors have, so writers put it after all others.
// It has one of its two functions, which take a vertex.
type Trait struct {
	Name  string
	Truth func(v int32) bool
	// Text returns nothing for no value.
	Text func(v int32) string
}

// Spell returns the value as text.
func (t Trait) Spell(v int32) string {
	if t.Truth != nil {
		return strconv.FormatBool(t.Truth(v))
	}
	return t.Text(v)
}

// Value returns a bool or a string.
func (t Trait) Value(v int32) any {
	if t.Truth != nil {
		return t.Truth(v)
	}
	return t.Text(v)
}

// traitNames are the folded names of traits, which no sum may take.
const traitNames = "sourcenothrough sourcejunction targetjunction"

// VertexTraits returns those that this minor's vertices need.
func (m *Minor) VertexTraits() (traits []Trait) {
	if m.IsClosed != nil {
		traits = append(traits, Trait{Name: records.NoThroughName, Truth: m.isClosed})
	}
	if len(m.ArrivalOf) > 0 {
		traits = append(traits, Trait{Name: "arrival_of", Text: m.departure})
	}
	if m.hasJunctions {
		traits = append(traits, Trait{Name: "junction", Text: m.junction})
	}
	return traits
}

// EdgeTrait is a trait of one end of an edge, for formats whose rows must stand alone.
type EdgeTrait struct {
	Trait
	ofTarget bool
}

// End returns the vertex that the trait is about.
func (t EdgeTrait) End(edge Edge) int32 {
	if t.ofTarget {
		return edge.Target
	}
	return edge.Source
}

// EdgeTraits returns those that this minor's edges need. A closed vertex that no arc leaves
// needs no mark. Junctions are for maps, where a vertex's id does not say where it lies.
func (m *Minor) EdgeTraits(withJunctions bool) (traits []EdgeTrait) {
	if m.IsClosed != nil {
		traits = append(traits, EdgeTrait{Trait: Trait{Name: records.ClosedSourceName, Truth: m.isClosed}})
	}
	if m.hasJunctions && withJunctions {
		traits = append(traits,
			EdgeTrait{Trait: Trait{Name: "source_junction", Text: m.junction}},
			EdgeTrait{Trait{Name: "target_junction", Text: m.junction}, true})
	}
	return traits
}

func (m *Minor) findTraits() {
	if len(m.Crossable()) > 0 {
		m.IsClosed = m.mark(m.Graph.NoThrough())
	}
	m.hasJunctions = slices.ContainsFunc(m.Vertices, func(v int32) bool { return m.Junctions[v] != "" })
}

func (m *Minor) isClosed(v int32) bool { return m.IsClosed[v] }

func (m *Minor) departure(v int32) string {
	if first, ok := m.ArrivalOf[v]; ok {
		return m.Graph.ID(first)
	}
	return ""
}

func (m *Minor) junction(v int32) string {
	if first, ok := m.ArrivalOf[v]; ok {
		v = first
	}
	return m.Junctions[v]
}
