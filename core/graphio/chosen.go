package graphio

import (
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

// ZoneTerminals returns the file's own zones as terminals, and refuses a file that has none.
func (in *Input) ZoneTerminals() (*Terminals, error) {
	if len(in.Zones) == 0 {
		return nil, message.Refuse("terminals", message.NoZones.Err())
	}
	return &Terminals{Vertices: slices.Clone(in.Zones), Listed: slices.Clone(in.Zones)}, nil
}

// setMarks lists the edges that have each mark.
func (in *Input) setMarks(marks []model.Mark) {
	in.KeptEdges, in.Fittings = nil, nil
	for e, mark := range marks {
		if mark&model.Kept != 0 {
			in.KeptEdges = append(in.KeptEdges, int32(e))
		}
		if mark&model.Fitting != 0 {
			in.Fittings = append(in.Fittings, int32(e))
		}
	}
}

// marks undoes [Input.setMarks], so that the parts of a split edge keep theirs.
func (in *Input) marks() []model.Mark {
	if len(in.KeptEdges)+len(in.Fittings) == 0 {
		return nil
	}
	marks := make([]model.Mark, in.Graph.NumEdges())
	for mark, edges := range map[model.Mark][]int32{model.Kept: in.KeptEdges, model.Fitting: in.Fittings} {
		for _, e := range edges {
			if e >= 0 && int(e) < len(marks) {
				marks[e] |= mark
			}
		}
	}
	return marks
}

// reachBarriers lets trips reach the terminals at barriers from every side.
func (in *Input) reachBarriers(terminals []int32, log *message.Log) error {
	opened, err := draft.ReachBarriers(in.model(), terminals, log)
	if opened != nil {
		in.setModel(opened)
	}
	return err
}
