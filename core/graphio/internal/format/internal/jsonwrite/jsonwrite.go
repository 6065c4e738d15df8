// Package jsonwrite spells a minor's vertices, edges and paths in JSON, so that
// they have the same members in every format that uses it.
package jsonwrite

import (
	"bufio"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/internal/number"
)

// StartItem returns a buffer that begins item i of an array, on a new line.
func StartItem(w *bufio.Writer, i int) []byte {
	if i > 0 {
		return append(w.AvailableBuffer(), ",\n"...)
	}
	return append(w.AvailableBuffer(), '\n')
}

// AppendString adds text as a JSON string.
func AppendString(b []byte, text string) []byte {
	b, _ = jsontext.AppendQuote(b, text) // its one error is for bytes that it has replaced
	return b
}

// AppendKey starts a member that follows another. The key must need no escape.
func AppendKey(b []byte, key string) []byte {
	b = append(b, `, "`...)
	b = append(b, key...)
	return append(b, `": `...)
}

// AppendText adds a member that follows another, unless its text is empty.
func AppendText(b []byte, key, text string) []byte {
	if text == "" {
		return b
	}
	return AppendString(AppendKey(b, key), text)
}

// AppendNumber adds a member that follows another.
func AppendNumber(b []byte, key string, x float64) []byte { return number.Append(AppendKey(b, key), x) }

// AppendVertex adds an object, but for its closing brace.
func AppendVertex(b []byte, m *export.Minor, v int32) []byte {
	b = append(b, `{"id": `...)
	b = AppendString(b, m.Graph.ID(v))
	b = AppendKey(b, "terminal")
	b = strconv.AppendBool(b, m.IsTerminal[v])
	b = AppendText(b, "name", m.Names[v])
	for _, trait := range m.VertexTraits() {
		b = AppendTrait(b, trait, v)
	}
	return b
}

// AppendTrait adds a member that follows another, if v has a value.
func AppendTrait(b []byte, trait export.Trait, v int32) []byte {
	if trait.Truth != nil {
		return strconv.AppendBool(AppendKey(b, trait.Name), trait.Truth(v))
	}
	return AppendText(b, trait.Name, trait.Text(v))
}

// AppendEdge adds an object for an edge, but for its closing brace.
func AppendEdge(b []byte, m *export.Minor, edge export.Edge) []byte {
	b = append(b, `{"source": `...)
	b = AppendString(b, m.Graph.ID(edge.Source))
	b = AppendKey(b, "target")
	b = AppendString(b, m.Graph.ID(edge.Target))
	b = AppendNumber(b, "weight", edge.Weight)
	b = AppendText(b, "source_name", m.Names[edge.Source])
	b = AppendText(b, "target_name", m.Names[edge.Target])
	if m.ListsPaths {
		b = AppendKey(b, "path")
		b = AppendPath(b, m, edge)
	}
	if m.EdgeIDs != nil {
		b = AppendKey(b, export.IDsName)
		b = AppendStrings(b, m.IDsAlong(edge.Path))
	}
	for _, sum := range m.Sums {
		b = AppendString(append(b, ", "...), sum.Name)
		b = number.Append(append(b, ": "...), sum.Along(edge.Path))
	}
	return b
}

// AppendPath adds the ids on the path of an edge, as an array.
func AppendPath(b []byte, m *export.Minor, edge export.Edge) []byte {
	ids := make([]string, len(edge.Path.Vertices))
	for step, v := range edge.Path.Vertices {
		ids[step] = m.PathID(v)
	}
	return AppendStrings(b, ids)
}

// AppendStrings adds an array.
func AppendStrings(b []byte, texts []string) []byte {
	b = append(b, '[')
	for i, text := range texts {
		if i > 0 {
			b = append(b, ',')
		}
		b = AppendString(b, text)
	}
	return append(b, ']')
}
