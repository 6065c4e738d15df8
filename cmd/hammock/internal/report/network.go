package report

import (
	"strings"

	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
)

// Prepare is the report of "hammock prepare".
type Prepare struct {
	Directed    bool     `json:"directed"`
	Coordinates bool     `json:"coordinates"`
	EdgeIDs     bool     `json:"edge_ids"`
	Sums        []string `json:"sums"`
	Reading
}

// NewPrepare says what the file holds.
func NewPrepare(from Source) *Prepare {
	in := from.Input
	r := &Prepare{
		Directed: in.Graph.Directed(), Coordinates: in.Geometry != nil, EdgeIDs: in.EdgeIDs != nil, Sums: []string{},
		Reading: from.reading(),
	}
	for _, sum := range in.Sums {
		r.Sums = append(r.Sums, sum.Name)
	}
	return r
}

// Summarize tells the console.
func (r *Prepare) Summarize(out *console.Console) {
	parts := []string{"weights" + strings.TrimPrefix(r.inUnit(), ",")}
	if r.Coordinates {
		parts = append(parts, "coordinates")
	}
	if r.EdgeIDs {
		parts = append(parts, "edge ids")
	}
	if len(r.Sums) > 0 {
		parts = append(parts, "sums of "+words.QuotedList(r.Sums))
	}
	out.Printf("Prepared: %s", strings.Join(parts, "; "))
	r.summarizeMode(out, r.Directed)
	if !r.EdgeIDs {
		out.Printf("Edge ids: none, so no call can change an edge; --edge-id would store them")
	}
}

// Edges is the report of "hammock edges".
type Edges struct {
	Found int `json:"found"`
	Reading
}

// NewEdges takes the number of rows, and the warnings on them.
func NewEdges(from Source, found int, warnings []string) *Edges {
	return &Edges{Found: found, Reading: from.reading(warnings...)}
}

// Summarize tells the console.
func (r *Edges) Summarize(out *console.Console) {
	out.Printf("Found: %s", words.Counted(r.Found, "edge id", "edge ids"))
}
