package role

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// Attributes collects the attributes of edges, in a format where each edge
// names its own. Their [Roles] are known only at the end, so it keeps the values
// of each one that may get one.
type Attributes struct {
	draft  *draft.Draft
	list   []*attribute // in the order of their first values
	byName map[string]*attribute
	lines  []int // of each edge that has ended
	// Storeys has one for each edge once they are read, if the file tells any.
	Storeys []Storey
}

type attribute struct {
	name     string
	kept     bool     // whether its values are kept
	idle     []string // the values that are kept even so, as they say that an edge is not in use
	numeric  bool     // whether its first value is a number
	fallback string   // the value of an edge that has none
	values   []edgeValue
}

type edgeValue struct {
	edge int
	text string
}

// NewAttributes returns a collection before its first edge.
func NewAttributes(d *draft.Draft) *Attributes {
	return &Attributes{draft: d, byName: map[string]*attribute{}}
}

// Set gives a value to the edge that is being read.
func (a *Attributes) Set(name, text string) {
	found := a.attribute(name, text)
	if found != nil && (found.kept || records.IsAmong(found.idle, text) || found.idle != nil && found.fallback != "") {
		found.values = append(found.values, edgeValue{len(a.lines), strings.TrimSpace(text)})
	}
}

// SetDefault gives a value to every edge that has none of its own.
func (a *Attributes) SetDefault(name, text string) {
	found := a.attribute(name, text)
	if found != nil {
		found.fallback = text
	}
}

// EndEdge closes the edge that is being read, which starts on a line.
func (a *Attributes) EndEdge(line int) { a.lines = append(a.lines, line) }

// attribute returns nil for an empty value, which is as good as none.
func (a *Attributes) attribute(name, text string) *attribute {
	if text == "" {
		return nil
	}
	name = records.Clip(name) // a column's is looked up for each row
	if found, ok := a.byName[name]; ok {
		return found
	}
	found := &attribute{name: name, kept: Wants(a.draft, name), numeric: records.IsNumber(text)}
	found.idle = idleValues(records.Fold(name))
	if len(a.list) >= records.MaxAttributes && !found.kept || len(a.list) >= 2*records.MaxAttributes {
		return nil
	}
	a.byName[name] = found
	a.list = append(a.list, found)
	return found
}

// Names returns those of the attributes that have had a value.
func (a *Attributes) Names() []string {
	names := make([]string, len(a.list))
	for i, attribute := range a.list {
		names[i] = attribute.name
	}
	return names
}

// Read returns the weight and the facts of each edge that has ended. The kind
// and the weight's place among [Attributes.Names] are as for [ChooseWeight], and
// describe names an edge, for an error.
func (a *Attributes) Read(kind string, weight int, describe func(edge int) string) ([]float64, draft.Facts, error) {
	d := a.draft
	header := Header{Names: a.Names(), Kind: kind, Weight: weight, Unasked: true}
	row := records.Row{Cells: make([]string, len(a.list)+1)} // the last is for the edge's source
	hasSources := len(a.lines) == d.Edges.Len() && len(d.LineEnds) == 0
	if hasSources && d.Options.Directed {
		header.Source = len(row.Cells)
	}
	roles, err := FindRoles(d, header)
	if err != nil {
		return nil, draft.Facts{}, err
	}
	used := slices.DeleteFunc(roles.columns(), func(column int) bool { return column < 0 || column >= len(a.list) })
	batch := roles.NewBatch()
	parsed := make([]float64, len(a.lines))
	for e, line := range a.lines {
		row.Line = line
		for _, column := range used {
			row.Cells[column] = a.list[column].take(e)
		}
		if roles.origin >= 0 {
			row.Cells[len(a.list)] = d.IDs.ID(d.Edges.Source[e])
		}
		parsed[e], err = roles.Read(&row, &batch)
		if err == nil {
			err = d.Edges.Count(parsed[e])
		}
		if err != nil {
			return nil, draft.Facts{}, fmt.Errorf("line %d: %s: %w", line, describe(e), err)
		}
	}
	err = roles.Close(d, &batch)
	a.Storeys = batch.Storeys
	return parsed, batch.Facts, err
}

// take returns the value of an edge, which is the first that has not been taken.
func (a *attribute) take(edge int) string {
	text := a.fallback
	for len(a.values) > 0 && a.values[0].edge == edge {
		text = a.values[0].text
		a.values = a.values[1:]
	}
	return text
}

// WeighEdges sets the weights and facts of the draft's edges, which so far have
// at most a direction.
func (a *Attributes) WeighEdges() error {
	d := a.draft
	if len(a.lines) == 0 {
		return nil
	}
	chosen, err := ChooseWeight(d, a.Names(), "attribute")
	if err != nil {
		return err
	}
	own := d.Edges.Travel
	d.Edges.Weight, d.Edges.Facts, err = a.Read("attribute", chosen, d.DescribeEdge)
	if err != nil {
		return err
	}
	for e, travel := range d.Edges.Travel[:min(len(own), len(d.Edges.Travel))] {
		own[e] = cmp.Or(travel, own[e])
	}
	if len(own) > 0 {
		d.Edges.Travel = own
	}
	switch {
	case chosen >= 0 || d.Options.Weight.Name != "":
	case d.AllHaveLines() && len(a.numeric()) == 0 && !d.Options.IsMinor:
		d.Edges.WeighAll(weights.Unmeasured())
		d.MeasureAlongShapes = true
	default:
		a.explainOnes()
	}
	return nil
}

// explainOnes says why every weight is 1, and what else it could be.
func (a *Attributes) explainOnes() {
	d := a.draft
	if d.HasCoordinates() {
		d.Log.Note(message.NoLengths)
	} else {
		d.Log.Notef("no attribute holds lengths, so every edge has the weight 1")
	}
	if numeric := a.numeric(); len(numeric) > 0 {
		d.Log.Warn(message.UnusedNumbers, message.QuoteAll(numeric))
	}
}

// numeric lists the attributes that hold measurements.
func (a *Attributes) numeric() (names []string) {
	for _, attribute := range a.list {
		if attribute.numeric && !records.IsLabel(attribute.name) {
			names = append(names, attribute.name)
		}
	}
	return names
}
