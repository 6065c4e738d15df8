package graphml

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/jsonwrite"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Check refuses ids with characters that XML has no way to write.
func Check(g *graph.Graph, _ *geo.Geometry) error {
	for v := range int32(g.NumVertices()) {
		if strings.ContainsFunc(g.ID(v), isForbidden) {
			return graph.Errorf("out", "GraphML cannot be written, as XML cannot hold the id %s; "+
				"choose another format, such as .json", message.Quote(g.ID(v)))
		}
	}
	return nil
}

func isForbidden(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}

// Write writes a minor whose input has passed [Check].
func Write(w *bufio.Writer, m *export.Minor) error {
	fmt.Fprint(w, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	writeKeys(w, m)
	kind := "undirected"
	if m.Graph.Directed() {
		kind = "directed"
	}
	fmt.Fprintf(w, "  <graph edgedefault=%q>", kind)
	writeData(w, "crs", m.CRS())
	writeData(w, "unit", m.Unit)
	traits := m.VertexTraits()
	for _, v := range m.Vertices {
		fmt.Fprintf(w, "\n    <node id=\"%s\">", escape(m.Graph.ID(v)))
		writeData(w, "terminal", strconv.FormatBool(m.IsTerminal[v]))
		writeData(w, "name", m.Names[v])
		p := m.Point(v)
		if p.Known() {
			writeData(w, "x", number.Text(p.X))
			writeData(w, "y", number.Text(p.Y))
		}
		for _, trait := range traits {
			writeData(w, trait.Name, trait.Spell(v))
		}
		fmt.Fprint(w, "</node>")
	}
	err := m.EachEdge(m.ListsPaths, func(edge export.Edge) {
		from, to := m.Graph.ID(edge.Source), m.Graph.ID(edge.Target)
		fmt.Fprintf(w, "\n    <edge source=\"%s\" target=\"%s\">", escape(from), escape(to))
		writeData(w, "weight", number.Text(edge.Weight))
		if m.ListsPaths {
			writeData(w, "path", string(jsonwrite.AppendPath(nil, m, edge)))
		}
		if m.EdgeIDs != nil {
			writeData(w, export.IDsName, string(jsonwrite.AppendStrings(nil, m.IDsAlong(edge.Path))))
		}
		for i, sum := range m.Sums {
			writeData(w, sumKey(i), number.Text(sum.Along(edge.Path)))
		}
		fmt.Fprint(w, "</edge>")
	})
	if err != nil {
		return err
	}
	fmt.Fprint(w, "\n  </graph>\n</graphml>\n")
	return nil
}

func writeKeys(w *bufio.Writer, m *export.Minor) {
	key := func(needed bool, domain, name, kind string) {
		if needed {
			fmt.Fprintf(w, "  <key id=%q for=%q attr.name=%q attr.type=%q/>\n", name, domain, name, kind)
		}
	}
	key(m.Geometry != nil, "graph", "crs", "string")
	key(m.Unit != "", "graph", "unit", "string")
	key(true, "node", "terminal", "boolean")
	key(len(m.Names) > 0, "node", "name", "string")
	key(m.Geometry != nil, "node", "x", "double")
	key(m.Geometry != nil, "node", "y", "double")
	for _, trait := range m.VertexTraits() {
		key(trait.Truth != nil, "node", trait.Name, "boolean")
		key(trait.Truth == nil, "node", trait.Name, "string")
	}
	key(true, "edge", "weight", "double")
	key(m.ListsPaths, "edge", "path", "string")
	key(m.EdgeIDs != nil, "edge", export.IDsName, "string")
	for i, sum := range m.Sums {
		fmt.Fprintf(w, "  <key id=%q for=\"edge\" attr.name=\"%s\" attr.type=\"double\"/>\n",
			sumKey(i), escape(sum.Name))
	}
}

// sumKey is the id of a sum's key, since its name may be any text.
func sumKey(i int) string { return fmt.Sprint("sum", i+1) }

func writeData(w *bufio.Writer, name, text string) {
	if text != "" {
		fmt.Fprintf(w, "<data key=%q>%s</data>", name, escape(text))
	}
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder takes every write
	return escaped.String()
}
