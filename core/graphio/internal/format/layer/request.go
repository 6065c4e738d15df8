package layer

import (
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Request says what a file is opened for, so that the right one of its layers,
// sheets or members is found.
type Request struct {
	// Edges is true for a graph, and false for terminals or nodes.
	Edges bool
	// Columns are those that the user has named. Some may be empty.
	Columns []string
	// Wants, if set, reports whether a column that is costly to read would be used. A list of
	// plain values is used only if a flag names it.
	Wants   func(name string, isPlainList bool) bool
	Decimal number.Mark
	Log     *message.Log
}

// RequestOf returns the request for a graph.
func RequestOf(d *draft.Draft) Request {
	o := &d.Options
	ends := []string{o.SourceColumn, o.TargetColumn}
	wants := func(name string, isPlainList bool) bool {
		return role.IsNamed(d, name) || !isPlainList && role.Wants(d, name)
	}
	return Request{Edges: true, Columns: ends, Wants: wants, Decimal: o.Weight.Decimal, Log: &d.Log}
}

// The ranks of what a file holds, for source.Choice.Pick.
const (
	Unfit = iota
	Possible
	Likely
)

// RankShapes ranks a layer by what its geometries are.
func (r Request) RankShapes(hasLines, hasPoints bool) int {
	if r.Edges && hasLines || !r.Edges && hasPoints {
		return Likely
	}
	return Unfit
}

// RankHeader ranks a table by the names of its columns.
func (r Request) RankHeader(names []string) int {
	folded := records.FoldAll(names)
	hasEnds := len(records.LikelyEnds(names)) > 0
	x, _, _ := records.FindCoordinates(folded)
	switch {
	case records.HasAny(names, r.Columns...), r.Edges && hasEnds:
		return Likely
	case r.Edges && x >= 0:
		return Unfit
	case r.Edges:
		return Possible
	case hasEnds:
		return Unfit
	case x >= 0, records.FindAny(folded, "terminal terminals terminalid vertex vertexid node nodeid") >= 0:
		return Likely
	}
	return Possible
}
