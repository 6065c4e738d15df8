// Package report says what a command found: as the JSON of --report, and as the
// summary on the console. Each command has a type here, and both come from it.
//
// A report uses the schema's names, but is not protobuf's JSON, in which large
// counts are strings and the spaces vary. It has no timings and no file names,
// so the same input gives the same bytes. A key is there even when its value is
// 0, false or an empty list.
package report

import (
	"encoding/json"
	"io"
	"math"
	"slices"

	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Source is what a command has read.
type Source struct {
	// Input has no graph if there is a Network.
	Input   *graphio.Input
	Network *hammockv1.Network
	// Changes is nil without --changes, and Terminals for a command that takes none.
	Changes   *graphio.Changes
	Terminals *Terminals
}

// Terminals are those of a call that has ended.
type Terminals struct {
	graphio.Summary
	// Rows are as they were given. Targets is empty without --targets.
	Rows, Targets []Row
	Snaps         []Snap
	// Names has, by a vertex's id, those that the user gave it.
	Names map[string]string
	// Pairs counts those of --pairs.
	Pairs int
	// CutOff names the terminals that the changes have cut off.
	CutOff []string
}

// Size is that of a graph.
type Size struct {
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
}

// Size returns that of the graph or the network.
func (from Source) Size() Size {
	if n := from.Network; n != nil {
		return Size{int(n.GetSize().GetVertices()), int(n.GetSize().GetEdges())}
	}
	return Size{from.Input.Graph.NumVertices(), from.Input.Graph.NumEdges()}
}

// Write writes a report as JSON.
func Write(w io.Writer, report any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

// Figure is a number that may be infinite. JSON has no such number, and null
// would pass a test such as jq's ".distortion < 2", so it becomes the largest
// finite one.
type Figure float64

// MarshalJSON writes infinity as the largest finite number.
func (f Figure) MarshalJSON() ([]byte, error) { return json.Marshal(min(float64(f), math.MaxFloat64)) }

// list is [] when it is empty, and never null.
func list[Item any](parts ...[]Item) []Item { return append([]Item{}, slices.Concat(parts...)...) }

// summarizeMode leaves the default unsaid. Reading warns if that ignores directions.
func (r *Reading) summarizeMode(out *console.Console, directed bool) {
	switch {
	case r.Turns:
		out.Printf("Mode: directed with turns, so every trip is legal, and pairs are ordered")
	case directed:
		out.Printf("Mode: directed, so paths obey the arcs, and pairs are ordered")
	}
}

// Input says what was read, and what was assumed in reading it.
type Input struct {
	Size
	Format string   `json:"format"`
	Unit   string   `json:"unit,omitempty"`
	Notes  []string `json:"notes"`
	// Network and Digest are those of a server's network.
	Network string `json:"network,omitempty"`
	Digest  string `json:"digest,omitempty"`
}

// Reading ends every report. The keys before Input are there only with their flags.
type Reading struct {
	Turns    bool     `json:"turns,omitempty"`
	Changes  int      `json:"changes,omitempty"`
	CutOff   []string `json:"cut_off,omitzero"`
	Pairs    int      `json:"pairs,omitempty"`
	Input    Input    `json:"input"`
	Warnings []string `json:"warnings"`
}

// reading puts the warnings of reading before those given.
func (from Source) reading(warnings ...string) Reading {
	in := from.Input
	r := Reading{
		Turns:    in.ObeyTurns,
		Input:    Input{Size: from.Size(), Format: string(in.Format), Unit: in.Unit, Notes: list(in.Notes)},
		Warnings: list(in.Warnings),
	}
	if from.Changes != nil {
		r.Changes, r.CutOff = len(from.Changes.Rows), list(from.Terminals.CutOff)
		r.add("changes", from.Changes.Summary)
	}
	if from.Terminals != nil {
		r.Pairs = from.Terminals.Pairs
		r.add("terminals", from.Terminals.Summary)
	}
	r.Warnings = append(r.Warnings, warnings...)
	return r
}

// served is [Source.reading] for an answer that may be a network's. That may have been
// replaced since it was listed, so the digest is the answer's own.
func (from Source) served(summary interface{ GetDigest() string }, warnings []string) Reading {
	r := from.reading(warnings...)
	if from.Network != nil {
		r.Input.Network, r.Input.Digest = from.Network.GetName(), summary.GetDigest()
	}
	return r
}

func (r *Reading) add(file string, summary graphio.Summary) {
	r.Warnings = append(r.Warnings, summary.Warnings...)
	for _, note := range summary.Notes {
		r.Input.Notes = append(r.Input.Notes, file+": "+note)
	}
}

// Row is a terminal, as a row of its file.
type Row struct {
	Vertex string `json:"vertex"`
	Name   string `json:"name,omitempty"`
	// Columns are the row's other cells.
	Columns map[string]string `json:"columns,omitempty"`
}

// Snap says where a point went. X and Y are longitude and latitude unless
// the graph is planar.
type Snap struct {
	Name     string            `json:"name,omitempty"`
	X        float64           `json:"x"`
	Y        float64           `json:"y"`
	Vertex   string            `json:"vertex"`
	Distance Figure            `json:"distance"`
	Far      bool              `json:"far"`
	Columns  map[string]string `json:"columns,omitempty"`
}

func (from Source) snaps() []Snap { return list(from.Terminals.Snaps) }
