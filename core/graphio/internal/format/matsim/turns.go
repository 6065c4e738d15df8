package matsim

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/internal/message"
)

// banName is that of the attribute which lists, for each mode, the sequences of links that
// may not follow a link.
const banName = "disallowedNextLinks"

// ban is that attribute of one link.
type ban struct {
	edge int32
	line int
	text string
}

// chosenModes returns those that --where keeps, as by bike=yes or modes=bike.
func chosenModes(where []filter.Condition, isMode map[string]bool) (modes []string) {
	for _, c := range where {
		name := strings.ToLower(c.Name)
		switch {
		case name == "modes" && !c.Negated:
			for _, value := range c.Values {
				modes = append(modes, strings.ToLower(value))
			}
		case isMode[name] && c.Matches("yes") != c.Negated:
			modes = append(modes, name)
		}
	}
	return modes
}

// addBans gives the draft those that bind the modes if they are to be obeyed, and else counts them.
func (r *reader) addBans(modes []string) {
	d := r.draft
	var firstFault error
	fail := func(b ban, err error) {
		d.UnobeyedTurns++
		if firstFault == nil {
			firstFault = fmt.Errorf("line %d, %w", b.line, err)
		}
	}
	for _, b := range r.bans {
		var byMode map[string][][]string
		if err := json.Unmarshal([]byte(b.text), &byMode); err != nil {
			fail(b, fmt.Errorf(`whose %s is not like {"car":[["1"]]}`, banName))
			continue
		}
		for _, sequence := range sequencesOf(byMode, modes) {
			path, err := r.pathOf(b.edge, sequence)
			if err != nil {
				fail(b, err)
				continue
			}
			d.StatedTurns++
			if d.Options.Turns {
				d.Restrict(draft.Restriction{Path: path, Cost: math.Inf(1)})
			}
		}
	}
	if firstFault != nil && d.Options.Turns {
		d.Log.Warnf("%s cannot be obeyed, first that on %v",
			message.Plural(d.UnobeyedTurns, "turn restriction"), firstFault)
	}
}

func sequencesOf(byMode map[string][][]string, modes []string) (sequences [][]string) {
	for _, mode := range modes {
		sequences = append(sequences, byMode[mode]...)
	}
	return sequences
}

func (r *reader) pathOf(first int32, ids []string) ([]draft.Step, error) {
	if len(ids) == 0 {
		return nil, fmt.Errorf("whose %s has an empty list", banName)
	}
	edges := &r.draft.Edges
	path := []draft.Step{{Edge: first}}
	for _, id := range ids {
		e, known := r.edgeOf[id]
		switch {
		case !known:
			return nil, fmt.Errorf("as no link has the id %s", message.Quote(id))
		case edges.Source[e] != edges.Target[path[len(path)-1].Edge]:
			return nil, fmt.Errorf("as the link %s does not start where the last ends", message.Quote(id))
		}
		path = append(path, draft.Step{Edge: e})
	}
	return path, nil
}
