package draft

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

// ownID is the attribute that every vertex has, unless its file gives that name to another.
const ownID = "id"

// described holds the attributes of vertices that --terminals-where names.
type described struct {
	// names are all that the file has had, and conditionsOf lists those that name each.
	names        []string
	conditionsOf map[string][]int
	cells        []vertexCell
}

type vertexCell struct {
	vertex    int32
	condition int
	text      string
}

// Describe gives v an attribute, which may close it or meet a condition. A later value replaces it.
func (d *Draft) Describe(v int32, name, text string) {
	if name == records.NoThroughName && records.IsAmong(records.TrueWords, text) {
		d.NoThrough = append(d.NoThrough, v)
	}
	for _, condition := range d.conditionsOn(name) {
		d.described.cells = append(d.described.cells, vertexCell{v, condition, text})
	}
}

// WantsOfVertex reports whether [Draft.Describe] has a use for an attribute, which the file then
// counts as having.
func (d *Draft) WantsOfVertex(name string) bool {
	return len(d.conditionsOn(name)) > 0 || name == records.NoThroughName
}

func (d *Draft) conditionsOn(name string) []int {
	if len(d.Options.TerminalsWhere) == 0 {
		return nil
	}
	s := &d.described
	conditions, known := s.conditionsOf[name]
	if known {
		return conditions
	}
	for i, c := range d.Options.TerminalsWhere {
		if records.FindName([]string{name}, c.Name) == 0 {
			conditions = append(conditions, i)
		}
	}
	if s.conditionsOf == nil {
		s.conditionsOf = map[string][]int{}
	}
	if len(s.names) < records.MaxAttributes || len(conditions) > 0 {
		s.names, s.conditionsOf[name] = append(s.names, name), conditions
	}
	return conditions
}

// move follows a renumbering of the vertices.
func (s *described) move(to []int32) {
	for i := range s.cells {
		s.cells[i].vertex = to[s.cells[i].vertex]
	}
	s.cells = slices.DeleteFunc(s.cells, func(cell vertexCell) bool { return cell.vertex == graph.None })
}

// chooseVertices lists those that meet any condition of --terminals-where.
func chooseVertices(d *Draft) error {
	conditions, s := d.Options.TerminalsWhere, &d.described
	if len(conditions) == 0 {
		return nil
	}
	columns := make([]map[int32]string, len(conditions)) // nil for the vertices' own ids
	for i, c := range conditions {
		switch {
		case records.FindName(s.names, c.Name) >= 0:
			columns[i] = map[int32]string{}
		case records.Fold(c.Name) != ownID:
			return message.NoVertexAttribute.Err(c.Name, message.QuoteAll(append([]string{ownID}, s.names...)))
		}
	}
	for _, cell := range s.cells {
		columns[cell.condition][cell.vertex] = cell.text
	}
	var tally filter.Tally
	for v := range int32(d.IDs.Len()) {
		cell := func(i int) string {
			if columns[i] == nil {
				return d.IDs.ID(v)
			}
			return columns[i][v]
		}
		if tally.Meets(conditions, cell) > 0 {
			d.Chosen = append(d.Chosen, v)
		}
	}
	tally.WarnUnseen(conditions, "terminals_where", "vertex", &d.Log)
	d.Log.Note(message.ChosenVertices, message.Plural(len(d.Chosen), "vertex"))
	d.described = described{}
	return nil
}

// closeSources closes the vertices that the edges' marks say, and lists each closed vertex once.
func closeSources(d *Draft) {
	for e, mark := range d.Edges.Marks {
		if mark&model.ClosedSource != 0 {
			d.NoThrough = append(d.NoThrough, d.Edges.Source[e])
		}
	}
	slices.Sort(d.NoThrough)
	d.NoThrough = slices.Compact(d.NoThrough)
}
