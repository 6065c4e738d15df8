package graphio

import (
	"errors"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/attach"
	"github.com/hammock/hammock/core/internal/message"
)

// otherIDs are the other ways in which a file names its vertices.
type otherIDs struct {
	// second has an id for each vertex, such as igraph's names, or is nil.
	second *graph.IDs
	// endColumns are two that name the ends of lines which were joined by coordinates, or nil.
	endColumns []string
}

// tryOtherIDs follows an error in the terminals. If that is an unknown id, and the file has second
// ids by which read succeeds, the input goes by those from now on. Otherwise it returns the error.
func (in *Input) tryOtherIDs(err error, read func(other *Input) (*Terminals, error)) (*Terminals, error) {
	if !errors.Is(err, attach.ErrUnknown) {
		return nil, err
	}
	if ends := in.otherIDs.endColumns; ends != nil {
		return nil, message.PerhapsEnds.Err(err, ends[0], ends[1])
	}
	second := in.otherIDs.second
	if second == nil || second.Len() != in.Graph.NumVertices() {
		return nil, err
	}
	n := in.model().Grow(0)
	n.IDs = second
	renamed, otherErr := n.Freeze(in.Graph.NoThrough())
	if otherErr != nil {
		return nil, err
	}
	other := *in
	other.otherIDs = otherIDs{}
	other.setModel(renamed)
	t, otherErr := read(&other)
	if otherErr != nil {
		return nil, err
	}
	*in = other
	t.Notes = append(t.Notes, "vertices go by their other ids or names, as the terminals do, such as "+
		message.Quote(second.ID(0)))
	return t, nil
}
