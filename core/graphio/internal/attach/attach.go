// Package attach finds the vertices that a file of terminals names: by their
// ids, or as the nearest to its points.
package attach

import (
	"context"
	"errors"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/snap"
)

// idsArePoints is true of a graph made of lines, whose ids are "x,y".
func idsArePoints(n *model.Network) bool {
	return n.Graph != nil && n.Geometry != nil && n.Graph.ID(0) == n.Geometry.Points[0].String()
}

// Options are the user's. graphio.TerminalOptions documents them.
type Options struct {
	IDColumn, PointColumns, NameColumn, Encoding           string
	LargestComponent, SnapToEdges, NumericIDs, KeepRepeats bool
	// KeepPoints leaves points where they are, for a service to snap.
	KeepPoints bool
}

// Target is what terminals are attached to. If points are kept, it may have no graph. Any text is
// then an id, and the geometry need hold only the corners of the network.
type Target struct {
	*model.Network
	ObeyTurns bool
	// Snapper is that of the network, or nil if it has none yet.
	Snapper *snap.Snapper
}

// Terminals are those that have been found. graphio.Terminals documents them.
type Terminals struct {
	Vertices []int32
	Names    map[int32]string
	Snaps    []Snap
	Listed   []int32
	// Split, if not nil, replaces the network, whose edges were split at the points.
	Split *model.Network
	Rows

	listed  map[int32]bool // the members of Vertices
	repeats int            // how often one of those was added again
}

// maxJoinedNames is the length, in bytes, past which a vertex takes no more
// names. Without it, many points on one vertex would take quadratic time. It is
// a round number, longer than anyone reads.
const maxJoinedNames = 1000

// addID adds a terminal that the file has named by its id.
func (t *Terminals) addID(v int32, name string) {
	if name != "" {
		t.names = append(t.names, make([]string, len(t.Listed)-len(t.names))...)
		t.names = append(t.names, strings.Clone(name))
	}
	t.add(v, name)
}

func (t *Terminals) add(v int32, name string) {
	t.Listed = append(t.Listed, v)
	if t.listed[v] {
		t.repeats++
	} else {
		t.listed[v] = true
		t.Vertices = append(t.Vertices, v)
	}
	if name == "" {
		return
	}
	if t.Names == nil {
		t.Names = map[int32]string{}
	}
	earlier := t.Names[v]
	switch {
	case earlier == "":
		t.Names[v] = strings.Clone(name)
	case earlier != name && len(earlier) < maxJoinedNames:
		t.Names[v] = earlier + "; " + name
	}
}

// reader works out what a file's rows mean, by holding them against the graph.
type reader struct {
	network *model.Network
	snapper *snap.Snapper
	ids     finder
	options Options
	log     *message.Log
	found   *Terminals
}

// Content is what a file of terminals holds: a table, if its format has typed cells,
// and else a whole text, which is a list, a table or JSON.
type Content struct {
	Table *records.Table
	Text  string
}

// find finds the terminals in a file's content.
func find(ctx context.Context, content Content, to Target, o Options, log *message.Log) (*Terminals, error) {
	found := &Terminals{listed: map[int32]bool{}}
	r := &reader{network: to.Network, snapper: to.Snapper, options: o, log: log, found: found}
	r.ids = finder{graph: to.Graph, numeric: o.NumericIDs, unchecked: &graph.IDs{}}
	if r.snapper == nil && to.Graph != nil {
		r.snapper = snap.New(to.Network, to.ObeyTurns)
	}
	if err := r.readContent(ctx, content); err != nil {
		return nil, err
	}
	if len(found.Vertices)+len(found.Snaps) == 0 {
		return nil, errors.New("there is no terminal in the file")
	}
	if len(found.Snaps) == 0 && !o.KeepRepeats {
		log.Skipped(found.repeats, "terminal", "listed before")
	}
	found.idOf = r.ids.unchecked.ID
	if found.Split != nil {
		found.idOf = found.Split.Graph.ID
	} else if to.Graph != nil {
		found.idOf = to.Graph.ID
	}
	return found, nil
}
