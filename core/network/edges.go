package network

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/bucket"
)

// edgeGroups lists the edges that have each text of a column: those of texts.ID(i) are
// edges[starts[i]:starts[i+1]].
type edgeGroups struct {
	texts         *graph.IDs
	starts, edges []int32
}

func groupEdges(column []string) edgeGroups {
	texts := &graph.IDs{}
	groupOf := make([]int32, len(column))
	for e, text := range column {
		if e > 0 && text == column[e-1] { // as the segments of a line have
			groupOf[e] = groupOf[e-1]
		} else {
			groupOf[e] = texts.Add(text)
		}
	}
	sorter := bucket.NewSorter(texts.Len())
	for _, group := range groupOf {
		sorter.Count(group)
	}
	edges := make([]int32, sorter.LayOut())
	for e, group := range groupOf {
		edges[sorter.Place(group)] = int32(e)
	}
	return edgeGroups{texts, sorter.Starts(), edges}
}

func (g edgeGroups) group(i int32) []int32 { return slices.Clip(g.edges[g.starts[i]:g.starts[i+1]]) }

// EdgesWithID returns the edges that have an id, in increasing order, or nil. The caller must not
// change them.
func (n *Network) EdgesWithID(id string) []int32 {
	groups := n.byID()
	i, ok := groups.texts.Vertex(id)
	if !ok || id == "" {
		return nil
	}
	return groups.group(i)
}

// NamedEdge is the id of some edges, and the name of their street.
type NamedEdge struct{ ID, Name string }

// street is a name, with the distinct ids of its edges.
type street struct {
	name, folded string
	ids          []string
}

// FindEdges returns each id whose edges have a name with this text in it, whatever the case and
// the accents. Names that are the whole text come first, and then all go by name. It takes time
// linear in the distinct names.
func (n *Network) FindEdges(name string) []NamedEdge {
	wanted := foldName(name)
	if wanted == "" {
		return nil
	}
	var whole, partial []NamedEdge
	for _, s := range n.byName() {
		if !strings.Contains(s.folded, wanted) {
			continue
		}
		found := &partial
		if s.folded == wanted {
			found = &whole
		}
		for _, id := range s.ids {
			*found = append(*found, NamedEdge{id, s.name})
		}
	}
	return append(whole, partial...)
}

func (n *Network) listStreets() (streets []street) {
	if len(n.details.EdgeIDs) == 0 {
		return nil
	}
	groups := groupEdges(n.details.EdgeNames)
	for i := range int32(groups.texts.Len()) {
		s := street{name: groups.texts.ID(i)}
		if s.name == "" {
			continue
		}
		s.folded = foldName(s.name)
		listed := map[string]bool{"": true}
		for _, e := range groups.group(i) {
			if id := n.details.EdgeIDs[e]; !listed[id] {
				listed[id] = true
				s.ids = append(s.ids, id)
			}
		}
		streets = append(streets, s)
	}
	slices.SortFunc(streets, func(a, b street) int { return cmp.Compare(a.name, b.name) })
	return streets
}

// foldName drops the case, the accents and any spare spaces, so that "Hauptstraße" is "hauptstrasse".
func foldName(name string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(cases.Fold().String(name)))
	return strings.Join(strings.Fields(plain), " ")
}
